SUMMARY = "A small image that boots into a sign"
LICENSE = "MIT"

inherit core-image features_check

REQUIRED_DISTRO_FEATURES = "systemd vulkan"

IMAGE_INSTALL = "packagegroup-core-boot vitrine ${CORE_IMAGE_EXTRA_INSTALL}"

# For content, in KiB.
IMAGE_ROOTFS_EXTRA_SPACE = "131072"
