# Turns what --help prints into a man page. It goes after roff.awk.

function describe() {
    if (!described++)
        heading(".SH", "DESCRIPTION")
}

/^$/ {
    enter("")
    in_example = 0
    next
}

/^[Uu]sage: / {
    heading(".SH", "SYNOPSIS")
    print roff(substr($0, 8))
    next
}

/^[A-Z].*:$/ && mode == "" {
    in_example = /^Example/
    heading(".SH", toupper(substr($0, 1, length($0) - 1)))
    next
}

in_example {
    enter("code")
    print roff(substr($0, 3), 1)
    next
}

# An option with its value, or a command, and then what it does.
match($0, /^ +(-[a-zA-Z], )?--[a-z-]+( [A-Z][A-Z\/]*)?(, --[a-z-]+ [A-Z]+)*( +|$)/) ||
match($0, /^  [a-z-]+  +/) {
    tag = substr($0, 1, RLENGTH)
    text = substr($0, RLENGTH + 1)
    gsub(/^ +| +$/, "", tag)
    item(roff("`" tag "`"), text)
    next
}

/^ / {
    sub(/^ +/, "")
    print roff($0)
    next
}

{
    describe()
    enter("text")
    print roff($0)
}
