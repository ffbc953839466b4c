# NXP i.MX 8M Plus, from mxsfb/lcdif_drv.c and lcdif_kms.c. Its one plane fills the screen. The
# driver's largest framebuffer is 65535x65535, which is more than a profile can state.
version: 2
driver: imx-lcdif
min_buffer_size: 120x120
max_buffer_size: 16384x16384
connectors:
  - name: HDMI-A-1
    modes:
      - { size: 1920x1080, clock_khz: 148500, total: 2200x1125, preferred: true }
      - { size: 1280x720, clock_khz: 74250, total: 1650x750 }
planes:
  - { type: primary, formats: [XR24, RG16], properties: [in_fence_fd] }
