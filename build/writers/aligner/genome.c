/* Packs a genome's bases into a spool, and writes an aligner's text from that. */
#include "build/writers/aligner/genome.h"

#include "build/writers/aligner/base_words.h"
#include "io/sequence/bases.h"
#include "io/text/text.h"

#include <inttypes.h>

/* Letters are tested in blocks, and words are moved in batches. */
enum { BLOCK = 64, BATCH = 1024 };

bool sfx_genome_open(sfx_genome *genome, const sfx_making *making) {
    genome->making = making;
    genome->vector_level = sfx_machine_vector_level();
    genome->waiting.buffer = genome->buffer;
    return sfx_spool_open(&genome->packed, making->job, SFX_GENOME_BUFFER) &&
           (!making->warns || sfx_names_open(&genome->names, making->job));
}

void sfx_genome_close(sfx_genome *genome) {
    sfx_spool_close(&genome->packed);
    sfx_names_close(&genome->names);
}

void sfx_genome_begin_record(sfx_genome *genome) {
    const char *name = genome->making->input->name;
    genome->records++;
    if (genome->making->warns) {
        sfx_names_add(&genome->names, name, strlen(name));
    }
}

static void drain(sfx_genome *genome, uint64_t threshold) {
    if (genome->waiting.filled >= threshold) {
        sfx_spool_write(&genome->packed, genome->buffer, genome->waiting.filled);
        genome->waiting.filled = 0;
    }
}

void sfx_genome_add_codes(sfx_genome *genome, const uint8_t *codes, uint64_t count) {
    genome->bases += count;
    sfx_copy_bits(&genome->waiting, codes, 2 * count);
    drain(genome, SFX_WAITING_BYTES);
}

void sfx_genome_add_code(sfx_genome *genome, uint64_t code) {
    genome->bases++;
    sfx_put_bits(&genome->waiting, code, 2);
    drain(genome, SFX_WAITING_BYTES);
}

static void add_bases(sfx_genome *genome, const uint8_t *letters, uint64_t count) {
    uint8_t codes[SFX_WAITING_BYTES + SFX_BASES_SLACK];
    for (uint64_t part; count > 0; letters += part, count -= part) {
        part = sfx_min(count, SFX_LONGEST_TRACT);
        sfx_pack_all_bases(genome->vector_level, letters, part, codes);
        sfx_genome_add_codes(genome, codes, part);
    }
}

/* A fills up the last word. */
static void finish_codes(sfx_genome *genome) {
    for (uint64_t base = genome->bases; base % SFX_BASES_PER_WORD != 0; base++) {
        sfx_put_bits(&genome->waiting, 0, 2);
    }
    drain(genome, 0);
}

SFX_INLINE bool is_base(uint8_t letter, uint8_t also) {
    letter &= 0xdf;
    return (letter == 'A') | (letter == 'C') | (letter == 'G') | (letter == 'T') | (letter == also);
}

/* How many letters at the start are A, C, G, T or `also`. */
SFX_HOT static size_t span_of_bases(const uint8_t *letters, size_t count, uint8_t also) {
    size_t span = 0;
    for (; span + BLOCK <= count; span += BLOCK) {
        uint8_t others = 0;
        for (size_t i = 0; i < BLOCK; i++) {
            others |= !is_base(letters[span + i], also);
        }
        if (others != 0) {
            break;
        }
    }
    while (span < count && is_base(letters[span], also)) {
        span++;
    }
    return span;
}

size_t sfx_genome_take_bases(sfx_genome *genome, const uint8_t *letters, size_t count) {
    const sfx_making *making = genome->making;
    size_t span = span_of_bases(letters, count, genome->has_uracil ? 'U' : 'T');
    if (span < count && is_base(letters[span], 'U')) {
        genome->has_uracil = true;
        span += span_of_bases(letters + span, count - span, 'U');
        if (genome->making->warns) {
            sfx_log(making->job, SFX_LOG_WARNING,
                    "%s:%" PRIu64 ": U is read as T, in the record %.100s and later; the aligner's "
                    "own indexer would not, and would write another index",
                    sfx_making_path(making), making->input->line, making->input->name);
        }
    }
    add_bases(genome, letters, span);
    return span;
}

/* Bases on their way to the text file. */
typedef struct {
    sfx_container_writer *writer;
    uint64_t counts[SFX_BASES];
    uint64_t pending; /* in the highest bits */
    uint64_t pending_count;
    uint64_t filled;
    uint64_t words[BATCH];
} text_stream;

static void flush(text_stream *stream) {
    sfx_writer_append(stream->writer, stream->words, stream->filled * sizeof *stream->words);
    stream->filled = 0;
}

/* Appends 1 to 32 bases, which lie in the highest bits above zeros. */
SFX_INLINE void put_bases(text_stream *stream, uint64_t word, uint64_t count) {
    sfx_count_bases(word, count, stream->counts);
    stream->pending |= word >> 2 * stream->pending_count;
    stream->pending_count += count;
    if (stream->pending_count >= SFX_BASES_PER_WORD) {
        stream->words[stream->filled++] = __builtin_bswap64(stream->pending);
        stream->pending_count -= SFX_BASES_PER_WORD;
        stream->pending =
            stream->pending_count == 0 ? 0 : word << 2 * (count - stream->pending_count);
    }
    if (stream->filled == BATCH) {
        flush(stream);
    }
}

SFX_HOT static void put_genome(text_stream *stream, const sfx_genome *genome, uint32_t way) {
    bool reversed = (way & SFX_REVERSED) != 0;
    uint64_t flip = (way & SFX_COMPLEMENTED) != 0 ? UINT64_MAX : 0;
    uint64_t all = sfx_ceil_div(genome->bases, SFX_BASES_PER_WORD);
    uint64_t batches = sfx_ceil_div(all, BATCH);
    uint64_t words[BATCH];
    for (uint64_t batch = 0; batch < batches && sfx_poll(genome->making->job); batch++) {
        uint64_t first = (reversed ? batches - 1 - batch : batch) * BATCH;
        uint64_t size = sfx_min(BATCH, all - first);
        sfx_spool_read_at(&genome->packed, first * sizeof *words, words, size * sizeof *words);
        for (uint64_t i = 0; i < size; i++) {
            uint64_t at = reversed ? size - 1 - i : i;
            uint64_t count =
                sfx_min(SFX_BASES_PER_WORD, genome->bases - (first + at) * SFX_BASES_PER_WORD);
            uint64_t word = words[at] ^ flip;
            word = reversed ? sfx_reverse_within_bytes(word)
                            : __builtin_bswap64(word) >> (64 - 2 * count);
            put_bases(stream, sfx_raise_bases(word, count), count);
        }
    }
}

/* The terminator is stored as code 0, like the padding after it. */
static void end_text(text_stream *stream, const sfx_text *text) {
    static const uint8_t zeros[SFX_TEXT_PADDING] = {0};
    uint64_t last = __builtin_bswap64(stream->pending);
    flush(stream);
    sfx_writer_append(stream->writer, &last, stream->pending_count / 4 + 1);
    sfx_writer_append(stream->writer, zeros, sizeof zeros);
    sfx_writer_section(stream->writer, SFX_TAG_ENDS, &(uint64_t){text->length - 1},
                       sizeof(uint64_t));
    sfx_writer_begin(stream->writer, SFX_TAG_GUIDE, 0);
    for (uint64_t entry = 0; entry < sfx_guide_entries(text); entry++) {
        sfx_writer_append(stream->writer, zeros, sizeof(uint64_t));
    }
    sfx_writer_section(stream->writer, SFX_TAG_BASE_COUNTS, stream->counts, sizeof stream->counts);
}

static void warn_of_repeated_names(const sfx_genome *genome) {
    sfx_path first;
    uint64_t repeats = genome->making->warns ? sfx_names_count_repeats(&genome->names, &first) : 0;
    if (repeats > 0) {
        sfx_log(genome->making->job, SFX_LOG_WARNING,
                "the record name %.200s is repeated (repeats in all: %" PRIu64
                "); the names are kept, and alignments will not tell such records apart",
                first.text, repeats);
    }
}

bool sfx_genome_write(sfx_genome *genome, const uint32_t *ways, size_t count,
                      sfx_container_writer *writer, sfx_facts *facts) {
    const sfx_making *making = genome->making;
    uint64_t suffixes = count * genome->bases + 1;
    *writer = (sfx_container_writer){0};
    *facts = (sfx_facts){.alphabet = SFX_ALPHABET_DNA,
                         .files = making->inputs->count,
                         .records = genome->records,
                         .segments = 1,
                         .letters = genome->letters,
                         .suffixes = suffixes,
                         .guide_shift = sfx_choose_guide_shift(suffixes, 1)};
    if (genome->bases == 0) {
        return sfx_refuse_empty_text(making, "base");
    }
    if (suffixes > SFX_MAX_SUFFIXES) {
        return sfx_refuse_long_text(making->job, sfx_making_path(making));
    }
    warn_of_repeated_names(genome);
    finish_codes(genome);
    if (!sfx_writer_open(writer, making->job, making->folder, SFX_FILE_TEXT)) {
        return false;
    }
    text_stream stream = {.writer = writer};
    sfx_text text = sfx_text_shape(facts);
    sfx_writer_begin(writer, SFX_TAG_TEXT, 0);
    for (size_t i = 0; i < count; i++) {
        put_genome(&stream, genome, ways[i]);
    }
    end_text(&stream, &text);
    return sfx_ok(making->job);
}
