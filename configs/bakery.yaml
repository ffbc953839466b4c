# A web page under a native clock and ticker. For a dashboard on a server, give its `url` in place
# of `file`, and add `snapshot: 5m` if it need not be live.
version: 1
timezone: Europe/London

layers:
  - name: page
    dst: [0, 0, 1920, 996]
    widgets:
      - type: web
        file: pages/ovens.html
        fallback:  # Shown while the page loads, and if it cannot be had.
          - { type: box, color: "#f7efe2" }
          - { type: text, text: Rye & Rise, font: Noto Serif Display, size: 160, color: "#3a2317",
              align: center, valign: middle }

  - name: clock
    dst: [1448, 44, 400, 140]
    widgets:
      - { type: clock, rect: [0, 0, 400, 100], size: 76, color: "#3a2317", align: right }
      - { type: clock, rect: [0, 96, 400, 44], format: "%A %-d %B", size: 28, color: "#8a6a52",
          align: right }

  - name: ticker
    dst: [0, 996, 1920, 84]
    background: "#b8482a"
    widgets:
      - type: ticker
        size: 36
        color: "#fff6e8"
        text: Any bun with a coffee for £5 until eleven  ·  Sourdough classes every Sunday  ·  Bring
          your own bag and we take 20p off  ·  Yesterday’s loaves are half price
