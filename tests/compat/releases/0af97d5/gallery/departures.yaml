# A ferry terminal's departure board. Each sailing leaves the list as its time passes.
version: 1
canvas: 1920x1080

sources:
  timetable: { file: data/departures.csv }
  # A cell such as 16:05 is compared with `now` as today's time.
  sailings: { from: timetable, where: time >= now }
  running: { from: sailings, where: status != 'Cancelled' }
  # For a live feed, use `url` in place of `file`.
  notices: { file: data/notices.xml }

styles:
  label: { type: text, size: 24, weight: bold, letter_spacing: 5, align: center }

layers:
  - name: board
    dst: [0, 0, 1400, 980]
    background: "#111418"
    widgets:
      - { type: text, rect: [72, 44, 700, 130], text: Departures, font: Noto Sans Display,
          size: 96, weight: bold, color: "#ffd83d" }
      - { type: clock, rect: [800, 102, 540, 56], format: "%A %-d %B", size: 36,
          color: "#9aa5b1", align: right }
      - type: table
        rect: [48, 190, 1316, 756]
        source: sailings
        limit: 8  # Without it, the table would turn pages through the rest of the day.
        size: 42
        row_height: 84
        cell_padding: 24
        stripe: "#1d232a"
        header: { size: 24, weight: bold, color: "#9aa5b1" }
        empty: "No more sailings today. The next leaves at {{ timetable.time }}."
        columns:
          - { title: TIME, text: "{{ time }}", width: 180, weight: bold, color: "#ffd83d" }
          - { title: DESTINATION, text: "{{ destination }}", weight: bold }
          - { text: "{{ route }}", width: 280, size: 28, color: "#9aa5b1" }
          - { title: PIER, text: "{{ pier }}", width: 130, align: center, weight: bold }
          - title: STATUS
            text: "{{ (status == 'On time' and time <= now + 15m) | if:'Boarding',status }}"
            width: 320
            size: 34
            highlight:  # The first that holds colours the cell.
              - { if: status == 'Cancelled', color: "#ff7468" }
              - { if: status != 'On time', color: "#ffb347" }
              - { if: time <= now + 15m, color: "#5fe3a1" }

  - name: harbour
    dst: [1400, 0, 520, 980]
    background: "#1450c8"
    widgets:
      - { type: analog_clock, rect: [70, 60, 380, 380], face: white, color: "#111418",
          seconds: "#f0432f" }
      - type: box
        rect: [0, 486, 520, 180]
        when: { if: running.count > 0 }
        widgets:
          - { style: label, rect: [0, 0, 520, 36], text: NEXT SAILING IN, color: "#c4d8ff" }
          - { type: countdown, rect: [0, 36, 520, 130], to: "{{ running.time }}",
              format: "%-M min", size: 92, weight: bold, align: center }
      - { type: image, rect: [0, 680, 520, 300], file: art/ferry.svg }

  - name: notices
    dst: [0, 980, 1920, 100]
    background: "#ffd83d"
    widgets:
      - { type: box, rect: [0, 0, 280, 100], color: white }
      - { style: label, rect: [0, 0, 280, 100], text: NOTICES, color: "#111418", valign: middle }
      # `join` strings one column of every row together.
      - { type: ticker, rect: [280, 0, 1640, 100], size: 40, color: "#111418", speed: 120, gap: 0,
          text: "{{ notices.title | join:'   •   ' }}   •   " }
