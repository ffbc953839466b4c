# A 320x240 MIPI DBI panel on SPI, which holds its picture in its own memory, from tiny/mi0283qt.c
# and drm_mipi_dbi.c. The clock is a placeholder, and the kernel converts XR24 to RG16.
version: 2
driver: mi0283qt
min_buffer_size: 320x240
max_buffer_size: 320x240
preferred_depth: 16
connectors:
  - name: SPI-1
    size_mm: 58x43
    modes:
      - { size: 320x240, clock_khz: 1, total: 320x240, preferred: true }
planes:
  - { type: primary, formats: [RG16, XR24], properties: [fb_damage_clips, in_fence_fd] }
