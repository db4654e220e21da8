#!/usr/bin/env bash
# Patterns as people type them, and as spreadsheets save them, in every command that takes patterns.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

F=GATTACAGGCATC
R=TGGATCCTAGGAC
BOTH='g 6 19 fwd 0 +,g 33 46 gyrA 0 -'

index_of_g() {
    index_of '>g\nTTGACCGATTACAGGCATCGGAATTCAAGCTGAGTCCTAGGATCCATGCA\n'
}

# hits TEXT ROWS [OPTION...]: a file of patterns gives these rows, from an index and from a scan.
hits() {
    printf '%b' "$1" >sheet
    prints "$2" suffice scan -q input -f sheet "${@:3}"
    prints "$2" suffice locate index -f - "${@:3}" <sheet
    prints "$2" suffice locate index -f sheet "${@:3}"
}

# doubts TEXT MESSAGE
doubts() {
    printf '%b' "$1" >sheet
    exits 1 suffice locate index -f sheet
    said "$2"
}

test_tables() {
    local text
    index_of_g
    for text in "fwd\t$F\ngyrA\t$R\n" "fwd,$F\ngyrA,$R" "fwd $F\ngyrA $R\n" "$F\tfwd\n$R\tgyrA\n" \
        "\xef\xbb\xbfName;Sequence\r\nfwd;$F\r\n;\r\ngyrA;$R\r\n" \
        "Primers of May,,\n,,\nNo.,Name,Sequence (5'-3')\n1,fwd,$F\n,,\n2,gyrA,$R\n" \
        "\"Tm\",\"Sequence\",\"Notes\",\"Primer name\"\n\"55,1\",\"$F\",\"a \"\"good\"\",\none\",\"fwd\"\n60,${R,,},,gyrA\n" \
        "sep=;\n# ordered\nname;seq\rfwd; 5'-$F-3' \rgyrA;TGG ATC CTA GGA C\r" \
        ">fwd\n$F\n--\n>gyrA\n$R\n" "# ordered\n>fwd\n$F\n>gyrA\n$R\n"; do
        hits "$text" "$BOTH"
        said_nothing
    done
    printf 'Name\tSequence\r\nfwd\t%s\r\ngyrA\t%s\r\n' $F $R | iconv -t UTF-16 >sheet
    prints "$BOTH" suffice locate index -f sheet
    head -c -3 sheet >cut_short
    exits 1 suffice locate index -f cut_short
    said 'UTF-16'
    printf 'M13 F,%s\n' $F >sheet
    exits 0 suffice count index -f sheet
    same "$(cat "$OUT")" $'M13 F\t1'
    exits 0 suffice docs index -f sheet
    same "$(cat "$OUT")" $'M13 F\tg'
    same "$(suffice near index -f sheet | cut -f 1)" 'M13 F'
}

test_two_columns_of_sequence() {
    index_of_g
    hits "p\t$F\t$R\n" 'g 6 19 p/1 0 +,g 33 46 p/2 0 -'
    hits "gene,forward,reverse\np,$F,$R\nq,,$R\n" 'g 6 19 p/1 0 +,g 33 46 p/2 0 -,g 33 46 q/2 0 -'
    hits "$F\t$R\n" "g 6 19 $F 0 +,g 33 46 $R 0 -"
    hits "gene,forward,reverse\np,$F,$R\n" 'g 33 46 p 0 -' --columns gene,REVERSE
    hits "p\t$F\t$R\n" "g 6 19 $F 0 +" --columns 0,2
}

test_two_readings_are_both_named() {
    index_of_g
    doubts "a1,b1,$F\na2,b2,$R\n" 'column 1 or in column 2; choose with --columns 1,3 or --columns 2,3'
    hits "a1,b1,$F\n" 'g 6 19 b1 0 +' --columns 2,3
    doubts "GATACA\t$F\nTAGGAT\t$R\n" 'names or sequences; choose with --columns 1,2 or --columns 0,1,2'
    hits "GATACA\t$F\n" 'g 6 19 GATACA 0 +' --columns 1,2
    hits "cat\t$F\n" 'g 6 19 cat 0 +'
    printf 'name,comment\nfwd,lost\n' >sheet
    refuses 1 'no column .*--columns' suffice count index -f sheet --pattern-format table
    refuses 1 'no such columns' suffice count index -f sheet --columns name,primer
    refuses 2 'NAME,SEQUENCE' suffice count index -f sheet --columns 2
    refuses 2 'given by -f' suffice count index ACG --columns 1,2
    hits "GATTAC\tAGGCATC\n" "g 6 19 $F 0 +" --pattern-format lines
}

test_oligos_as_they_are_ordered() {
    local oligo
    index_of_g
    for oligo in 'GAT TAC AGG CAT C' "5'-$F-3'" "5′ – $F – 3′" 'G*A*TTACAGGCA*T*C' 'G^AATTC' \
        "3'-CTACGGACATTAG-5'" GAT-TAC-AGG-CAT-C; do
        same "$(suffice count index "$oligo" | cut -f 2)" 1
        same "$(suffice count index -f - <<<"$oligo" | cut -f 2)" 1
        same "$(suffice count index -f - <<<">o"$'\n'"$oligo" | cut -f 2)" 1
        same "$(suffice scan -q input "$oligo" | wc -l)" 1
    done
    prints 'GATTICAGGCITC 1' suffice count index GATTICAGGCITC --degenerate
    said_nothing
}

test_a_pattern_that_cannot_match_is_named() {
    index_of_g
    prints '/5Phos/ACGT 0' suffice count index /5Phos/ACGT --degenerate
    said "warning: the pattern /5Phos/ACGT cannot match as it is typed: '/'"
    hits "probe\t[FAM]$F\nfwd\t$F\n" 'g 6 19 fwd 0 +'
    said "the pattern probe cannot match as it is typed: '\['"
    index_of '>p\nMKVLLACEEC\n'
    prints 'M[+16]KVLL 0,C-x(2)-C 0' suffice count index 'M[+16]KVLL' 'C-x(2)-C'
    said "M\[\+16\]KVLL cannot match as it is typed: '\['"
    said "C-x\(2\)-C cannot match as it is typed: '-'"
}

test_comments_and_empty_lists() {
    index_of_g
    hits "# mine\n$F\n--\n  # more\n$R\n" "g 6 19 $F 0 +,g 33 46 $R 0 -"
    said_nothing
    hits '' ''
    said 'note: sheet: has no patterns'
    hits '# none\n\n' ''
    said 'has no patterns'
}

test_phrases_that_start_as_headers_do() {
    index_of 'a > b @ c' --raw
    printf '> b\n@ c\n' >sheet
    suffice count index -f sheet >/dev/null 2>"$ERR" || true
    said 'read as FASTA or FASTQ.*--pattern-format lines'
    same "$(suffice count index -f sheet --pattern-format lines)" $'> b\t1\n@ c\t1'
}

# counts TEXT ROWS [OPTION...]: `count` gives these rows, as NAME=COUNT with commas between them.
counts() {
    printf '%b' "$1" >sheet
    exits 0 suffice count index -f sheet "${@:3}"
    same "$(tr '\t' = <"$OUT" | paste -sd ,)" "$2"
}

index_of_peptides() {
    index_of '>p\nMEFPQWSKLSIINFEKLGILGFVFTLNLVPMVATVPEPTIDEKSEQIDNAMEAAGGKR\n'
}

test_a_row_with_a_word_of_headings_is_a_row() {
    index_of_g
    counts "Name,Sequence\nSeq-F,/5Phos/$F\nSeq-R,$R" 'Seq-F=0,Seq-R=1'
    counts "Name,Sequence\nSeq-F,/5Phos/$F\nSeq-R,$R" 'Seq-F=0,Seq-R=1' --columns 1,2
    counts "Seq-F,/5Phos/$F\nSeq-R,$R" 'Seq-F=0,Seq-R=1'
    counts "Name,Sequence,Notes\na,/5Phos/$F,adapter sequence\nb,$R,x" 'a=0,b=1'
    counts "Order ID,7\nPrimer sequences,May\nName,Sequence,GC\na,$F,46" 'a=1'
    counts "Name,Sequence\na,$F\nc,$F (seq)\nName,Sequence\nd,no sequence" 'a=1,c=0,d=0'
    said 'pattern d cannot match'
    counts "Name,Forward,Reverse\na,$F,$R\nName,Forward,Reverse\nb,$F" 'a/1=1,a/2=1,b/1=1'
    index_of_peptides
    counts 'Name,Sequence\nRGD motif,RGD\nER motif,KDEL\nOVA,SIINFEKL' 'RGD motif=0,ER motif=0,OVA=1'
    counts 'RGD motif,RGD\nOVA 1,SIINFEKL' 'RGD motif=0,OVA 1=1'
    counts 'Name,Sequence\nOVA peptide,siinfekl\nFlu peptide,gilgfvftl' 'OVA peptide=1,Flu peptide=1'
    counts 'Peptide,Sequence\nOVA,SIINFEKL' 'OVA=1'
    doubts 'Peptide,Sequence\nMYTAG,SIINFEKL' 'names or sequences'
}

test_placeholders_and_columns_that_are_not_searched() {
    local none
    index_of_g
    for none in - n/a none NA; do
        counts "Name,Forward,Reverse\na,$F,$R\nb,$R,$none\nNA,$R,$none" 'a/1=1,a/2=1,b/1=1,NA/1=1' --degenerate
        said_nothing
    done
    counts "NA\t$F" 'NA=1'
    counts "Name,Sequence\na,$F\nb,NA" 'a=1' --degenerate
    said 'sheet:3: the row has no sequence'
    counts "Name,Sequence,Notes\na,$F,$R" 'a=1'
    said 'sheet:2: the sequence in column 3 is not searched'
    counts "Name,Gene,Sequence\na,ACTB,$F" 'a=1'
    said_nothing
    doubts "Name,Sequence\na,$F\nb,Lane2" "digit '2'.*--columns"
}

test_parts_that_are_joined_get_a_warning() {
    local text
    index_of_g
    for text in "ACTB $F" 'KRAS GAATTC' "cat $F" 'GATTACAG GGATCCAT' 'GAT\tTAC\tAGG\tCAT\tC'; do
        printf '%b\n' "$text" >sheet
        exits 0 suffice count index -f sheet --degenerate
        said 'sheet:1: .*as one pattern.*--columns 1,2'
    done
    counts 'GAT\tTAC\tAGG\tCAT\tC' "$F=1"
    counts "cat $F\ngag $R" 'cat=1,gag=1' --columns 1,2
    counts 'GATTACAGGC ATC\nGA TTA CAG GCA TC\nGATT ACAG GCAT C' "$F=1,$F=1,$F=1"
    said_nothing
    index_of_peptides
    counts 'OVA SIINFEKL' 'OVASIINFEKL=0'
    said 'as one pattern'
    counts 'Name\tSequence\nKR\tGGK' 'KR=1'
}

test_notations_that_are_searched_as_they_stand() {
    index_of_g
    counts "Name,Sequence 3'-5'\na,CTACGGACATTAG" 'a=0'
    said "sheet:1: the heading says 3' to 5'"
    counts 'a,rGrArUrUrArCrA\nb,mG*mA*TTACA' 'a=0,b=0' --degenerate --columns 1,2
    said 'in a, r and m are searched as IUPAC codes'
    said 'in b, r and m'
    counts 'gattrcaggcmtc' 'gattrcaggcmtc=1' --degenerate
    said_nothing
    counts ">d\n$F\n>e\ngaa tti aag" 'd=1,e=1' --degenerate
    counts "LOCUS FORWARD REVERSE\nadk $F $R" 'adk/1=1,adk/2=1'
}

test_comments_after_a_semicolon_or_a_pattern() {
    local text
    index_of_g
    for text in ";$R\nGAT TAC AGG CAT C" "; a\nGAT TAC AGG CAT C" "$F # forward, long"; do
        counts "$text" "$F=1"
        said_nothing
    done
    for text in "a,$F\n;b,$R" ";b\t$R\na\t$F" ";Name;Sequence\n;a;$F" "No;Name;Sequence\n;a;$F"; do
        counts "$text" 'a=1'
        said_nothing
    done
    index_of_peptides
    counts ';SIINFEKL\nGILGF VFTL' 'GILGFVFTL=1'
}

test_a_first_pattern_is_no_heading() {
    index_of_peptides
    counts 'NAME \nSIINFEKL' 'NAME=1,SIINFEKL=1'
    counts 'Peptide sequence\nSIINFEKL' 'SIINFEKL=1'
    index_of '>t\nname of the rose to be quick brown\n' --alphabet letters
    counts 'name of the rose\nto be' 'nameoftherose=1,tobe=1'
    said_nothing
    counts 'quick\tbrown' 'quickbrown=1'
    counts 'name\tpattern\nquick\tbrown' 'quick=1'
}

test_limits_are_refused() {
    index_of_g
    { printf 'fwd,%s' $F && head -c 20000 /dev/zero | tr '\0' ,; } >sheet
    refuses 1 'limit of 16384' suffice count index -f sheet
    { printf 'name,sequence\nfwd,%s\n"' $F && head -c 5000000 /dev/zero | tr '\0' x; } >sheet
    exits 1 suffice count index -f sheet
    said 'sheet:3: .*limit'
}

test_answers_come_line_by_line() {
    local pattern answer
    index_of_g
    coproc suffice count index -f - -t 2
    local process=$COPROC_PID input=${COPROC[1]}
    for pattern in $F GAATTC $R; do
        echo "$pattern" >&"$input"
        read -r -t 20 answer <&"${COPROC[0]}" || fail "no answer to $pattern"
        same "$answer" "$pattern"$'\t1'
    done
    exec {input}>&-
    wait "$process"
}

run_tests
