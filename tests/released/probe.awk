# Turns a release's headers into C that compiles only after headers that are compatible with them.
# Functions and callbacks are declared again, which C allows only with the same type. Structures
# and constants are declared under other names, and compared by the macros of probe.h.

# Removes comments, and what only C++ sees.
function plain(text,    rest) {
    while (match(text, /\/\*/)) {
        rest = substr(text, RSTART + 2)
        text = substr(text, 1, RSTART - 1) substr(rest, index(rest, "*/") + 2)
    }
    gsub(/#ifdef __cplusplus\n[^#]*#endif/, "", text)
    gsub(/\\\n/, "", text)
    return text
}

function macro(line,    words) {
    if (split(line, words, " ") < 3 || words[1] != "#define" || words[2] !~ /^SFX_[A-Z0-9_]+$/)
        return
    if (words[2] == "SFX_API" || words[2] == "SFX_MUST_USE")
        return
    sub(/SFX_/, "RELEASED_SFX_", line)
    print line "\nSAME_VALUE(" words[2] ");"
}

function enumeration(body,    items, count, i) {
    count = split(body, items, ",")
    gsub(/SFX_/, "RELEASED_SFX_", body)
    print "enum {" body "};"
    for (i = 1; i <= count; i++)
        if (match(items[i], /SFX_[A-Z0-9_]+/))
            print "SAME_VALUE(" substr(items[i], RSTART, RLENGTH) ");"
}

function member_name(member) {
    if (match(member, /\(\*[a-z0-9_]+/))
        return substr(member, RSTART + 2, RLENGTH - 2)
    sub(/\[.*/, "", member)
    sub(/.*[ *]/, "", member)
    return member
}

function structure(name, body,    members, count, i) {
    print "struct released_" name " {" body "};"
    count = split(body, members, ";") - 1
    for (i = 1; i <= count; i++)
        print "SAME_MEMBER(" name ", " member_name(members[i]) ", " i ");"
    if (member_name(members[1]) != "size")
        print "SAME_SIZE(" name ");"
}

function declaration(text,    parts, words) {
    gsub(/ +/, " ", text)
    split(text, parts, /[{}]/)
    split(parts[1], words, " ")
    if (text !~ /[{]/) {
        if (words[1] == "typedef" && match(text, /sfx_[a-z0-9_]+[);]/))
            print "TYPE_DECLARED(" substr(text, RSTART, RLENGTH - 1) ");"
        else if (match(text, /sfx_[a-z0-9_]+\(/))
            print "DECLARED(" substr(text, RSTART, RLENGTH - 1) ");"
        print text
    } else if (words[2] == "struct") {
        structure(words[3], parts[2])
    } else {
        enumeration(parts[2])
        if (words[1] == "typedef")
            print "TYPE_DECLARED(" words[3] ");"
    }
}

{ headers = headers $0 "\n" }

END {
    total = split(plain(headers), lines, "\n")
    for (at = 1; at <= total; at++) {
        if (lines[at] ~ /^#/) {
            macro(lines[at])
            continue
        }
        pending = pending " " lines[at]
        if (pending ~ /; *$/ && pending !~ /[{][^}]*$/) {
            declaration(pending)
            pending = ""
        }
    }
}
