# What a system image shows: the playlist `main`, and a welcome while that has nothing to play.
# vitrine-setup includes this file, and adds the rotation and a canvas to suit it.
layers:
  - name: playlist
    widgets:
      - type: slideshow
        playlist: main
        transition: fade
        fallback:
          - { type: box, gradient: { colors: ["#1d3557", "#0b1726"], angle: 150 } }
          - type: column
            padding: [0, 120]
            gap: 28
            justify: center
            widgets:
              - { type: text, height: auto, text: Welcome, size: 170, weight: bold }
              - { type: box, width: 220, height: 10, color: "#f4a259", radius: 5 }
              - { type: text, height: auto, text: We are glad that you are here., size: 56 }
