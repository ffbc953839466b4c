SUMMARY = "A C++ testing framework in one header"
HOMEPAGE = "https://github.com/doctest/doctest"
SECTION = "devel"
LICENSE = "MIT"
LIC_FILES_CHKSUM = "file://LICENSE.txt;md5=e238ab5cb6e96cb11947e2644e4e8926"

SRC_URI = "${DEBIAN_MIRROR}/main/d/doctest/doctest_${PV}.orig.tar.gz"
SRC_URI[sha256sum] = "632ed2c05a7f53fa961381497bf8069093f0d6628c5f26286161fbd32a560186"

inherit cmake

# CMake 4 refuses the version that this release asks for.
EXTRA_OECMAKE = " \
    -DCMAKE_POLICY_VERSION_MINIMUM=3.5 \
    -DDOCTEST_WITH_MAIN_IN_STATIC_LIB=OFF \
    -DDOCTEST_WITH_TESTS=OFF \
"

# There is nothing to install at run time.
DEV_PKG_DEPENDENCY = ""

BBCLASSEXTEND = "native nativesdk"
