# Turns a page of docs/ into a man page. It goes after roff.awk.

# Links keep their words, and bold words become code spans.
function prose(text,    link) {
    while (match(text, /\[[^][]*\]\([^)]*\)/)) {
        link = substr(text, RSTART + 1, RLENGTH - 1)
        sub(/\]\(.*/, "", link)
        text = substr(text, 1, RSTART - 1) link substr(text, RSTART + RLENGTH)
    }
    gsub(/\*\*/, "`", text)
    return text
}

function split_row(row, cells,    count, i) {
    gsub(/\\\|/, "\001", row)
    count = split(prose(substr(row, 2)), cells, "|") - 1
    for (i = 1; i <= count; i++) {
        gsub(/^ +| +$/, "", cells[i])
        gsub(/\001/, "|", cells[i])
    }
    return count
}

# A row becomes an item. Where a table has more than two columns, each cell gets its column's name.
function table_row(    cells, count, i, text) {
    count = split_row($0, cells)
    for (i = 2; i <= count; i++)
        if (cells[i] != "")
            text = text (text == "" ? "" : "; ") (count > 2 ? columns[i] ": " : "") cells[i]
    item(roff(cells[1]), text)
}

/^```/ {
    fenced = !fenced
    enter(fenced ? "code" : "")
    next
}

fenced {
    print roff($0, 1)
    next
}

/^\|/ {
    if (++rows == 1)
        split_row($0, columns)
    else if (rows > 2)
        table_row()
    next
}

/^$/ {
    rows = 0
    enter("")
    next
}

# A picture.
/^!\[/ { next }

/^#+ / {
    title = prose(substr($0, length($1) + 2))
    heading($1 == "###" ? ".SS" : ".SH", $1 == "#" ? "DESCRIPTION" : title)
    next
}

/^    / && mode != "item" {
    enter("code")
    print roff(substr($0, 5), 1)
    next
}

/^(-|[0-9]+\.) / {
    enter("item")
    print ".IP " ($1 == "-" ? "\\(bu" : $1) " 3"
    print roff(prose(substr($0, length($1) + 2)))
    next
}

{
    if (mode != "item")
        enter("text")
    sub(/^ +/, "")
    print roff(prose($0))
}
