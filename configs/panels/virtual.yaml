# A generous display: four planes that scale and blend, and a panel that refreshes itself.
version: 1
connectors:
  - name: Virtual-1
    modes: [1920x1080@60, 3840x2160@60, 1280x720@60]
    size_mm: 698x393
    self_refresh: true
planes:
  - count: 4
    formats: [xrgb8888, argb8888, rgb565, nv12]
    position: true
    crop: true
    upscale: 16
    downscale: 16
    rotations: [0, 90, 180, 270]
    premultiplied_alpha: true
    coverage_alpha: true
    plane_alpha: true
