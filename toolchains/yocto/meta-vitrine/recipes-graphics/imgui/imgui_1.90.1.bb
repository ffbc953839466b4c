SUMMARY = "Dear ImGui, an immediate-mode user interface library"
DESCRIPTION = "The core of Dear ImGui as a static library, with no back ends."
HOMEPAGE = "https://github.com/ocornut/imgui"
SECTION = "libs"
LICENSE = "MIT"
LIC_FILES_CHKSUM = "file://LICENSE.txt;md5=875a54e93593c8b244ef6b78cacc336e"

SRC_URI = "${DEBIAN_MIRROR}/main/i/imgui/imgui_${PV}+ds.orig.tar.xz"
SRC_URI[sha256sum] = "ecce377df0f90b292f15dcbd83d438bddc162b2388c881132bde18c787572a1c"

# Upstream has no build system, and promises no stable ABI.
B = "${WORKDIR}/build"
do_configure[noexec] = "1"

do_compile() {
    for name in imgui imgui_draw imgui_tables imgui_widgets; do
        ${CXX} ${CPPFLAGS} ${CXXFLAGS} -fPIC -c ${S}/$name.cpp
    done
    ${AR} rcs libimgui.a *.o

    cat >imgui.pc <<END
Name: imgui
Description: ${SUMMARY}
Version: ${PV}
Cflags: -I${includedir}/imgui
Libs: -L${libdir} -limgui
END
}

do_install() {
    install -D -m 0644 -t ${D}${includedir}/imgui ${S}/*.h
    install -D -m 0644 -t ${D}${libdir} libimgui.a
    install -D -m 0644 -t ${D}${libdir}/pkgconfig imgui.pc
}

# There is nothing to install at run time.
DEV_PKG_DEPENDENCY = ""

BBCLASSEXTEND = "native nativesdk"
