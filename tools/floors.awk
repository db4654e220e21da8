# Fails on an include that goes upward or sideways. Run it on the C files, from the project's root.
#
# A row is a folder, and then what it holds from the ground floor up. Entries joined by commas share
# a floor, and may not include each other. A folder without a row has no floors inside.
BEGIN {
    floors(". io build,query tools")
    floors("io include base format,sequence patterns,text")
    floors("build include tuning settings state sort rows writers sampled,whole,verify run,buffer pipeline")
    floors("build/sort words,workspace tape tuples dc3")
    floors("build/rows fingerprints,rows heads induction,neighbours stream")
    floors("build/writers format shards native,aligner bwa,bowtie2 formats")
    floors("build/sampled sample buckets ranking make_rows sizes path")
    floors("query include matching indexed,index_free")
    floors("query/indexed index regions,mem,tree inexact search amplicon,survey mappability")
    floors("query/index_free stream scan,automaton,palindrome,rotation")
    floors("tools cli,bench mpi")
    floors("tools/cli command console options,output input,plot queries patterns commands main")
}

function floors(row,    words, count, floor, entries, i) {
    count = split(row, words, " ")
    has_floors[words[1]]
    for (floor = 2; floor <= count; floor++)
        for (i = split(words[floor], entries, ","); i > 0; i--)
            floor_of[words[1], entries[i]] = floor
}

function complain(problem) {
    print FILENAME ":" FNR ": " problem
    failed = 1
}

# Compares two paths in the folder where they part.
function compare(ours, theirs,    a, b, depth, folder) {
    sub(/\.[ch]$/, "", ours)
    sub(/\.h$/, "", theirs)
    split(ours, a, "/")
    split(theirs, b, "/")
    folder = "."
    for (depth = 1; depth in a && a[depth] == b[depth]; depth++)
        folder = depth == 1 ? a[1] : folder "/" a[depth]
    if (!(folder in has_floors) || !(depth in a) || !(depth in b))
        return
    if (!((folder, a[depth]) in floor_of) || !((folder, b[depth]) in floor_of))
        complain("give " a[depth] " and " b[depth] " their floors in " folder "/, in tools/floors.awk")
    else if (floor_of[folder, b[depth]] >= floor_of[folder, a[depth]])
        complain("in " folder "/, " a[depth] " must not include " b[depth])
}

/^ *# *include *"/ {
    split($0, quoted, "\"")
    if (quoted[2] ~ /(^|\/)\.\.\//)
        complain("name an include from the project's root")
    else if (quoted[2] ~ /^(io|build|query)\//)
        compare(FILENAME, quoted[2])
    else if (quoted[2] ~ /^(cli|mpi|bench)\//)
        compare(FILENAME, "tools/" quoted[2])
}

END { exit failed }
