# What `vitrine doctor --test` shows. Each card says what it should look like, so that someone in
# front of the screen can judge what no program can. The line "Test pattern" names the buffer path.
version: 1
canvas: 1920x1080

x-styles:
  - &card { type: box, color: "#ffffff10", radius: 24 }
  - &title { type: text, size: 44, weight: bold, color: "#f6f1e7", align: center }
  - &note { type: text, size: 27, color: "#a9c3cd", align: center }
  - &bar { type: box, color: white }
  - &glass { type: box, color: "#f2b87280" }
  - &stripes { type: row, widgets: [{ <<: *bar, color: "#0a1c29" }, { <<: *bar, color: "#2f9bd6" },
                                    { <<: *bar, color: "#f6f1e7" }] }

layers:
  - name: backdrop
    background: "#0c2231"
    widgets:
      - { type: box, gradient: { colors: ["#123448", "#0a1c29"], angle: 160 },
          border: { width: 4, color: "#f2b872" } }
      - { type: text, rect: [96, 64, 1728, 44], text: VITRINE DISPLAY TEST, size: 28, weight: bold,
          letter_spacing: 8, color: "#f2b872" }
      - { type: text, rect: [96, 104, 1728, 124], text: "Test pattern", size: 84, color: "#f6f1e7",
          shrink: true, wrap: false }

      - { <<: *card, rect: [96, 260, 408, 560] }
      - { type: box, rect: [140, 404, 320, 112], radius: 56, color: "#0a1c29" }
      - { <<: *title, rect: [96, 646, 408, 64], text: Planes }
      - { <<: *note, rect: [120, 712, 360, 90], text: The disc glides and leaves no trail }

      - { <<: *card, rect: [536, 260, 408, 560] }
      - { type: box, rect: [580, 300, 320, 320], radius: 50%,
          border: { width: 6, color: "#f6f1e7" } }
      - { <<: *title, rect: [536, 646, 408, 64], text: Scaling }
      - { <<: *note, rect: [560, 712, 360, 90], text: The target is round and fills its ring }

      - { <<: *card, rect: [976, 260, 408, 560] }
      - { <<: *stripes, rect: [1018, 300, 324, 320] }
      - { <<: *glass, rect: [1018, 328, 324, 72] }
      - { <<: *title, rect: [976, 646, 408, 64], text: Alpha }
      - { <<: *note, rect: [1000, 712, 360, 90], text: The three tinted bands look alike }

      - { <<: *card, rect: [1416, 260, 408, 560] }
      - { <<: *title, rect: [1416, 646, 408, 64], text: Damage }
      - { <<: *note, rect: [1440, 712, 360, 90], text: Each digit replaces the last one cleanly }

      - type: row
        rect: [96, 852, 848, 96]
        widgets:
          - { <<: *bar, color: "#ff0000" }
          - { <<: *bar, color: "#00ff00" }
          - { <<: *bar, color: "#0000ff" }
      - { <<: *note, rect: [96, 962, 848, 44], text: "Red, green and blue, in that order" }
      - { type: box, rect: [976, 852, 848, 96], gradient: { colors: [black, white], angle: 90 } }
      - { <<: *note, rect: [976, 962, 848, 44], text: An even ramp from black to white }

  - name: scaled
    size: 152x152
    dst: [588, 308, 304, 304]
    widgets:
      - { type: box, radius: 50%, color: "#2f9bd6" }
      - { type: box, rect: [24, 24, 104, 104], radius: 50%, color: "#0a1c29" }
      - { type: box, rect: [48, 48, 56, 56], radius: 50%, color: "#f2b872" }

  - name: pixel-alpha
    dst: [1018, 424, 324, 72]
    widgets: [*glass]

  - name: plane-alpha
    dst: [1018, 520, 324, 72]
    background: "#f2b872"
    opacity: 0.5

  - name: counter
    dst: [1460, 300, 320, 320]
    widgets:
      - { type: clock, format: "%S", size: 220, color: "#f6f1e7", align: center, valign: middle }

  - name: disc
    size: 96x96
    dst: [148, 412, 96, 96]
    repeat: bounce
    keyframes:
      - { at: 0s, dst: [148, 412, 96, 96] }
      - { at: 1s, dst: [356, 412, 96, 96] }
    widgets:
      - { type: box, radius: 50%, color: "#f2b872" }
