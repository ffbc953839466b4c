# Two screens of different refresh rates, each with a primary plane, sharing four overlays.
version: 1
connectors:
  - { name: HDMI-A-1, modes: [1920x1080@60] }
  - { name: HDMI-A-2, modes: [1920x1080@30] }
x-plane: &plane
  position: true
  crop: true
  upscale: 8
  downscale: 8
  premultiplied_alpha: true
  plane_alpha: true
planes:
  - { <<: *plane, connectors: [HDMI-A-1] }
  - { <<: *plane, connectors: [HDMI-A-2] }
  - { <<: *plane, count: 4 }
