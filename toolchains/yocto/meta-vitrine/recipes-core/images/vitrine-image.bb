SUMMARY = "A small image that boots into a sign"
LICENSE = "MIT"

inherit core-image features_check

REQUIRED_DISTRO_FEATURES = "systemd vulkan"

# packagegroup-machine-base has the kernel modules and firmware that the board's layer asks for.
IMAGE_INSTALL = "packagegroup-core-boot packagegroup-machine-base vitrine ${CORE_IMAGE_EXTRA_INSTALL}"

# For content, in KiB.
IMAGE_ROOTFS_EXTRA_SPACE = "131072"
