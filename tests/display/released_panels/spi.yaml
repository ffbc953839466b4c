# A small MIPI DBI panel on SPI, which holds its picture in its own memory.
version: 1
max_buffer_size: 320x240
connectors:
  - { name: SPI-1, modes: [320x240@60], size_mm: 58x43, self_refresh: true }
planes:
  - { formats: [rgb565] }
