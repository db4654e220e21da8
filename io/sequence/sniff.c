#include "io/sequence/sniff.h"

#include "io/sequence/decoder.h"

#define AT(offset, bytes) offset, sizeof(bytes) - 1, bytes

enum { FIRST_LINE_SIZE = 64 };

static const struct {
    size_t offset;
    size_t size;
    const char *bytes;
    const char *advice;
} known_files[] = {
    {AT(0, "LOCUS "), "this looks like GenBank; convert it to FASTA"},
    {AT(0, "ID   "), "this looks like EMBL or UniProt text; convert it to FASTA"},
    {AT(0, "BAM\1"), "this looks like BAM; convert it with `samtools fasta`"},
    {AT(0, "CRAM\2"), "this looks like CRAM; convert it with `samtools fasta`"},
    {AT(0, "CRAM\3"), "this looks like CRAM; convert it with `samtools fasta`"},
    {AT(0, "\x43\x27\x41\x1a"), "this looks like 2bit; convert it with `twoBitToFa`"},
    {AT(0, "\x1a\x41\x27\x43"), "this looks like 2bit; convert it with `twoBitToFa`"},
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
        size_t offset = known_files[i].offset;
        if (size >= offset + known_files[i].size &&
            memcmp(bytes + offset, known_files[i].bytes, known_files[i].size) == 0) {
            return known_files[i].advice;
        }
    }
    return sfx_codec_of(bytes, size) != NULL ? "this was compressed twice; decompress it first"
                                             : NULL;
}

const char *sfx_sniff(const uint8_t *bytes, size_t size) {
    const char *known = sfx_sniff_known(bytes, size);
    if (known != NULL) {
        return known;
    }
    return first_line_is_letters(bytes, sfx_min(size, FIRST_LINE_SIZE))
               ? "sequence without a header; put a line such as `>name` before it"
               : "this is neither FASTA nor FASTQ; --raw indexes any file as bytes";
}
