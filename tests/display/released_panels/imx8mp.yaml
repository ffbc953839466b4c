# NXP i.MX 8M Plus (lcdif): one plane that fills the screen.
version: 1
connectors:
  - { name: HDMI-A-1, modes: [1920x1080@60, 1280x720@60] }
planes:
  - { formats: [xrgb8888, rgb565] }
