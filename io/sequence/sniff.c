/* Knows files that hold no readable sequence by their first bytes, and has advice for each. */
#include "io/sequence/sniff.h"

#define AT(offset, bytes) offset, sizeof(bytes) - 1, bytes

#define SAM "this looks like SAM; convert it with `samtools fasta`"
#define GFA "this looks like GFA; convert it with `gfatools gfa2fa`"
#define SNAPGENE "this looks like a SnapGene file; export it as GenBank or FASTA"
#define AS_FASTA "save it as FASTA, and use --drop-gaps"
#define AS_TEXT "save a sheet as CSV, and a document as plain text"

enum { FIRST_LINE_SIZE = 64 };

static const struct {
    size_t offset;
    size_t size;
    const char *bytes;
    const char *advice;
} known_files[] = {
    {AT(0, "@HD\tVN:"), SAM},
    {AT(0, "@SQ\tSN:"), SAM},
    {AT(0, "@RG\tID:"), SAM},
    {AT(0, "@PG\tID:"), SAM},
    {AT(0, "H\tVN:Z:"), GFA},
    {AT(0, "##fileformat=VCF"),
     "this looks like VCF, which holds variants; give the genome's FASTA file"},
    {AT(0, "CLUSTAL "), "this looks like a Clustal alignment; " AS_FASTA},
    {AT(0, "# STOCKHOLM"), "this looks like a Stockholm alignment; " AS_FASTA},
    {AT(0, "#NEXUS"), "this looks like a NEXUS alignment; " AS_FASTA},
    {AT(0, "\xd0\xcf\x11\xe0"), "this looks like an Excel (xls) or Word file; " AS_TEXT},
    {AT(0, "\t\0\0\0\x0eSnapGene"), SNAPGENE},
    {AT(0, "\0\0\0\x0eSnapGene"), SNAPGENE}, /* once its tab is passed over */
    {AT(0, "BAM\1"), "this looks like BAM; convert it with `samtools fasta`"},
    {AT(0, "CRAM\2"), "this looks like CRAM; convert it with `samtools fasta`"},
    {AT(0, "CRAM\3"), "this looks like CRAM; convert it with `samtools fasta`"},
    {AT(0, "<"), "this looks like an HTML page; download the file again"},
    {AT(0, "{\\rtf"), "this looks like rich text; save it as plain text"},
    {AT(0, "PK\3\4"), "this looks like a zip archive; unpack it first"},
    {AT(257, "ustar\0"), "this looks like a tar archive; unpack it first"},
    {AT(257, "ustar  \0"), "this looks like a tar archive; unpack it first"},
    {AT(0, "\x04\x22\x4d\x18"), "this looks like LZ4; pipe it in through `lz4 -dc`"},
    {AT(0, "\x1f\x9d"), "this looks like a .Z file; pipe it in through `gzip -dc`"},
    {AT(0, "\xff\xfe\0\0"), "this looks like UTF-32; save it as UTF-8"},
    {AT(0, "\0\0\xfe\xff"), "this looks like UTF-32; save it as UTF-8"},
};

/* Office files are zip archives, whose first members have known names. */
static bool is_office_file(sfx_slice start) {
    static const char *const members[] = {"[Content_Types].xml", "_rels/", "docProps/", "xl/",
                                          "opendocument"};
    bool found = false;
    for (size_t i = 0; !found && i < SFX_COUNT_OF(members); i++) {
        found = sfx_slice_holds(start, members[i]);
    }
    return found && sfx_slice_starts(start, "PK\3\4");
}

/* Whether the first line has a field for each character of `pattern`, with tabs between them. A
 * field with `9` must be a number, and one with `*` may be anything. */
static bool has_fields(sfx_slice start, const char *pattern) {
    sfx_slice line = sfx_slice_take_line(&start);
    for (size_t i = 0; i < line.size && *pattern != '\0'; i++) {
        if (line.bytes[i] == '\t') {
            pattern++;
        } else if (*pattern == '9' && !sfx_is_digit(line.bytes[i])) {
            return false;
        }
    }
    return pattern[0] == '\0' || pattern[1] == '\0';
}

bool sfx_is_gff_line(sfx_slice start) {
    return has_fields(start, "***99****") && !has_fields(start, "*9*99****") &&
           !sfx_slice_starts(start, ">") && !sfx_slice_starts(start, "@");
}

const char *sfx_sniff_known(sfx_slice start) {
    if (is_office_file(start)) {
        return "this looks like an Excel (xlsx) or other office file; " AS_TEXT;
    }
    for (size_t i = 0; i < SFX_COUNT_OF(known_files); i++) {
        size_t offset = known_files[i].offset;
        if (start.size >= offset + known_files[i].size &&
            memcmp(start.bytes + offset, known_files[i].bytes, known_files[i].size) == 0) {
            return known_files[i].advice;
        }
    }
    return sfx_codec_of(start.bytes, start.size) != NULL
               ? "this was compressed twice; decompress it first"
               : NULL;
}

static bool first_line_is_letters(sfx_slice start) {
    sfx_slice line = sfx_slice_take_line(&start);
    bool letters = true;
    for (size_t i = 0; i < sfx_min(line.size, FIRST_LINE_SIZE); i++) {
        letters = letters && sfx_is_alphabetic(line.bytes[i]);
    }
    return letters;
}

const char *sfx_sniff(sfx_slice start) {
    const char *known = sfx_sniff_known(start);
    if (known != NULL) {
        return known;
    }
    if (has_fields(start, "*9*99**9**")) {
        return SAM;
    }
    if (start.size > 2 && start.bytes[1] == '\t' && strchr("HSL", start.bytes[0]) != NULL) {
        return GFA;
    }
    return first_line_is_letters(start)
               ? "sequence without a header; put a line such as `>name` before it"
               : "this is neither FASTA nor FASTQ, nor GenBank, EMBL, GFF3 or 2bit; --raw indexes "
                 "any file as bytes";
}
