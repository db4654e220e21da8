#!/usr/bin/env bash
# manual.sh PROGRAM FOLDER: writes the man pages, from the programs' help and from docs/.
set -euo pipefail
here=$(dirname "$0")
program=$1
folder=$2
release=$("$program" --version)

# page CONVERTER NAME SECTION SUMMARY SEE_ALSO: converts standard input.
page() {
    mkdir -p "$folder/man$3"
    awk -v name="$2" -v section="$3" -v summary="$4" -v see_also="$5" -v release="$release" \
        -f "$here/roff.awk" -f "$here/$1.awk" >"$folder/man$3/$2.$3"
}

rm -rf "$folder"/man[1-8]
others=()
while read -r command summary; do
    "$program" "$command" --help |
        page help "suffice-$command" 1 "$summary" "suffice(1), suffice-commands(7)"
    others+=("suffice-$command(1)")
done < <("$program" --help | grep -E '^  [a-z-]+  ')

bash "$here/../slurm/suffice-sbatch" --help |
    page help suffice-sbatch 1 "submit a build to Slurm" "suffice-build(1), suffice-clusters(7)"
echo ".so man7/suffice-clusters.7" >"$folder/man1/suffice-mpi.1"
others+=("suffice-sbatch(1)")

for file in "$here"/../../docs/*.md; do
    topic=$(basename "$file" .md)
    case $topic in
    install | testing | performance) continue ;; # these are about the source tree
    library) section=3 ;;
    format) section=5 ;;
    *) section=7 ;;
    esac
    title=$(sed -n '1s/^# //p' "$file")
    page markdown "suffice-$topic" "$section" "$title" "suffice(1)" <"$file"
    others+=("suffice-$topic($section)")
done

printf -v see_also '%s, ' "${others[@]}"
"$program" --help |
    page help suffice 1 "index genomes with a suffix array, and search them" "${see_also%, }"
