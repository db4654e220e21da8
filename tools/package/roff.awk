# What every man page has. A converter, given after this file, prints the body.

# Text as roff shows it unchanged, with each `code span` in bold unless it is `literal`.
function roff(text, literal,    result, i, letter, in_code) {
    for (i = 1; i <= length(text); i++) {
        letter = substr(text, i, 1)
        if (letter == "`" && !literal)
            letter = (in_code = !in_code) ? "\\fB" : "\\fR"
        else if (letter in ESCAPES)
            letter = ESCAPES[letter]
        result = result letter
    }
    return "\\&" result
}

# Goes over to "text", "code", "item" or nothing. Each item is a paragraph of its own.
function enter(kind) {
    if (kind == mode && kind != "item")
        return
    if (mode == "code")
        print ".EE\n.RE"
    if (kind == "text" || kind == "code")
        print ".PP"
    if (kind == "code")
        print ".RS 2\n.EX"
    mode = kind
}

function heading(macro, title) {
    enter("")
    print macro " " roff(title)
}

function item(tag, text) {
    enter("item")
    print ".TP\n" tag
    print roff(text)
}

BEGIN {
    ESCAPES["\\"] = "\\e"
    ESCAPES["-"] = "\\-"
    ESCAPES["'"] = "\\(aq"
    ESCAPES["^"] = "\\(ha"
    ESCAPES["~"] = "\\(ti"
    print ".\\\" -*- coding: UTF-8 -*-"
    print ".TH " toupper(name) " " section " \"\" \"" release "\" \"The suffice manual\""
    print ".nh\n.ad l\n.SH NAME\n" name " \\- " summary
}

END {
    heading(".SH", "SEE ALSO")
    print roff(see_also)
}
