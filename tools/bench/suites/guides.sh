# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# Off-target sites of 1,000 CRISPR guides in chrx, with NGG and up to 4 mismatches, beside the two
# fastest exhaustive searchers of Debian. They know no PAM, so they search for the guide alone, and
# their hits are sifted afterwards, off the clock. All three must give the same sites.

# RazerS 3 is timed on this part of the guides, and on one guide for what it takes in any case.
RAZERS_PART=40

# Guides as they are designed: 20 letters of the genome that NGG follows.
draw_guides() {
    local count=$((1000 / shrink + (shrink > 1)))
    "$OUT/bin/suffice-generate" pieces 1 $((count * 100)) 23 <"$scratch/chrx.fa" |
        awk -v count="$count" '/^[ACGT]+GG$/ && ++n <= count { print ">g" n "\n" substr($0, 1, 20) }'
}

# Reads record, start, guide and strand of 20-mers. Prints the rows of those that NGG follows, and
# that cover no N, which bwa has turned into random bases.
with_pam() {
    awk -v OFS='\t' '$4 == "+" || $2 >= 3 { print $1, $2 - 3 * ($4 == "-"), $2 + 20 + 3 * ($4 == "+"),
        $3, 0, $4 }' >"$scratch/places"
    cut -f 1-3 "$scratch/places" | "$suffice" extract --quiet "$scratch/index" --file - | grep -v '^>' |
        paste "$scratch/places" - |
        awk -v OFS='\t' 'length($7) == 23 && $7 ~ ($6 == "+" ? "^[ACGT]+GG$" : "^CC[ACGT]+$") {
            print $1, $2, $3, $4, $6 }'
}

bwa_places() {
    awk '!/^@/ && $3 != "*" {
        print $3, $4 - 1, $1, int($2 / 16) % 2 ? "-" : "+"
        for (i = $NF ~ /^XA:Z:/ ? split(substr($NF, 6), others, ";") - 1 : 0; i > 0; i--) {
            split(others[i], field, ",")
            print field[1], substr(field[2], 2) - 1, $1, substr(field[2], 1, 1)
        }
    }' "$scratch/result"
}

razers_places() {
    awk '{ print $5, $6, $1, $4 == "F" ? "+" : "-" }' "$scratch/some.razers"
}

# agree PEER GUIDES: standard input must have our sites of the first so many guides.
agree() {
    sort | cmp -s - <(awk -v guides="$2" 'substr($4, 2) + 0 <= guides' "$scratch/sites") ||
        failures+=("$1 and suffice give different sites")
}

time_suffice() {
    measure guides "$1" suffice "$suffice" locate --quiet "$scratch/index" --threads 1 --pam NGG \
        --mismatches 4 --file "$scratch/guides.fa" --output "$scratch/result"
}

# -N goes on past the best hits, -o 0 allows no gap, and -l and -m lift the seed and the queue's limit.
time_bwa() {
    # shellcheck disable=SC2016 # the inner shell expands them
    measure guides "$1" bwa bash -o pipefail -c 'bwa aln -N -n 4 -o 0 -l 1000 -m 100000000 "$1" "$2" |
        bwa samse -n 100000000 -f "$3" "$1" - "$2"' - "$scratch"/{bwa,guides.fa,result} \
        2> >(grep -v '^\[' >&2)
}

# time_razers ROUND RUN GUIDES
time_razers() {
    head -n $((2 * $3)) "$scratch/guides.fa" >"$scratch/$2.fa"
    measure guides "$1" "$2" razers3 --percent-identity 80 --recognition-rate 100 --no-gaps \
        --max-hits 100000000 --thread-count 0 --output "$scratch/$2.razers" "$scratch"/{chrx,"$2"}.fa
}

# peer_row TITLE SECONDS
peer_row() {
    row "$1" "$(divide "$2" 1)" "$(divide "$2" "$(seconds_of guides suffice)" 1)x"
}

run_suite() {
    local round guides some
    install_packages bwa seqan-apps >&2
    borrow chrx
    draw_guides >"$scratch/guides.fa"
    guides=$(grep -c '^>' "$scratch/guides.fa")
    some=$((guides / RAZERS_PART > 2 ? guides / RAZERS_PART : 2))
    "$suffice" build --quiet --threads "$threads" --output "$scratch/index" "$scratch/chrx.fa"
    "$suffice" build --quiet --threads "$threads" --format bwa --output "$scratch/bwa" "$scratch/chrx.fa"
    "$suffice" count --preload "$scratch/index" A >/dev/null
    for ((round = 1; round <= (rounds > 5 ? rounds : 5); round++)); do
        time_suffice "$round"
    done
    cut -f 1-4,6 "$scratch/result" | sort >"$scratch/sites"
    for ((round = 1; round <= rounds; round++)); do
        time_bwa "$round"
        agree bwa "$guides" < <(bwa_places | with_pam)
        time_razers "$round" one 1
        time_razers "$round" some "$some"
        agree razers3 "$some" < <(razers_places | with_pam)
    done
    heading "$guides guides, $(wc -l <"$scratch/sites") sites, one thread" Seconds Ratio
    peer_row "\`suffice locate --pam NGG --mismatches 4\`" "$(seconds_of guides suffice)"
    peer_row "\`bwa aln -N\` and \`samse\`" "$(seconds_of guides bwa)"
    peer_row "\`razers3\`, scaled from $some guides" "$(awk -v one="$(seconds_of guides one)" \
        -v some="$(seconds_of guides some)" -v steps=$((some - 1)) -v wanted=$((guides - 1)) \
        'BEGIN { print one + (some - one) * wanted / steps }')"
}
