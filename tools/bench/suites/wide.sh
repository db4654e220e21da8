# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# A text of more than 2^32 symbols, with a marker at its end that must be found.

# text_position RECORD START
text_position() {
    "$suffice" export "$scratch/result" segments | awk -v record="$1" -v start="$2" \
        '$1 == record && $2 <= start && start < $3 { printf "%.0f", $4 + start - $2 }'
}

run_suite() {
    local record start end marker hits position
    generate wide human-marked 4400000000 2>"$scratch/marker" || {
        cat "$scratch/marker" >&2
        return 1
    }
    read -r record start end marker <"$scratch/marker"
    build_rounds wide 4G 4G
    hits=$("$suffice" locate "$scratch/result" "$marker" | cut -f 1-3,6 | xargs)
    [[ $hits == "$record $start $end +" ]] ||
        failures+=("the marker is at $record $start $end, but locate gives '$hits'")
    position=$(text_position "$record" "$start")
    ((position > (1 << 32) / shrink)) || failures+=("the marker's text position is only $position")
    discard wide
    build_heading "Marker found at" "Its text position"
    build_row wide 4G "$hits" "$position"
}
