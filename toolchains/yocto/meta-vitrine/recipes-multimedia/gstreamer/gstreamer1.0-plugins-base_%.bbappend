# Opus, the usual sound of a VP9 film.
PACKAGECONFIG:append = " ${@bb.utils.filter('VITRINE_DECODERS', 'opus', d)}"
