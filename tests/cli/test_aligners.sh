#!/usr/bin/env bash
# build --format, against Debian's bwa and bowtie2-build, and checksums of bwa-mem2's files.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# Its runs are many and short, and build_aligners looks for leaks on the same paths.
export ASAN_OPTIONS=detect_leaks=0
# shellcheck source=tests/cli/awkward.sh
source "$(dirname "$0")/awkward.sh"

CHECKSUMS=$(realpath "$(dirname "$0")/../golden/bwa-mem2.tsv")
PAGE=$(realpath "$(dirname "$0")/../../docs/aligners.md")
BWA_FILES='g.amb g.ann g.bwt g.pac g.sa'

if ! command -v bwa >/dev/null || ! command -v bowtie2-build-s >/dev/null; then
    echo "Skipped: there is no bwa or Bowtie 2."
    exit 77
fi

# their_index FILE...: both tools' files, as theirs/g.*
their_index() {
    rm -rf theirs ours
    mkdir theirs ours
    cat "$@" >joined
    bwa index -p theirs/g joined 2>/dev/null
    bowtie2-build-s -q "$(IFS=, && echo "$*")" theirs/g &>/dev/null
}

is_theirs() {
    diff -r ours theirs || fail "the files differ"
    rm -r ours
    mkdir ours
}

ours() {
    exits 0 suffice build --format bwa,bowtie2 -o ours/g "$@"
}

test_awkward_genomes_give_the_tools_own_files() {
    local bases seed=0 ways=(--shards=1 --shards=5 --algorithm=doubling --algorithm=dc3 --no-verify)
    for bases in "${AWKWARD_SIZES[@]}" 129 777 1500 2001; do
        [[ -z ${SUFFICE_SANITIZED:-} ]] || ((bases % 3 == 0)) || continue
        awkward "$bases" $((++seed)) >g.fa
        their_index g.fa
        ours g.fa "${ways[seed % 5]}"
        is_theirs
    done
}

test_large_form_of_bowtie2() {
    local bases
    for bases in 5 383 384 385 3000; do
        awkward $bases $bases >g.fa
        mkdir -p ours theirs
        bowtie2-build-l -q g.fa theirs/g &>/dev/null
        exits 0 suffice build --format bowtie2 --large-index --shards 3 -o ours/g g.fa
        is_theirs
    done
}

test_files_of_bwa_mem2_have_its_checksums() {
    local bases seed checksum ways=(--shards=1 --shards=4 --algorithm=dc3) count=0
    while read -r bases seed checksum; do
        awkward "$bases" "$seed" >g
        exits 0 suffice build --force --format bwa-mem2 "${ways[count++ % 3]}" g
        same "$bases $seed $(mem2_checksum g)" "$bases $seed $checksum"
    done < <(grep -v '^#' "$CHECKSUMS")
    same $count $((2 * ${#AWKWARD_SIZES[@]}))
    holds g g.0123 g.amb g.ann g.bwt.2bit.64 g.pac
}

test_odd_headers_and_several_files() {
    printf '>a\nAC-GT\n>\nGG\n> b\nTTN\n>a again\nNAC\n>last\n' >1.fa
    printf '>first\n>gaps\nNN\n>c d\001e\nA\n' >2.fa
    their_index 1.fa 2.fa
    ours 1.fa 2.fa
    said '1.fa:3: a header with no name$'
    said 'the record name a is repeated'
    said 'the record first has no sequence'
    is_theirs
}

test_stages_and_a_stopped_build_give_the_same_files() {
    local algorithm task
    awkward 20000 1 >g.fa
    their_index g.fa
    for algorithm in auto dc3; do
        ours g.fa --shards 5 --algorithm $algorithm --stage prepare
        for task in 2 0 1; do
            ours g.fa --shards 5 --algorithm $algorithm --stage shards --task $task/3
        done
        ours g.fa --shards 5 --algorithm $algorithm --stage finish
        is_theirs
    done
    exits 1 limited -f 1000 suffice build --format bwa,bowtie2 -o ours/g --shards 5 g.fa
    same "$(ls ours)" g.bwa.partial
    ours g.fa --shards 5 --report report
    grep -q '"shards_reused": 15,' report || fail "$(cat report)"
    is_theirs
}

test_odd_input_gives_the_index_of_its_clean_form() {
    local odd
    printf '>a \nACGTTGCA\nGGNC\n>b\nTT\n' >clean.fa
    their_index clean.fa
    for odd in '>a \nACGuUGCA\nGGNC\n>b\nTT\n=odd.fa:1: U is read as T' \
        '>a \nACGT TGCA\nGGNC\n>b\nTT\n=odd.fa:2: a space or a number in a sequence' \
        '>a \n1 ACGTTGCA\n9 GGNC\n>b\nTT\n=odd.fa:2: a space or a number in a sequence' \
        '>a \nACGTTGCA\nGG\rNC\n>b\nTT\n=odd.fa:3: a stray carriage return' \
        '>a \r\nACGTTGCA\r\nGGNC\r\n>b\r\nTT\r\n=odd.fa:1: a stray carriage return' \
        '>a \nACGTTGCA\nGGNC\n>b\r\n\r\nTT\n=odd.fa:4: a stray carriage return' \
        '>a \nACGTTGCA\n;a cat\nGGNC\n>b\nTT\n=odd.fa:3: text that is not sequence'; do
        printf '%b' "${odd%=*}" >odd.fa
        ours odd.fa
        same "$(grep -c "${odd#*=}" "$ERR")" 1
        is_theirs
    done
    printf '>a \nACGTTGCA\r\n\r\nGGNC\r\n>b\r\nTT' | gzip | ours -q -
    said_nothing
    is_theirs
    printf '@a \nACGTTGCAGGNC\n+\nIIIIIIIIIIII\n@b\nTT\n+\n@I\n' | ours -q -
    said_nothing
    is_theirs
}

test_letters_that_bowtie2_would_skip_are_ambiguous_to_bwa() {
    local letter
    for letter in '*' . E; do
        printf '>a\nACGTACGGTCAGTCAGTCAG%sTTGCATGCATCGATCGACTG\n' "$letter" >g.fa
        exits 1 suffice build -q --format bowtie2 g.fa
        said "g.fa:1: the record a holds '[$letter]' as its letter 21, which Bowtie 2 would skip"
        their_index g.fa
        rm theirs/*.bt2
        exits 0 suffice build --format bwa -o ours/g g.fa
        is_theirs
    done
}

test_what_no_aligner_takes_is_refused_by_name() {
    local format protein=MKVLAAGIVGLLLAEPSQWHEFRKDLMNP
    printf '>p1 kinase\n%s\n' $protein >p.fa
    { genome 1 2000 && printf '>p2\n%s\n' $protein; } >later.fa
    for format in bwa bwa-mem2 bowtie2; do
        refuses 1 'p.fa:1: the record p1 looks like protein, and .* takes only DNA' \
            suffice build -q --format $format p.fa
        refuses 1 'later.fa:2002: the record p2 ' suffice build -q --format $format later.fa
    done
    refuses 1 'nothing to index' suffice build -q --format bowtie2 -o g - <<<$'>n\nNNN'
    holds later.fa p.fa
}

test_options_that_do_not_fit() {
    genome 1 2 >g
    refuses 2 "bwa-mem2" suffice build --format bwa,bowtie g
    refuses 2 '-o INDEX' suffice build --format suffice,bwa g
    refuses 2 '-o PREFIX' suffice build --format bwa - <g
    refuses 2 '-o PREFIX' suffice build --format bwa <(cat g)
    refuses 2 'need a prefix' suffice build --format bwa -o ./ g
    refuses 2 'only with --format bowtie2' suffice build --format bwa --large-index g
    refuses 2 'only with --format suffice' suffice build --format bwa --documents g
    refuses 2 'no --skip-masked' suffice build --format bwa --skip-masked g
    refuses 2 'of DNA' suffice build --format bwa --raw g
    holds g
}

test_a_list_reads_a_pipe_once() {
    awkward 5000 3 >g.fa
    their_index g.fa
    exits 0 suffice build -o theirs/g - <g.fa
    exits 0 suffice build --format bowtie2,suffice,bwa -o ours/g - <g.fa
    is_theirs
}

test_files_lie_beside_a_link_to_the_genome() {
    mkdir ../elsewhere
    genome 1 2 >../elsewhere/genome
    ln -s ../elsewhere/genome g
    exits 0 suffice build --format bwa g
    holds g "$BWA_FILES"
}

test_only_force_replaces_files() {
    genome 1 2 >g
    genome 2 2 >other
    exits 0 suffice build --format bwa g
    refuses 1 'g.bwt: exists already; --force' suffice build -q --format bwa g
    refuses 1 "is not known to be of this genome" suffice build -q --format bwa-mem2 -o g other
    holds g "$BWA_FILES" other
    # The same genome's files for bwa-mem2 join those of bwa, and another's drive them out.
    exits 0 suffice build --format bwa-mem2 g
    sed 's/>/>chr/' g | exits 0 suffice build --format bwa-mem2 --force -o g -
    holds g g.0123 g.amb g.ann g.bwt g.bwt.2bit.64 g.pac g.sa other
    exits 0 suffice build --format bwa --force -o g other
    said "g.0123: is not known to be of this genome, and is removed"
    holds g "$BWA_FILES" other
    rm g.*
    exits 0 suffice build --format bowtie2 g
    refuses 1 'g.1.bt2: exists already' suffice build -q --format bowtie2 --large-index g
    exits 0 suffice build --format bowtie2 --large-index --force g
    holds g g.{1,2,3,4,rev.1,rev.2}.bt2l other
}

test_builds_for_different_aligners_run_side_by_side() {
    local format builds=()
    awkward 30000 5 >g.fa
    their_index g.fa
    for format in bwa bwa-mem2 bowtie2; do
        suffice build -q --format $format -o ours/g g.fa 2>/dev/null &
        builds+=($!)
    done
    for format in "${builds[@]}"; do
        wait "$format"
    done
    rm ours/g.0123 ours/g.bwt.2bit.64
    is_theirs
}

test_the_forecast_bounds_the_build() {
    local format
    genome 40 500 >g.fa
    for format in bwa bwa-mem2 bowtie2 suffice,bwa,bwa-mem2,bowtie2; do
        mkdir out
        exits 0 suffice build --format $format -m 32M -o out/g --dry-run g.fa
        same "$(ls out)" ""
        local forecast bytes
        forecast=$(awk '$1 == "index" { print $2 }' "$OUT")
        exits 0 suffice build --format $format -m 32M -o out/g --report report g.fa
        bytes=$(find out -type f -exec cat {} + | wc -c)
        grep -q "\"index_bytes\": $bytes," report || fail "$(cat report)"
        ((bytes <= forecast && forecast < 2 * bytes)) || fail "$format: $bytes bytes, of $forecast"
        [[ ${SUFFICE_SANITIZED:-} ]] || (($(sed -n 's/.*"peak_memory": \(.*\),/\1/p' report) <= 32 << 20))
        rm -r out
    done
}

test_the_manuals_commands_map_reads() {
    genome 2 100 >genome.fa
    printf '@read\n%s\n+\n%s\n' "$(sed -n 105p genome.fa)" "$(printf 'I%.0s' {1..60})" >reads.fq
    grep -E '^    suffice build --format (bwa|bowtie2) .*&&' "$PAGE" >commands.sh
    PATH=$(dirname "$SUFFICE"):$PATH exits 0 bash -e commands.sh
    same "$(grep '^read' "$OUT" | cut -f 3,4 | xargs)" 'r1 121 r1 121'
}

run_tests
