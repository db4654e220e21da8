# shellcheck shell=bash
# What `freeze` and the two tests of released versions share. It needs SUFFICE, the program to
# run, and SOURCE, the checkout that the program was compiled from.
RELEASED=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
export LC_ALL=C

# Prints command, long name, letter, `value` or `flag`, and the dashes that the name may follow.
option_table() {
    local command dashes
    for command in $("$SUFFICE" --help | awk '/^  [a-z]+  / { print $1 }'); do
        dashes=--
        [[ $("$SUFFICE" "$command" -help=x 2>&1) != *'takes no value'* ]] || dashes=--,-
        "$SUFFICE" "$command" --help | awk -v command="$command" -v dashes="$dashes" -v OFS='\t' '
            /^  (-[A-Za-z],|   ) --/ {
                letter = $1 ~ /,$/ ? substr($1, 2, 1) : "."
                $0 = substr($0, 9)
                kind = $0 ~ /^[^ ]+ [A-Z][A-Z\/:]* / ? "value" : "flag"
                print command, $1, letter, kind, dashes
            }'
    done
}

# export_table FOLDER: prints the soname and the name of each function of its shared libraries.
export_table() {
    local library soname
    for library in "$1"/libsuffice_*.so; do
        soname=$(readelf --dynamic "$library" | sed -n 's/.*soname: \[\(.*\)\]/\1/p')
        nm --dynamic --defined-only "$library" | awk -v soname="$soname" '{ print soname "\t" $3 }'
    done
}

# compile_programs RELEASE LIBRARY_FOLDER OPTION...: into the current folder.
compile_programs() {
    local file
    for file in "$1"/examples/*.c "$1/client.c"; do
        "${CC:-cc}" -std=c11 -D_GNU_SOURCE -Werror -Wno-deprecated-declarations "${@:3}" "$file" \
            -o "$(basename "$file" .c)" -L"$2" -Wl,-rpath,"$2" -lsuffice_build -lsuffice_query
    done
}

# copy_data RELEASE: gives the current folder the files that its transcripts name.
copy_data() {
    cp -R "$1"/inputs/. "$1/indexes" "$RELEASED/../golden" .
}

# replay TRANSCRIPT: runs its commands, which follow "$ " or "+ ", and prints it with their answers:
# the standard output, indented, and then any status but 0.
replay() {
    local line status rows
    while IFS= read -r line; do
        [[ $line == '  '* || $line == 'status '* ]] || printf '%s\n' "$line"
        [[ $line == [$+]' '* ]] || continue
        status=0
        eval "${line:2}" </dev/null >.stdout 2>.stderr || status=$?
        mapfile rows <.stdout
        ((${#rows[@]} == 0)) || printf '  %s' "${rows[@]}"
        ((status == 0)) || echo "status $status"
        ((status == 0)) || { echo "$line" && cat .stderr; } >>.messages
    done <"$1"
}

# matches_transcript TRANSCRIPT: a command after "+ " may print more rows than it did.
matches_transcript() {
    : >.messages
    replay "$1" >.replayed
    awk 'FNR == 1 { command = 0 }
         /^[$+] / { command++; may_grow = /^[+]/ }
         NR == FNR { known[command, $0]; next }
         !(may_grow && /^  /) || (command, $0) in known' "$1" .replayed |
        diff --text --unified=2 --show-function-line='^[$+] ' "$1" - >&2 && return
    echo "Messages of the commands that failed, some of which are meant to:" >&2
    cat .messages >&2
    return 1
}

# ---- For use in transcripts ----

suffice() {
    "$SUFFICE" "$@"
}

suffice-sbatch() {
    "$SOURCE/tools/slurm/suffice-sbatch" "$@"
}

# Stands for output that is long or binary, or that lacks a final line end.
digest() {
    sha256sum | cut -c 1-16
}

# arrays_of INDEX
arrays_of() {
    local part
    for part in text sa lcp bwt segments; do
        suffice export "$1" $part || return
    done | digest
}

# Prints the path and the value of each scalar in JSON, such as `.phases[].seconds 0.1`, sorted.
json_values() {
    grep -oE '"([^"\\]|\\.)*" *:?|[][{}]|[^][{}", ]+' | awk '
        /:$/ { gsub(/^"|" *:$/, ""); at = path[depth] "." $0; next }
        $0 == "{" || $0 == "[" { path[++depth] = at = at ($0 == "[" ? "[]" : ""); next }
        $0 == "}" || $0 == "]" { at = path[--depth]; next }
        { print at, $0 }' | sort -u
}

# The same with types for values, where those depend on the machine.
json_types() {
    json_values | sed -E 's/ ".*/ string/; s/ -?[0-9].*/ number/; s/ (true|false)$/ boolean/' | uniq
}
