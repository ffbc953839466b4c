# Rockchip RK3568 (VOP2): six windows. The two cluster windows refuse linear buffers, which
# leaves four.
version: 1
max_buffer_size: 4096x2304
connectors:
  - { name: HDMI-A-1, modes: [1920x1080@60, 3840x2160@60, 1280x720@60] }
planes:
  - count: 4
    position: true
    crop: true
    upscale: 8
    downscale: 8
    min_size: 4x4
    premultiplied_alpha: true
    coverage_alpha: true
    plane_alpha: true
