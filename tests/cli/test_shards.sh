#!/usr/bin/env bash
# More shards than a process may open files.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/queries.sh
source "$(dirname "$0")/queries.sh"
export ASAN_OPTIONS=$NO_LEAK_CHECK

few_files() {
    limited -n 32 suffice "$@"
}

test_200_shards_need_few_descriptors() {
    mkdir one many
    genome 3 100 | tee one/input >many/input
    exits 0 suffice build -o one/index one/input
    cd many
    exits 0 few_files build -o index input --shards 200 --documents -t 4
    same "$(fact shards)" 200
    local query words
    for query in "${QUERIES[@]}" 'count index ACGT --preload'; do
        read -ra words <<<"$query"
        exits 0 few_files "${words[@]}" -t 4
        [[ $query == info* ]] || (cd ../one && suffice "${words[@]}" 2>/dev/null) | cmp - "$OUT"
    done
    exits 0 few_files verify index --divsufsort -t 4
}

run_tests
