#!/usr/bin/env bash
# The command lines and the stored indexes of every release in tests/released/ still work.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"
SOURCE=$(realpath "$(dirname "$0")/../..")
# shellcheck source=tests/released/lib.sh
source "$SOURCE/tests/released/lib.sh"

test_frozen_files_are_unchanged() {
    local release
    for release in "$RELEASED"/*/; do
        (cd "$release" && sha256sum --check --quiet SHA256SUMS) || fail "restore these files from git"
    done
}

test_indexes_verify() {
    local index
    for index in "$SOURCE"/tests/golden/v* "$RELEASED"/*/indexes/*; do
        exits 0 suffice verify --divsufsort --tmp . "$index"
    done
}

# No complaint names the option behind a flag's letter. The help does, from the parser's own table.
test_options_remain() {
    local release
    option_table >now
    for release in "$RELEASED"/*/; do
        awk 'NR == FNR { known[$1, $2, $3, $4]; known[$1, $2, ".", $4]; next }
             !(($1, $2, $3, $4) in known)' now "$release/options.tsv" >lost
        [[ ! -s lost ]] || fail "options that are gone or changed:"$'\n'"$(cat lost)"
    done
}

# Reads the rows of spellings.awk, and prints those that get another complaint.
try_spellings() {
    local command word complaint message
    while read -r command word complaint; do
        message=$(exec "$SUFFICE" "$command" "$word" 2>&1 </dev/null) || true
        [[ $message == *" $complaint"* ]] || echo "$command $word: not '$complaint', but: $message"
    done
}

# Programs start slowly under the sanitizers, so there only the shortest spellings are tried.
test_shortened_options() {
    local release part
    for release in "$RELEASED"/*/; do
        awk -v thin="${SUFFICE_SANITIZED:-0}" -f "$RELEASED/spellings.awk" \
            "$release/options.tsv" "$release/options.tsv"
    done | sort -u >spellings
    [[ -s spellings ]] || fail "no spellings to try"
    split --number=r/4 spellings part.
    for part in part.*; do
        try_spellings <"$part" >>lost &
    done
    wait
    [[ ! -s lost ]] || fail "spellings that changed their meaning:"$'\n'"$(cat lost)"
}

test_transcripts() {
    local release
    for release in "$RELEASED"/*/; do
        cd "$(mktemp -d -p "$WORK")"
        copy_data "$release"
        matches_transcript "$release/commands.txt" || fail "answers differ from those of $release"
    done
}

run_tests
