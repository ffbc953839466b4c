canvas: 320x240
sources: { prices: { url: "${env:PRICES_URL}", format: csv } }
layers:
  - background: navy
    widgets: [{ type: text, size: 28, text: "{{ prices.item }} {{ prices.price | number:2 }}" }]
