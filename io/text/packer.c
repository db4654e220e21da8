/* Packs letters into codes, and ends a segment at each record's end or unmatchable letter. */
#include "io/text/packer.h"

#include "io/base/memory.h"
#include "io/text/text.h"

#define BUFFER_SIZE (128 * SFX_KIB)

/* Letters are packed in pieces, for each of which the stream's buffer has room. */
enum { PIECE = 16384 };
_Static_assert(PIECE + SFX_BASES_SLACK + SFX_BITS_SLACK <= SFX_APPENDER_OVERFLOW &&
                   SFX_LONGEST_TRACT / 4 <= PIECE,
               "a piece or a tract fits");

bool sfx_packer_open(sfx_packer *packer, sfx_job *job, const char *folder, sfx_alphabet alphabet,
                     bool skip_masked, uint32_t threads) {
    *packer = (sfx_packer){.job = job, .facts = {.alphabet = alphabet, .skip_masked = skip_masked}};
    packer->vector_level = sfx_machine_vector_level();
    sfx_coding_init(&packer->coding, alphabet, skip_masked);
    bool opened = sfx_writer_open(&packer->writer, job, folder, SFX_FILE_TEXT) &&
                  sfx_spool_open(&packer->ends, job, BUFFER_SIZE) &&
                  sfx_spool_open(&packer->segments, job, BUFFER_SIZE) &&
                  sfx_spool_open(&packer->records, job, BUFFER_SIZE) &&
                  sfx_spool_open(&packer->files, job, SFX_PAGE) &&
                  sfx_names_open(&packer->record_names, job) &&
                  sfx_names_open(&packer->file_names, job) &&
                  sfx_names_open(&packer->file_paths, job) && sfx_gaps_open(&packer->gaps, job) &&
                  sfx_spool_open(&packer->cases.changes, job, BUFFER_SIZE);
    if (opened) {
        sfx_writer_begin(&packer->writer, SFX_TAG_TEXT, 0);
        packer->appender = sfx_appender_open(&packer->writer, threads);
    }
    packer->stream.buffer = packer->appender != NULL ? sfx_appender_buffer(packer->appender) : NULL;
    return packer->appender != NULL;
}

void sfx_packer_close(sfx_packer *packer) {
    sfx_appender_close(packer->appender, 0);
    sfx_writer_close(&packer->writer);
    sfx_spool_close(&packer->ends);
    sfx_spool_close(&packer->segments);
    sfx_spool_close(&packer->records);
    sfx_spool_close(&packer->files);
    sfx_names_close(&packer->record_names);
    sfx_names_close(&packer->file_names);
    sfx_names_close(&packer->file_paths);
    sfx_gaps_close(&packer->gaps);
    sfx_spool_close(&packer->cases.changes);
    packer->appender = NULL;
}

static void drain(sfx_packer *packer) {
    sfx_bit_stream *stream = &packer->stream;
    if (stream->filled >= SFX_APPENDED_AT_ONCE) {
        stream->filled -= SFX_APPENDED_AT_ONCE;
        sfx_appender_send(packer->appender, stream->filled);
        stream->buffer = sfx_appender_buffer(packer->appender);
    }
}

SFX_INLINE bool is_matchable(const sfx_packer *packer, uint8_t letter) {
    return packer->coding.code[letter] != SFX_UNMATCHABLE;
}

/* Packs the matchable letters that `letters` starts with, and returns how many. */
SFX_HOT static size_t pack_one_by_one(sfx_packer *packer, const uint8_t *letters, size_t count) {
    sfx_bit_stream stream = packer->stream;
    uint64_t bits = packer->coding.bits;
    size_t done = 0;
    for (; done < count && is_matchable(packer, letters[done]); done++) {
        sfx_put_bits(&stream, packer->coding.code[letters[done]], bits);
    }
    packer->stream = stream;
    return done;
}

/* The same for DNA. Once the stream is at a byte's end, a kernel takes nearly all of it. */
static size_t pack_dna(sfx_packer *packer, const uint8_t *letters, size_t count) {
    sfx_bit_stream *stream = &packer->stream;
    size_t done =
        pack_one_by_one(packer, letters, sfx_min(count, (8 - stream->pending_bits) / 2 % 4));
    if (stream->pending_bits == 0) {
        size_t bases = sfx_pack_bases(packer->vector_level, letters + done, count - done,
                                      packer->facts.skip_masked, stream->buffer + stream->filled);
        stream->filled += bases / 4;
        done += bases;
    }
    return done + pack_one_by_one(packer, letters + done, count - done);
}

static size_t pack_letters(sfx_packer *packer, const uint8_t *letters, size_t count) {
    switch (packer->coding.alphabet) {
    case SFX_ALPHABET_DNA:
        return pack_dna(packer, letters, count);
    case SFX_ALPHABET_RAW: /* every byte matches, and is its own code */
        memcpy(packer->stream.buffer + packer->stream.filled, letters, count);
        packer->stream.filled += count;
        return count;
    default:
        return pack_one_by_one(packer, letters, count);
    }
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
    sfx_put_bits(&packer->stream, 0, packer->coding.bits);
    drain(packer);
    packer->in_segment = false;
}

static void end_segment(sfx_packer *packer) {
    if (packer->in_segment) {
        sfx_packer_terminate(packer);
    }
}

void sfx_packer_begin_file(sfx_packer *packer, const char *name, const char *path) {
    sfx_spool_put(&packer->files, packer->facts.records);
    sfx_names_add(&packer->file_names, name, strlen(name));
    sfx_names_add(&packer->file_paths, path, strlen(path));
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
    drain(packer);
    return packed;
}

static size_t add_unmatchable(sfx_packer *packer, const uint8_t *letters, size_t count) {
    end_segment(packer);
    size_t run = 0;
    while (run < count && !is_matchable(packer, letters[run])) {
        run += sfx_some_copies(letters + run, count - run);
    }
    sfx_gaps_add(&packer->gaps, letters, run);
    return run;
}

void sfx_packer_add(sfx_packer *packer, const uint8_t *letters, size_t count) {
    if (packer->coding.alphabet != SFX_ALPHABET_RAW) {
        sfx_case_table_add(&packer->cases, packer->facts.letters, letters, count);
    }
    while (count > 0) {
        size_t taken = is_matchable(packer, *letters) ? add_matchable(packer, letters, count)
                                                      : add_unmatchable(packer, letters, count);
        packer->facts.letters += taken;
        letters += taken;
        count -= taken;
    }
}

void sfx_packer_add_tract(sfx_packer *packer, const sfx_tract *tract) {
    sfx_case_table_add_tract(&packer->cases, packer->facts.letters, tract);
    if (tract->codes != NULL) {
        begin_segment(packer);
        sfx_copy_bits(&packer->stream, tract->codes, UINT64_C(2) * tract->letters);
        packer->facts.suffixes += tract->letters;
        drain(packer);
    } else {
        end_segment(packer);
        sfx_gaps_add_copies(&packer->gaps, *tract->bytes, tract->letters);
    }
    packer->facts.letters += tract->letters;
}

static void finish_codes(sfx_packer *packer) {
    static const uint8_t padding[SFX_TEXT_PADDING] = {0};
    end_segment(packer);
    if (packer->stream.pending_bits > 0) {
        sfx_put_bits(&packer->stream, 0, 8 - packer->stream.pending_bits);
    }
    sfx_appender_close(packer->appender, packer->stream.filled);
    packer->appender = NULL;
    sfx_writer_append(&packer->writer, padding, sizeof padding);
}

bool sfx_packer_finish(sfx_packer *packer) {
    sfx_container_writer *writer = &packer->writer;
    finish_codes(packer);
    if (!sfx_names_make_unique(&packer->record_names, "record") ||
        !sfx_names_make_unique(&packer->file_names, "file")) {
        return false;
    }
    sfx_spool_put(&packer->records, packer->facts.letters);
    sfx_spool_put(&packer->files, packer->facts.records);
    sfx_write_ends(writer, &packer->facts, &packer->ends);
    sfx_writer_section_from(writer, SFX_TAG_SEGMENTS, &packer->segments);
    sfx_writer_section_from(writer, SFX_TAG_RECORDS, &packer->records);
    sfx_names_write(&packer->record_names, writer, SFX_TAG_RECORD_NAMES,
                    SFX_TAG_RECORD_NAME_OFFSETS);
    sfx_writer_section_from(writer, SFX_TAG_FILES, &packer->files);
    sfx_names_write(&packer->file_names, writer, SFX_TAG_FILE_NAMES, SFX_TAG_FILE_NAME_OFFSETS);
    sfx_gaps_write(&packer->gaps, writer);
    sfx_names_write(&packer->file_paths, writer, SFX_TAG_FILE_PATHS, SFX_TAG_FILE_PATH_OFFSETS);
    sfx_writer_section_from(writer, SFX_TAG_CASE_CHANGES, &packer->cases.changes);
    sfx_writer_section(writer, SFX_TAG_RELEASE, sfx_version(), strlen(sfx_version()) + 1);
    return sfx_writer_finish(writer, SFX_SYNC_SOON);
}
