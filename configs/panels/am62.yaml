# TI AM62 with one output wired, from tidss/tidss_kms.c, tidss_plane.c and tidss_dispc.c. The
# primary is a "lite" plane, which has no scaler.
version: 2
driver: tidss
min_buffer_size: 8x8
max_buffer_size: 8096x8096
connectors:
  - name: HDMI-A-1
    modes:
      - { size: 1920x1080, clock_khz: 148500, total: 2200x1125, preferred: true }
      - { size: 1280x720, clock_khz: 74250, total: 1650x750 }
x-plane: &plane
  formats: [XR24, AR24, RG16, NV12]
  color_encodings: [bt601, bt709]
  color_ranges: [limited, full]
  blend_modes: [premultiplied, coverage]
  properties: [alpha, in_fence_fd]
  position: true
  crop: true
planes:
  - { <<: *plane, type: primary }
  - { <<: *plane, upscale: 16, downscale: 2 }
