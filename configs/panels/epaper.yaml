# A 2.7-inch Pervasive Displays e-paper panel on SPI, from tiny/repaper.c. The clock is a
# placeholder. The kernel turns XR24 into black and white, and always sends the whole frame.
version: 2
driver: repaper
min_buffer_size: 264x176
max_buffer_size: 264x176
connectors:
  - name: SPI-1
    size_mm: 57x38
    modes:
      - { size: 264x176, clock_khz: 1, total: 264x176, preferred: true }
planes:
  - { type: primary, formats: [XR24], properties: [in_fence_fd] }
