# A café's menu board. The dishes come from a spreadsheet: save it, and the board follows.
version: 1
canvas: 1920x1080

sources:
  # Saved by a German Excel. Its semicolons and decimal commas are detected.
  menu: { file: data/menu.csv }

# A style is a named set of keys. A widget's own keys win over it.
styles:
  heading: { type: text, height: 92, font: Noto Serif Display, size: 60, color: "#a8401f" }
  rule: { type: box, height: 3, color: "#33211a" }
  dishes:
    type: table
    source: menu
    size: 32
    color: "#33211a"
    row_height: 74
    cell_padding: 0
    rule: "#33211a1c"
    columns:  # Bare names are the spreadsheet's columns.
      - { text: "{{ item }}", width: 270, font: Noto Serif }
      - { text: "{{ note }}", size: 23, color: "#7d6455" }
      - { text: "{{ price | number:2 }}", width: 90, align: right, weight: bold }
  centred: { type: text, color: "#fbf1df", align: center, valign: middle }

layers:
  - name: house
    dst: [0, 0, 540, 1080]
    background: "#a8401f"
    widgets:
      - { style: centred, rect: [0, 72, 540, 40], text: COFFEE AND CAKE, size: 24, weight: bold,
          letter_spacing: 7, color: "#fbd49a" }
      - { style: centred, rect: [0, 112, 540, 250], text: "Corner\nCafé", size: 112,
          font: Noto Serif Display, line_height: 1.05 }
      - { type: image, rect: [50, 380, 440, 420], file: art/cup.svg }
      - { type: qr, rect: [60, 846, 174, 174], text: "https://example.com/order", margin: 2,
          color: "#33211a", background: "#fbf1df" }
      - type: text
        rect: [260, 846, 250, 174]
        size: 25
        color: "#fbf1df"
        valign: middle
        spans:
          - { text: "Stay seated\n", font: Noto Serif, size: 34, weight: bold }
          - { text: Scan to order from your table }

  - name: dishes
    dst: [540, 0, 1380, 1080]
    background: "#fbf1df"
    widgets:
      # One source feeds four tables. Each picks its rows with `where`.
      - type: column
        rect: [76, 64, 578, 400]
        widgets:
          - { style: heading, text: Coffee }
          - { style: rule }
          - { style: dishes, where: category == 'Coffee' }
      - type: column
        rect: [726, 64, 578, 400]
        widgets:
          - { style: heading, text: Bakery }
          - { style: rule }
          - { style: dishes, where: category == 'Bakery' }
      - type: column
        rect: [76, 510, 578, 400]
        widgets:
          - { style: heading, text: Tea }
          - { style: rule }
          - { style: dishes, where: category == 'Tea' }
      - type: column
        rect: [726, 510, 578, 400]
        widgets:
          - { style: heading, text: Kitchen }
          - { style: rule }
          - { style: dishes, where: category == 'Kitchen' }
      - { type: box, rect: [0, 960, 1380, 120], color: "#f1e0c3" }
      - { style: centred, rect: [0, 960, 1380, 120], size: 28, color: "#644b3d",
          text: Prices in euros  ·  Oat milk at no charge  ·  Ask us about allergens }

  # It covers the footer from Friday afternoon until one o'clock on Saturday morning.
  - name: happy hour
    when: { days: [fri], time: "16:00-01:00" }
    dst: [540, 960, 1380, 120]
    background: "#33211a"
    widgets:
      - style: centred
        size: 36
        spans:
          - { text: Happy hour, font: Noto Serif, weight: bold, color: "#fbd49a" }
          - { text: "   Two drinks for the price of one, until 1 am" }
