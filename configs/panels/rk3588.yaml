# Rockchip RK3588 with one output wired, from rockchip/rockchip_drm_vop2.c and rockchip_vop2_reg.c.
# The four cluster windows come first. The driver lets them scale by 8, though they are built for 4.
version: 2
driver: rockchip
max_buffer_size: 4096x4096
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
x-cluster: &cluster
  <<: *window
  modifiers: { 0x0800000000000001: [XR24, AR24, RG16] }
  rotations: [0, 90, 270]
planes:
  - { <<: *cluster, type: primary }
  - { <<: *cluster, count: 3 }
  - { <<: *window, count: 4, formats: [XR24, AR24, RG16, NV12] }
