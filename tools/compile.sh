# shellcheck shell=bash
# Compiles the project for the scripts. Source it.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# CMake's output goes to out/, unless SUFFICE_OUT names another folder.
# shellcheck disable=SC2034 # used by the scripts that source this one
OUT=$(realpath --canonicalize-missing "${SUFFICE_OUT:-$ROOT/out}")

# Shows a command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        echo "$output" >&2
        return 1
    }
}

# configure FOLDER [CMAKE_OPTION...]
configure() {
    quietly cmake -S "$ROOT" -B "$1" -DCMAKE_BUILD_TYPE=Release "${@:2}"
}

# compile FOLDER [TARGET...]
compile() {
    local targets=("${@:2}")
    quietly cmake --build "$1" --parallel "$(nproc)" --target "${targets[@]:-all}"
}
