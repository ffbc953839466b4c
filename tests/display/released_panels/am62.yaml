# TI AM62 (tidss): a "lite" plane without a scaler, and a full one above it.
version: 1
max_buffer_size: 4096x4096
connectors:
  - { name: HDMI-A-1, modes: [1920x1080@60, 1280x720@60] }
x-plane: &plane
  position: true
  crop: true
  premultiplied_alpha: true
  coverage_alpha: true
  plane_alpha: true
planes:
  - *plane
  - { <<: *plane, upscale: 16, downscale: 2 }
