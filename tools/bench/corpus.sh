# shellcheck shell=bash
# Lays out the corpus: FASTA files, and one of source code. Real genomes come out of Debian's example packages, which are
# unpacked beside them and never installed. Source it.

# shellcheck disable=SC2034 # used by the script that sources this one
CORPUS=(ecoli ecoli-dh1 pfal strains chrx contigs mix pan source)

# unpack_package FOLDER PACKAGE
unpack_package() (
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

# packaged_genomes DIR PACKAGE PATTERN: prints the gzipped files whose paths end in PATTERN.
packaged_genomes() {
    local folder=$1/packages/$2 file files
    [[ -d $folder/usr ]] || unpack_package "$folder" "$2"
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

# print_input DIR NAME
print_input() {
    local dir=$1 part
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
    source) print_source "$dir" ;;
    pan) print_input "$dir" ecoli | "$OUT/bin/suffice-generate" haplotypes 1 40 1000 ;;
    esac
}

# print_source DIR: the first 100 MB of the Linux kernel's C files.
print_source() {
    local folder=$1/packages/linux-source-6.1
    [[ -d $folder/usr ]] || unpack_package "$folder" linux-source-6.1
    head -c 100000000 < <(tar -xOf "$folder"/usr/src/linux-source-*.tar.xz --wildcards '*.[ch]' 2>/dev/null)
}

# input_of DIR NAME
input_of() {
    [[ $2 == source ]] && echo "$1/$2.txt" || echo "$1/$2.fa"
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
