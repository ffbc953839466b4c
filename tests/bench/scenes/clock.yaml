# The still scene, with a clock.
version: 1
canvas: 1920x1080
layers:
  - name: backdrop
    background: "#102030"
    widgets:
      - { type: text, text: Welcome, rect: [80, 80, 1200, 170], size: 120 }
  - name: clock
    dst: [1400, 80, 440, 130]
    widgets:
      - { type: clock, format: "%H:%M:%S", size: 96 }
