/* Bowtie 2's table of the row at which each k-mer begins, from a count of the text's k-mers.
 *
 * The last k suffixes are shorter than a k-mer, and lie between the k-mers' rows. They are charged
 * to the next k-mer that occurs. Its entry then points into the overflow, which holds both the row
 * where they begin and the row where it does. */
#include "build/writers/bowtie2/bowtie2.h"
#include "io/base/memory.h"

enum { K = SFX_BOWTIE2_KMER, KMERS = SFX_BOWTIE2_KMERS };

/* A count is in two parts, so that nearly all counting is in a table that fits the cache. */
typedef struct {
    uint8_t low[KMERS];
    uint32_t high[KMERS];
} kmer_counts;

/* The text is stored complemented. Returns its last k-mer, or all its bases if it has fewer. */
SFX_HOT static uint64_t count_kmers(sfx_cursor *text, uint64_t length,
                                    kmer_counts *restrict counts) {
    uint64_t kmer = 0;
    for (uint64_t first = 0; first < length; first += SFX_BASES_PER_WORD) {
        uint64_t word = ~__builtin_bswap64(sfx_cursor_get(text));
        for (uint64_t at = first, end = sfx_min(first + SFX_BASES_PER_WORD, length); at < end;
             at++, word <<= 2) {
            kmer = (kmer << 2 | word >> 62) % KMERS;
            if (at + 1 >= K && ++counts->low[kmer] == 0) {
                counts->high[kmer]++;
            }
        }
    }
    return kmer;
}

static void write_entries(const kmer_counts *counts, const uint64_t *next_kmers, uint64_t word,
                          sfx_out_file *out) {
    uint64_t overflow[2 * K] = {0};
    uint64_t pairs = 0;
    uint64_t row = 0; /* after the last that has a whole k-mer */
    uint64_t short_rows = 0;
    for (uint64_t kmer = 0, next = 0; kmer <= KMERS; kmer++) {
        if (kmer == next) {
            next = UINT64_MAX;
            for (size_t i = 0; i < K; i++) {
                short_rows += next_kmers[i] == kmer;
                next = next_kmers[i] > kmer ? sfx_min(next, next_kmers[i]) : next;
            }
        }
        uint64_t count = kmer == KMERS ? 1 : (uint64_t)counts->high[kmer] << 8 | counts->low[kmer];
        if (count == 0 || short_rows == 0) {
            sfx_out_put(out, row, word);
        } else {
            overflow[2 * pairs] = row;
            overflow[2 * pairs + 1] = row += short_rows;
            sfx_out_put(out, ~pairs++, word);
            short_rows = 0;
        }
        row += count;
    }
    for (size_t i = 0; i < SFX_COUNT_OF(overflow); i++) {
        sfx_out_put(out, overflow[i], word);
    }
}

void sfx_write_kmer_table(sfx_file_source *source, sfx_out_file *out) {
    uint64_t length = source->facts->suffixes - 1;
    kmer_counts *counts = sfx_alloc(out->job, sizeof *counts);
    sfx_cursor text = {0};
    if (counts != NULL && sfx_container_cursor(&source->text, SFX_TAG_TEXT, &text)) {
        uint64_t last = count_kmers(&text, length, counts);
        /* A short suffix sorts after every k-mer that begins with it. */
        uint64_t next_kmers[K];
        for (uint64_t bases = 0; bases < K; bases++) {
            next_kmers[bases] = bases > length
                                    ? UINT64_MAX
                                    : ((last & sfx_bases_mask(bases)) + 1) << 2 * (K - bases);
        }
        write_entries(counts, next_kmers, sfx_bowtie2_word(source->output), out);
    }
    sfx_cursor_close(&text);
    sfx_free(out->job, counts);
}
