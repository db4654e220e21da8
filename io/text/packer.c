#include "io/text/packer.h"

#include "io/base/machine.h"
#include "io/base/memory.h"
#include "io/text/text.h"

#define BUFFER_SIZE (128 * SFX_KIB)

/* Letters are packed in pieces, for each of which the stream's buffer has room. */
enum { PIECE = 16384, BASES_AT_ONCE = 64 };

bool sfx_packer_open(sfx_packer *packer, sfx_job *job, const char *folder, sfx_alphabet alphabet,
                     bool skip_masked) {
    *packer = (sfx_packer){.job = job, .facts = {.alphabet = alphabet, .skip_masked = skip_masked}};
    sfx_coding_init(&packer->coding, alphabet, skip_masked);
    packer->stream.buffer = sfx_alloc(job, BUFFER_SIZE + PIECE + 2 * sizeof(uint64_t));
    bool opened = packer->stream.buffer != NULL &&
                  sfx_writer_open(&packer->writer, job, folder, SFX_FILE_TEXT) &&
                  sfx_spool_open(&packer->ends, job, BUFFER_SIZE) &&
                  sfx_spool_open(&packer->segments, job, BUFFER_SIZE) &&
                  sfx_spool_open(&packer->records, job, BUFFER_SIZE) &&
                  sfx_spool_open(&packer->files, job, SFX_PAGE) &&
                  sfx_names_open(&packer->record_names, job) &&
                  sfx_names_open(&packer->file_names, job) && sfx_gaps_open(&packer->gaps, job);
    if (opened) {
        sfx_writer_begin(&packer->writer, SFX_TAG_TEXT, 0);
    }
    return opened;
}

void sfx_packer_close(sfx_packer *packer) {
    sfx_free(packer->job, packer->stream.buffer);
    sfx_writer_close(&packer->writer);
    sfx_spool_close(&packer->ends);
    sfx_spool_close(&packer->segments);
    sfx_spool_close(&packer->records);
    sfx_spool_close(&packer->files);
    sfx_names_close(&packer->record_names);
    sfx_names_close(&packer->file_names);
    sfx_gaps_close(&packer->gaps);
    packer->stream.buffer = NULL;
}

/* Appends the low `bits` bits of `value`: 1 to 56 of them. */
SFX_INLINE void put_bits(sfx_bit_stream *stream, uint64_t value, uint64_t bits) {
    stream->pending_bits += bits;
    stream->pending |= value << (64 - stream->pending_bits);
    sfx_store64(stream->buffer + stream->filled, __builtin_bswap64(stream->pending));
    stream->filled += stream->pending_bits / 8;
    stream->pending <<= stream->pending_bits & ~UINT64_C(7);
    stream->pending_bits %= 8;
}

static void drain(sfx_packer *packer, uint64_t threshold) {
    if (packer->stream.filled >= threshold) {
        sfx_writer_append(&packer->writer, packer->stream.buffer, packer->stream.filled);
        packer->stream.filled = 0;
    }
}

SFX_INLINE bool all_bases(const uint8_t *letters, uint8_t case_mask) {
    uint8_t others = 0;
    for (size_t i = 0; i < BASES_AT_ONCE; i++) {
        uint8_t letter = letters[i] & case_mask;
        others |= (letter != 'A') & (letter != 'C') & (letter != 'G') & ((letter | 1) != 'U');
    }
    return others == 0;
}

/* Eight bases as 16 bits. Bits 1 to 3 of a base's byte give its code, in either case. */
SFX_INLINE uint64_t pack_eight_bases(const uint8_t *letters) {
    uint64_t word = sfx_load64_big_endian(letters);
    word = ((word >> 1) ^ (word >> 2)) & UINT64_C(0x0303030303030303);
    word = (word | word >> 6) & UINT64_C(0x000f000f000f000f);
    return word * UINT64_C(0x0001001001001000) >> 48;
}

/* Packs the matchable letters that `letters` starts with, and returns how many. */
SFX_HOT static size_t pack_letters(sfx_packer *packer, const uint8_t *letters, size_t count) {
    const sfx_coding *coding = &packer->coding;
    sfx_bit_stream stream = packer->stream;
    uint8_t case_mask = packer->facts.skip_masked ? 0xff : 0xdf;
    size_t done = 0;
    while (coding->alphabet == SFX_ALPHABET_DNA && done + BASES_AT_ONCE <= count &&
           all_bases(letters + done, case_mask)) {
        for (size_t end = done + BASES_AT_ONCE; done < end; done += 16) {
            const uint8_t *bases = letters + done;
            put_bits(&stream, pack_eight_bases(bases) << 16 | pack_eight_bases(bases + 8), 32);
        }
    }
    for (; done < count && coding->code[letters[done]] != SFX_UNMATCHABLE; done++) {
        put_bits(&stream, coding->code[letters[done]], coding->bits);
    }
    packer->stream = stream;
    return done;
}

static void begin_segment(sfx_packer *packer) {
    if (!packer->in_segment) {
        sfx_segment_entry segment = {.record = packer->facts.records - 1,
                                     .start = packer->facts.letters - packer->record_start};
        sfx_spool_write(&packer->segments, &segment, sizeof segment);
        packer->facts.segments++;
        packer->in_segment = true;
    }
}

void sfx_packer_terminate(sfx_packer *packer) {
    begin_segment(packer);
    sfx_spool_put(&packer->ends, packer->facts.suffixes++);
    put_bits(&packer->stream, 0, packer->coding.bits);
    drain(packer, BUFFER_SIZE);
    packer->in_segment = false;
}

static void end_segment(sfx_packer *packer) {
    if (packer->in_segment) {
        sfx_packer_terminate(packer);
    }
}

void sfx_packer_begin_file(sfx_packer *packer, const char *name, uint64_t length) {
    sfx_spool_put(&packer->files, packer->facts.records);
    sfx_names_add(&packer->file_names, name, length);
    packer->facts.files++;
}

void sfx_packer_begin_record(sfx_packer *packer, const char *name, uint64_t length) {
    end_segment(packer);
    packer->record_start = packer->facts.letters;
    sfx_spool_put(&packer->records, packer->record_start);
    sfx_names_add(&packer->record_names, name, length);
    packer->facts.records++;
}

static size_t add_matchable(sfx_packer *packer, const uint8_t *letters, size_t count) {
    begin_segment(packer);
    size_t packed = pack_letters(packer, letters, sfx_min(count, PIECE));
    packer->facts.suffixes += packed;
    drain(packer, BUFFER_SIZE);
    return packed;
}

static size_t add_unmatchable(sfx_packer *packer, const uint8_t *letters, size_t count) {
    end_segment(packer);
    size_t run = 1;
    while (run < count && packer->coding.code[letters[run]] == SFX_UNMATCHABLE) {
        run++;
    }
    sfx_gaps_add(&packer->gaps, letters, run);
    return run;
}

void sfx_packer_add(sfx_packer *packer, const uint8_t *letters, size_t count) {
    while (count > 0) {
        size_t taken = packer->coding.code[*letters] == SFX_UNMATCHABLE
                           ? add_unmatchable(packer, letters, count)
                           : add_matchable(packer, letters, count);
        packer->facts.letters += taken;
        letters += taken;
        count -= taken;
    }
    if (packer->facts.suffixes >= SFX_MAX_SUFFIXES) {
        sfx_record_failure(packer->job, SFX_ERROR_INPUT,
                           "the input is past the limit of 2^40 symbols");
    }
}

static void finish_codes(sfx_packer *packer) {
    static const uint8_t padding[SFX_TEXT_PADDING] = {0};
    end_segment(packer);
    if (packer->stream.pending_bits > 0) {
        put_bits(&packer->stream, 0, 8 - packer->stream.pending_bits);
    }
    drain(packer, 0);
    sfx_writer_append(&packer->writer, padding, sizeof padding);
}

static void write_guide(sfx_packer *packer) {
    sfx_facts *facts = &packer->facts;
    facts->guide_shift = sfx_choose_guide_shift(facts->suffixes, facts->segments);
    sfx_text text = sfx_text_shape(facts);
    sfx_cursor ends;
    if (!sfx_cursor_on_spool(&ends, &packer->ends, 0, BUFFER_SIZE)) {
        return;
    }
    sfx_writer_begin(&packer->writer, SFX_TAG_GUIDE, 0);
    uint64_t segment = 0;
    uint64_t end = sfx_cursor_get(&ends);
    for (uint64_t block = 0; block < sfx_guide_entries(&text); block++) {
        for (; end < block << facts->guide_shift && segment + 1 < facts->segments; segment++) {
            end = sfx_cursor_get(&ends);
        }
        sfx_writer_append(&packer->writer, &segment, sizeof segment);
    }
    sfx_cursor_close(&ends);
}

bool sfx_packer_finish(sfx_packer *packer) {
    sfx_container_writer *writer = &packer->writer;
    finish_codes(packer);
    if (packer->facts.segments == 0) {
        return sfx_fail(packer->job, SFX_ERROR_INPUT,
                        "nothing to index: the input has no matchable letter%s",
                        packer->facts.skip_masked ? " in upper case" : "");
    }
    if (!sfx_names_make_unique(&packer->record_names, "record") ||
        !sfx_names_make_unique(&packer->file_names, NULL)) {
        return false;
    }
    sfx_spool_put(&packer->records, packer->facts.letters);
    sfx_spool_put(&packer->files, packer->facts.records);
    sfx_writer_section_from(writer, SFX_TAG_ENDS, &packer->ends);
    write_guide(packer);
    sfx_writer_section_from(writer, SFX_TAG_SEGMENTS, &packer->segments);
    sfx_writer_section_from(writer, SFX_TAG_RECORDS, &packer->records);
    sfx_names_write(&packer->record_names, writer, SFX_TAG_RECORD_NAMES,
                    SFX_TAG_RECORD_NAME_OFFSETS);
    sfx_writer_section_from(writer, SFX_TAG_FILES, &packer->files);
    sfx_names_write(&packer->file_names, writer, SFX_TAG_FILE_NAMES, SFX_TAG_FILE_NAME_OFFSETS);
    sfx_gaps_write(&packer->gaps, writer);
    if (!sfx_writer_finish(writer)) {
        return false;
    }
    sfx_file_start_sync(&writer->container.file, 0, writer->written);
    return true;
}
