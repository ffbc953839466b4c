# A museum's portrait poster loop: three pages that take turns above one fixed footer.
# For a landscape panel hung on its side, add `display: { rotate: 90 }`.
version: 1
canvas: 1080x1920

styles:
  art: { rect: [0, 0, 1080, 1200], fit: cover }
  kicker: { type: text, rect: [84, 1252, 912, 48], size: 32, weight: bold, letter_spacing: 8 }
  title: { type: text, rect: [78, 1300, 924, 210], font: Noto Serif Display, size: 152,
           wrap: false, shrink: true }
  words: { type: text, rect: [84, 1530, 912, 190], size: 44, line_height: 1.4 }

transition: { type: slide, direction: left, duration: 900ms, easing: ease-in-out }

pages:
  - name: glasshouse
    duration: 12s
    layers:
      - background: "#f6efd9"
        widgets:
          - { type: image, style: art, file: art/glasshouse.svg }
          - { style: kicker, text: IN THE GLASSHOUSE, color: "#c2452d" }
          - { style: title, text: Giant leaves, color: "#113d30" }
          - { style: words, color: "#113d30",
              text: "Step into the warm and look up.\nGuided walks daily at 11:00 and 15:00." }

  - name: planetarium
    duration: 12s
    transition: { type: wipe, direction: up, duration: 900ms }  # A page may have its own.
    layers:
      - background: "#150f35"
        widgets:
          # `pan_zoom` drifts slowly into or out of each picture.
          - { type: slideshow, style: art, items: [art/moonrise.svg, art/rings.svg], duration: 6s,
              pan_zoom: 1.12, transition: { type: fade, duration: 600ms } }
          - { style: kicker, text: IN THE PLANETARIUM, color: "#ffa58a" }
          - { style: title, text: Other worlds, color: "#fff1dc" }
          - { style: words, color: "#cfc5f2",
              text: "Eight planets in forty minutes.\nShows begin on the hour, every day." }

  - name: sound
    duration: 12s
    layers:
      - background: "#f7c32e"
        widgets:
          - { type: image, style: art, file: art/sound.svg }
          - { style: kicker, text: IN THE SOUND HALL, color: "#9c2412" }
          - { style: title, text: Make waves, color: "#1b1a22" }
          - { style: words, color: "#1b1a22",
              text: "Pluck it, strike it, watch it ripple.\nFamily workshops every weekend." }

# The layout's own layers stay still, above whichever page is playing.
layers:
  - name: footer
    dst: [0, 1780, 1080, 140]
    background: "#0b0a14"
    widgets:
      - { type: text, rect: [84, 0, 620, 140], text: Museum of Earth and Sky, font: Noto Serif,
          size: 40, valign: middle }
      - { type: text, rect: [700, 0, 296, 140], text: Free entry, size: 34, weight: bold,
          color: "#f7c32e", align: right, valign: middle }
