#!/usr/bin/env bash
# What goes into rows and pictures: headers, letters, the choice of hits, and users' own text.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_a_comment_header_is_the_header_after_a_hash() {
    index_of '>a\nGATTACA\n>b\nCGATT\n'
    local call words
    for call in 'locate index ATT' 'repeats index --longest' 'mem index input -l 3 --paf' \
        'info index' 'scan input ATT' 'palindrome input'; do
        read -ra words <<<"$call"
        same "$(suffice "${words[@]}" -q --comment-header)" "#$(suffice "${words[@]}" -q --header)"
    done
}

test_sequence_is_the_last_column() {
    index_of '>a\nGATTACA\n>b\nCGATTNTGTCAT\n'
    prints 'record start end name mismatches strand sequence,a 1 7 ATTACA 0 + ATTACA,b 6 12 ATTACA 1 - ATGACA' \
        suffice locate index ATTACA --mismatches 1 --sequence --header
    prints 'record start end repeat count sequence,a 0 4 1 2 GATT,b 1 5 1 2 GATT' \
        suffice repeats index --longest --sequence --header
    prints '#record start end sequence,a 0 4 GATT,b 1 5 GATT' \
        suffice common index --sequence --comment-header
    refuses 2 'unknown option' suffice scan input ATT --sequence
}

test_a_long_sequence_is_whole() {
    genome 1 1200 >input
    exits 0 suffice build -q -o index input
    suffice extract index r0 -i | cat input - >both
    exits 0 suffice build -q --force -o index both
    same "$(suffice locate index --region r0 --sequence | cut -f 6,7 | tr -d '\t')" \
        "$(printf '%s\n' {+,-}"$(suffice extract index r0 --bare)")"
}

test_best_keeps_the_fewest_mismatches() {
    index_of '>a\nGATTACAGGNGATTACTGGNCCTGTAATG\n>b\nGTTTACAGC\n'
    local best=(suffice locate index --best --mismatches 3)
    prints 'a 0 9 GATTACAGG 0 +' "${best[@]}" GATTACAGG
    prints 'a 0 9 TATTACAGG 1 +,a 20 29 TATTACAGG 1 -' "${best[@]}" TATTACAGG
    prints 'a 0 9 TATTACAGG 1 +' "${best[@]}" TATTACAGG --max-hits 1
    said 'left out 1 of the hits'
    prints 'a 20 29 GATTACAGG 1 -' "${best[@]}" GATTACAGG --at-end
    prints 'a 0 9 GATTACWGG 0 +,a 10 19 GATTACWGG 0 +' "${best[@]}" GATTACWGG --degenerate
    prints 'a 20 29 a:1-9 1 -' "${best[@]}" --region a:1-9 --strand -
    prints '' "${best[@]}" CGCGCGCGC
}

test_a_protein_ends_before_its_stop_sign() {
    index_of '>p1\nMEFPQWSKL*\n>p2\nMSKL*E\n>p3\nMSKLX\n>p4\nMSKL\n'
    local rows='p1 6 9 SKL 0 +,p4 1 4 SKL 0 +'
    prints "$rows" suffice locate index SKL --at-end
    prints "$rows" suffice scan input SKL --at-end
    prints 'SKL 2' suffice count index SKL --at-end
    prints 'SKI p1,SKI p4' suffice docs index SKI --at-end --mismatches 1
    prints 'SKJ 2' suffice count index SKJ --at-end --degenerate
    prints '>p1,MEFPQWSKL*' suffice extract index p1
    index_of '>d\nGATTACA*\n' --alphabet dna
    prints 'ACA 0' suffice count index ACA --at-end
    prints '' suffice scan input ACA --at-end --alphabet dna
}

# A scan works on pieces of 2^18 letters.
test_a_stop_sign_may_end_a_piece() {
    local length rest
    for length in 262139 262140 262141; do
        for rest in '' E; do
            { echo '>p' && head -c $length /dev/zero | tr '\0' E && echo "SKL*$rest"; } >input
            exits 0 suffice scan input SKL --at-end
            same "$(wc -l <"$OUT")" $((1 - ${#rest}))
        done
    done
}

test_inosine_acts_as_n() {
    index_of '>g\nTTGACCGATTACAGGCATCGGAATTC\n'
    local rows='g 6 19 GATTICAGGCITC 0 +,g 6 19 gaigcctgiaatc 0 -'
    prints "$rows" suffice locate index GATTICAGGCITC gaigcctgiaatc --degenerate
    prints "$rows" suffice scan input GATTICAGGCITC gaigcctgiaatc --degenerate
}

# A file's name, and what the reader makes of it.
NASTY=$'<a &"\t\n\r\e[1m\xff\xc3\xa9]]>'
SHOWN=$'<a &"____[1m\xff\xc3\xa9]]>'

nasty_index() {
    printf 'ab\t\n\r\0\\\033\377\303\251 ab' >"$NASTY"
    exits 0 suffice build -q --raw -o index "$NASTY"
}

test_names_and_raw_bytes_stay_in_their_cells() {
    nasty_index
    exits 0 suffice common index --min-docs 1 --sequence
    same "$(cat "$OUT")" "$SHOWN"$'\t0\t14\t''ab\t\n\r\0\\\x1b\xffé ab'
    local call words
    for call in 'locate index ab' 'docs index ab --by file' 'near index ab' 'export index segments' \
        'repeats index --longest' 'mem index @ -l 3 --paf' 'mem index @ -l 3 -F -s' \
        'mem index @ --statistics' 'scan --raw @ ab' 'palindrome --raw @' 'automaton --raw @'; do
        read -ra words <<<"$call"
        exits 0 suffice "${words[@]/#@/"$NASTY"}"
        LC_ALL=C grep -qF -- "$SHOWN" "$OUT" || fail "$call does not show the name"
        same "$(LC_ALL=C tr -d '\t\n -~\200-\377' <"$OUT" | wc -c)" 0
    done
    prints 'b\t\n\r 1,\x1b 1' suffice count index $'b\t\n\r' $'\e'
    suffice locate index ab >hits
    exits 0 suffice extract index -f hits
    same "$(cat "$OUT")" ">$SHOWN:1-2"$'\nab\n'">$SHOWN:13-14"$'\nab'
}

# is_text FILE: valid UTF-8, with no control byte but line ends.
is_text() {
    iconv -f UTF-8 -t UTF-8 "$1" >/dev/null || fail "$1 is not UTF-8"
    same "$(LC_ALL=C tr -d '\n -~\200-\377' <"$1" | wc -c)" 0
}

test_names_stay_text_in_pictures() {
    nasty_index
    ln -s index "$NASTY.sfx"
    exits 0 suffice mem index "$NASTY" "$NASTY" -l 3 --plot dots.svg
    exits 0 suffice kmers "$NASTY.sfx" -k 2 --plot spectrum.svg
    exits 0 suffice tree index -o tree.dot
    exits 0 suffice automaton --raw "$NASTY" --dot -o automaton.dot
    local file
    for file in *.svg; do
        is_text "$file"
        grep -qF '&lt;a &amp;"' "$file" || fail "no name in $file"
        ! command -v xmllint >/dev/null || xmllint --noout "$file"
    done
    for file in *.dot; do
        is_text "$file"
        grep -qF '<a &amp;\"____[1m\\xFF' "$file" || fail "no name in $file"
    done
}

run_tests
