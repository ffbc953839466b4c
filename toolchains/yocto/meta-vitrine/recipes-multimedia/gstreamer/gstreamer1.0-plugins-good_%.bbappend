# VP8 and VP9 in software.
PACKAGECONFIG:append = " ${@bb.utils.filter('VITRINE_DECODERS', 'vpx', d)}"
