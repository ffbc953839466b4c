# A notice board. Drop PDFs, photos and videos into the folder, and they join the loop by name.
version: 1
canvas: 1920x1080

layers:
  - name: notices
    dst: [0, 0, 1920, 984]
    widgets:
      # What does not fill the screen, such as an upright page, lies over a blurred copy of itself.
      - type: slideshow
        folder: notices
        duration: 11s
        fill: blur
        transition: { type: fade, duration: 600ms }
        fallback:
          - { type: text, text: There are no notices today, align: center, valign: middle }

  - name: footer
    dst: [0, 984, 1920, 96]
    background: "#14121f"
    widgets:
      - type: text
        rect: [64, 0, 1200, 96]
        size: 32
        color: "#b9b3d1"
        valign: middle
        spans:
          - { text: Mill Lane Hall, font: Noto Serif, size: 42, weight: bold, color: white }
          - { text: "     What is on this month" }
      - { type: clock, rect: [1256, 0, 600, 96], format: "%A %-d %B   %H:%M", size: 34,
          color: "#ffcf8a", align: right, valign: middle }
