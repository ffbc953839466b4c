# A shelf label for a small e-paper or SPI panel, in black, white and red.
version: 1
canvas: 320x240
reduced_motion: true  # No animation, and at most one update a second.

sources:
  item: { file: data/shelf.json }  # A lone object is one row.

layers:
  - name: label
    background: white
    widgets:
      - { type: box, rect: [0, 0, 320, 68], color: black }
      - { type: text, rect: [14, 6, 292, 36], text: "{{ item.name }}", size: 26, weight: bold,
          wrap: false, shrink: true }
      - { type: text, rect: [14, 40, 292, 22], text: "{{ item.detail }}, {{ item.grams }} g",
          size: 15 }

      # The offer shows only while the price is below the old one.
      - type: box
        rect: [14, 78, 292, 28]
        when: { if: item.was > item.price }
        widgets:
          - type: text
            size: 19
            color: black
            valign: middle
            spans:
              - { text: "Was " }
              - { text: "€{{ item.was | number:2 }}", strike: true }
          - { type: box, rect: [180, 0, 112, 28], color: "#d40000", radius: 14 }
          - { type: text, rect: [180, 0, 112, 28], size: 17, weight: bold, align: center,
              valign: middle, text: "{{ (100 - 100 * item.price / item.was) | number:0 }}% off" }

      - type: text
        rect: [14, 109, 292, 104]
        size: 104
        weight: bold
        color: "#d40000"
        line_height: 1
        align: right
        valign: middle
        wrap: false
        shrink: true
        spans:
          - { text: "€", size: 52 }
          - { text: "{{ item.price | number:2 }}" }

      - { type: box, rect: [14, 209, 292, 1], color: black }
      - { type: text, rect: [14, 214, 100, 22], text: "{{ item.code }}", size: 14, color: black }
      - { type: text, rect: [120, 214, 186, 22], size: 14, color: black, align: right,
          text: "€{{ (1000 * item.price / item.grams) | number:2 }} per kg" }
