# Save this file while `vitrine run` shows it, and the screen follows.
# `vitrine reference` lists every key.
version: 1
canvas: 1920x1080

layers:                                   # bottom first
  - name: backdrop
    widgets:
      - { type: box, gradient: { colors: ["#1d3557", "#0b1726"], angle: 150 } }
      - type: column
        padding: [0, 140]
        gap: 28
        justify: center
        widgets:
          - { type: text, height: auto, text: Welcome, size: 180, weight: bold }
          - { type: box, width: 220, height: 10, color: "#f4a259", radius: 5 }
          - { type: text, height: auto, text: We are glad that you are here., size: 60 }

  - name: clock                           # what changes gets a small layer of its own
    dst: [1400, 80, 380, 130]
    widgets:
      - { type: clock, format: "%H:%M", size: 96, align: right }

  - name: news
    dst: [0, 990, 1920, 90]
    background: "#f4a259"
    widgets:
      - { type: ticker, text: Doors open at nine and close at six, size: 48, color: "#0b1726" }
