# A museum's map. Choose a place from the list or on the plan, and it says how to get there.
version: 1
canvas: 1920x1080

kiosk: { idle: 45s }
variables: { place: "Shipwrights' Hall", kind: "" }

sources:
  places: { file: data/places.csv }
  chosen: { from: places, where: name == vars.place }

styles:
  ink: { color: "#14323c" }
  chip: { type: button, style: ink, size: 28, radius: 50%, background: "#14323c14" }
  room: { type: button, style: ink, size: 28, radius: 14, background: "#cfe3e0" }
  service: { style: room, size: 26, background: "#eee3cd" }
  # Lies over a room or a chip while it is the chosen one.
  lit: { type: box, radius: 14, color: "#ff9a3c48", border: { width: 6, color: "#e4572e" } }
  picked: { type: box, radius: 50%, border: { width: 4, color: "#14323c" } }

layers:
  - name: directory
    dst: [0, 0, 660, 1080]
    background: "#f6f3ec"
    widgets:
      - { type: text, rect: [56, 52, 560, 36], text: MARITIME MUSEUM, size: 24, weight: bold,
          letter_spacing: 6, color: "#c2431d" }
      - { type: text, style: ink, rect: [54, 92, 560, 96], text: "Where to?", size: 72,
          font: Noto Serif Display }
      - type: row
        rect: [56, 212, 548, 68]
        gap: 12
        widgets:
          - { style: chip, text: All, on_press: { set: { kind: "" } },
              widgets: [{ style: picked, when: { if: not vars.kind } }] }
          - { style: chip, text: Galleries, on_press: { set: { kind: Galleries } },
              widgets: [{ style: picked, when: { if: vars.kind == 'Galleries' } }] }
          - { style: chip, text: Services, on_press: { set: { kind: Services } },
              widgets: [{ style: picked, when: { if: vars.kind == 'Services' } }] }
      - type: list
        style: ink
        rect: [56, 308, 566, 732]
        source: places
        where: kind contains vars.kind
        text: "{{ name }}"
        detail: "{{ about }}"
        badge: "{{ minutes }} min"
        selected: name == vars.place
        on_press: { set: { place: "{{ name }}" } }
        size: 32
        weight: semibold
        background: white
        accent: "#14323c"

  - name: plan
    dst: [660, 0, 1260, 1080]
    background: white
    widgets:
      - { type: box, rect: [64, 56, 1132, 744], radius: 30, color: "#f6f3ec",
          border: { width: 5, color: "#14323c" } }
      - { type: text, rect: [440, 400, 380, 40], text: ATRIUM, size: 24, letter_spacing: 8,
          align: center, color: "#14323c90" }
      - { style: room, rect: [440, 80, 380, 230], text: "Shipwrights' Hall",
          on_press: { set: { place: "Shipwrights' Hall" } },
          widgets: [{ style: lit, when: { if: "vars.place == \"Shipwrights' Hall\"" } }] }
      - { style: room, rect: [88, 80, 338, 290], text: Charts and Stars,
          on_press: { set: { place: Charts and Stars } },
          widgets: [{ style: lit, when: { if: vars.place == 'Charts and Stars' } }] }
      - { style: room, rect: [834, 80, 338, 290], text: The Deep,
          on_press: { set: { place: The Deep } },
          widgets: [{ style: lit, when: { if: vars.place == 'The Deep' } }] }
      - { style: room, rect: [88, 384, 338, 200], text: Lighthouses,
          on_press: { set: { place: Lighthouses } },
          widgets: [{ style: lit, when: { if: vars.place == 'Lighthouses' } }] }
      - { style: room, rect: [834, 384, 338, 200], text: Little Harbour,
          on_press: { set: { place: Little Harbour } },
          widgets: [{ style: lit, when: { if: vars.place == 'Little Harbour' } }] }
      - { style: service, rect: [88, 598, 150, 178], text: Toilets,
          on_press: { set: { place: Toilets } },
          widgets: [{ style: lit, when: { if: vars.place == 'Toilets' } }] }
      - { style: service, rect: [252, 598, 230, 178], text: Galley Café,
          on_press: { set: { place: Galley Café } },
          widgets: [{ style: lit, when: { if: vars.place == 'Galley Café' } }] }
      - { style: service, rect: [778, 598, 230, 178], text: Shop,
          on_press: { set: { place: Shop } },
          widgets: [{ style: lit, when: { if: vars.place == 'Shop' } }] }
      - { style: service, rect: [1022, 598, 150, 178], text: Lockers,
          on_press: { set: { place: Lockers } },
          widgets: [{ style: lit, when: { if: vars.place == 'Lockers' } }] }
      - { type: box, rect: [590, 636, 80, 80], radius: 50%, color: "#1d6fd830" }
      - { type: box, rect: [610, 656, 40, 40], radius: 50%, color: "#1d6fd8",
          border: { width: 5, color: white } }
      - { type: text, rect: [500, 724, 260, 40], text: You are here, size: 26, weight: bold,
          align: center, color: "#1d6fd8" }

      - type: box
        rect: [64, 836, 1132, 196]
        radius: 30
        color: "#14323c"
        widgets:
          - { type: text, rect: [48, 30, 820, 76], text: "{{ chosen.name }}", size: 54,
              font: Noto Serif Display }
          - { type: text, rect: [48, 114, 860, 50], text: "{{ chosen.way }}", size: 30,
              color: "#ffffffd0", shrink: true, wrap: false }
          - { type: text, rect: [900, 28, 190, 90], text: "{{ chosen.minutes }} min", size: 60,
              weight: bold, align: right, color: "#ffb08f" }
          - { type: text, rect: [900, 114, 190, 50], text: on foot, size: 30, align: right,
              color: "#ffffffd0" }
