# Rockchip RK3568 with one output wired, from rockchip/rockchip_drm_vop2.c and rockchip_vop2_reg.c.
# The two cluster windows take only AFBC buffers. With two outputs wired, set max_planes to 3.
version: 2
driver: rockchip
max_buffer_size: 4096x4096
max_source_size: 4096x2304
connectors:
  - name: HDMI-A-1
    modes:
      - { size: 1920x1080, clock_khz: 148500, total: 2200x1125, preferred: true }
      - { size: 3840x2160, clock_khz: 594000, total: 4400x2250 }
      - { size: 1280x720, clock_khz: 74250, total: 1650x750 }
x-window: &window
  formats: [XR24, AR24, RG16]
  blend_modes: [none, premultiplied, coverage]
  properties: [alpha, in_fence_fd]
  position: true
  crop: true
  upscale: 8
  downscale: 8
  min_size: 4x4
planes:
  - { <<: *window, type: primary }
  - { <<: *window }
  - { <<: *window, count: 2, formats: [XR24, AR24, RG16, NV12] }
  - <<: *window
    count: 2
    formats: []
    modifiers: { 0x0800000000000001: [XR24, AR24, RG16] }
    rotations: [0, 90, 270]
