#!/usr/bin/env bash
# installed.sh PREFIX/bin/suffice: uses an installation, and nothing of the build that made it.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/../cli/lib.sh"

HERE=$(realpath "$(dirname "$0")")
PREFIX=${SUFFICE%/bin/suffice}
EXAMPLES=$PREFIX/share/doc/suffice/docs/examples
LIB=$(dirname "$(find "$PREFIX" -name libsuffice_query.a)")
STRICT=(-Wall -Wextra -Wpedantic -Werror)
export PKG_CONFIG_PATH=$LIB/pkgconfig LC_ALL=C
PATTERN=GATTACAGGCATCGTTAGCA

write_genome() {
    { genome 2 500 && printf '>planted\nCC%sCC\n' $PATTERN; } >genome.fa
}

# needs FILE: the shared libraries that it names.
needs() {
    readelf --dynamic "$1" | sed -nE 's/.*NEEDED.*\[(.*)\]/\1/p'
}

# symbols NM_ARGUMENT...: their names.
symbols() {
    nm --portability "$@" | awk 'NF > 1 { print $1 }' | sort -u
}

commands() {
    suffice --help | awk '/^  [a-z-]+  / { print $1 }'
}

test_the_program_indexes_and_searches() {
    write_genome
    gzip genome.fa
    exits 0 suffice build -o index genome.fa.gz
    prints "planted 2 22 $PATTERN 0 +" suffice locate index $PATTERN
    exits 0 "$PREFIX/bin/suffice-sbatch" --help
    same "$(needs "$SUFFICE" | grep -E 'suffice|mpi')" ""
}

# run_examples SUFFIX NEEDED
run_examples() {
    rm -rf index
    prints 'planted 2 22 +' "./search$1" genome.fa index $PATTERN
    refuses 1 'search: absent.fa' "./search$1" absent.fa other $PATTERN
    prints '5 0 a,3 1 ana,1 3 anana,0 0 banana,4 0 na,2 2 nana' "./arrays$1" banana
    same "$(needs "search$1" | grep suffice | xargs)" "$2"
}

test_examples_with_cmake() {
    write_genome
    exits 0 cmake -S "$EXAMPLES" -B . -DCMAKE_PREFIX_PATH="$PREFIX" -DCMAKE_C_FLAGS="${STRICT[*]}"
    exits 0 cmake --build . --parallel
    run_examples "" "libsuffice_build.so.0 libsuffice_query.so.0"
    run_examples -static ""
}

# link_both COMPILER SOURCE PACKAGE: makes NAME with the shared libraries, and NAME-static.
link_both() {
    local name shared static
    name=$(basename "${2%.*}")
    read -ra shared < <(pkg-config --cflags --libs "$3")
    read -ra static < <(pkg-config --cflags --libs --static "$3" | sed -E 's/-l(suffice_\w+)/-l:lib\1.a/g')
    "$1" "${STRICT[@]}" -o "$name" "$2" "${shared[@]}" -Wl,-rpath,"$LIB"
    "$1" "${STRICT[@]}" -o "$name-static" "$2" "${static[@]}"
}

test_examples_with_pkg_config() {
    write_genome
    link_both cc "$EXAMPLES/search.c" suffice
    link_both cc "$EXAMPLES/arrays.c" suffice-build
    run_examples "" "libsuffice_build.so.0 libsuffice_query.so.0"
    run_examples -static ""
}

test_the_query_library_stands_alone() {
    write_genome
    exits 0 suffice build -o index genome.fa
    link_both c++ "$HERE/count.cpp" suffice-query
    prints 1 ./count index $PATTERN
    prints 1 ./count-static index $PATTERN
    same "$(ldd count count-static | grep -E 'suffice_build|divsufsort|libmpi')" ""
}

test_each_header_compiles_alone_as_c_and_cpp() {
    cc "${STRICT[@]}" -std=c99 -fsyntax-only -I"$PREFIX/include" -x c "$PREFIX"/include/suffice/*.h
    c++ "${STRICT[@]}" -std=c++11 -fsyntax-only -I"$PREFIX/include" -x c++ "$PREFIX"/include/suffice/*.h
}

test_shared_libraries_export_just_the_headers() {
    local name declared
    for name in build query; do
        declared=$(cat "$HERE"/../../{io,"$name"}/include/suffice/*.h | cc -fpreprocessed -E -P -w - |
            grep -oE '\bsfx_\w+\(' | tr -d '(' | sort -u)
        same "$(symbols --dynamic --defined-only "$LIB/libsuffice_$name.so")" "$declared"
    done
}

# clang adds this lock for OpenMP reductions. No C name can clash with it.
OPENMP_LOCK='\.gomp_critical_user_\.reduction\.var'

test_archives_define_only_our_names() {
    symbols --extern-only --defined-only "$LIB"/libsuffice_*.a >names
    grep -qx sfx_build names || fail "no names"
    same "$(grep -vE "^(sfx_|$OPENMP_LOCK$)" names)" ""
}

test_libraries_never_print_exit_or_change_the_process() {
    local banned='std(out|err)|(__)?v?[fd]?printf(_chk)?|f?puts|f?putc|putchar|perror|v?(err|warn)x?|error'
    banned+='|syslog|_?exit|_Exit|quick_exit|atexit|abort|__assert_fail|raise|kill|signal|sigaction'
    banned+='|f?chdir|umask|(set|put|unset)env|setlocale|setrlimit|mallopt|omp_set_(num|dyn|max|nest|sched).*'
    banned+='|s?rand(om)?|strtok|strerror|localtime|gmtime|fork|system|popen'
    symbols --undefined-only "$LIB"/libsuffice_*.a >names
    grep -qx mmap names || fail "no names"
    same "$(grep -xE "$banned" names)" ""
}

test_libraries_have_no_writable_data() {
    nm --format=sysv --defined-only "$LIB"/libsuffice_*.a | tr -d ' ' | grep -E '\|(OBJECT|TLS)\|' >data
    same "$(grep -vE "\|\.(rodata|data\.rel\.ro)[^|]*$|^$OPENMP_LOCK\|" data)" ""
}

test_man_pages_hold_every_command_and_option() {
    local command option man=$PREFIX/share/man
    for command in $(commands); do
        tr -d '\134' <"$man/man1/suffice-$command.1" >page
        for option in $(suffice help "$command" | sed -nE 's/^ +(-., )?(--[a-z-]+).*/\2/p'); do
            grep -qE -- "^&fB(-., )?$option" page || fail "no $option in the page of $command"
        done
    done
    exits 0 groff -k -man -ww -Tutf8 -P-cbou -I "$man" "$man"/man?/*
    said_nothing
    grep -q 'frame_shift' "$OUT" || fail "no page on the format"
}

# completes EXPECTED WORD...
completes() {
    COMP_WORDS=("$SUFFICE" "${@:2}")
    COMP_CWORD=$(($# - 1))
    _suffice "$SUFFICE" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}" || true
    same "${COMPREPLY[*]}" "$1"
}

test_completion() {
    # shellcheck source=tools/package/completion.bash
    source "$PREFIX/share/bash-completion/completions/suffice"
    completes "$(commands | xargs) --help --version" ""
    completes locate help loc
    completes "--max-hits" locate index --max
    completes "--degenerate" count --at-end --deg
    completes "sa segments" export index s
    completes "" export index -o s
}

run_tests
