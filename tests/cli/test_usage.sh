#!/usr/bin/env bash
# Help, and the ways a command line can be wrong.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

SOURCES=$(realpath "$(dirname "$0")/../..")

test_every_command_has_help_with_an_example() {
    local command commands
    commands=$(suffice --help | awk '/^  [a-z]+  / { print $1 }')
    same "$(sort <<<"$commands" | xargs)" "$(basename -s .c "$SOURCES"/tools/cli/commands/*.c | sort | xargs)"
    for command in $commands; do
        exits 0 suffice "$command" --help
        grep -A1 '^Example' "$OUT" | grep -q "suffice $command " || fail "$command has no example"
        same "$(suffice help "$command")" "$(cat "$OUT")"
        same "$(awk 'length > 80' "$OUT")" ""
    done
}

test_version() {
    [[ $(suffice --version) =~ ^suffice\ [0-9]+\.[0-9]+\.[0-9]+$ ]] || fail "no version"
}

test_habits_from_other_tools() {
    same "$(suffice version; suffice -V)" "$(suffice --version; suffice --version)"
    same "$(suffice help --help)" "$(suffice --help)"
    refuses 2 "did you mean 'build'" suffice index input
    refuses 2 'name a command' suffice -t 2
}

test_mistyped_words_get_a_suggestion() {
    refuses 2 "did you mean 'build'" suffice biuld
    refuses 2 "did you mean --strand" suffice count index A --strnad=+
    refuses 2 "unknown command 'frobnicate' " suffice frobnicate
    refuses 2 "unknown option -x" suffice info -x index
}

test_wrong_arguments() {
    exits 2 suffice
    said '^Usage'
    refuses 2 'too few' suffice count index
    refuses 2 "unexpected argument 'b'" suffice info a b
    refuses 2 '-o INDEX' suffice build input
    refuses 2 '--output needs a value' suffice build input -o
    refuses 2 '--force takes no value' suffice build -o index input --force=yes
    refuses 2 '--raw' suffice build -o index input --raw --alphabet dna
    holds ''
}

test_wrong_values() {
    local value
    for value in 0 -1 two 2x 99999999999999999999999; do
        refuses 2 '--threads takes a number' suffice build -o index input -t "$value"
        refuses 2 '--shards takes a number' suffice build -o index input --shards "$value"
    done
    for value in 0 -1G 1X G nan 0x10M 1e9 1.2.3G 99999999999T; do
        refuses 2 '--memory takes a size' suffice build -o index input -m "$value"
    done
    refuses 2 '--depth takes a number from 0 to' suffice tree index --depth -1
    refuses 2 'dna, protein' suffice build -o index input --alphabet rna
    refuses 2 'both, \+, -' suffice count index A --strand plus
    refuses 2 'text, sa, lcp' suffice export index isa
    refuses 2 '--width' suffice export index sa --width 3
}

test_slips_that_would_change_the_answer() {
    refuses 2 '--file can be given only once' suffice count index -f a -f b
    refuses 2 '--region can be given only once' suffice count index --region a --region b
    refuses 2 'needs a unit, as in 2M' suffice locate index A -m 2
    refuses 2 'two dashes: --output' suffice count index A -output rows
    refuses 2 'two dashes: --strand=\+' suffice count index A -strand=+
    refuses 2 'could be --min-count or --min-length' suffice repeats index --min 4
    holds ''
}

test_misplaced_arguments_get_a_hint() {
    index_of '>a\nACGACG\n'
    exits 1 suffice count ACG index
    said 'index comes first: suffice count index'
    exits 3 suffice mem input index
    said 'index comes first'
    exits 1 suffice scan index ACG
    said 'scan reads a sequence file; .suffice locate. searches an index'
    cp -r index genome.sfx
    exits 1 suffice info genome
    said 'did you mean genome.sfx'
    prints './input 0' suffice count index ./input
    said 'suffice: hint: ./input is taken as a pattern; to read patterns from it, use -f ./input'
    prints 'HELLO 0' suffice count index HELLO
    said "'E' is no letter of DNA"
}

test_surprising_output_gets_a_note() {
    index_of '>a\nACGACG\n'
    refuses 0 'longest has length 3' suffice repeats index --min-length 4
    refuses 0 'rows.gz will not be a .gz file' suffice count index A -o rows.gz
    exits 0 suffice kmers index -k 2 --plot spectrum.png
    said 'plots are SVG'
}

test_values_in_other_spellings() {
    index_of '>a\nACGG\n' --alphabet DNA -m 4GB -m 67108864
    prints 'CC 0' suffice count index CC --strand - --str=+
}

test_options_stand_anywhere() {
    index_of '>a\nAC-GT\n' --alphabet letters -m 0.5g -t2
    prints 'AC 1,GT 1' suffice count -q index AC --memory=64MiB GT -t 1
    prints '-GT 1' suffice count index -- -GT
}

test_options_may_come_before_the_command() {
    index_of '>a\nGATTACA\n'
    exits 0 suffice -t 2 -o info count index ATT
    same "$(cat info)" $'ATT\t1'
}

run_tests
