#!/usr/bin/env bash
# Compares all five files with those of the real `bwa index`, on a genome whose two strands pass 2^32
# positions. It takes over an hour, 4 GB of memory, and 15 GB of disk in the folder that it is given.
set -euo pipefail
# shellcheck source=tools/compile.sh
source "$(dirname "$0")/../../tools/compile.sh"

configure "$OUT" -DSUFFICE_SANITIZE=OFF
compile "$OUT" suffice suffice-generate
work=$(mktemp -d "${1:-$OUT}/bwa-XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir ours theirs
"$OUT/bin/suffice-generate" human 5 2200000000 >genome.fa
"$OUT/bin/suffice" build --format bwa -m 4G -o ours/g genome.fa
bwa index -p theirs/g genome.fa
diff -r ours theirs
echo "All five files are equal."
