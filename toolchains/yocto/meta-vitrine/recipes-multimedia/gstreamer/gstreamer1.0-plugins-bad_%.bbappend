# Stateless V4L2 decoders, as on Rockchip, Allwinner and i.MX 8M.
PACKAGECONFIG:append = " ${@bb.utils.filter('VITRINE_DECODERS', 'v4l2codecs', d)}"
