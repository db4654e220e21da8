#!/usr/bin/env bash
# Indexes whose files are missing, wrong or damaged, also while they are in use.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/queries.sh
source "$(dirname "$0")/queries.sh"
export ASAN_OPTIONS=$NO_LEAK_CHECK

prepare() {
    genome 3 20 >input
    exits 0 suffice build -o sound input --shards 2 --documents
    cp -r sound index
}

restore() {
    rm -r "index/$1"
    cp "sound/$1" index
}

# is_blamed FILE: opening and verifying both name it. It is then restored.
is_blamed() {
    refuses 3 "index/$1" timeout 60 "$SUFFICE" info index
    refuses 3 "index/$1" timeout 60 "$SUFFICE" verify -q index
    restore "$1"
}

# overwrite FILE OFFSET: from standard input.
overwrite() {
    dd of="index/$1" bs=4096 seek="$2" oflag=seek_bytes conv=notrunc status=none
}

test_every_command_refuses_a_damaged_index() {
    prepare
    truncate -s -1 index/shard-00001
    local query words
    for query in "${QUERIES[@]}" 'verify -q index' 'count index A --preload'; do
        read -ra words <<<"$query"
        refuses 3 'index/shard-00001: the index is damaged' suffice "${words[@]}"
    done
}

test_a_file_of_another_size_is_named() {
    prepare
    local file
    for file in manifest text summary inverse shard-00001 documents; do
        truncate -s -64 "index/$file"
        is_blamed "$file"
        cat "sound/$file" >>"index/$file"
        is_blamed "$file"
    done
    : >index/summary
    is_blamed summary
    echo >>index/text
    is_blamed text
}

test_a_missing_file_is_named() {
    prepare
    local file
    for file in text summary inverse shard-00001 documents; do
        mv "index/$file" .
        refuses 3 "index/$file: .* missing" suffice info index
        refuses 3 "index/$file: .* missing" suffice verify -q index
        mv "$file" index
    done
    rm index/manifest
    refuses 3 'no manifest' suffice info index
}

test_what_is_no_plain_file_is_named() {
    prepare
    local file
    for file in manifest shard-00000; do
        rm "index/$file" && mkfifo "index/$file"
        is_blamed "$file"
        rm "index/$file" && mkdir "index/$file"
        is_blamed "$file"
        ln -sf /dev/zero "index/$file"
        is_blamed "$file"
        rm "index/$file" && ln -s "$file" "index/$file"
        is_blamed "$file"
    done
    ln -sf ../sound/text index/text
    exits 0 suffice verify index
}

test_a_file_of_a_twin_index_is_named() {
    prepare
    # One base differs, and one record ends a line sooner.
    sed -E '2 { s/^[^A]/x/; s/^A/C/; s/^x/A/ }; 21 { h; d }; 22 G' input >changed
    mv changed input
    exits 0 suffice build -o twin input --shards 2 --documents
    local file
    for file in manifest text summary inverse shard-00000 documents; do
        [[ $file == shard-* ]] || same "$(wc -c <"twin/$file")" "$(wc -c <"sound/$file")"
        cp "twin/$file" index
        is_blamed "$file"
    done
}

test_exchanged_and_foreign_files_are_named() {
    prepare
    cp sound/shard-00000 index/shard-00001
    cp sound/shard-00001 index/shard-00000
    is_blamed shard-00000
    is_blamed shard-00001
    cp sound/summary index/manifest
    is_blamed manifest
    cp input index/text
    is_blamed text
}

test_an_unknown_version_is_told_with_the_known_one() {
    prepare
    local file
    for file in manifest shard-00001; do
        printf '\7' | overwrite "$file" $(($(wc -c <"index/$file") - 16))
        is_blamed "$file"
        said 'has format version 7, and this release reads version 1'
    done
}

# The library's test has many more. This one is for what the program does with the answers.
test_no_command_dies_of_overwritten_tables() {
    prepare
    local case file offset size fill query words status
    for case in 'text 960 600 \377' 'summary 300 2000 \377' 'shard-00001 0 9000 \1'; do
        read -r file offset size fill <<<"$case"
        head -c "$size" /dev/zero | tr '\0' "$fill" | overwrite "$file" "$offset"
        exits 0 suffice info index
        for query in "${QUERIES[@]}"; do
            read -ra words <<<"$query"
            status=0
            suffice "${words[@]}" >"$OUT" 2>"$ERR" || status=$?
            # A record may have lost its name or its length.
            ((status == 0)) || refuses 1 'no record is named|record has only' suffice "${words[@]}"
        done
        refuses 3 "index/$file" suffice verify -q index
        restore "$file"
    done
}

# A command opens its index before its file of patterns, so the pipe tells when that is done.
test_a_file_shortened_while_in_use_is_named() {
    prepare
    mkfifo pipe
    local file
    for file in text shard-00001; do
        {
            : >"index/$file"
            awk 'BEGIN { for (i = 0; i < 20000; i++) print "TTGACA" }' || true
        } >pipe &
        refuses 3 "index/$file: .* while in use" suffice locate index -f pipe -t 3 -o result
        wait $!
        holds index input pipe sound
        restore "$file"
    done
}

run_tests
