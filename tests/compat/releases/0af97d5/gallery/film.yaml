# A film in a loop. The caption has a plane of its own, so the film's frames never repaint it.
version: 1
canvas: 1920x1080

layers:
  - name: film
    widgets:
      - type: video
        file: art/tide.webm
        fit: cover
        fallback:  # Shown if the file cannot be played.
          - { type: image, file: art/harbour.webp, fit: cover }

  - name: caption
    dst: [120, 96, 1680, 900]
    widgets:
      - { type: text, rect: [0, 0, 900, 44], text: HARBOUR FERRIES, size: 30, weight: bold,
          letter_spacing: 8, color: "#ffffffe0" }
      - { type: text, rect: [-6, 56, 1000, 330], text: "The sunset\ncruise", size: 148,
          font: Noto Serif Display, line_height: 1.05 }
      - { type: text, rect: [0, 770, 1200, 70], text: Ninety minutes round the islands, size: 52,
          weight: bold }
      - { type: text, rect: [0, 842, 1200, 50], size: 34, color: "#ffffffcc",
          text: Every evening from Pier 2  ·  Tickets at the quay }
      - type: box
        rect: [1340, 786, 340, 100]
        color: "#ffd9a0"
        radius: 50%
        widgets:
          - { type: text, text: From €18, size: 46, weight: bold, color: "#141f4d", align: center,
              valign: middle }
