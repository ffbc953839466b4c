# A ferry's check-in: a booking number, a sailing, a name, and a boarding pass.
# It posts each check-in to the address in $CHECKIN_URL, and sends people to the desk if that fails.
version: 1
canvas: 1280x800

kiosk:
  idle: 45s
  on_scan: { set: { booking: "{{ code }}" }, go: sailing }

variables: { booking: "", sailing: "", time: "", name: "", bicycle: false, note: "" }

sources:
  sailings: { file: data/departures.csv }

styles:
  ink: { color: "#10294a" }
  card: { style: ink, background: white, radius: 18, accent: "#0b6b8f" }
  primary: { type: button, background: "#0b6b8f", radius: 50%, size: 32 }
  back: { type: button, style: ink, rect: [56, 40, 150, 64], text: Back, size: 26, radius: 50%,
          background: "#10294a12", on_press: back }
  step: { type: text, rect: [900, 40, 324, 64], size: 24, align: right, valign: middle,
          color: "#55657d" }
  title: { type: text, style: ink, size: 52, weight: bold, line_height: 1.15 }
  hint: { type: text, size: 27, color: "#55657d" }
  label: { type: text, size: 18, weight: bold, letter_spacing: 3, color: "#55657d" }
  value: { type: text, style: ink, size: 40, weight: bold, wrap: false, shrink: true }
  sheet: { background: "#eef2f6" }

x-send: &send
  set: { note: One moment… }
  go: pass
  request:
    url: ${env:CHECKIN_URL}
    json:
      booking: "{{ vars.booking }}"
      sailing: "{{ vars.time }} {{ vars.sailing }}"
      name: "{{ vars.name }}"
      bicycle: "{{ vars.bicycle }}"
    then: { set: { note: "You are checked in. Board at gate {{ gate }}." } }
    else: { set: { note: Please show this pass at the desk. } }

pages:
  - name: welcome
    layers:
      - background: "#10294a"
        widgets:
          - { type: image, rect: [640, 0, 640, 800], file: art/harbour.webp, fit: cover }
          - { type: text, rect: [72, 72, 500, 36], text: HARBOUR FERRIES, size: 24, weight: bold,
              letter_spacing: 6, color: "#ffc98a" }
          - { type: text, rect: [68, 200, 540, 230], text: "Welcome\naboard", size: 96,
              weight: bold, line_height: 1.1 }
          - { type: text, rect: [72, 440, 500, 90], size: 28, color: "#ffffffc8",
              text: "Check in with your booking number, or hold your ticket under the scanner." }
          - { style: [primary, ink], rect: [72, 604, 380, 112], text: Check in, size: 40,
              background: "#ffc98a", on_press: { go: booking } }

  - name: booking
    layers:
      - style: sheet
        widgets:
          - { style: back }
          - { style: step, text: Step 1 of 3 }
          - { style: title, rect: [56, 170, 560, 130], text: "What is your\nbooking number?" }
          - { style: hint, rect: [56, 312, 560, 44], text: "Six digits, on your ticket." }
          - { type: input, style: card, rect: [56, 400, 560, 120], variable: booking, digits: true,
              max_length: 6, placeholder: "000000", size: 64, letter_spacing: 10, tabular: true }
          - { style: primary, rect: [56, 648, 560, 96], text: Continue,
              enabled: (vars.booking | length) == 6, on_press: { go: sailing } }
          - { type: keyboard, style: card, rect: [720, 170, 504, 574], gap: 14, size: 52,
              rows: [1 2 3, 4 5 6, 7 8 9, 0 erase] }

  - name: sailing
    layers:
      - style: sheet
        widgets:
          - { style: back }
          - { style: step, text: Step 2 of 3 }
          - { style: title, rect: [56, 170, 420, 130], text: "Choose your\nsailing" }
          - { style: hint, rect: [56, 312, 400, 90], text: "For booking {{ vars.booking }}" }
          - { type: box, rect: [56, 470, 400, 290], color: "#9fd3f0", radius: 18,
              widgets: [{ type: image, file: art/ferry.svg, valign: bottom, radius: 18 }] }
          - type: list
            style: card
            rect: [520, 130, 720, 630]
            source: sailings
            where: status != 'Cancelled'
            text: "{{ time }}   {{ destination }}"
            badge: Pier {{ pier }}
            size: 34
            weight: semibold
            row_height: 92
            on_press: { set: { sailing: "{{ destination }}", time: "{{ time }}" }, go: passenger }

  - name: passenger
    layers:
      - style: sheet
        widgets:
          - { style: back }
          - { style: step, text: Step 3 of 3 }
          - { style: title, rect: [56, 132, 900, 70], text: "Who is travelling?" }
          - { type: input, style: card, rect: [56, 220, 720, 92], variable: name, max_length: 40,
              placeholder: Name on the booking, size: 40, on_submit: *send }
          - { type: toggle, style: ink, rect: [840, 220, 384, 92], variable: bicycle, size: 32,
              text: With a bicycle, accent: "#0b6b8f" }
          - { type: keyboard, style: card, rect: [56, 344, 1168, 420], radius: 12, size: 34,
              enter_text: Check in }

  - name: pass
    layers:
      - background: "#10294a"
        widgets:
          - { type: text, rect: [120, 64, 1040, 70], text: "{{ vars.note }}", size: 48,
              weight: bold, wrap: false, shrink: true }
          - type: box
            rect: [120, 176, 1040, 420]
            color: white
            radius: 28
            widgets:
              - { style: label, rect: [56, 52, 560, 28], text: PASSENGER }
              - { style: value, rect: [56, 80, 560, 60], text: "{{ vars.name }}" }
              - { style: label, rect: [56, 168, 560, 28], text: SAILING }
              - { style: value, rect: [56, 196, 560, 60],
                  text: "{{ vars.time }} to {{ vars.sailing }}" }
              - { style: label, rect: [56, 284, 260, 28], text: BOOKING }
              - { style: value, rect: [56, 312, 260, 60], text: "{{ vars.booking }}" }
              - { style: label, rect: [340, 284, 260, 28], text: BICYCLE }
              - { style: value, rect: [340, 312, 260, 60],
                  text: "{{ vars.bicycle | if:'Yes','No' }}" }
              - { type: box, rect: [660, 40, 3, 340], color: "#10294a20" }
              - { type: qr, rect: [700, 60, 300, 300], text: "ferry:{{ vars.booking }}" }
          - { style: [primary, ink], rect: [860, 644, 300, 96], text: Done, background: "#ffc98a",
              on_press: home }
