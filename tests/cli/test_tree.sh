#!/usr/bin/env bash
# tree.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# edges LABELS ARGUMENT...: the tree's edges have these labels, in preorder.
edges() {
    exits 0 suffice tree index "${@:2}"
    same "$(sed -n 's/.*->.*label=" \(.*\) ".*/\1/p' "$OUT" | paste -sd ' ')" "$1"
}

# links ARGUMENT...
links() {
    suffice tree index --links "$@" | awk '/constraint=false/ { print $1 ">" $3 }' | xargs
}

test_banana() {
    index_of banana --raw
    edges '$ a $ na $ na$ banana$ na $ na$'
    edges '$ a banana$ na' --depth 1
    edges '' --depth 0
    edges '$ na$' an
    grep -qF 'label="ana\n2"' "$OUT"
    edges '' nab
    said 'not in the text'
}

test_links_stay_within_the_drawing() {
    index_of banana --raw
    same "$(links)" 'n1_3>n0_7 n2_2>n5_2 n5_2>n1_3'
    same "$(links --depth 1)" 'n1_3>n0_7 n5_2>n1_3'
    same "$(links a)" ''
}

test_each_segment_has_its_terminator() {
    index_of '>a\nCANA\n>b\nCA\n'
    edges '$ $ $ A $ $ $ CA $ $'
    edges '$ $ $' a
    same "$(grep -o '[ab]\\n[0-9]' "$OUT" | paste -sd ' ')" 'a\n1 a\n3 b\n1'
}

test_names_and_bytes_stay_text() {
    index_of 'x"\\$&\n\xff ' --raw
    exits 0 suffice tree index
    grep -qF 'x\"\\\\x24&amp;\\x0A\\xFF␣$' "$OUT"
    index_of '>é"];\\N\xff\nAC\n'
    exits 0 suffice tree index
    grep -qF 'label="é\"];\\N\\xFF\n0"' "$OUT"
    command -v dot >/dev/null || return 0
    mv "$OUT" tree.dot
    exits 0 dot -Tsvg tree.dot
    said_nothing
}

test_long_labels_are_shortened() {
    index_of '>a\nABCDEFGHIJKLMNOPQRSTUVWXYZ\n' --alphabet letters
    exits 0 suffice tree index
    grep -qF 'ABCDEFGH…STUVWXYZ$\n(26)' "$OUT"
}

test_a_large_tree_needs_a_depth() {
    index_of ">a\n$(printf '%050000d' 0 | tr 0 A)\n"
    refuses 2 '50001 leaves.*--depth' suffice tree index
    exits 0 limited -s 512 suffice tree index --depth 50000 --links
    same "$(grep -c shape=box "$OUT")" 50001
    same "$(grep -c constraint=false "$OUT")" 49999
}

run_tests
