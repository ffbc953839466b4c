# A display that several GPUs drive side by side (LOCAL_MULTI_DEVICE). This one presents two
# rectangles of it, and the rest stays black.
version: 1
connectors:
  - name: Virtual-1
    modes: [1920x1080@60]
    present_rectangles: [[0, 0, 960, 1080], [960, 0, 960, 540]]
planes:
  - { formats: [xrgb8888] }
