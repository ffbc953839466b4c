# The clock scene, with a ticker.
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
  - name: crawl
    dst: [0, 990, 1920, 90]
    background: "#c02020"
    widgets:
      - type: ticker
        speed: 120
        size: 56
        text: >-
          The north entrance closes at six this evening • Fresh soup and bread are served on
          the second floor until two • The lecture on tidal power has moved to room 14 •
          Lost keys can be collected at the front desk • Bicycle racks will be repainted on
          Friday, so please use the rear yard • Thank you for visiting
