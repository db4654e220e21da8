# shellcheck shell=bash
# Genomes that try an aligner's index. They are the same with any awk, since checksums of their
# indexes are stored.

# Numbers of bases on and around the sizes of the tools' words, blocks and k-mers.
# shellcheck disable=SC2034 # used by the tests
AWKWARD_SIZES=(1 2 7 8 9 10 11 16 31 32 33 63 64 65 128 190 191 192 193 383 384 385 4095 30011)

# awkward BASES SEED: with an even seed, all the letters are bases. With an odd one, there are also N
# runs, IUPAC codes and records of N alone. Both have lower case, repeats, comments and empty records.
awkward() {
    awk -v bases="$1" -v seed="$2" '
        function below(n) { state = state * 16807 % 2147483647; return int(state / 7) % n }
        function put(letter) { printf "%s%s", letter, ++column % width ? "" : "\n" }
        function header(    kind) {
            if (column % width) print ""
            column = 0
            kind = below(6)
            printf ">r%d%s\n", ++records, kind < 2 ? "" : kind == 2 ? " a comment" : \
                kind == 3 ? "\tafter a tab " : kind == 4 ? "  two  spaces" : " "
        }
        function gap(    n, letter) {
            for (n = 1 + below(3); n > 0; n--) {
                letter = substr("NNNnnRYKMSWBDHVXry", 1 + below(18), 1)
                for (run = 1 + below(below(2) ? 2 : 40); run > 0; run--) put(letter)
            }
        }
        BEGIN {
            state = 1 + 7919 * seed + bases
            width = 50 + below(30)
            header()
            for (at = 0; at < bases; at++) {
                if (below(10 + int(bases / 12)) == 0) {
                    if (seed % 2 && below(2)) gap()
                    for (more = below(3); more > 0; more--) {
                        header()
                        if (seed % 2 && below(2)) gap()
                    }
                }
                if (below(150) == 0) { back = below(2) ? 1 + below(at + 1) : 0; lower = below(2) }
                text[at] = back && back <= at ? text[at - back] : 1 + below(4)
                put(substr(lower ? "acgt" : "ACGT", text[at], 1))
            }
            if (seed % 2 && below(2)) gap()
            if (below(3) == 0) header()
            if (column % width) print ""
        }'
}

# mem2_checksum PREFIX: of all of bwa-mem2's files.
mem2_checksum() {
    cat "$1".{0123,amb,ann,bwt.2bit.64,pac} | sha256sum | cut -c -16
}
