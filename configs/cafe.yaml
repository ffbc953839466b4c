# A café's menu with pictures. Add a row to the workbook, and the board gains a card.
version: 1
canvas: 1920x1080

sources:
  menu: { file: data/cafe.xlsx, sheet: Menu, replaceable: true }
  sections: { from: menu, group_by: section }  # Each row has a `key`, and the `rows` that share it.

styles:
  serif: { type: text, font: Noto Serif Display, color: "#24483c" }

components:
  dish:  # Bare names are the workbook's columns.
    widget:
      type: box
      height: 208
      color: white
      radius: 22
      clip: true
      shadow: { y: 6, blur: 20, color: "#4a341826" }
      opacity: "{{ sold_out | if:0.45,1 }}"
      widgets:
        - { type: image, rect: [0, 0, 208, 208], file: "art/cafe/{{ photo }}", fit: cover }
        - { style: serif, rect: [236, 26, 310, 64], text: "{{ item }}", font: Noto Serif, size: 38,
            shrink: true, wrap: false }
        - { type: text, rect: [236, 84, 170, 52], size: 34, weight: bold,
            text: "{{ sold_out | if:'Sold out',(row['Price (€)'] | number:2) }}",
            color: "{{ sold_out | if:'black','#b8482a' }}" }
        - type: row
          rect: [236, 144, 310, 42]
          gap: 8
          widgets:
            - { type: image, for_each: allergens, as: tag, width: 42,
                file: "art/cafe/allergens/{{ tag }}.svg" }

layers:
  - background: "#f7f0e1"
    widgets:
      - { type: box, rect: [0, 0, 1920, 190], color: "#24483c" }
      - { style: serif, rect: [72, 20, 900, 150], text: Fig & Kettle, size: 104, color: "#f7f0e1" }
      - type: row
        rect: [1124, 70, 760, 48]
        widgets:
          - type: row
            for_each: "['gluten', 'milk', 'egg', 'nuts']"
            as: tag
            gap: 14
            widgets:
              - { type: image, width: 48, file: "art/cafe/allergens/{{ tag }}.svg" }
              - { type: text, text: "{{ tag }}", size: 28, color: "#dfe8d5", valign: middle }
      - type: row
        rect: [72, 226, 1776, 810]
        gap: 40
        widgets:
          - type: column  # A section with more dishes than fit turns pages.
            for_each: sections
            gap: 24
            widgets:
              - { style: serif, height: 92, text: "{{ key }}", size: 66 }
              - { type: dish, for_each: rows }
