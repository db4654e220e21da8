/* Packs the strands of the queries, and lists their runs of matchable letters. */
#include "query/indexed/mem/queries.h"

#include "io/base/machine.h"
#include "io/base/memory.h"

enum { COMPLEMENT = 3 /* turns the code of a base into its partner's, by XOR */ };

/* The letters of one strand, in the order in which it reads. */
typedef struct {
    const sfx_coding *coding;
    const uint8_t *first;
    ptrdiff_t step;
    uint64_t complement;
} strand_reader;

/* Packs the letters from `from` up to `to` or an unmatchable one, and returns where it stopped.
 * The strand begins at `begin`, and nothing past these letters is packed yet. */
SFX_HOT static uint64_t pack_run(strand_reader reader, uint64_t from, uint64_t to, uint8_t *bytes,
                                 uint64_t begin) {
    uint64_t bits = reader.coding->bits;
    uint8_t *out = bytes + (begin + from) * bits / 8;
    uint64_t used = (begin + from) * bits % 8;
    uint64_t word = (uint64_t)*out << SFX_WORD_BITS;
    for (; from < to; from++) {
        uint64_t code = reader.coding->code[reader.first[(ptrdiff_t)from * reader.step]];
        if (code == SFX_UNMATCHABLE) {
            break;
        }
        used += bits;
        word |= (code ^ reader.complement) << (64 - used);
        if (used >= SFX_WORD_BITS) {
            sfx_store64(out, __builtin_bswap64(word));
            out += SFX_WORD_BITS / 8;
            word <<= SFX_WORD_BITS;
            used -= SFX_WORD_BITS;
        }
    }
    sfx_store64(out, __builtin_bswap64(word));
    return from;
}

static void add_strand(sfx_queries *self, sfx_job *job, const sfx_coding *coding,
                       const sfx_string *queries, uint64_t query, sfx_strand which,
                       uint64_t min_length) {
    uint64_t length = queries[query].length;
    if (length < min_length) {
        return;
    }
    sfx_query_strand strand = {query, which, self->length, self->length + length};
    self->length = strand.end;
    sfx_list_add(&self->strands, job, &strand, sizeof strand);

    const uint8_t *letters = (const uint8_t *)queries[query].letters;
    strand_reader reader = which == SFX_STRAND_FORWARD
                               ? (strand_reader){coding, letters, 1, 0}
                               : (strand_reader){coding, letters + length - 1, -1, COMPLEMENT};
    for (uint64_t from = 0, to; from < length && sfx_ok(job); from = to + 1) {
        to = pack_run(reader, from, length, self->bytes, strand.begin);
        if (to - from >= min_length) {
            sfx_range run = {strand.begin + from, strand.begin + to};
            sfx_list_add(&self->runs, job, &run, sizeof run);
        }
    }
}

bool sfx_queries_pack(sfx_queries *self, sfx_job *job, const sfx_index *index,
                      const sfx_string *queries, size_t count, const sfx_mem_options *options) {
    uint64_t letters = 0;
    for (size_t i = 0; i < count; i++) {
        letters += queries[i].length * (options->strand == SFX_STRAND_BOTH ? 2 : 1);
    }
    uint8_t *bytes = sfx_alloc(job, letters * index->text.bits / 8 + SFX_TEXT_PADDING);
    *self = (sfx_queries){.text = {.bytes = bytes,
                                   .bits = index->text.bits,
                                   .head_symbols = index->text.head_symbols},
                          .bytes = bytes};
    for (size_t i = 0; i < count && bytes != NULL && sfx_ok(job); i++) {
        if (options->strand != SFX_STRAND_REVERSE) {
            add_strand(self, job, &index->coding, queries, i, SFX_STRAND_FORWARD,
                       options->min_length);
        }
        if (options->strand != SFX_STRAND_FORWARD) {
            add_strand(self, job, &index->coding, queries, i, SFX_STRAND_REVERSE,
                       options->min_length);
        }
    }
    return sfx_ok(job);
}

void sfx_queries_free(sfx_queries *self, sfx_job *job) {
    sfx_free(job, self->bytes);
    sfx_list_free(&self->strands, job);
    sfx_list_free(&self->runs, job);
}

uint64_t sfx_queries_run_from(const sfx_queries *self, uint64_t at) {
    const sfx_range *runs = self->runs.items;
    uint64_t low = 0;
    for (uint64_t high = self->runs.count; low < high;) {
        uint64_t middle = (low + high) / 2;
        if (runs[middle].end <= at) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}
