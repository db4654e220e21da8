# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# The aligners' indexes of a human-sized genome, whose positions pass 2^32. The aligners must map
# reads from its start, middle and end, on both strands, to where they came from.

READ_LENGTH=1000

# Names each read after its record, its position and its flag in SAM.
draw_reads() {
    local genome=$scratch/human.fa record length start region
    samtools faidx "$genome"
    awk '{ rows[NR] = $1 " " $2 } END { print rows[1]; print rows[int(NR / 2)]; print rows[NR] }' \
        "$genome.fai" | while read -r record length; do
        for start in $((length / 50)) $((length / 3)) $((length - length / 50)); do
            region=$record:$start-$((start + READ_LENGTH - 1))
            samtools faidx "$genome" "$region" | sed "1s/.*/>$record,$start,0/"
            samtools faidx --reverse-complement "$genome" "$region" | sed "1s/.*/>$record,$start,16/"
        done
    done >"$scratch/reads.fa"
}

# map_reads FORMAT: prints how many are mapped rightly, of how many.
map_reads() {
    local prefix=$scratch/index/g
    case $1 in
    bowtie2) bowtie2 -f -x "$prefix" -U "$scratch/reads.fa" ;;
    *) "$1" mem "$prefix" "$scratch/reads.fa" ;;
    esac 2>"$scratch/log" | awk -v all="$(grep -c '>' "$scratch/reads.fa")" '
        $1 == $3 "," $4 "," $2 { right++ } END { print right + 0, "of", all }'
}

build_and_map() {
    local mapped=-
    mkdir "$scratch/index"
    measure human 1 "$1" "$suffice" build --quiet --threads "$threads" --format "$1" --memory 8G \
        --output "$scratch/index/g" "$scratch/human.fa"
    at_most "$1: the peak resident size" "$(peak_of human "$1")" $((8 << 30))
    if command -v "$1" >/dev/null; then
        mapped=$(map_reads "$1")
        [[ ${mapped%% *} == "${mapped##* }" ]] || failures+=("$1 maps $mapped reads rightly")
    fi
    row "\`$1\`" "$(divide "$(seconds_of human "$1")" 1 0)" "$(mebibytes "$(peak_of human "$1")")" \
        "$mapped"
    rm -r "$scratch/index"
}

run_suite() {
    local format
    install_packages bwa bowtie2 samtools >&2
    generate human human 3100000000
    draw_reads
    heading Format Seconds "Peak, MiB" "Reads mapped to their origin"
    for format in bwa bwa-mem2 bowtie2; do
        build_and_map $format
    done
}
