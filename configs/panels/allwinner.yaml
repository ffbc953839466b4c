# Allwinner H6, from sun4i/sun8i_mixer.c, sun8i_vi_layer.c and sun8i_ui_layer.c. The video layer
# comes first. No plane lists blend modes, and the mixer takes pixels not to be premultiplied.
version: 2
driver: sun4i-drm
max_buffer_size: 8192x8192
connectors:
  - name: HDMI-A-1
    modes:
      - { size: 1920x1080, clock_khz: 148500, total: 2200x1125, preferred: true }
      - { size: 3840x2160, clock_khz: 594000, total: 4400x2250 }
      - { size: 1280x720, clock_khz: 74250, total: 1650x750 }
x-layer: &layer
  formats: [XR24, AR24, RG16]
  properties: [alpha, in_fence_fd]
  default_blend: coverage
  position: true
  crop: true
  upscale: 1000
  downscale: 15.99
planes:
  - <<: *layer
    formats: [XR24, AR24, RG16, NV12, YU12]
    color_encodings: [bt601, bt709, bt2020]
    color_ranges: [limited, full]
  - { <<: *layer, type: primary }
  - { <<: *layer, count: 2 }
