# shellcheck shell=bash
# What ./dev and the scripts of this folder share.

toolchains=$(dirname "$(realpath "${BASH_SOURCE[0]}")")

# Sysroots and root file systems, which outlive any one clone.
export VITRINE_TREES=${VITRINE_TREES:-/var/tmp/vitrine}

# The names of all modules, one a line.
module_names() {
    sed -n 's/^\[\(.*\)\]$/\1/p' "$toolchains/../runtime/modules/modules.ini"
}

# module_value NAME KEY: prints a value of the list of modules, or nothing if the key is absent.
module_value() {
    sed -n "/^\[$1\]/,/^\[/s/^$2 = //p" "$toolchains/../runtime/modules/modules.ini"
}

# What building and running all modules needs from Debian.
module_packages() {
    local name key
    for name in $(module_names); do
        for key in debian_build debian_depends debian_recommends; do
            module_value "$name" $key
        done
    done | xargs -rn1 | grep -v '^vitrine-'
}

# The packages of the named sections of debian-packages.txt, one a line.
packages_in() {
    local section
    for section in "$@"; do
        sed -n "/^\[$section\]/,/^\$/{/^[[#]/d;p}" "$toolchains/debian-packages.txt"
        [[ $section != build ]] || module_packages
    done | xargs -rn1
}

# A sources.list for Debian, with the mirrors that this machine uses. With $SUITE, it is for that
# release instead.
debian_sources() {
    local mirror suite
    # shellcheck disable=SC2016  # apt expands these itself
    apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Origin: Debian' 'Label: Debian' |
        uniq | while read -r mirror suite; do
        echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror ${SUITE:-$suite} main"
    done | uniq | grep . || {
        echo "apt knows no Debian mirror; run apt-get update" >&2
        return 1
    }
}

# cached_tree NAME RECIPE COMMAND...: runs `COMMAND... FOLDER` to fill $VITRINE_TREES/NAME, unless
# that was done before from the same RECIPE, and prints the folder.
cached_tree() (
    local tree=$VITRINE_TREES/$1 recipe=$2
    mkdir -p "$VITRINE_TREES"
    exec 9>"$tree.lock"
    flock 9
    if [[ ! -d $tree || ! -e $tree.recipe || $(<"$tree.recipe") != "$recipe" ]]; then
        rm -rf --one-file-system "$tree" "$tree.recipe"
        mkdir "$tree"
        "${@:3}" "$tree" >&2
        echo "$recipe" >"$tree.recipe"
    fi
    echo "$tree"
)
