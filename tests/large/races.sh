#!/usr/bin/env bash
# Runs the tests that use threads under ThreadSanitizer. That understands OpenMP only with LLVM's
# runtime and its tool Archer, so this compiles with clang.
#
#   tests/large/races.sh [TEST...]
set -euo pipefail
# shellcheck source=tools/compile.sh
source "$(dirname "$0")/../../tools/compile.sh"
# shellcheck source=tools/packages.sh
source "$ROOT/tools/packages.sh"

(($# > 0)) || set -- io_source io_pieces build_words build_sorter build_buffer build_arrays \
    build_failures build_sharing

install_packages "${BUILD_PACKAGES[@]}" libcunit1-dev clang libomp-dev libclang-rt-dev
configure "$OUT/races" -DCMAKE_C_COMPILER=clang -DCMAKE_C_FLAGS='-fsanitize=thread -g1' \
    -DCMAKE_C_FLAGS_RELEASE=-O1 -DSUFFICE_ISAL=OFF -DSUFFICE_MPI=OFF
compile "$OUT/races" suffice suffice-generate "$@"

OMP_TOOL_LIBRARIES=$(realpath "$(clang -print-resource-dir)/../../libarcher.so")
export OMP_TOOL_LIBRARIES OMP_WAIT_POLICY=passive SUFFICE_SANITIZED=1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
echo 'race_top:.omp_outlined.' >"$folder/suppressions"

# The runtime reuses the memory of its tasks unseen, which looks like a race in the code that starts
# a task. So a command runs once with each task done on the spot, and once with that code ignored.
has_no_race() {
    local options='ignore_noninstrumented_modules=1 halt_on_error=1'
    KMP_TASKING=0 TSAN_OPTIONS=$options quietly "$@"
    # The runtime of LLVM 14 aborts if several threads start teams that have tasks.
    [[ $1 == */build_sharing ]] ||
        TSAN_OPTIONS="$options suppressions=$folder/suppressions" quietly "$@"
    echo "no race: ${*#"$OUT/races/"}"
}

for test in "$@"; do
    has_no_race "$OUT/races/tests/$test"
done

# Small texts have no giant bucket, are not read in pieces, and store no sample in the background.
{
    "$OUT/races/bin/suffice-generate" human 1 9000000
    "$OUT/races/bin/suffice-generate" periodic 1 600000 1
    "$OUT/races/bin/suffice-generate" periodic 1 600000 171
} >"$folder/genome.fa"
build=("$OUT/races/bin/suffice" build --force --threads 4 -o "$folder/index" "$folder/genome.fa")
has_no_race "${build[@]}" --memory 256M --shards 3
has_no_race "${build[@]}" --memory 36M --algorithm dc3
