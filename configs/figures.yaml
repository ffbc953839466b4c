# A wall of figures for an office. It follows its two files as they are saved.
version: 1
canvas: 1920x1080  # Add a `locale`, such as en_GB, to group the digits of large numbers.

sources:
  totals: { file: data/figures.json }
  sales: { file: data/sales.csv }

styles:
  card: { type: box, color: white, radius: 24, shadow: { y: 6, blur: 24, color: "#1b2a4a1c" } }
  label: { type: text, rect: [40, 32, 700, 48], size: 32, color: "#5b6883" }

components:
  figure:
    parameters: { label: null, amount: null, change: null, trend: null, tint: null }
    widget:
      style: card
      type: box
      widgets:
        - { style: label, text: "{{ label }}" }
        - { type: text, rect: [36, 72, 520, 130], text: "{{ amount }}", size: 92, weight: bold,
            color: "#16213a", shrink: true, wrap: false }
        - { type: text, rect: [326, 32, 200, 48], size: 32, weight: bold, align: right,
            text: "{{ change < 0 | if:'▼','▲' }} {{ change * 100 | abs | number:1 }}%",
            color: "{{ change < 0 | if:'#cf3b4a','#0d8a5f' }}" }
        - { type: sparkline, rect: [34, 208, 498, 100], source: sales, value: "row[trend]",
            ink: "{{ tint }}", line_width: 5, area: true }

layers:
  - background: "#edf1f8"
    widgets:
      - { type: text, rect: [72, 40, 900, 100], text: Sales at a glance, size: 64, weight: bold,
          color: "#16213a" }
      - { style: label, type: clock, rect: [1148, 70, 700, 56], format: "%A %-d %B, %H:%M",
          size: 36, align: right }
      - { type: figure, rect: [72, 160, 568, 332], label: Revenue, trend: online, tint: "#3563e9",
          amount: "€{{ totals.revenue / 1000000 | number:2 }}M",
          change: "{{ totals.revenue_change }}" }
      - { type: figure, rect: [676, 160, 568, 332], label: Orders, trend: store, tint: "#f59e2b",
          amount: "{{ totals.orders | number:0 }}", change: "{{ totals.orders_change }}" }
      - style: card
        rect: [1280, 160, 568, 332]
        widgets:
          - { style: label, text: Delivered on time }
          - { type: gauge, rect: [40, 96, 488, 204], value: totals.sla, sweep: 180, thickness: 30,
              text: "{{ totals.sla }}%", size: 72, weight: bold, color: "#16213a", track: "#e3e9f4",
              ink: "{{ totals.sla < 90 | if:'#cf3b4a','#14a673' }}" }
      - style: card
        rect: [72, 528, 1776, 496]
        widgets:
          - { style: label, text: Daily sales in euros }
          - type: chart
            rect: [40, 84, 1696, 392]
            source: sales
            label: "{{ day | date:'%-d %b' }}"
            color: "#5b6883"
            grid: "#e3e9f4"
            series:
              - { name: Online, value: online, ink: "#3563e9" }
              - { name: In the shop, value: store, ink: "#f59e2b" }
