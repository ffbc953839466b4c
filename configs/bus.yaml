# A portrait board for a bus stop. For a panel that hangs on its side, add `display: {rotate: 90}`.
version: 1
canvas: 1080x1920
timezone: Europe/Berlin

sources:
  buses:  # The sample has times of day, so that it works on any date. Full times work as well.
    file: data/buses.json
    path: departures
    where: (when | default:plannedWhen) >= now
    sort: when | default:plannedWhen
    limit: 9

styles:
  line: { type: text, valign: middle, wrap: false, shrink: true, min_size: 30, ellipsis: true }

layers:
  - background: "#0f141b"
    widgets:
      - { type: box, rect: [0, 0, 1080, 290], color: "#ffd500" }
      - { type: image, rect: [56, 70, 150, 150], file: art/bus.svg }
      - { style: line, rect: [240, 62, 600, 110], text: Market Square, size: 80, weight: bold,
          color: "#0f141b" }
      - { type: clock, rect: [244, 166, 560, 60], format: "%A %-d %B", size: 40, color: "#4d4300" }
      - { type: clock, rect: [824, 149, 200, 76], size: 56, weight: bold, color: "#0f141b",
          align: right }
      - { style: line, when: { if: buses.count == 0 }, text: No more buses today, align: center }
      - type: column
        rect: [32, 322, 1016, 1566]
        gap: 18
        widgets:
          - type: box
            for_each: buses
            height: 158
            color: "#1b232e"
            radius: 20
            with:
              left: "{{ when | minutes }}"
              late: "{{ (delay | default:0) / 60 | round }}"
            widgets:
              - type: box
                opacity: "{{ cancelled | if:0.35,1 }}"
                widgets:
                  - { type: box, rect: [24, 32, 152, 94], radius: 18, color: "{{ line.color.bg }}" }
                  - { style: line, rect: [32, 32, 136, 94], text: "{{ line.name }}", size: 58,
                      weight: bold, align: center, color: "{{ line.color.fg }}" }
                  - { style: line, rect: [208, 20, 540, 72], size: 52,
                      spans: [{ text: "{{ direction }}", strike: "{{ cancelled }}" }] }
              - style: line
                rect: [208, 90, 600, 48]
                size: 32
                color: "#9aa8b8"
                spans:
                  - { text: "{{ plannedWhen | date:'%H:%M' }}  ·  Stop {{ platform }}   " }
                  - { text: "{{ late > 0 | if:late ~ ' min late' }}", color: "#ffb347" }
              - { style: line, rect: [760, 0, 228, 158], when: { if: not cancelled }, align: right,
                  size: 80, weight: bold, color: "{{ late > 0 | if:'#ffb347','white' }}",
                  spans: [{ text: "{{ left }}" }, { text: " min", size: 34, weight: normal }] }
              - { style: line, rect: [760, 0, 228, 158], when: "{{ cancelled }}", align: right,
                  text: Cancelled, size: 42, weight: bold, color: "#ff7468" }
