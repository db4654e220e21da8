#!/usr/bin/env bash
# deliver.sh BUILD_FOLDER: installs suffice in the two ways that users do, and tests each.
set -euo pipefail
# shellcheck source=tools/compile.sh
source "$(dirname "$0")/../../tools/compile.sh"
built=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# pack CONFIGURATION
pack() {
    quietly cpack --config "$built/$1.cmake" -B "$work"
}

test_installation() {
    quietly bash "$ROOT/tests/package/installed.sh" "$1/bin/suffice"
}

from_deb() {
    local depends mpi
    pack CPackConfig
    depends=$(dpkg-deb --field "$work"/suffice_*.deb Depends)
    [[ $depends == *libc6*libxxhash* && $depends != *mpi* ]] || fail "the .deb depends on $depends"
    dpkg-deb --extract "$work"/suffice_*.deb "$work/deb"
    test_installation "$work/deb/usr"
    if [[ -x $built/bin/suffice-mpi ]]; then
        mpi=("$work"/suffice-mpi_*.deb)
        depends=$(dpkg-deb --field "${mpi[0]}" Depends)
        [[ $depends == *"suffice (="* && $depends == *mpi* ]] || fail "suffice-mpi depends on $depends"
        dpkg-deb --extract "${mpi[0]}" "$work/deb"
        [[ -x $work/deb/usr/bin/suffice-mpi ]] || fail "suffice-mpi is not in its .deb"
    fi
}

# The repository is made of the source archive, which is tested with it.
from_clone() {
    pack CPackSourceConfig
    mkdir "$work/origin"
    tar -xf "$work"/suffice-*.tar.gz -C "$work/origin" --strip-components 1
    [[ ! -e $work/origin/.git && ! -e $work/origin/out ]] || fail "the archive holds more than source"
    git -C "$work/origin" init --quiet 2>/dev/null
    git -C "$work/origin" add --all
    git -C "$work/origin" -c user.name=suffice -c user.email= commit --quiet --message Source
    git clone --quiet "file://$work/origin" "$work/clone"
    quietly cmake -S "$work/clone" -B "$work/clone/out" -DCMAKE_C_COMPILER=clang -DSUFFICE_WERROR=ON \
        -DSUFFICE_TESTS=OFF -DSUFFICE_MPI=OFF -DCMAKE_C_FLAGS_RELEASE=-O1 \
        -DCMAKE_INSTALL_PREFIX="$work/prefix"
    compile "$work/clone/out" installable
    quietly cmake --install "$work/clone/out"
    rm -rf "$work/clone"
    test_installation "$work/prefix"
}

from_deb &
deb=$!
trap 'wait; rm -rf "$work"' EXIT
from_clone
wait "$deb"
