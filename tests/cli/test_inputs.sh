#!/usr/bin/env bash
# Files as users have them: as references, patterns, queries and lists of regions.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

TOOLS=(gzip zstd xz bzip2)
FORMS=(as_windows_saves_it as_big_endian_gzip in_two_members "${TOOLS[@]}")

# The sanitizers start slowly and fill every window, and io_source has each decoder under them.
is_sanitized() {
    [[ ${SUFFICE_SANITIZED:-} == 1 ]]
}
if is_sanitized; then
    TOOLS=(gzip)
    FORMS=(as_big_endian_gzip)
fi

as_windows_saves_it() {
    printf '\xff\xfe'
    sed 's/$/\r/' | iconv -t UTF-16LE
}

as_big_endian_gzip() {
    { printf '\xfe\xff' && tr '\n' '\r' | iconv -t UTF-16BE; } | gzip
}

in_two_members() {
    tee whole | head -c 7 | xz -0
    tail -c +8 whole | xz -0
}

# within BUDGET ARGUMENT...: a build succeeds under that budget, and stays within it.
within() {
    exits 0 env time -f %M -o peak "$SUFFICE" build -q --force -o index -m "$@"
    is_sanitized || (($(<peak) * 1024 <= $(numfmt --from=iec "$1"))) ||
        fail "the peak was $(<peak) KiB"
}

test_every_form_gives_the_clean_result() {
    local form
    index_of '>a\nTTGGATTTTT\n>b\nGATTACA\n'
    mv input clean
    for form in "${FORMS[@]}"; do
        "$form" <clean >input
        exits 0 suffice build -q --force -o other input
        cmp index/text other/text
        printf 'ATCC\nuaca\n' | "$form" >patterns
        prints 'a 2 6 ATCC 0 -,b 3 7 uaca 0 +' suffice locate index -f patterns
        printf 'a:3-4\nb:1-2\n' | "$form" >regions
        prints '>a:3-4,GG,>b:1-2,GA' suffice extract index -f - <regions
    done
    printf 'a:4 b:1\n' | as_big_endian_gzip >pairs
    exits 0 suffice lce index -f pairs
    same "$(awk '{ print $NF }' "$OUT")" 4
    exits 0 suffice mem -q index clean -l 5
    cp "$OUT" matches
    exits 0 suffice mem -q index <(as_windows_saves_it <clean | zstd) -l 5
    [[ -s matches ]] && cmp matches "$OUT"
}

test_a_cut_file_is_refused_by_every_command() {
    local tool
    index_of '>a\nGATTACA\n'
    for tool in "${TOOLS[@]}"; do
        "$tool" <input | head -c -4 >short
        refuses 1 "short:[0-9]+: the $tool data .*cut short" suffice build -q -o other short
    done
    printf 'GATT' | gzip | head -c -4 >short
    refuses 1 'short:1: the gzip data' suffice count index -f short
    refuses 1 'short:1: the gzip data' suffice extract index -f short
    holds index input short
}

test_a_large_window_names_the_budget_that_works() {
    local needed
    genome 1 10 >plain
    xz --lzma2=dict=24MiB,mf=hc3 <plain >smaller.xz
    zstd --long=25 <plain >larger.zst
    refuses 1 'smaller.xz: .*--memory [0-9]+M' suffice build -q -o index -m 32M smaller.xz
    refuses 1 'larger.zst: .*--memory' suffice build -q -o index -m 32M plain smaller.xz larger.zst
    holds larger.zst plain smaller.xz
    needed=$(grep -oP -- '--memory \K[0-9]+M' "$ERR")
    within "$needed" -t 8 plain smaller.xz larger.zst
    same "$(fact letters)" 1800
}

test_a_window_past_the_default_limit_of_zstd() {
    ! is_sanitized || return 0
    genome 1 10 | zstd --long=28 >input
    within 300M input
}

test_limits_are_named() {
    truncate -s 1T huge
    refuses 1 'huge: .*limit of 2\^40' suffice build -q -o index --raw huge
    rm huge
    refuses 1 'stdin:1: .*limit of 1 MiB' suffice build -q -o index - < <(printf '>a ' && yes | tr -d '\n')
    index_of '>a\nGATTACA\n'
    refuses 1 'stdin:1: the line is longer' suffice extract index -f - < <(yes | tr -d '\n')
}

test_refusals_name_the_file() {
    printf '>d\nACGT\n>p\nMKVLLAEEFF\n' >input
    refuses 1 'input:3: this looks like protein' suffice build -q -o index input --alphabet dna
    refuses 1 'stdin: nothing to index' suffice build -q -o index - <<<$'>n\nNNNN'
    holds input
}

test_a_long_line_and_a_long_gap_cost_no_memory() {
    ! is_sanitized || return 0
    within 32M - < <(echo '>a' && head -c 48M /dev/zero | tr '\0' N && echo GATTACA)
    prints 'a 50331648 50331655 GATTACA 0 +' suffice locate index GATTACA
    same "$(fact suffixes)" 8
}

test_right_answers() {
    ! is_sanitized || return 0
    index_of '>e\n>n\nNNNN\n>b\nGATTACA\n>z\n'
    same "$(fact records)" 4
    prints 'b 0 7 GATTACA 0 +' suffice locate index GATTACA
    index_of '>r\nuugauucc\n'
    prints 'r 1 5 TGAT 0 +,r 1 5 ugau 0 +' suffice locate index TGAT ugau
    index_of '>a\nCCAAC\n>b\nGTAGG\n'
    prints 'ACGT 0' suffice count index ACGT
    index_of '>a\nACGNTAC\n'
    prints 'CGATA 0,CGCTA 0,CGGTA 0,CGTTA 0,CGNTA 0,GNT 0' suffice count index CG{A,C,G,T,N}TA GNT
    same "$(grep -c -- --degenerate "$ERR")" 1
    index_of '>a\nTTGAATTCTT\n>b\nTCATCATCAT\n'
    prints 'a 2 8 GAATTC 0 +,b 0 4 TCAT 0 +,b 3 7 TCAT 0 +,b 6 10 TCAT 0 +' \
        suffice locate index GAATTC TCAT
    index_of '>p\nMKV*LLA\n'
    prints 'p 4 7 LLA 0 +' suffice locate index VL LLA
    index_of '>s\nGGGGGGGGGG\n>s:1-9\nAC\n>s\nT\n' input
    prints '>s:1-9,AC,>s#2,T,>s#4,T' suffice extract index s:1-9 's#2' 's#4'
}

run_tests
