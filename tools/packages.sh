# shellcheck shell=bash
# Finds and installs the Debian packages that the scripts need. Source it.

# shellcheck disable=SC2034 # used by the scripts that source this one
BUILD_PACKAGES=(gcc libc6-dev make cmake pkg-config zlib1g-dev libxxhash-dev libjansson-dev
    libdivsufsort-dev libzstd-dev liblzma-dev libbz2-dev)

# Whether what a package brings is here, wherever it came from.
have_package() {
    case $1 in
    gcc) command -v "${CC:-cc}" ;;
    libc6-dev) "${CC:-cc}" -E -include stdio.h -x c /dev/null ;;
    cmake | make | pkg-config | clang | clang-format | clang-tidy | shellcheck) command -v "$1" ;;
    time) type -P time ;;
    gcc-aarch64-linux-gnu) command -v aarch64-linux-gnu-gcc ;;
    zlib1g-dev) pkg-config --exists zlib ;;
    libzstd-dev) pkg-config --exists libzstd ;;
    liblzma-dev) pkg-config --exists liblzma ;;
    libbz2-dev) "${CC:-cc}" -E -include bzlib.h -x c /dev/null ;;
    libisal-dev) pkg-config --exists libisal ;;
    zstd | bzip2) command -v "$1" ;;
    xz-utils) command -v xz ;;
    libxxhash-dev) pkg-config --exists libxxhash ;;
    libjansson-dev) pkg-config --exists jansson ;;
    libdivsufsort-dev) pkg-config --exists libdivsufsort libdivsufsort64 ;;
    libcunit1-dev) pkg-config --exists cunit ;;
    *) [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1") == installed* ]] ;;
    esac >/dev/null 2>&1
}

# Runs apt-get as root. Fails where there is no apt, or no way to be root without a password.
apt_as_root() {
    local as_root=()
    command -v apt-get >/dev/null || return
    if ((EUID != 0)); then
        sudo -n true 2>/dev/null || return
        as_root=(sudo -n)
    fi
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq "$@" >&2
}

# Installs those of the packages that are missing. Names them, and fails, if it cannot.
install_packages() {
    local package missing=()
    for package in "$@"; do
        have_package "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    echo "Missing packages: ${missing[*]}" >&2
    apt_as_root update || true # the lists at hand may do
    if ! apt_as_root install --yes --no-install-recommends "${missing[@]}"; then
        echo "Cannot install them. On Debian or Ubuntu, root can: apt-get install ${missing[*]}" >&2
        return 1
    fi
}
