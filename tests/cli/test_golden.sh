#!/usr/bin/env bash
# The stored index of each format version opens, verifies, and answers as a new one does.
set -euo pipefail
suffice=$1
golden=$(dirname "$0")/../golden
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$suffice" build --quiet --output "$work/new" "$golden/input.fa" 2>/dev/null
for index in "$golden"/v*; do
    "$suffice" verify --quiet --divsufsort "$index"
    for array in text sa lcp bwt segments; do
        cmp <("$suffice" export "$index" "$array") <("$suffice" export "$work/new" "$array")
    done
    diff <("$suffice" locate "$index" GATTACAGATTACA | cut -f 1-3) - <<END
two	1590	1604
one#2	0	14
END
done
