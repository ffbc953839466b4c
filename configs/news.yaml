# The news, one item at a time. For a live feed, give the source a `url` in place of its `file`.
version: 1
canvas: 1920x1080

sources:
  news: { file: data/news.xml, limit: 8 }

transition: { type: fade, duration: 700ms }

pages:
  - name: story
    for_each: news  # Bare names are the item's: title, summary, link, date and image.
    duration: 15s
    layers:
      - background: "#101626"
        widgets:
          # `replace` leads to the sample's pictures on disk. A live feed's are downloaded.
          - { type: image, url: "{{ image | replace:'https://example.com/','' }}", fit: cover,
              fallback: [{ type: box, gradient: ["#3b6fb5", "#1d3a75"] }] }
          - { type: box, rect: [0, 480, 1920, 600],
              gradient: ["#0b102000", "#0b1020b0", "#0b1020e8", "#0b1020f4"] }
          - type: box
            rect: [88, 0, 300, 104]
            color: "#d7372b"
            shadow: { y: 6, blur: 24 }
            widgets:
              - { type: text, text: Town News, font: Noto Serif, size: 44, weight: bold,
                  align: center, valign: middle }
          - type: column
            rect: [88, 600, 1400, 376]
            justify: end
            gap: 10
            widgets:
              - { type: text, height: auto, text: "{{ date | date:'%A %-d %B, %H:%M' | upper }}",
                  size: 28, weight: bold, letter_spacing: 4, color: "#ffcf8a", shadow: true }
              - { type: text, height: 204, text: "{{ title }}", font: Noto Serif, size: 80,
                  weight: bold, line_height: 1.24, valign: bottom, shrink: true, shadow: true }
              - { type: text, height: 56, text: "{{ summary }}", size: 38, color: "#d5dcec",
                  ellipsis: true }
          - type: box
            rect: [1592, 690, 240, 286]
            color: white
            radius: 20
            shadow: { y: 10, blur: 32 }
            widgets:
              - { type: qr, rect: [12, 12, 216, 216], text: "{{ link }}", margin: 2,
                  color: "#101626" }
              - { type: text, rect: [0, 226, 240, 44], text: Read the story, size: 26, weight: bold,
                  color: "#101626", align: center }
          - type: row  # It has a dash for each item, and lights that of this page.
            rect: [88, 1014, 600, 8]
            gap: 12
            with: { shown: "{{ loop.index }}" }
            widgets:
              - { type: box, for_each: news, width: 56, radius: 4, color: white,
                  opacity: "{{ loop.index == shown | if:1,0.3 }}" }
