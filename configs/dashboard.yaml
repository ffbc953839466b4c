# A dashboard for a kitchen wall. For live data, give each source a `url` in place of its `file`.
version: 1
timezone: Europe/Berlin

sources:
  weather: { file: data/forecast.json, path: current }  # as Open-Meteo sends it
  forecast: { file: data/forecast.json, path: daily, zip: true, limit: 5 }
  indoors: { file: data/sensor.json }  # as Home Assistant's /api/states/ENTITY sends it
  work: { file: data/work.ics }
  family: { file: data/family.ics }
  days: { from: [work, family], where: end > now, sort: start, group_by: start | day, limit: 3 }

styles:
  soft: { type: text, size: 34, color: "#c3d4f0" }
  card: { type: box, color: "#ffffff1c", radius: 28 }

layers:
  - widgets:
      - { type: box, gradient: { colors: ["#2a64ad", "#1d3a75", "#191f4a"], angle: 150 } }
      - { type: clock, rect: [60, 30, 700, 300], size: 232 }
      - { style: soft, type: clock, rect: [760, 112, 420, 180], format: "%A%n%-d %B", size: 62,
          align: right }
      - { style: card, rect: [72, 380, 657, 316] }
      - { type: weather_icon, rect: [108, 408, 260, 260], code: "{{ weather.weather_code }}",
          night: weather.is_day == 0 }
      - { type: text, rect: [396, 412, 320, 190], size: 144,
          text: "{{ weather.temperature_2m | round }}°" }
      - { style: soft, rect: [408, 600, 310, 50],
          text: "Wind {{ weather.wind_speed_10m | round }} km/h" }
      - { style: card, rect: [749, 380, 431, 316] }
      - { type: gauge, rect: [749, 416, 431, 196], value: indoors.state, min: 10, max: 30, size: 64,
          ink: "#ffc83d", thickness: 18, text: "{{ indoors.state | round:1 }}°" }
      - { style: soft, rect: [773, 620, 383, 50], text: "{{ indoors.attributes.friendly_name }}",
          align: center }
      - { type: row, rect: [72, 716, 1108, 292], gap: 20,
          widgets: [{ type: outlook, for_each: forecast }] }
      - { style: card, rect: [1252, 72, 596, 936], color: "#f8f9fd", shadow: { y: 12, blur: 40 } }
      - { type: column, rect: [1296, 100, 520, 884], gap: 24,
          widgets: [{ type: agenda, for_each: days }] }

components:
  outlook:
    widget: { type: box, style: card, padding: [20, 0], widgets: [
      { style: soft, text: "{{ time | date:'%a' }}", align: center },
      { type: weather_icon, rect: [0, 58, 100%, 128], code: "{{ weather_code }}" },
      { type: text, size: 40, align: center, valign: bottom, spans: [
        { text: "{{ temperature_2m_max | round }}°  ", weight: bold },
        { text: "{{ temperature_2m_min | round }}°", color: "#a9bfe6" }] }] }
  agenda:
    widget: { type: column, height: auto, gap: 14, widgets: [
      { type: text, height: 58, text: "{{ key }}", size: 40, weight: bold, color: "#1d3a75" },
      { type: event, for_each: rows }] }
  event:
    widget: { type: row, height: 64, gap: 20, widgets: [
      { type: box, width: 8, radius: 4, color: "{{ source == 'work' | if:'#2a7de1','#f08a3c' }}" },
      { type: text, width: 104, text: "{{ all_day | if:'All day',(start | date:'%H:%M') }}",
        size: 30, color: "#5d6b88", valign: middle, tabular: true },
      { type: text, text: "{{ private | if:'Busy',title }}", size: 34, color: "#191f4a",
        valign: middle, wrap: false, shrink: true, min_size: 26, ellipsis: true }] }
