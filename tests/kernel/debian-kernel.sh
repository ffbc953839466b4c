# shellcheck shell=bash
# Unpacks one of Debian's kernels into the current folder, and builds drivers that Debian leaves
# out. Nothing is installed. `choose_kernel` comes first, as the others use the variables it sets.

source "$(dirname "${BASH_SOURCE[0]}")/../../toolchains/common.sh"

# choose_kernel SUITE SERIES FLAVOUR: picks the newest kernel of a series, which is a regular
# expression. It sets $release (such as 6.1.0-50-amd64), $series and $architecture.
choose_kernel() {
    local archive=Debian
    [[ $1 != *-security ]] || archive=Debian-Security
    architecture=${3/armmp/armhf}
    mkdir -p .apt
    SUITE=$1 debian_sources "$archive" >.apt/sources.list
    private_apt "$PWD/.apt" "$architecture" get update

    # Headers are published together with the source. A signed image can lag behind both.
    release=$(private_apt "$PWD/.apt" "$architecture" cache pkgnames linux-headers- |
        sed -En "s/^linux-headers-($2\.[0-9.-]+(\+deb[0-9]+)?-$3)\$/\1/p" | sort -V | tail -n 1)
    [[ -n $release ]] || { echo "Debian's $1 has no Linux $2 for $3" >&2; return 1; }
    series=$(cut -d. -f1,2 <<<"$release")
}

is_published() {
    private_apt "$PWD/.apt" "$architecture" cache show "$1" 2>/dev/null | grep '^Filename:' >/dev/null
}

# Unpacks the named packages. Large drivers that no emulated machine can use are left out, as
# depmod would spend most of its time on them.
unpack_packages() {
    local archive
    private_apt "$PWD/.apt" "$architecture" get download "$@"
    for archive in *.deb; do
        dpkg-deb --fsys-tarfile "$archive" | tar -x --keep-directory-symlink \
            --exclude='*/kernel/drivers/'{iio,infiniband,net/ethernet,net/wireless/[a-u]*,staging} \
            --exclude='*/kernel/drivers/'{gpu/drm/{amd,i915,msm,nouveau,radeon,xe},media/{pci,usb}} \
            --exclude='*/kernel/'{fs/{bcachefs,btrfs,ocfs2,smb,xfs},net/netfilter,sound/{pci,soc}}
        rm "$archive"
    done
}

# Leaves the kernel as ./vmlinuz, and its modules in ./lib/modules.
unpack_kernel() {
    mkdir -p boot usr/lib
    ln -s usr/lib lib
    if is_published "linux-modules-$release"; then
        unpack_packages "linux-"{base,binary-unsigned,modules}"-$release"
    elif is_published "linux-image-$release-unsigned"; then
        unpack_packages "linux-image-$release-unsigned"
    else
        unpack_packages "linux-image-$release"
    fi
    mv "$(find boot lib/modules -maxdepth 2 -name 'vmlinuz*' -type f -print -quit)" vmlinuz
}

# Unpacks the headers, and this machine's build of the tools that go with them.
unpack_headers() {
    local needs headers=usr/src/linux-headers-$release
    needs=$(private_apt "$PWD/.apt" "$architecture" cache depends "linux-headers-$release")
    unpack_packages "linux-headers-$release" "$(grep -om1 'linux-headers-\S*-common' <<<"$needs")"
    [[ $architecture == amd64 ]] || private_apt "$PWD/.apt" amd64 get update
    architecture=amd64 unpack_packages "$(grep -om1 'linux-kbuild-\S*' <<<"$needs")"
    rm -f "$headers/vmlinux"  # with it, the build would want pahole
}

# Copies the named files and folders of the kernel's drivers/gpu/drm into ./drivers. A name that
# starts with media/ is taken from drivers/media.
unpack_drm_sources() {
    local paths=("${@/#/gpu/drm/}")
    paths=("${paths[@]/#gpu\/drm\/media/media}")
    mkdir -p drivers
    private_apt "$PWD/.apt" amd64 get download "linux-source-$series"
    dpkg-deb --fsys-tarfile linux-source-*.deb | tar -xO "./usr/src/linux-source-$series.tar.xz" |
        tar -xJ -C drivers --strip-components=4 "${paths[@]/#/linux-source-$series/drivers/}"
    rm linux-source-*.deb
}

# Builds what ./drivers/Kbuild names, with this machine's compiler. The arguments go to make.
build_drivers() {
    local headers=$PWD/usr/src/linux-headers-$release
    sed -i "s# /usr/src# $PWD/usr/src#" "$headers/Makefile"
    make -s -j"$(nproc)" -C "$headers" M="$PWD/drivers" "$@" modules
}

# Makes the stock modules known to modprobe, and ahead of them any that were built in ./drivers.
index_modules() {
    local built=lib/modules/$release/updates
    mkdir -p "$built" drivers
    find drivers -name '*.ko' -exec cp -t "$built" {} +
    depmod -b . "$release"
    rm -rf .apt drivers usr/src
}

# module_files KERNEL NAME...: prints the files of the named modules of an unpacked kernel, and of
# those that they need, in the order of loading.
module_files() {
    modprobe -d "$1" -S "$(basename "$1"/lib/modules/*)" --show-depends -a "${@:2}" |
        awk '/^insmod/ && !seen[$2]++ { print $2 }'
}

# pack_initrd KERNEL BUSYBOX INIT MODULE...: prints an initrd that has the modules in /modules, in
# the order of loading. They are decompressed here, as an emulated CPU would take seconds over it.
pack_initrd() {
    local files file index=10 stage
    files=$(module_files "$1" "${@:4}")
    stage=$(mktemp -d)
    mkdir "$stage"/{bin,dev,modules,root}
    cp "$2" "$stage/bin/busybox"
    install "$3" "$stage/init"
    for file in $files; do
        index=$((index + 1))
        xz --decompress --stdout --force "$file" >"$stage/modules/$index.ko"
    done
    (cd "$stage" && find . | cpio --quiet -o -H newc)
    rm -r "$stage"
}
