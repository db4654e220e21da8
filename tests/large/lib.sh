# shellcheck shell=bash
# Sourced by each test of the large tier, which CI does not run. The first argument is the program;
# without one, it is compiled.
set -euo pipefail
# shellcheck source=tools/compile.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../tools/compile.sh"
# shellcheck source=tools/packages.sh
source "$ROOT/tools/packages.sh"

if (($# == 0)); then
    install_packages "${BUILD_PACKAGES[@]}"
    configure "$OUT"
    compile "$OUT" suffice
fi
# shellcheck source=tests/cli/lib.sh
source "$ROOT/tests/cli/lib.sh" "${1:-$OUT/bin/suffice}"

# same_arrays INDEX INDEX
same_arrays() {
    local part
    for part in text sa lcp; do
        suffice export "$1" "$part" -o "$WORK/ours"
        suffice export "$2" "$part" -o "$WORK/theirs"
        cmp "$WORK/ours" "$WORK/theirs" || fail "$1 and $2 differ in $part"
    done
}
