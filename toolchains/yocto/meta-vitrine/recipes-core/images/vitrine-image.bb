SUMMARY = "A small image that boots into a sign, and is set up from a phone"
LICENSE = "MIT"

inherit core-image features_check

REQUIRED_DISTRO_FEATURES = "systemd vulkan"

# packagegroup-machine-base has the kernel modules and firmware that the board's layer asks for.
IMAGE_INSTALL = "packagegroup-core-boot packagegroup-machine-base vitrine vitrine-setup ${CORE_IMAGE_EXTRA_INSTALL}"
IMAGE_FEATURES += "read-only-rootfs"

# A board whose loader lies outside the partitions needs a file of its own, with the same three.
VITRINE_WKS_FILE ?= "vitrine.wks.in"
WKS_FILE = "${VITRINE_WKS_FILE}"
IMAGE_FSTYPES += "wic"

# wic's plugins have a hyphen in their names on scarthgap, and an underscore later.
VITRINE_BOOT_PLUGIN = "bootimg${@bb.utils.contains('LAYERSERIES_CORENAMES', 'scarthgap', '-', '_', d)}"
VITRINE_BOOT_SOURCE ?= "${VITRINE_BOOT_PLUGIN}${@bb.utils.contains('MACHINE_FEATURES', 'efi', \
    'efi --sourceparams=loader=' + (d.getVar('EFI_PROVIDER') or 'grub-efi'), 'partition', d)}"

IMAGE_BOOT_FILES:append = " vitrine-settings.txt;settings.txt"
IMAGE_EFI_BOOT_FILES:append = " vitrine-settings.txt;settings.txt"
do_image_wic[depends] += "vitrine:do_deploy"

# For runqemu.
QB_DEFAULT_FSTYPE = "wic"
QB_FSINFO = "wic:no-kernel-in-fs"
QB_KERNEL_ROOT = "/dev/vda2"
