# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# Reading chrx in each format, beside that format's own decompressor.

# The name, what makes it, and what reads it alone.
FORMATS=('plain:cat:cat' 'gzip:gzip:igzip -dc' 'BGZF:bgzip:igzip -dc' 'zstd:zstd -q:zstd -dc'
    'xz:xz -1:xz -dc' 'bzip2:bzip2:bzip2 -dc')

# middle_of SECONDS...
middle_of() {
    divide "$(printf '%s\n' "$@" | sort -g | median)" 1 3
}

# read_seconds THREADS: of the first phase of a dry run.
read_seconds() {
    "$suffice" build --quiet --dry-run --threads "$1" --report "$scratch/read.json" \
        --output "$scratch/unbuilt" "$scratch/$format.fa" >/dev/null
    tr -d ' \n' <"$scratch/read.json" | sed -E 's/.*"name":"read","seconds":([0-9.e-]+).*/\1/'
}

# measure_format DECOMPRESSOR...: prints the row of $format.
measure_format() {
    local round alone=() together=()
    for ((round = 1; round <= rounds; round++)); do
        measure "$format" "$round" tool "$@" <"$scratch/$format.fa" >/dev/null
        alone+=("$(read_seconds 1)")
        together+=("$(read_seconds "$threads")")
        build_once "$format" "$round" build 160M
        [[ $format == plain ]] || build_once plain "$round" "$format" 160M
    done
    local beside=$format
    [[ $format != plain ]] || beside=build
    row "$format" "$(mebibytes "$(wc -c <"$scratch/$format.fa")")" "\`$*\`" \
        "$(divide "$(seconds_of "$format" tool)" 1 3)" \
        "$(middle_of "${alone[@]}")" "$(middle_of "${together[@]}")" \
        "$(divide "$(seconds_of "$format" build)" 1)" "$(slowdown "$format" build plain "$beside")"
}

run_suite() {
    local entry format compressor decompressor
    install_packages isal tabix zstd xz-utils bzip2
    borrow chrx
    heading Format MiB Tool "Tool, s" "Read, 1 thread, s" "Read, $threads threads, s" "Build, s" \
        "Against plain"
    # shellcheck disable=SC2086 # both are commands with their options
    for entry in "${FORMATS[@]}"; do
        IFS=: read -r format compressor decompressor <<<"$entry"
        $compressor <"$scratch/chrx.fa" >"$scratch/$format.fa"
        measure_format $decompressor
        [[ $format == plain ]] || discard "$format"
    done
    discard plain
    discard chrx
}
