# Amlogic S905X with an AV socket, such as Le Potato, from meson/meson_drv.c, meson_encoder_cvbs.c,
# meson_plane.c and meson_overlay.c. The two connectors share one CRTC. The composite one comes
# first and cannot detect a screen. The overlay shows only video, beneath the primary.
version: 2
driver: meson
max_buffer_size: 3840x2160
connectors:
  - name: Composite-1
    status: unknown
    modes:
      - { size: 720x576, clock_khz: 13500, total: 864x625, interlaced: true }
      - { size: 720x480, clock_khz: 13500, total: 858x525, interlaced: true }
  - name: HDMI-A-1
    modes:
      - { size: 1920x1080, clock_khz: 148500, total: 2200x1125, preferred: true }
      - { size: 3840x2160, clock_khz: 594000, total: 4400x2250 }
      - { size: 1280x720, clock_khz: 74250, total: 1650x750 }
planes:
  - type: primary
    formats: [XR24, AR24, RG16]
    zpos: 1
    properties: [in_fence_fd]
    default_blend: coverage
    crop: true
    upscale: 5
  - formats: [NV12, YU12, YUYV]
    properties: [in_fence_fd]
    position: true
    crop: true
    upscale: 5
    downscale: 5
