# Raspberry Pi 5, from vc4/vc4_plane.c of a kernel later than 6.12. Only the CRTCs of the
# two HDMI sockets are listed. Its DSI, DPI and composite outputs are other cards.
version: 2
driver: vc4
crtcs: 2
max_buffer_size: 8192x8192
preferred_depth: 24
connectors:
  - name: HDMI-A-1
    crtcs: [0]
    modes:
      - { size: 1920x1080, clock_khz: 148500, total: 2200x1125, preferred: true }
      - { size: 3840x2160, clock_khz: 594000, total: 4400x2250 }
      - { size: 1280x720, clock_khz: 74250, total: 1650x750 }
  - { name: HDMI-A-2, crtcs: [1], status: disconnected }
x-plane: &plane
  formats: [XR24, AR24, RG16, NV12, YU12]
  modifiers: { 0x0700000000000004: [NV12] }
  color_encodings: [bt601, bt709, bt2020]
  color_ranges: [limited, full]
  rotations: [0, 180]
  blend_modes: [none, premultiplied, coverage]
  properties: [alpha, in_fence_fd]
  position: true
  crop: true
  upscale: 16
  downscale: 16
planes:
  - { <<: *plane, type: primary, crtcs: [0] }
  - { <<: *plane, type: primary, crtcs: [1] }
  - { <<: *plane, count: 16, zpos: 1 }
  - { <<: *plane, type: cursor, crtcs: [0], zpos: 1 }
  - { <<: *plane, type: cursor, crtcs: [1], zpos: 1 }
