# A heading, as in the reference scenes that other toolkits are measured with.
version: 1
canvas: 1920x1080
layers:
  - name: backdrop
    background: "#102030"
    widgets:
      - { type: text, text: Welcome, rect: [80, 80, 1200, 170], size: 120 }
