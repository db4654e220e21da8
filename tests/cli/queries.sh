# shellcheck shell=bash disable=SC2034 # the tests that source this use its variables
# A use of each command that queries an index. They suit an `index` of a `genome` named `input`.
QUERIES=(
    'count index ACGT GATTACA'
    'locate index ACGTAC --mismatches 1 --max-hits 50'
    'locate index --region r1:5-9'
    'docs index ACG'
    'near index GATTACA'
    'amplicon index ACGTA GGATC --circular --sequence'
    'extract index r0 r2:100-900'
    'lce index r0:1 r1:1'
    'mem index input -l 12 -b -s --plot /dev/null'
    'repeats index --min-length 9'
    'common index'
    'kmers index -k 5 --dump --plot /dev/null'
    'tree index TT --links'
    'export index bwt'
    'export index segments'
    'info index'
)

# For ASAN_OPTIONS: a test of many short runs would spend half of its time looking for leaks.
NO_LEAK_CHECK=detect_leaks=0
