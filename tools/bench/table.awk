# Turns the benchmark's measurements into a Markdown table. It reads two kinds of line:
#
#   case NAME BUDGET SUFFIXES INDEX_BYTES
#   run NAME ROUND PROGRAM SECONDS PEAK_KIB

$1 == "case" {
    cases[++case_count] = $2
    budget[$2] = $3
    suffixes[$2] = $4
    bytes[$2] = $5
}

$1 == "run" {
    if ($4 != "suffice" && !($4 in is_peer)) {
        is_peer[$4] = 1
        peers[++peer_count] = $4
    }
    rounds[$2] = $3
    seconds[$2, $4, $3] = $5
    if ($6 > peak[$2, $4]) {
        peak[$2, $4] = $6
    }
}

function median(values, count,    i, j, value) {
    for (i = 2; i <= count; i++) {
        value = values[i]
        for (j = i; j > 1 && values[j - 1] > value; j--) {
            values[j] = values[j - 1]
        }
        values[j] = value
    }
    return (values[int((count + 1) / 2)] + values[int(count / 2) + 1]) / 2
}

# The median of a program's times, or with `over` of their ratios to that program's, round by round.
function typical(name, program, over,    round, values) {
    for (round = 1; round <= rounds[name]; round++) {
        values[round] = seconds[name, program, round] / (over ? seconds[name, over, round] : 1)
    }
    return median(values, rounds[name])
}

function print_time_and_peak(name, program) {
    printf " %.2f | %.0f |", typical(name, program), peak[name, program] / 1024
}

function print_header(    i) {
    printf "| Input | Million suffixes | Budget | Index, bytes a base | suffice, s | Peak, MiB |"
    for (i = 1; i <= peer_count; i++) {
        printf " %s, s | Peak, MiB | Ratio |", peers[i]
    }
    printf "\n|---|"
    for (i = 1; i <= 5 + 3 * peer_count; i++) {
        printf "--:|"
    }
    print ""
}

function print_row(name,    i) {
    printf "| `%s` | %.1f | %s | %.2f |", name, suffixes[name] / 1e6, budget[name],
        bytes[name] / suffixes[name]
    print_time_and_peak(name, "suffice")
    for (i = 1; i <= peer_count; i++) {
        print_time_and_peak(name, peers[i])
        printf " %.2fx |", typical(name, peers[i], "suffice")
    }
    print ""
}

END {
    print_header()
    for (row = 1; row <= case_count; row++) {
        print_row(cases[row])
    }
}
