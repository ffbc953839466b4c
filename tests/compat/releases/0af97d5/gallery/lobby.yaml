# A building's lobby. Of its four layers only the clock ever changes, so a tick sends one digit.
version: 1
canvas: 1920x1080

x-styles:
  - &floor { type: text, width: 84, size: 46, color: "#f2b872", valign: middle }
  - &place { type: text, size: 38, color: "#f6f1e7", valign: middle }
  - &note { type: text, width: 330, size: 26, color: "#93b1bd", align: right, valign: middle }
  - &rule { type: box, height: 2, color: "#ffffff1c" }

layers:
  - name: directory
    background: "#0c2231"
    widgets:
      - { type: box, gradient: { colors: ["#123448", "#0a1c29"], angle: 160 } }
      - type: column
        rect: [0, 0, 1160, 970]
        padding: [84, 96, 56, 104]
        widgets:
          - { type: text, height: auto, text: WELCOME TO, size: 28, weight: bold,
              letter_spacing: 8, color: "#f2b872" }
          - { type: text, height: 220, text: Harbour House, font: Noto Serif Display, size: 132,
              color: "#f6f1e7", shrink: true, wrap: false }
          - type: row
            widgets:
              - { <<: *floor, text: "4" }
              - { <<: *place, text: Roof terrace }
              - { <<: *note, text: Open until sunset }
          - *rule
          - type: row
            widgets:
              - { <<: *floor, text: "3" }
              - { <<: *place, text: Studios and workshops }
              - { <<: *note, text: Rooms 301 to 318 }
          - *rule
          - type: row
            widgets:
              - { <<: *floor, text: "2" }
              - { <<: *place, text: Conference centre }
              - { <<: *note, text: Please sign in first }
          - *rule
          - type: row
            widgets:
              - { <<: *floor, text: "1" }
              - { <<: *place, text: Maritime library }
              - { <<: *note, text: Quiet floor }
          - *rule
          - type: row
            widgets:
              - { <<: *floor, text: G }
              - { <<: *place, text: Reception and café }
              - { <<: *note, text: You are here, color: "#f2b872", weight: bold }

  # The plane shows a part of this layer, and scales it.
  - name: artwork
    size: 1200x1620
    src: [60, 70, 1140, 1455]
    dst: [1160, 0, 760, 970]
    widgets:
      - { type: image, file: art/harbour.webp, fit: cover }

  - name: greetings
    dst: [0, 970, 1920, 110]
    background: "#f2b872"
    widgets:
      - type: row
        padding: [0, 64]
        widgets:
          - &greeting { type: text, text: Bienvenue, size: 36, color: "#0c2231", align: center,
                        valign: middle }
          - { <<: *greeting, text: أهلاً وسهلاً }
          - { <<: *greeting, text: ようこそ, language: ja }
          - { <<: *greeting, text: स्वागत है }
          - { <<: *greeting, text: Willkommen }
          - { <<: *greeting, text: שלום }
          - { <<: *greeting, text: ยินดีต้อนรับ }

  - name: clock
    dst: [1240, 70, 600, 200]
    widgets:
      - { type: clock, rect: [0, 0, 600, 140], format: "%H:%M:%S", size: 104,
          color: white, align: right }
      - { type: clock, rect: [0, 136, 596, 50], format: "%A %-d %B", size: 32, color: "#ffffffd0",
          align: right }
