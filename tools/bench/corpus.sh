# shellcheck shell=bash
# Lays out the corpus: FASTA files, and two of plain text. Real ones come out of Debian's packages, which are
# unpacked beside them and never installed. Source it.

# shellcheck disable=SC2034 # used by the script that sources this one
CORPUS=(ecoli ecoli-dh1 pfal strains chrx contigs mix pan clones diploid reads satellite polya protein source english)

# unpack_package FOLDER PACKAGE
unpack_package() (
    set -e
    local folder=$1 package=$2
    mkdir -p "$folder"
    cd "$folder" || exit
    rm -rf part ./*.deb
    if ! apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$package" >&2; then
        echo "Cannot download the Debian package $package. Try \`apt-get update\`," \
            "or unpack it into $folder." >&2
        exit 1
    fi
    dpkg-deb --extract ./*.deb part
    mv part/usr usr
    rm -rf part ./*.deb
)

# unpacked DIR PACKAGE: prints the package's folder, once it is there.
unpacked() {
    [[ -d $1/packages/$2/usr ]] || unpack_package "$1/packages/$2" "$2"
    [[ -d $1/packages/$2/usr ]] && echo "$1/packages/$2"
}

# packaged_genomes DIR PACKAGE PATTERN: prints the gzipped files whose paths end in PATTERN.
packaged_genomes() {
    local folder file files
    folder=$(unpacked "$1" "$2")
    mapfile -d '' files < <(find "$folder/usr" -path "*/$3" -print0 | LC_ALL=C sort -z)
    if ((${#files[@]} == 0)); then
        echo "The package $2 has no $3." >&2
        return 1
    fi
    for file in "${files[@]}"; do
        # Drops empty lines, and ends a last line that has no newline.
        gzip -dc "$file" | grep -av '^$'
    done
}

# human_bases DIR FROM COUNT: prints that stretch of chrx, without its N, as one record.
human_bases() {
    lay_out "$1" chrx
    echo ">from-$2"
    head -c "$3" < <(grep -v '^>' "$1/chrx.fa" | tr -d 'N\n' | tail -c +$(($2 + 1))) | fold -w 80
    echo
}

# with_arrays DIR STRETCH ARRAY UNIT...: for each unit, a record of STRETCH human bases and an exact
# tandem array of ARRAY more.
with_arrays() {
    local unit from=0
    for unit in "${@:4}"; do
        human_bases "$1" "$from" "$2"
        head -c "$3" < <(yes "$unit" | tr -d '\n') | fold -w 80
        echo
        from=$((from + $2))
    done
}

# print_input DIR NAME
print_input() {
    local dir=$1 generate=$OUT/bin/suffice-generate part monomer folder
    case $2 in
    ecoli) packaged_genomes "$dir" ragout-examples MG1655-K12.fasta.gz ;;
    ecoli-dh1) packaged_genomes "$dir" ragout-examples DH1.fasta.gz ;;
    strains) packaged_genomes "$dir" ragout-examples 'references/*.fasta.gz' ;;
    pfal) packaged_genomes "$dir" smalt-examples genome_1.fa.gz ;;
    chrx) packaged_genomes "$dir" smalt-examples hs37chrXtrunc.fa.gz ;;
    contigs) packaged_genomes "$dir" smalt-examples data/contigs.fa.gz ;;
    mix)
        for part in chrx contigs pfal strains; do
            print_input "$dir" "$part"
        done
        ;;
    pan) print_input "$dir" ecoli | "$generate" haplotypes 1 40 1000 ;;
    clones) print_input "$dir" ecoli | "$generate" haplotypes 1 16 250000 ;;
    diploid) human_bases "$dir" 0 30000000 | "$generate" haplotypes 1 2 2000 ;;
    reads) human_bases "$dir" 0 20000000 | "$generate" pieces 1 400000 150 ;;
    satellite)
        monomer=$("$generate" random 1 171 | grep -v '^>' | tr -d '\n')
        with_arrays "$dir" 10000000 1000000 A AC CATTC TTAGGG "$monomer"
        ;;
    polya) with_arrays "$dir" 7000000 500000 A AC CATTC TTAGGG ;;
    protein) packaged_genomes "$dir" plast-example tursiops.fa.gz ;;
    source) print_source "$dir" ;;
    english)
        folder=$(unpacked "$dir" dict-gcide)
        gzip -dc "$folder/usr/share/dictd/gcide.dict.dz"
        ;;
    esac
}

# print_source DIR: the first 100 MB of the Linux kernel's C files.
print_source() {
    local folder
    folder=$(unpacked "$1" linux-source-6.1)
    head -c 100000000 < <(tar -xOf "$folder"/usr/src/linux-source-*.tar.xz --wildcards '*.[ch]' 2>/dev/null)
}

is_plain_text() {
    [[ $1 == source || $1 == english ]]
}

# input_of DIR NAME
input_of() {
    is_plain_text "$2" && echo "$1/$2.txt" || echo "$1/$2.fa"
}

# lay_out DIR NAME: makes that file, unless it is there.
lay_out() {
    local file
    file=$(input_of "$1" "$2")
    if [[ ! -f $file ]]; then
        echo "$2: laying it out in $1" >&2
        mkdir -p "$1"
        print_input "$1" "$2" >"$1/$2.part"
        mv "$1/$2.part" "$file"
    fi
}
