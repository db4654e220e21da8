# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# amplicon on chrx with 2 mismatches, beside the peers that find every product. Their products must
# be ours. The peers have one thread, and e-PCR gets only the first pairs.

PAIRS=1000
EPCR_PAIRS=50

# The two ends of stretches of 400 bases, wherever they fall, so many lie in repeats.
draw_pairs() {
    "$OUT/bin/suffice-generate" pieces 1 $PAIRS 400 <"$scratch/chrx.fa" |
        awk -v OFS='\t' 'function put(    i, reverse) {
                for (i = 400; i > 380; i--)
                    reverse = reverse substr("TGCA", index("ACGT", substr(letters, i, 1)), 1)
                if (name != "") print name, substr(letters, 1, 20), reverse
            }
            /^>/ { put(); name = substr($1, 2); letters = ""; next }
            { letters = letters $0 }
            END { put() }' >"$scratch/pairs"
}

# amplify NAME ROUND THREADS EXACT_END
amplify() {
    measure "$1" "$2" suffice "$suffice" amplicon "$scratch/index" --file "$scratch/pairs" \
        --mismatches 2 --threads "$3" --exact-end "$4" --output "$scratch/result"
}

# keep_products NAME: saves the pair, start, end, mismatches and strand of each row.
keep_products() {
    awk '{ print $4, $2, $3, $5, $6 }' "$scratch/result" | sort >"$scratch/$1"
}

# of_first COUNT NAME: the saved products of the first pairs.
of_first() {
    head -n "$1" "$scratch/pairs" | awk 'NR == FNR { wanted[$1]; next } $1 in wanted' - "$scratch/$2"
}

# run_ipcress ROUND: it also reports what one primer gives alone, which is left out.
run_ipcress() {
    awk '{ print $0, 20, 4000 }' "$scratch/pairs" >"$scratch/input"
    measure anywhere "$1" ipcress ipcress --mismatch 2 --pretty false --memory 2048 \
        --input "$scratch/input" --sequence "$scratch/chrx.fa" >"$scratch/printed"
    awk '$11 ~ /forward|revcomp/ { print $3, $6, $6 + $4, $7 + $10, $11 == "forward" ? "+" : "-" }' \
        "$scratch/printed" | sort | cmp -s - "$scratch/anywhere" ||
        failures+=("the products differ from those of ipcress")
}

# run_epcr ROUND: only one of its primers needs an exact end, so its products lie between our two sets.
run_epcr() {
    head -n $EPCR_PAIRS "$scratch/pairs" | awk -v OFS='\t' '{ print $0, "20-4000" }' >"$scratch/input"
    measure exact-end "$1" e-PCR e-PCR -w 3 -n 2 -g 0 -m 0 -t 3 -p - -o "$scratch/result" \
        "$scratch/input" "$scratch/chrx.fa"
    awk '{ print $2, $4 - 1, $5, $7, $3 }' "$scratch/result" | sort >"$scratch/theirs"
    [[ -z $(of_first $EPCR_PAIRS exact-end | comm -23 - "$scratch/theirs") &&
        -z $(comm -23 "$scratch/theirs" "$scratch/anywhere") ]] ||
        failures+=("the products differ from those of e-PCR")
}

# peer_row TITLE NAME PEER PAIRS: the peer's time is scaled up from so many pairs.
peer_row() {
    local ours theirs
    ours=$(seconds_of "$2" suffice)
    theirs=$(divide "$(seconds_of "$2" "$3")" "$(divide "$4" $PAIRS 6)" 1)
    row "$1" "$(wc -l <"$scratch/$2")" "$(divide "$ours" 1)" \
        "$(divide "$(seconds_of "$2-threads" suffice)" 1)" "$3, on $4 pairs" "$theirs" \
        "$(divide "$theirs" "$ours" 0)x"
}

run_suite() {
    local round search
    install_packages exonerate ncbi-epcr >&2
    borrow chrx
    draw_pairs
    "$suffice" build --quiet --threads "$threads" --output "$scratch/index" "$scratch/chrx.fa"
    "$suffice" count --preload "$scratch/index" A >/dev/null
    for search in anywhere:0 exact-end:3; do
        for ((round = 1; round <= (rounds > 5 ? rounds : 5); round++)); do
            amplify "${search%:*}-threads" "$round" "$threads" "${search#*:}"
            amplify "${search%:*}" "$round" 1 "${search#*:}"
        done
        keep_products "${search%:*}"
    done
    for ((round = 1; round <= rounds; round++)); do
        run_ipcress "$round"
        run_epcr "$round"
    done
    heading "1,000 pairs on \`chrx\`" Products "suffice, s" "On $threads threads" Peer "Peer, s" Ratio
    peer_row "2 mismatches anywhere" anywhere ipcress $PAIRS
    peer_row "None in the last 3 bases" exact-end e-PCR $EPCR_PAIRS
}
