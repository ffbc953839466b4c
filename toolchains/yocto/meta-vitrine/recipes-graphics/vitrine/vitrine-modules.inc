# toolchains/yocto/write-modules made this file from runtime/modules/modules.ini.

VITRINE_PACKAGED_MODULES = "bundle http ics input mqtt pdf server svg video"
VITRINE_DEFAULT_MODULES = "bundle http ics input server video"
VITRINE_UNAVAILABLE_MODULES = ""

PACKAGECONFIG[bundle] = "-DVITRINE_BUNDLE=ON,-DVITRINE_BUNDLE=OFF,libarchive libsodium"
PACKAGECONFIG[http] = "-DVITRINE_HTTP=ON,-DVITRINE_HTTP=OFF,curl"
VITRINE_RDEPENDS_http = "ca-certificates"
PACKAGECONFIG[ics] = "-DVITRINE_ICS=ON,-DVITRINE_ICS=OFF,libical"
PACKAGECONFIG[input] = "-DVITRINE_INPUT=ON,-DVITRINE_INPUT=OFF,libevdev libinput libxkbcommon"
VITRINE_RDEPENDS_input = "xkeyboard-config"
PACKAGECONFIG[mqtt] = "-DVITRINE_MQTT=ON,-DVITRINE_MQTT=OFF,mosquitto"
PACKAGECONFIG[pdf] = "-DVITRINE_PDF=ON,-DVITRINE_PDF=OFF,poppler"
PACKAGECONFIG[server] = "-DVITRINE_SERVER=ON,-DVITRINE_SERVER=OFF,libmicrohttpd"
PACKAGECONFIG[svg] = "-DVITRINE_SVG=ON,-DVITRINE_SVG=OFF,librsvg"
PACKAGECONFIG[systemd] = "-DVITRINE_SYSTEMD=ON,-DVITRINE_SYSTEMD=OFF,systemd"
PACKAGECONFIG[video] = "-DVITRINE_VIDEO=ON,-DVITRINE_VIDEO=OFF,gstreamer1.0 gstreamer1.0-plugins-base"
VITRINE_RDEPENDS_video = "gstreamer1.0-plugins-base-meta gstreamer1.0-plugins-good-meta gstreamer1.0-plugins-bad-meta"
