#!/usr/bin/env bash
# Sequence files as databases and people really give them, in build, scan and mem.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# Its runs are many and short, and io_reader looks for leaks on the same forms.
export ASAN_OPTIONS=detect_leaks=0

GOLDEN=$(realpath "$(dirname "$0")/../golden/v1")
G=TTGACCGATTACAGGCATCGGAATTCAAGCTGAGTCCTAGGATCCATGCA
REVERSE=GATGCCTGTAATC

# finds TEXT ROWS [OPTION...]: both an index of TEXT and a scan of it give these rows for REVERSE.
# The messages of the scan are left in ERR, and must be those of the build.
finds() {
    index_of "$1" "${@:3}"
    sed 's/^\[[^]]*\] //' "$ERR" >built
    prints "$2" suffice locate index $REVERSE
    prints "$2" suffice scan -q input $REVERSE "${@:3}"
    same "$(sed 's/^\[[^]]*\] //' "$ERR")" "$(cat built)"
}

# repeated TEXT TIMES
repeated() {
    awk -v text="$1" -v times="$2" 'BEGIN { while (times-- > 0) printf "%s", text }'
}

test_dna_masked_with_x() {
    finds '>x xxGATTACA\nxxGATTACAGGCATC\n' "x 2 15 $REVERSE 0 -"
    said_nothing
    finds '>x\nxxGATTACAGGCATC\n' "x 2 15 $REVERSE 0 -" --alphabet dna
    finds ">x\n$(repeated X 120000)GATTACAGGCATC\n" "x 120000 120013 $REVERSE 0 -"
    prints 'XXGA' suffice extract index x:119999-120002 --bare
    index_of '>p\nMXXKVLLA\n'
    same "$(fact alphabet)" protein
}

test_words_in_place_of_letters() {
    local text
    for text in '>a\nGATTACAGGCATC\n>b\nSequence unavailable\n' '>b\nSequence unavailable\n>a\nGATTACAGGCATC\n' \
        '>a\r\nGATTACAGGCATC\r\n>b\r\nNo UTR is annotated for this transcript\r\n'; do
        finds "$text" "a 0 13 $REVERSE 0 -"
        said "input:[24]: '.*' is words.* record b"
        same "$(suffice records index | sort | xargs)" 'a 13 input b 0 input'
    done
    finds '>a Escherichia coli\nstrain K-12, complete genome\nGATTACAGGCATC\n' "a 0 13 $REVERSE 0 -"
    said "input:2: 'strain K-12, complete genome' is words"
    finds ">a\n$G\nend of file\n" "a 6 19 $REVERSE 0 -"
    said "input:3: 'e' in the record a is no nucleotide code"
}

# holds TEXT ALPHABET RECORDS [OPTION...]: the index has these names and lengths. The messages of
# the build are left in ERR.
holds() {
    index_of "$1" "${@:4}"
    same "$(fact alphabet) $(suffice records index | cut -f 1,2 | xargs)" "$2 $3"
}

test_words_in_a_short_record() {
    local word
    holds '>a\nGATTACAGGCATCGATTACAGGCATC\nend of file\nGATTACA' dna 'a 42'
    said "input:3: 'e' in the record a"
    for word in 'some note here' 'END OF FILE' end; do
        finds ">a\nGATTACAGGCATC\n$word" "a 0 13 $REVERSE 0 -"
        said 'input:3: .* no nucleotide code'
    done
    for word in cds mRNA DNA RNA 'human cds.'; do
        holds ">c complete\n$word\nTTGACCGGGGGGGGGTTTAAA" dna 'c 21'
        said "input:2: '$word' is words"
    done
    holds ">a\n$G\n[success]\n" dna 'a 50'
    said_nothing
}

test_peptides_are_not_taken_for_words_or_dna() {
    local alphabet
    for alphabet in auto protein; do
        holds '>p\nmkvllaefpq\nGAGAGSGAGAGSGAGAGAGAGAGAGAGAGAGA' protein 'p 42' --alphabet $alphabet
        holds '>p\nGAGAGAGAGA GAGAMKVLLA EFPQW' protein 'p 25' --alphabet $alphabet
        holds '>p1\nCAXXC' protein 'p1 5' --alphabet $alphabet
    done
    holds '>p1\nGAGAGAGAGAGA\n>p2\nmkvll aefpqw' protein 'p1 12 p2 11' --alphabet protein
    holds '>p1\nGAGAGAGAGAGA\n>p2\nmkvll aefpqw' dna 'p1 12 p2 11'
    said 'input:3: the record p2 looks like protein'
    holds '>p\nmkvll\nGATTACAGGCATC\n>q\nSequence unavailable' protein 'p 18 q 0' --alphabet protein
}

test_descriptions_of_one_word_in_pir() {
    holds '>P1;C\nBradykinin\nRPPGFSPFR*' protein 'C 9'
    holds '>P1;B\nA kinin, short\nRPPGF*\n>P1;C\nBRADYKININ\nRPPGFSPFR*' protein 'B 5 C 9'
    holds '>P1;C\nBRADYKININ\nRPPGFSPFR*' protein 'P1;C 20'
    said 'input:2: .*as in FASTA.*as in PIR'
    holds '>F1;clone3\nGATTACA\nGATTACAGGCATC' dna 'F1;clone3 20'
    said_nothing
}

test_entries_that_were_edited() {
    local letters='ORIGIN\n        1 gattacaggc atc\n//\n'
    holds "LOCUS       a 13 bp\nCOMMENT     an\nORIGIN of replication\nVERSION 2.1\n$letters" dna 'a 13'
    said_nothing
    holds "LOCUS       a 73 bp\n$letters" dna 'a 13'
    said 'input:1: the entry a states 73 letters, but has 13'
    holds 'ID   a; SV 1; linear; 73 BP.\nSQ   Sequence 73 BP;\n     gattacaggc atc 13\n//\n' dna 'a.1 13'
    said 'states 73 letters'
}

test_dna_and_protein_together() {
    local far
    far=">far\n$(repeated AACC 40000)\n"
    finds ">g\n$G\n>p\nMKVLLAEFPQW\n" "g 6 19 $REVERSE 0 -"
    said 'input:3: the record p looks like protein \(1 such record in all\)'
    finds ">p\nMKVLLAEFPQW\n>g\n$G\n" "g 6 19 $REVERSE 0 -"
    said 'input:1: the record p looks like protein'
    finds ">g\n$G\n$far>p\nMKVLLAEFPQW\n>q\nMEEFLLIP\n" "g 6 19 $REVERSE 0 -" --alphabet dna
    said 'input:5: the record p looks like protein \(2 such records in all\)'
    index_of ">p\n$(repeated MKVLLAEFPQW 20000)\n>g\n$G\n"
    said 'input:3: the record g looks like DNA \(1 such'
    index_of ">g\n$G\n"
    printf '>p\nMKVLLAEFPQW\n' >query
    exits 0 suffice mem index query
    said 'query:1: the record p looks like protein'
}

test_proteins_with_a_stop_sign() {
    index_of '>p1\nMEFPQWSKL*\n'
    prints 'SKL 1' suffice count index --at-end SKL
    prints 'p1 1' suffice count index -f input
    said_nothing
    prints 'p1 0 9 p1 0 +' suffice scan -q input -f input --at-end
    prints 'MEFPQWSKL*' suffice extract index p1 --bare
}

test_separators_of_grep() {
    finds '@a\nGATTACAGGCATC\n+\nIIIIIIIIIIIII\n--\n@b\nAC\n+\nII\n' "a 0 13 $REVERSE 0 -"
    said_nothing
    finds '>a\nGATTACAGGCATC\n--\n>b\nAC\n' "a 0 13 $REVERSE 0 -"
    said 'input:3: the gap .*grep -A1'
}

test_pir() {
    finds '>DL;GENE\nA gene that has a name\nGATTACAGG CATC*\nC;Species: none\n>DL;TWO\nsecond\nGGCCGGCCAA*\n' \
        "GENE 0 13 $REVERSE 0 -"
    prints 'GENE 13 input,TWO 10 input' suffice records index
    finds '>DL;GENE\nGATTACAGGCATC\n' "DL;GENE 0 13 $REVERSE 0 -"
}

test_alignments() {
    finds '>a\n..GAT--TACA-GGCATC..\n' ''
    said "input:2: the gap '.', as in an alignment.*--drop-gaps"
    finds '>a\n..GAT--TACA-GG~\nCATC..\n' "a 0 13 $REVERSE 0 -" --drop-gaps
    said_nothing
    exits 0 suffice mem index input -l 13 --drop-gaps
    same "$(xargs <"$OUT")" '> a 1 1 13'
    refuses 2 'drops no gaps' suffice build -o other input --raw --drop-gaps
}

test_raw_on_a_compressed_file() {
    echo hello | gzip >packed
    exits 0 suffice build -q --raw -o index packed
    said 'warning: .*compressed'
    same "$(fact letters)" "$(wc -c <packed)"
}

test_files_of_one_name_keep_their_paths() {
    mkdir A B
    printf '>one\nGATTACA\n' >A/contigs.fa
    printf '>two\nTTGATTACA\n>three\nCC\n' >B/contigs.fa
    exits 0 suffice build -q -o index A/contigs.fa B/contigs.fa
    said 'warning: the file name contigs.fa is repeated'
    prints 'name length file,one 7 A/contigs.fa,two 9 B/contigs.fa,three 2 B/contigs.fa' \
        suffice records index --header
    prints 'GATTACA contigs.fa,GATTACA contigs.fa#2' suffice docs index GATTACA --by file
    prints 'GATTACA A/contigs.fa,GATTACA B/contigs.fa' suffice docs index GATTACA --by file --paths
    refuses 2 'goes with --by file' suffice docs index GATTACA --paths
    same "$(fact built_by)" "$(suffice --version | cut -d ' ' -f 2)"
}

test_an_index_of_the_first_release_says_what_it_lacks() {
    cp -r "$GOLDEN" index
    exits 0 suffice records index
    same "$(wc -l <"$OUT")" "$(fact records)"
    said 'stores no paths'
    refuses 1 'no paths stored' suffice docs index ACG --by file --paths
    refuses 1 'no case stored' suffice extract index -f /dev/null --keep-case
    same "$(fact built_by)" unknown
}

test_files_from_a_list() {
    printf '>a\nAC\n' >first.fa
    printf '>b\nGGT\n' >'my second.fa'
    printf '>c\nT\n' >'#third.fa'
    printf '\xef\xbb\xbf# samples\r\n"my second.fa"\r\n\r\n#third.fa' >list
    exits 0 suffice build -q -o index first.fa --files-from list
    same "$(suffice records index | tr '\t\n' '|,')" 'a|2|first.fa,b|3|my second.fa,c|1|#third.fa,'
    exits 0 suffice build -q --force -o index --files-from - <<<first.fa
    prints 'a 2 first.fa' suffice records index
    refuses 1 'stdin:2: there is no file lost.fa' suffice build -o other --files-from - <<<$'first.fa\nlost.fa'
    refuses 1 'first.fa:1: .*list of paths' suffice build -o other --files-from first.fa
    refuses 1 'names no file' suffice build -o other --files-from /dev/null
    refuses 2 'would overwrite' suffice build -o other --files-from list --report '#third.fa'
    refuses 2 'too few' suffice build -o other
}

test_case_comes_back() {
    command -v samtools >/dev/null || return 0
    genome 3 40 | awk 'BEGIN { srand(2) } /^>/ { print; next } {
        from = int(rand() * 80); size = int(rand() * 70)
        if (rand() < 0.2) sub(/A.C/, "NRN")
        print substr($0, 1, from) tolower(substr($0, from + 1, size)) substr($0, from + size + 1) }' >input
    samtools faidx input
    local option regions=(r0 r1:1-1 r1:59-700 r2:2400 r2:61-61)
    for option in --no-verify --skip-masked; do
        exits 0 suffice build -q --force -o index input $option
        suffice extract index "${regions[@]}" --keep-case | cmp - <(samtools faidx input "${regions[@]}")
        suffice extract index "${regions[@]}" --keep-case -i | cmp - <(samtools faidx -i input "${regions[@]}")
    done
    index_of '>p\nmk*Vl-\n'
    prints 'mk*Vl-' suffice extract index p --keep-case --bare
}

test_comments_numbers_and_nameless_headers() {
    finds '# made by hand\n>\nGATTACAGGCATC\n>b\nAA\n> \nCC\n' "1 0 13 $REVERSE 0 -"
    said 'input:2: .*no name'
    prints '1 13 input,b 2 input,3 2 input' suffice records index
    finds '>n\n  1 gattacaggc\n 11 atc\n//\n' "n 0 13 $REVERSE 0 -"
    said_nothing
    finds '>n\nGATTACAGGC 10\nATC 23\n' "n 0 13 $REVERSE 0 -"
    said 'input:3: the number 23 does not fit'
    finds "##gff-version 3\ng\t.\tgene\t7\t19\t.\t+\t.\tID=x\n##FASTA\n>g\n$G\n" "g 6 19 $REVERSE 0 -"
    said_nothing
}

test_other_formats_are_refused_by_name() {
    local example
    for example in 'GFA H\tVN:Z:1.0\nS\t1\tACGT\n' 'GFA S\t1\tACGT\n' 'SAM @HD\tVN:1.6\n' \
        'SAM r\t0\tg\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n' 'xlsx PK\3\4....[Content_Types].xml' \
        'SnapGene \t\x00\x00\x00\x0eSnapGene\x00\x01' \
        'GFF ##gff-version 3\ng\t.\tgene\t7\t19\t.\t+\t.\tID=x\n'; do
        printf '%b' "${example#* }" >input
        refuses 1 "${example%% *}" suffice build -q -o index input
        ! grep -q -- --raw "$ERR" || fail "advises --raw for ${example%% *}"
    done
}

has_biopython() {
    /usr/bin/python3 -c 'import Bio' 2>/dev/null
}

# Makes `clean`, of records with N and soft-masking, and has Biopython write it in other formats.
write_with_biopython() {
    genome 40 30 | awk 'BEGIN { srand(3) } /^>/ { print ">X" substr($0, 3) ".2"; next }
        rand() < 0.1 { gsub(/[AC]/, "N") } { print substr(rand() < 0.3 ? tolower($0) : $0, 1 + int(rand() * 3)) }' >clean
    /usr/bin/python3 - <<'PYTHON'
from Bio import SeqIO
records = list(SeqIO.parse("clean", "fasta"))
for record in records:
    record.annotations["molecule_type"] = "DNA"
for form in ("genbank", "embl", "pir"):
    SeqIO.write(records, form, form)
PYTHON
}

# reads_as FILE FORM: the index of FILE has the records that Biopython reads in it, and the arrays
# of their FASTA.
reads_as() {
    local pack
    /usr/bin/python3 -c 'import sys
from Bio import SeqIO
for record in SeqIO.parse(sys.argv[1], sys.argv[2]):
    print(f">{record.id}\n{record.seq}")' "$1" "$2" >expected
    suffice build -q --force -o plain expected
    for pack in cat gzip xz zstd bzip2; do
        command -v $pack >/dev/null || continue
        $pack <"$1" | suffice build -q --force -m 32M -o index -
        cmp index/shard-00000 plain/shard-00000
    done
    suffice records index | cut -f 1 | suffice extract index -f - --width 100000 "${@:3}" |
        cmp - <(if (($# > 2)); then cat; else sed '/^>/!s/.*/\U&/'; fi <expected)
}

test_flat_files_equal_biopython() {
    has_biopython || return 0
    write_with_biopython
    reads_as genbank genbank
    reads_as embl embl
    reads_as pir pir --keep-case
    head -n 30 genbank >cut_short
    refuses 1 'entry X0.2 is cut short' suffice build -q -o other cut_short
}

test_two_bit_equals_biopython() {
    has_biopython || return 0
    write_with_biopython
    local order
    for order in '<' '>'; do
        /usr/bin/python3 - "$order" <<'PYTHON'
import re, struct, sys
from Bio import SeqIO
def numbers(*values):
    return struct.pack(f"{sys.argv[1]}{len(values)}I", *values)
def blocks(pattern, letters):
    spans = [match.span() for match in re.finditer(pattern, letters)]
    return numbers(len(spans), *(a for a, b in spans), *(b - a for a, b in spans))
def packed(letters):
    digits = letters.upper().translate(str.maketrans("TCAGN", "01230")) + "000"
    return bytes(int(digits[at:at + 4], 4) for at in range(0, len(letters), 4))
records = [(record.id.encode(), str(record.seq)) for record in SeqIO.parse("clean", "fasta")]
start, index, body = 16 + sum(5 + len(name) for name, _ in records), b"", b""
for name, letters in records:
    index += bytes([len(name)]) + name + numbers(start + len(body))
    body += numbers(len(letters)) + blocks("[Nn]+", letters) + blocks("[a-z]+", letters) + numbers(0) + packed(letters)
with open("packed", "wb") as file:
    file.write(numbers(0x1A412743, 0, len(records), 0) + index + body)
PYTHON
        reads_as packed twobit --keep-case
    done
    head -c 5000 packed >cut_short
    refuses 1 '2bit data is damaged' suffice build -q -o other cut_short
}

run_tests
