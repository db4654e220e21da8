/* Writes a text file anew with the mirror after its codes, and compares the two halves of one. */
#include "io/text/mirror.h"

#include "io/base/folder.h"
#include "io/base/memory.h"
#include "io/text/bit_stream.h"
#include "io/text/text.h"

#define BUFFER_SIZE (64 * SFX_KIB)

enum { WORD_BASES = SFX_WORD_BITS / 2 };

/* Reads words of a section in either direction. A failed read gives zeros. */
typedef struct {
    const sfx_file *file;
    const sfx_section *section;
    uint8_t *buffer;
    uint64_t begin; /* of the section's bytes in the buffer */
    uint64_t end;
} word_reader;

static bool open_reader(word_reader *self, const sfx_container *text, const char *tag,
                        uint64_t size) {
    *self = (word_reader){.file = &text->file,
                          .section = sfx_container_section(text, tag, size),
                          .buffer = sfx_alloc(text->file.job, BUFFER_SIZE)};
    return sfx_ok(text->file.job);
}

/* The 8 bytes at `offset`, which must lie in the section. */
static const uint8_t *word_at(word_reader *self, uint64_t offset) {
    if (offset < self->begin || offset + 8 > self->end) {
        self->begin = offset < self->begin ? offset + 8 - sfx_min(offset + 8, BUFFER_SIZE) : offset;
        self->end = sfx_min(self->begin + BUFFER_SIZE, self->section->size);
        if (!sfx_poll(self->file->job) ||
            !sfx_file_read_at(self->file, self->section->offset + self->begin, self->buffer,
                              self->end - self->begin)) {
            memset(self->buffer, 0, BUFFER_SIZE);
        }
    }
    return self->buffer + (offset - self->begin);
}

/* A place in a text's codes, and one in its segments' ends. All zeros is a closed one. */
typedef struct {
    word_reader codes;
    word_reader ends;
} text_reader;

static bool open_text(text_reader *self, const sfx_container *text, const sfx_facts *facts) {
    sfx_text shape = sfx_text_shape(facts);
    return open_reader(&self->codes, text, SFX_TAG_TEXT, sfx_text_size(&shape)) &&
           open_reader(&self->ends, text, SFX_TAG_ENDS, 8 * facts->segments);
}

static void close_text(text_reader *self, sfx_job *job) {
    sfx_free(job, self->codes.buffer);
    sfx_free(job, self->ends.buffer);
}

/* 1 to WORD_BASES codes from `position` on, in the lowest bits. */
static uint64_t codes_at(text_reader *self, uint64_t position, uint64_t count) {
    uint64_t word = sfx_load64_big_endian(word_at(&self->codes, position / 4));
    return word << (position % 4 * 2) >> (64 - 2 * count);
}

static uint64_t end_of(text_reader *self, uint64_t segment) {
    return sfx_load64(word_at(&self->ends, 8 * segment));
}

static uint64_t start_of(text_reader *self, uint64_t segment) {
    return segment == 0 ? 0 : end_of(self, segment - 1) + 1;
}

/* Of `count` codes in the lowest bits. */
static uint64_t reverse_complement(uint64_t codes, uint64_t count) {
    const uint64_t nibbles = UINT64_C(0x0f0f0f0f0f0f0f0f);
    const uint64_t pairs = UINT64_C(0x3333333333333333);
    codes = __builtin_bswap64(~codes);
    codes = (codes >> 4 & nibbles) | (codes & nibbles) << 4;
    codes = (codes >> 2 & pairs) | (codes & pairs) << 2;
    return codes >> (64 - 2 * count);
}

/* ---- Checking ---- */

/* The segment from `start` to `end`, and its terminator. */
static bool segment_is_mirrored(text_reader *forward, text_reader *mirror, const sfx_facts *facts,
                                uint64_t start, uint64_t end) {
    uint64_t difference =
        codes_at(forward, end, 1) | codes_at(mirror, sfx_mirror_start(facts, start, 0), 1);
    for (uint64_t at = start; at < end && difference == 0; at += WORD_BASES) {
        uint64_t count = sfx_min(WORD_BASES, end - at);
        difference = reverse_complement(codes_at(forward, at, count), count) ^
                     codes_at(mirror, sfx_mirror_start(facts, at, count), count);
    }
    return difference == 0;
}

static bool halves_agree(text_reader *forward, text_reader *mirror, const sfx_facts *facts) {
    uint64_t start = 0;
    for (uint64_t segment = 0; segment < sfx_forward_segments(facts); segment++) {
        uint64_t end = end_of(forward, segment);
        if (end < start || end >= sfx_forward_length(facts) ||
            end_of(mirror, facts->segments - 1 - segment) != sfx_mirror_start(facts, start, 0) ||
            !segment_is_mirrored(forward, mirror, facts, start, end)) {
            return false;
        }
        start = end + 1;
    }
    return start == sfx_forward_length(facts);
}

bool sfx_check_mirror(const sfx_container *text, const sfx_facts *facts) {
    sfx_job *job = text->file.job;
    text_reader forward = {0};
    text_reader mirror = {0};
    if (open_text(&forward, text, facts) && open_text(&mirror, text, facts) &&
        !halves_agree(&forward, &mirror, facts)) {
        (void)sfx_damaged(job, text->file.path.text,
                          "the reverse strand does not mirror the forward one");
    }
    close_text(&forward, job);
    close_text(&mirror, job);
    return sfx_ok(job);
}

/* ---- Making ---- */

typedef struct {
    const sfx_facts *plain_facts;
    sfx_container plain;
    text_reader reader;
    sfx_container_writer writer;
    sfx_bit_stream stream;
    sfx_spool ends;
} mirroring;

static void put_codes(mirroring *self, uint64_t codes, uint64_t count) {
    sfx_bit_stream *stream = &self->stream;
    sfx_put_bits(stream, codes, 2 * count);
    if (stream->filled >= BUFFER_SIZE / 2) {
        sfx_writer_append(&self->writer, stream->buffer, stream->filled);
        stream->filled = 0;
    }
}

/* Appends the first `size` bytes of a plain section, and compares its checksum. */
static void copy_section(mirroring *self, const sfx_section *section, uint64_t size) {
    sfx_cursor cursor;
    bool opened = sfx_section_cursor(&self->plain, section, BUFFER_SIZE, &cursor);
    const uint8_t *bytes;
    for (uint64_t part; opened && (part = sfx_cursor_borrow(&cursor, size, &bytes)) > 0;) {
        sfx_writer_append(&self->writer, bytes, part);
        size -= part;
    }
    sfx_cursor_close(&cursor);
}

static void put_forward_strand(mirroring *self) {
    uint64_t length = self->plain_facts->suffixes;
    copy_section(self, self->reader.codes.section, length / 4);
    for (uint64_t position = length - length % 4; position < length; position++) {
        put_codes(self, codes_at(&self->reader, position, 1), 1);
    }
    for (uint64_t segment = 0; segment < self->plain_facts->segments; segment++) {
        sfx_spool_put(&self->ends, end_of(&self->reader, segment));
    }
}

static void put_reverse_strand(mirroring *self, const sfx_facts *facts) {
    uint64_t end = self->plain_facts->suffixes - 1;
    for (uint64_t segment = self->plain_facts->segments; segment-- > 0;) {
        uint64_t start = sfx_min(start_of(&self->reader, segment), end);
        for (uint64_t count; end > start; end -= count) {
            count = sfx_min(WORD_BASES, end - start);
            put_codes(self, reverse_complement(codes_at(&self->reader, end - count, count), count),
                      count);
        }
        put_codes(self, 0, 1);
        sfx_spool_put(&self->ends, sfx_mirror_start(facts, start, 0));
        end -= end > 0;
    }
}

static void write_codes(mirroring *self, const sfx_facts *facts) {
    static const uint8_t padding[SFX_TEXT_PADDING] = {0};
    sfx_writer_begin(&self->writer, SFX_TAG_TEXT, 0);
    put_forward_strand(self);
    put_reverse_strand(self, facts);
    if (facts->suffixes % 4 != 0) {
        put_codes(self, 0, 4 - facts->suffixes % 4);
    }
    sfx_writer_append(&self->writer, self->stream.buffer, self->stream.filled);
    sfx_writer_append(&self->writer, padding, sizeof padding);
}

/* The tables of records, names, gaps and case stay as they are. */
static bool write_sections(mirroring *self, sfx_facts *facts) {
    write_codes(self, facts);
    sfx_write_ends(&self->writer, facts, &self->ends);
    for (uint64_t i = 0; i < self->plain.section_count; i++) {
        const sfx_section *section = &self->plain.sections[i];
        if (!sfx_container_has(&self->writer.container, section->tag)) {
            sfx_writer_begin(&self->writer, section->tag, section->flags);
            copy_section(self, section, section->size);
        }
    }
    return sfx_writer_finish(&self->writer, SFX_SYNC_SOON);
}

/* The plain file stays open, and so readable, while the new one takes its name. */
static bool rewrite(const sfx_making *making, const sfx_made_text *plain, sfx_made_text *made) {
    sfx_job *job = making->job;
    mirroring self = {.plain_facts = &plain->facts, .stream.buffer = sfx_alloc(job, BUFFER_SIZE)};
    bool written = sfx_container_open_known(&self.plain, job, making->folder, SFX_FILE_TEXT,
                                            plain->identity) &&
                   open_text(&self.reader, &self.plain, &plain->facts) &&
                   sfx_spool_open(&self.ends, job, BUFFER_SIZE);
    if (written) {
        sfx_folder_remove(self.plain.file.path.text);
        written = sfx_writer_open(&self.writer, job, making->folder, SFX_FILE_TEXT) &&
                  write_sections(&self, &made->facts);
        made->identity = self.writer.container.identity;
    }
    sfx_writer_close(&self.writer);
    sfx_spool_close(&self.ends);
    close_text(&self.reader, job);
    sfx_container_close(&self.plain);
    sfx_free(job, self.stream.buffer);
    return written;
}

bool sfx_mirror_accepts(const sfx_making *making) {
    return making->input->alphabet == SFX_ALPHABET_DNA ||
           sfx_fail(making->job, SFX_ERROR_INPUT,
                    "%s: this looks like %s, and --both-strands takes only DNA",
                    sfx_making_path(making), sfx_alphabet_name(making->input->alphabet));
}

bool sfx_mirror_text(const sfx_making *making, sfx_made_text *made) {
    const sfx_made_text plain = *made;
    if (plain.facts.suffixes > SFX_MAX_SUFFIXES / 2) {
        return sfx_refuse_long_text(making->job, sfx_making_path(making));
    }
    made->facts.both_strands = 1;
    made->facts.suffixes *= 2;
    made->facts.segments *= 2;
    sfx_container text = {0};
    bool right = rewrite(making, &plain, made) &&
                 sfx_container_open_known(&text, making->job, making->folder, SFX_FILE_TEXT,
                                          made->identity) &&
                 sfx_check_mirror(&text, &made->facts);
    sfx_container_close(&text);
    return right;
}
