# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# count and locate on chrx, on one thread, beside other searchers, whose answers must be the same. With
# --against, also counts with mismatches in a repetitive genome and a plain one, beside that program.

# draw COUNT LENGTH: prints FASTA.
draw() {
    "$OUT/bin/suffice-generate" pieces 1 $(($1 / shrink + 1)) "$2" <"$scratch/chrx.fa"
}

# agree WHAT OURS THEIRS
agree() {
    [[ $2 == "$3" ]] || failures+=("$1: suffice gives $2, and the peer $3")
}

# A checksum of the rows, whatever their order.
digest() {
    sort -S 1G -T "$scratch" | cksum
}

# search NAME ROUND COMMAND OPTION...
search() {
    measure "$1" "$2" suffice "$suffice" "$3" "$scratch/index" --threads 1 \
        --file "$scratch/patterns" --output "$scratch/result" "${@:4}"
}

# result_row TITLE NAME PEER HITS
result_row() {
    local ours theirs
    ours=$(seconds_of "$2" suffice)
    theirs=$(seconds_of "$2" "$3")
    row "$1" "$4" "$(divide "$ours" 1)" "$3" "$(divide "$theirs" 1)" "$(divide "$theirs" "$ours" 1)x"
}

counting() {
    local round seconds hits total
    draw 2000000 32 | grep -v '^>' >"$scratch/patterns"
    "$suffice" export "$scratch/index" text -o "$scratch/text"
    "$OUT/bin/suffice-peer" libdivsufsort 1 "$scratch/text" "$scratch/sa"
    for ((round = 1; round <= (rounds > 5 ? rounds : 5); round++)); do
        search count "$round" count --strand +
        read -r seconds total < <("$OUT/bin/suffice-search-peer" "$scratch"/{text,sa,patterns})
        echo "run count $round sa_search $seconds 0" >>"$scratch/measurements"
    done
    hits=$(awk '{ sum += $2 } END { printf "%.0f", sum }' "$scratch/result")
    agree "the total count" "$hits" "$total"
    result_row "Count 2 million 32-mers, + strand" count sa_search "$hits"
}

exact_hits() {
    local ours hits
    draw 100 13 >"$scratch/patterns"
    search exact 1 locate
    hits=$(wc -l <"$scratch/result")
    ours=$(digest <"$scratch/result")
    measure exact 1 seqkit seqkit locate --threads 1 --bed --pattern-file "$scratch/patterns" \
        --out-file "$scratch/result" "$scratch/chrx.fa"
    agree "the exact hits" "$ours" "$(digest <"$scratch/result")"
    result_row "Locate 100 13-mers" exact seqkit "$hits"
}

# bowtie reports a pattern that is its own reverse complement on both strands, and suffice on +.
bowtie_rows() {
    seqkit seq --quiet --seq-type dna --reverse --complement "$scratch/patterns" |
        paste "$scratch/patterns" - |
        awk -v OFS='\t' 'NR == FNR { if (/^>/) name = substr($1, 2); else own[name] = $1 == $2; next }
            $2 == "+" || !own[$1] { print $3, $4, $1, $2 }' - "$scratch/result"
}

inexact_hits() {
    local round ours hits
    draw 20000 20 >"$scratch/patterns"
    bowtie-build --quiet --threads "$threads" "$scratch/chrx.fa" "$scratch/bowtie" >&2
    for ((round = 1; round <= rounds; round++)); do
        search inexact "$round" locate --mismatches 3
        hits=$(wc -l <"$scratch/result")
        ours=$(cut -f 1,2,4,6 "$scratch/result" | digest)
        measure inexact "$round" bowtie bowtie --quiet -v 3 -a -f --suppress 5,6,7,8 \
            -x "$scratch/bowtie" "$scratch/patterns" "$scratch/result"
    done
    agree "the hits with mismatches" "$ours" \
        "$(bowtie_rows | digest)"
    result_row "Locate 20,000 20-mers, 3 mismatches" inexact bowtie "$hits"
}

# evenly NAME: prints 3,050 36-mers at equal distances along that genome.
evenly() {
    grep -v '^>' "$scratch/$1.fa" | tr -d '\n' | fold -w 36 |
        awk -v wanted=$((3050 / shrink + 1)) '/^[ACGTacgt]+$/ && length == 36 { all[count++] = $0 }
            END { for (i = 0; i < wanted; i++) print all[int(i * count / wanted)] }'
}

# inexact_counts NAME
inexact_counts() {
    local round ours hits
    borrow "$1"
    evenly "$1" >"$scratch/patterns"
    "$suffice" build --quiet --force --threads "$threads" --output "$scratch/index" "$scratch/$1.fa"
    "$suffice" count --preload "$scratch/index" A >/dev/null
    for ((round = 1; round <= (rounds > 5 ? rounds : 5); round++)); do
        search "$1" "$round" count --mismatches 2
        hits=$(awk '{ sum += $2 } END { printf "%.0f", sum }' "$scratch/result")
        ours=$(digest <"$scratch/result")
        measure "$1" "$round" other "$other" count "$scratch/index" --threads 1 --mismatches 2 \
            --file "$scratch/patterns" --output "$scratch/result"
    done
    agree "the counts in $1" "$ours" "$(digest <"$scratch/result")"
    result_row "On \`$1\`: count 3,050 36-mers, 2 mismatches" "$1" other "$hits"
}

run_suite() {
    install_packages seqkit bowtie >&2
    borrow chrx
    "$suffice" build --quiet --threads "$threads" --output "$scratch/index" "$scratch/chrx.fa"
    "$suffice" count --preload "$scratch/index" A >/dev/null
    heading "On \`chrx\`, one thread" Hits "suffice, s" Peer "Peer, s" Ratio
    counting
    exact_hits
    inexact_hits
    if [[ -n $other ]]; then
        inexact_counts pfal
        inexact_counts ecoli
    fi
}
