# A meeting room's door: free or busy, and what comes next, from the room's calendar.
version: 1
canvas: 1280x800

display:
  power: { days: mon-fri, time: "07:00-20:00" }  # The screen is off at all other times.

sources:
  # For a shared calendar, give its address as `url` in place of `file`.
  room: { file: data/room.ics, where: declined or not free }
  # These two select from it, and change at the moment that a meeting starts or ends.
  current: { from: room, where: start <= now and end > now }
  next: { from: room, where: start > now }

styles:
  room: { type: text, rect: [64, 56, 600, 60], text: Orchard Room, size: 44, weight: bold }
  seats: { type: text, rect: [64, 118, 600, 40], text: Second floor  ·  8 seats, size: 26,
           color: "#ffffffd8" }
  state: { type: text, rect: [60, 230, 640, 230], font: Noto Sans Display, size: 164, weight: bold }
  subject: { type: text, rect: [64, 470, 592, 70], size: 48, wrap: false, shrink: true }
  detail: { type: text, rect: [64, 542, 592, 48], size: 30, color: "#ffffffd8" }

layers:
  - name: free
    when: { if: current.count == 0 }
    dst: [0, 0, 720, 800]
    widgets:
      - { type: box, gradient: { colors: ["#12875f", "#075447"], angle: 160 } }
      - { style: room }
      - { style: seats }
      - { style: state, text: Free }
      - { style: subject, text: Come on in }
      - { style: detail, when: { if: next.count > 0 },
          text: "Until {{ next.start | date:'%A at %H:%M' }}" }

  - name: busy
    when: { if: current.count > 0 }
    dst: [0, 0, 720, 800]
    widgets:
      - { type: box, gradient: { colors: ["#c72f55", "#6c1a52"], angle: 160 } }
      - { style: room }
      - { style: seats }
      - { style: state, text: In use }
      # Passers-by read this sign, so it does not name a private or a declined meeting.
      - { style: subject,
          text: "{{ current.private or current.declined | if:'Busy',current.title }}" }
      - { style: detail,
          text: "{{ current.start | date:'%H:%M' }} to {{ current.end | date:'%H:%M' }}" }
      - { type: countdown, rect: [64, 664, 592, 44], to: "{{ current.end }}",
          format: "%-M min left", size: 28, weight: bold }
      # One time less another is a number of seconds.
      - { type: progress, rect: [64, 720, 592, 16], value: now - current.start,
          max: current.end - current.start }

  - name: agenda
    dst: [720, 0, 560, 800]
    background: "#f7f5f8"
    widgets:
      - { type: clock, rect: [48, 40, 464, 110], size: 84, color: "#241b2b" }
      - { type: clock, rect: [52, 148, 460, 44], format: "%A %-d %B", size: 28, color: "#6b6174" }
      - { type: text, rect: [52, 276, 460, 32], text: COMING UP, size: 20, weight: bold,
          letter_spacing: 4, color: "#6b6174" }
      - { type: box, rect: [52, 318, 460, 2], color: "#241b2b" }
      - type: table
        rect: [52, 320, 460, 420]
        source: next
        limit: 5
        size: 28
        color: "#241b2b"
        row_height: 84
        cell_padding: 0
        rule: "#241b2b18"
        empty: Nothing is booked
        columns:
          - { text: "{{ start | date:'%a' }}", width: 72, size: 24, color: "#6b6174" }
          - { text: "{{ start | date:'%H:%M' }}", width: 104, weight: bold }
          - { text: "{{ private or declined | if:'Busy',title }}" }
