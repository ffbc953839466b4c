# Raspberry Pi 4 (vc4): a primary plane for each output, and sixteen overlays that they share.
# The driver states no scaling limits; 16 is the largest factor that Vitrine probes for.
version: 1
max_buffer_size: 7680x7680
connectors:
  - { name: HDMI-A-1, modes: [1920x1080@60, 3840x2160@30, 1280x720@60] }
  - { name: HDMI-A-2, modes: [1920x1080@60], connected: false }
x-plane: &plane
  position: true
  crop: true
  upscale: 16
  downscale: 16
  rotations: [0, 180]
  premultiplied_alpha: true
  coverage_alpha: true
  plane_alpha: true
planes:
  - { <<: *plane, connectors: [HDMI-A-1] }
  - { <<: *plane, connectors: [HDMI-A-2] }
  - { <<: *plane, count: 16 }
