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

inherit cmake pkgconfig features_check systemd useradd ptest bash-completion deploy

REQUIRED_DISTRO_FEATURES = "vulkan"

DEPENDS = " \
    cli11 fmt fontconfig freetype giflib glib-2.0 glslang-native imgui jpeg libdrm libexif libpng libwebp \
    nlohmann-json pango pixman pugixml qrencode udev virtual/libgbm vulkan-headers vulkan-loader \
    yaml-cpp \
"

# Each module has a PACKAGECONFIG, and most become a package vitrine-NAME.
require vitrine-modules.inc
PACKAGECONFIG ??= "${VITRINE_DEFAULT_MODULES} ${@bb.utils.filter('DISTRO_FEATURES', 'systemd', d)}"

DEPENDS += "${@bb.utils.contains('PTEST_ENABLED', '1', 'doctest', '', d)}"
EXTRA_OECMAKE = " \
    -DBUILD_TESTING=${@bb.utils.contains('PTEST_ENABLED', '1', 'ON', 'OFF', d)} \
    -DCMAKE_CXX_SCAN_FOR_MODULES=OFF \
    ${@bb.utils.contains('PACKAGECONFIG', 'systemd', '-DVITRINE_UNIT_DIR=${systemd_system_unitdir}', '', d)} \
    ${VITRINE_UNAVAILABLE_MODULES} \
    -DVITRINE_UNIT_TESTS_ONLY=ON \
    -DVITRINE_TEST_DATA=${datadir} \
    -DVITRINE_TEST_SOURCES=${PTEST_PATH} \
"

do_install:append() {
    install -D -m 0644 ${S}/configs/starter.yaml ${D}${sysconfdir}/vitrine/sign.yaml
    if ${@bb.utils.contains('PACKAGECONFIG', 'systemd', 'true', 'false', d)}; then
        DESTDIR=${D} cmake --install ${B} --component setup
        install -d ${D}/data
    fi
}

# vitrine-image puts this file on its FAT partition.
do_deploy() {
    install -m 0644 ${S}/systemd/setup/settings.txt ${DEPLOYDIR}/vitrine-settings.txt
}
addtask deploy after do_install before do_build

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

# The module `web` needs the layer meta-webkit. Its browser has units and a user of its own.
SYSTEMD_PACKAGES += "${@bb.utils.contains('PACKAGECONFIG', 'web systemd', '${PN}-web', '', d)}"
SYSTEMD_SERVICE:${PN}-web = "vitrine-web.socket"
USERADD_PACKAGES += "${@bb.utils.contains('PACKAGECONFIG', 'web', '${PN}-web', '', d)}"
USERADD_PARAM:${PN}-web = "--system --user-group --no-create-home --home-dir ${localstatedir}/lib/vitrine-web --shell /sbin/nologin vitrine-web"
FILES:${PN}-web = "${systemd_system_unitdir}/vitrine-web* ${nonarch_libdir}/*.d/vitrine-web.conf"

PACKAGES =+ "${PN}-layer ${PN}-examples ${PN}-setup"
FILES:${PN}-layer = "${libdir}/libVkLayer_vitrine_display.so ${datadir}/vulkan ${datadir}/vitrine/panels"
FILES:${PN}-examples = "${datadir}/vitrine/examples"
FILES:${PN}-setup = " \
    /data ${bindir}/vitrine-setup ${libexecdir}/vitrine ${datadir}/vitrine/setup \
    ${systemd_system_unitdir}/vitrine-* ${systemd_system_unitdir}/vitrine.service.d \
    ${systemd_unitdir}/network ${systemd_unitdir}/resolved.conf.d ${nonarch_libdir}/sysctl.d \
    ${nonarch_libdir}/udev/rules.d/90-vitrine-setup.rules \
"
FILES:${PN} += "${systemd_system_unitdir} ${nonarch_libdir}/sysusers.d ${nonarch_libdir}/tmpfiles.d ${nonarch_libdir}/udev"
CONFFILES:${PN} = "${sysconfdir}/vitrine/sign.yaml"

# The layer is loaded by its path, and is no link for a linker.
FILES_SOLIBSDEV = ""

RDEPENDS:${PN} = "${PN}-layer tzdata"
RDEPENDS:${PN}-layer = "vulkan-loader"
# GBM allocates through these.
RRECOMMENDS:${PN}-layer = "mesa-megadriver"
RDEPENDS:${PN}-setup = " \
    ${PN} ${@bb.utils.contains('PACKAGECONFIG', 'server', '${PN}-server', '', d)} \
    e2fsprogs-e2fsck e2fsprogs-resize2fs util-linux-blkid util-linux-mount util-linux-mountpoint \
    util-linux-partx util-linux-sfdisk util-linux-umount wpa-supplicant \
"
RRECOMMENDS:${PN}-setup = " \
    kernel-module-exfat kernel-module-nls-cp437 kernel-module-nls-iso8859-1 kernel-module-nls-utf8 \
    kernel-module-ntfs3 kernel-module-usb-storage kernel-module-vfat wireless-regdb-static \
"
RDEPENDS:${PN}-ptest += "${PN}-examples ttf-dejavu-sans"
RDEPENDS:${PN}-ptest:append:libc-glibc = " locale-base-de-de"
RRECOMMENDS:${PN} = "ttf-dejavu-sans ttf-dejavu-sans-mono"

python () {
    pn = d.getVar("PN")
    for name in bb.utils.filter("PACKAGECONFIG", d.getVar("VITRINE_PACKAGED_MODULES"), d).split():
        package = f"{pn}-{name}"
        d.prependVar("PACKAGES", package + " ")
        d.appendVar("FILES:" + package, " ${libdir}/vitrine/%s.so ${libdir}/vitrine/%s" % (name, name))
        d.setVar("RDEPENDS:" + package, pn + " " + (d.getVar("VITRINE_RDEPENDS_" + name) or ""))
        if name not in d.getVar("VITRINE_OPTIONAL_MODULES").split():
            d.appendVar("RRECOMMENDS:" + pn, " " + package)
}
