#!/usr/bin/env bash
# Programs written against every release in tests/released/ still compile, link and run.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"
SOURCE=$(realpath "$(dirname "$0")/../..")
# shellcheck source=tests/released/lib.sh
source "$SOURCE/tests/released/lib.sh"

if [[ ${SUFFICE_SANITIZED:-} == 1 ]]; then
    echo "Skipped: a build with the sanitizers has no shared libraries."
    exit 77
fi
LIBRARIES=$(realpath "$(dirname "$SUFFICE")/../lib")
NEW_HEADERS=(-I"$SOURCE"/{io,build,query}/include)

# includes FILE PART: the file has every line of the part.
includes() {
    ! grep -vxFf "$1" "$2" >&2 || fail "these lines of $2 no longer hold"
}

# run_programs RELEASE OPTION...
run_programs() {
    cd "$(mktemp -d -p "$WORK")"
    copy_data "$1"
    compile_programs "$1" "$LIBRARIES" "${@:2}"
    matches_transcript "$1/programs.txt" || fail "answers differ from those of $1"
}

test_functions_are_exported() {
    local release
    export_table "$LIBRARIES" >now
    for release in "$RELEASED"/*/; do
        includes now "$release/exports.tsv"
    done
}

# with_includes HEADER: prints it, and the headers of its release that it brings in.
with_includes() (
    cd "$(dirname "$1")/.."
    "${CC:-cc}" -MM -I. "suffice/${1##*/}" | grep -oE 'suffice/[a-z_]+\.h' | sort -u | xargs cat
)

# Each header is tried by itself, since a program may include only that one.
test_declarations_are_compatible() {
    local header
    for header in "$RELEASED"/*/include/suffice/*.h; do
        with_includes "$header" | awk -f "$RELEASED/probe.awk" >probe.c
        grep -q '^DECLARED' probe.c || fail "no function was found in $header"
        "${CC:-cc}" -std=c11 -fsyntax-only "${NEW_HEADERS[@]}" -include "suffice/${header##*/}" \
            -include "$RELEASED/probe.h" probe.c || fail "not compatible with $header"
    done
}

# A member put into padding moves no other, but an old program leaves anything there.
test_members_are_only_appended() {
    local release
    awk -f "$RELEASED/probe.awk" "$SOURCE"/{io,build,query}/include/suffice/*.h >now
    for release in "$RELEASED"/*/; do
        awk -f "$RELEASED/probe.awk" "$release"/include/suffice/*.h | grep ^SAME_MEMBER >members
        includes now members
    done
}

test_compiled_programs_run() {
    local release
    for release in "$RELEASED"/*/; do
        run_programs "$release" -I"$release/include"
    done
}

test_recompiled_programs_run() {
    local release
    for release in "$RELEASED"/*/; do
        run_programs "$release" "${NEW_HEADERS[@]}"
    done
}

run_tests
