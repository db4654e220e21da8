#!/usr/bin/env bash
# amplicon gives the products of EMBOSS primersearch. Skipped where that is not installed.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

command -v primersearch >/dev/null || exit 77

# theirs PERCENT: as BED. Products that are shorter than a primer are left out. The first primer of
# a product is shown with brackets for IUPAC codes, which only forward primers have here.
theirs() {
    primersearch -seqall input -infile primers -mismatchpercent "$1" -outfile found -auto
    awk -v OFS='\t' 'NR == FNR { reverse[$1] = $3; least[$1] = length($2); next }
        /^Primer name/ { pair = $3 }
        /Sequence:/ { record = $2 }
        /hits forward/ { strand = $1 == reverse[pair] ? "-" : "+"; start = $6 - 1; wrong = $8 }
        /hits reverse/ { wrong += $8 }
        /Amplimer length/ && $3 >= least[pair] { print record, start, start + $3, pair, wrong, strand }
    ' primers found | sort
}

# It takes mismatches in percent, and anywhere in a primer. Short primers have many sites, and so
# overlapping and nested products.
test_equal_products() {
    genome 3 20 >input
    suffice build -q -o index input
    genome 1 30 | awk 'NR > 1 { print "p" NR, substr($0, 2, 6), substr($0, 20, 5) }' >primers
    printf 'codes ARYTCN GACCA\npalindromes GAATTC CTGCAG\n' >>primers
    local mismatches
    for mismatches in 0 1; do
        theirs $((20 * mismatches)) >expected
        (($(wc -l <expected) > 20)) || fail 'too few products'
        suffice amplicon index -f primers --mismatches $mismatches --exact-end 0 | sort | diff - expected
    done
}

run_tests
