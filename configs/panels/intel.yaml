# An Intel mini PC with an N100 (display version 13), from i915/display/skl_universal_plane.c,
# skl_scaler.c and intel_display_device.c. Two of its pipes are listed. Each has five planes of its
# own, which share two scalers.
version: 2
driver: i915
crtcs: 2
max_buffer_size: 16384x16384
preferred_depth: 24
max_source_size: 5120x4320
max_scaled_planes: 2
connectors:
  - name: HDMI-A-1
    modes:
      - { size: 1920x1080, clock_khz: 148500, total: 2200x1125, preferred: true }
      - { size: 3840x2160, clock_khz: 594000, total: 4400x2250 }
      - { size: 1280x720, clock_khz: 74250, total: 1650x750 }
  - { name: HDMI-A-2, status: disconnected }
x-plane: &plane
  formats: [XR24, AR24, RG16, NV12]
  modifiers: { 0x0100000000000002: [NV12] }
  color_encodings: [bt601, bt709, bt2020]
  color_ranges: [limited, full]
  rotations: [0, 180]
  blend_modes: [none, premultiplied, coverage]
  properties: [alpha, fb_damage_clips, in_fence_fd]
  position: true
  crop: true
  upscale: 1000
  downscale: 2.99
  min_size: 8x8
planes:
  - { <<: *plane, crtcs: [0], type: primary }
  - { <<: *plane, crtcs: [0], count: 4, zpos: 1 }
  - { crtcs: [0], type: cursor, formats: [AR24], zpos: 5 }
  - { <<: *plane, crtcs: [1], type: primary }
  - { <<: *plane, crtcs: [1], count: 4, zpos: 1 }
  - { crtcs: [1], type: cursor, formats: [AR24], zpos: 5 }
