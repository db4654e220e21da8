#include "io/sequence/sniff.h"

static const struct {
    const char *start;
    const char *advice;
} known_files[] = {
    {"LOCUS ", "this looks like GenBank; convert it to FASTA"},
    {"ID   ", "this looks like EMBL or UniProt text; convert it to FASTA"},
    {"BAM\1", "this looks like BAM; convert it with `samtools fasta`"},
    {"CRAM\2", "this looks like CRAM; convert it with `samtools fasta`"},
    {"CRAM\3", "this looks like CRAM; convert it with `samtools fasta`"},
    {"\x43\x27\x41\x1a", "this looks like 2bit; convert it with `twoBitToFa`"},
    {"\x1a\x41\x27\x43", "this looks like 2bit; convert it with `twoBitToFa`"},
    {"<", "this looks like an HTML page; download the file again"},
    {"PK\3\4", "this looks like a zip archive; unpack it first"},
    {"\x28\xb5\x2f\xfd", "this looks like zstd; pipe it in through `zstd -dc`"},
    {"\xfd\x37zXZ", "this looks like xz; pipe it in through `xz -dc`"},
    {"BZh", "this looks like bzip2; pipe it in through `bzip2 -dc`"},
    {"\xff\xfe", "this looks like UTF-16; save it as UTF-8"},
    {"\xfe\xff", "this looks like UTF-16; save it as UTF-8"},
};

static bool first_line_is_letters(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size && bytes[i] != '\n' && bytes[i] != '\r'; i++) {
        if ((uint8_t)((bytes[i] | 0x20) - 'a') >= 26) {
            return false;
        }
    }
    return true;
}

const char *sfx_sniff_known(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < SFX_COUNT_OF(known_files); i++) {
        size_t length = strlen(known_files[i].start);
        if (size >= length && memcmp(bytes, known_files[i].start, length) == 0) {
            return known_files[i].advice;
        }
    }
    return NULL;
}

const char *sfx_sniff(const uint8_t *bytes, size_t size) {
    const char *known = sfx_sniff_known(bytes, size);
    if (known != NULL) {
        return known;
    }
    return first_line_is_letters(bytes, size)
               ? "sequence without a header; put a line such as `>name` before it"
               : "this is neither FASTA nor FASTQ; --raw indexes any file as bytes";
}
