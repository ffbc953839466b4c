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

# What building and running all modules needs from this Debian release, or from $SUITE.
module_packages() {
    local module key suite=${SUITE:-$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)}
    for module in $(module_names); do
        module_value "$module" "debian_build_$suite" | grep . || module_value "$module" debian_build
        for key in debian_depends debian_recommends; do
            module_value "$module" $key
        done
    done | xargs -rn1 | grep -v '^vitrine-'
}

# sections_of FILE SECTION...: prints the words of those sections of a list, one a line.
sections_of() {
    local section
    for section in "${@:2}"; do
        sed -n "/^\[$section\]/,/^\$/{/^[[#]/d;p}" "$1"
    done | xargs -rn1
}

# The packages of the named sections of debian-packages.txt, one a line.
packages_in() {
    local section
    for section in "$@"; do
        sections_of "$toolchains/debian-packages.txt" "$section"
        [[ $section != build ]] || module_packages
    done | xargs -rn1
}

# Prints a sources.list for this machine's Debian release, with the mirrors that it uses. $SUITE
# names another release. With the argument Debian-Security, it lists that archive instead.
# shellcheck disable=SC2120  # most callers want the default
debian_sources() {
    local mirror suite
    # shellcheck disable=SC2016  # apt expands these itself
    apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Origin: Debian' "Label: ${1:-Debian}" |
        uniq | while read -r mirror suite; do
        echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror ${SUITE:-$suite} main"
    done | uniq | grep . || {
        echo "apt knows no Debian mirror; run apt-get update" >&2
        return 1
    }
}

# named_in_field FIELD PACKAGE...: prints what a field of our .deb files, such as Depends, asks of
# Debian. Of alternatives it takes the first.
named_in_field() {
    local package
    for package in "${@:2}"; do
        dpkg-deb --field "$package" "$1"
    done | tr , '\n' | sed 's/^ //; s/ .*//; /^vitrine/d' | sort -u
}

# private_apt STATE ARCHITECTURE get|cache ARGUMENTS...: runs apt-get or apt-cache on
# STATE/sources.list, as if on an empty machine of that architecture. It needs no root.
private_apt() {
    local state=$1
    mkdir -p "$state"/{lists,archives}/partial
    : >"$state/status"
    "apt-$3" -qq -o Acquire::Retries=5 -o Acquire::Languages=none -o "APT::Sandbox::User=$(id -un)" \
        -o "APT::Architecture=$2" -o "APT::Architectures=$2" \
        -o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=/nonexistent \
        -o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state" \
        -o Dir::Cache::pkgcache=pkgcache.bin "${@:4}"
}

# cached_tree NAME RECIPE COMMAND...: runs `COMMAND... FOLDER` to fill $VITRINE_TREES/NAME, unless
# that was done before from the same RECIPE, and prints the folder.
cached_tree() (
    set -e  # bash switches this off inside $(...), and a half-filled tree must not be kept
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
