# Reads a release's options.tsv twice. For each spelling that the release took for an option, prints
# the command, a word that misuses the spelling, and the complaint, which names the option.
# With -v thin=1, only each option's shortest spelling with two dashes.

function misuse(spelling) {
    if ($4 == "value")
        print $1, spelling, "--" $2 " needs a value"
    else
        print $1, spelling "=x", "--" $2 " takes no value"
}

NR == FNR {
    for (n = 1; n <= length($2); n++)
        names_that_begin[$1, substr($2, 1, n)]++
    letters[$1, $3]
    next
}

{
    for (n = 1; n <= length($2); n++) {
        prefix = substr($2, 1, n)
        if (prefix != $2 && names_that_begin[$1, prefix] > 1)
            continue
        misuse("--" prefix)
        if (thin)
            next
        if ($5 == "--,-" && !(($1, prefix) in letters))
            misuse("-" prefix)
    }
    if ($3 != "." && $4 == "value")
        misuse("-" $3)
}
