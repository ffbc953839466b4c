# What Mesa's own VK_KHR_display offers: one opaque plane for each connector, plugged in or not,
# and no VK_KHR_display_swapchain. Here plane 0 belongs to the empty socket.
version: 1
display_swapchain: false
connectors:
  - { name: HDMI-A-1, modes: [], connected: false }
  - { name: HDMI-A-2, modes: [1920x1080@60, 1280x720@60] }
planes:
  - { connectors: [HDMI-A-1], formats: [xrgb8888] }
  - { connectors: [HDMI-A-2], formats: [xrgb8888] }
