SUMMARY = "Signs and kiosks on Vulkan display planes, with no window system"
DESCRIPTION = "Vitrine shows a layout, written in YAML, on a board's display planes. It sends only \
the pixels that changed, and sleeps in between."
SECTION = "graphics"
LICENSE = "MIT"
LIC_FILES_CHKSUM = "file://LICENSE;md5=4bff89444aba46818f2204f89c77f68c"

# For a release, set these two in a bbappend. With `destsuffix`, the default S suits both scarthgap
# and wrynose.
VITRINE_GIT ?= "git://${VITRINE_CLONE};protocol=file;usehead=1;nobranch=1"
SRCREV ?= "${AUTOREV}"
SRC_URI = "${VITRINE_GIT};destsuffix=${BP} file://run-ptest"
PV = "0.1.0+git"

inherit cmake pkgconfig features_check systemd useradd ptest bash-completion

REQUIRED_DISTRO_FEATURES = "vulkan"

DEPENDS = " \
    cli11 fmt fontconfig giflib glib-2.0 glslang-native imgui jpeg libdrm libexif libpng libwebp \
    nlohmann-json pango pixman pugixml qrencode udev virtual/libgbm vulkan-headers vulkan-loader \
    yaml-cpp \
"

# Each of these has a PACKAGECONFIG, and becomes the package vitrine-NAME.
VITRINE_MODULES = "bundle http ics input mqtt pdf server svg video"

# Poppler is under the GPL, and librsvg needs a Rust toolchain. Mosquitto is in meta-networking.
PACKAGECONFIG ??= "bundle http ics input server video ${@bb.utils.filter('DISTRO_FEATURES', 'systemd', d)}"
PACKAGECONFIG[bundle] = "-DVITRINE_BUNDLE=ON,-DVITRINE_BUNDLE=OFF,libarchive libsodium"
PACKAGECONFIG[http] = "-DVITRINE_HTTP=ON,-DVITRINE_HTTP=OFF,curl"
PACKAGECONFIG[ics] = "-DVITRINE_ICS=ON,-DVITRINE_ICS=OFF,libical"
PACKAGECONFIG[input] = "-DVITRINE_INPUT=ON,-DVITRINE_INPUT=OFF,libevdev libinput libxkbcommon"
PACKAGECONFIG[mqtt] = "-DVITRINE_MQTT=ON,-DVITRINE_MQTT=OFF,mosquitto"
PACKAGECONFIG[pdf] = "-DVITRINE_PDF=ON,-DVITRINE_PDF=OFF,poppler"
PACKAGECONFIG[server] = "-DVITRINE_SERVER=ON,-DVITRINE_SERVER=OFF,libmicrohttpd"
PACKAGECONFIG[svg] = "-DVITRINE_SVG=ON,-DVITRINE_SVG=OFF,librsvg"
PACKAGECONFIG[systemd] = "-DVITRINE_SYSTEMD=ON -DVITRINE_UNIT_DIR=${systemd_system_unitdir},-DVITRINE_SYSTEMD=OFF,systemd"
PACKAGECONFIG[video] = "-DVITRINE_VIDEO=ON,-DVITRINE_VIDEO=OFF,gstreamer1.0 gstreamer1.0-plugins-base"

VITRINE_RDEPENDS_http = "ca-certificates"
VITRINE_RDEPENDS_input = "xkeyboard-config"
VITRINE_RDEPENDS_video = " \
    gstreamer1.0-plugins-base-meta gstreamer1.0-plugins-good-meta gstreamer1.0-plugins-bad-meta \
"

DEPENDS += "${@bb.utils.contains('PTEST_ENABLED', '1', 'doctest', '', d)}"
EXTRA_OECMAKE = " \
    -DBUILD_TESTING=${@bb.utils.contains('PTEST_ENABLED', '1', 'ON', 'OFF', d)} \
    -DCMAKE_CXX_SCAN_FOR_MODULES=OFF \
    -DVITRINE_UNIT_TESTS_ONLY=ON \
    -DVITRINE_TEST_DATA=${datadir} \
    -DVITRINE_TEST_SOURCES=${PTEST_PATH} \
"

do_install:append() {
    install -D -m 0644 ${S}/configs/starter.yaml ${D}${sysconfdir}/vitrine/sign.yaml
}

# The tests find modules as the program does, by a path relative to themselves.
do_install_ptest() {
    install -D -t ${D}${PTEST_PATH}/tests ${B}/tests/unit_tests
    cp -R ${S}/configs ${D}${PTEST_PATH}
    cp -R ${S}/tests/data ${D}${PTEST_PATH}/tests
    ln -sr ${D}${libdir} ${D}${PTEST_PATH}/${baselib}
}

SYSTEMD_SERVICE:${PN} = "${@bb.utils.contains('PACKAGECONFIG', 'systemd', 'vitrine.service', '', d)}"

# The unit joins the device groups. Of those, base-passwd lacks only render.
USERADD_PACKAGES = "${PN}"
USERADD_PARAM:${PN} = "--system --user-group --no-create-home --home-dir ${localstatedir}/lib/vitrine --shell /sbin/nologin vitrine"
GROUPADD_PARAM:${PN} = "--system render"

PACKAGES =+ "${PN}-layer ${PN}-examples"
FILES:${PN}-layer = "${libdir}/libVkLayer_vitrine_display.so ${datadir}/vulkan ${datadir}/vitrine/panels"
FILES:${PN}-examples = "${datadir}/vitrine/examples"
FILES:${PN} += "${systemd_system_unitdir} ${nonarch_libdir}/sysusers.d ${nonarch_libdir}/tmpfiles.d ${nonarch_libdir}/udev"
CONFFILES:${PN} = "${sysconfdir}/vitrine/sign.yaml"

# The layer is loaded by its path, and is no link for a linker.
FILES_SOLIBSDEV = ""

RDEPENDS:${PN} = "${PN}-layer tzdata"
RDEPENDS:${PN}-layer = "vulkan-loader"
# GBM allocates through these.
RRECOMMENDS:${PN}-layer = "mesa-megadriver"
RDEPENDS:${PN}-ptest += "${PN}-examples ttf-dejavu-sans"
RDEPENDS:${PN}-ptest:append:libc-glibc = " locale-base-de-de"
RRECOMMENDS:${PN} = "ttf-dejavu-sans ttf-dejavu-sans-mono"

python () {
    pn = d.getVar("PN")
    for name in bb.utils.filter("PACKAGECONFIG", d.getVar("VITRINE_MODULES"), d).split():
        package = f"{pn}-{name}"
        d.prependVar("PACKAGES", package + " ")
        d.setVar("FILES:" + package, "${libdir}/vitrine/%s.so" % name)
        d.setVar("RDEPENDS:" + package, pn + " " + (d.getVar("VITRINE_RDEPENDS_" + name) or ""))
        d.appendVar("RRECOMMENDS:" + pn, " " + package)
}
