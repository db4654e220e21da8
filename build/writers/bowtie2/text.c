/* Makes either of Bowtie 2's texts, with its tables of records, pieces and gaps. */
#include "build/writers/aligner/genome.h"
#include "build/writers/bowtie2/bowtie2.h"
#include "io/sequence/alphabet.h"

#include <inttypes.h>
#include <stdio.h>

#define GAP_LETTERS "BDHKMNRSVWXY-"

typedef struct {
    uint64_t start; /* in the text */
    uint64_t record;
    uint64_t offset; /* in the record */
} piece;

typedef struct {
    sfx_genome genome;
    bool is_mirror;
    sfx_spool lengths;
    sfx_spool pieces;
    sfx_spool gaps;
    sfx_spool names;
    uint64_t kept; /* records, before the current one */
    uint64_t dropped;
    /* The current record. It is kept once it has a letter, so its header waits till then. */
    sfx_list header;
    size_t file;
    uint64_t length;
    uint64_t entries;
    uint64_t gap; /* the letters since its last entry */
    uint64_t bases;
} maker;

static bool open_maker(const sfx_making *making, bool is_mirror) {
    maker *self = making->own;
    self->is_mirror = is_mirror;
    return sfx_genome_open(&self->genome, making) &&
           sfx_spool_open(&self->lengths, making->job, SFX_GENOME_BUFFER / 2) &&
           sfx_spool_open(&self->pieces, making->job, SFX_GENOME_BUFFER / 2) &&
           sfx_spool_open(&self->gaps, making->job, SFX_GENOME_BUFFER / 2) &&
           sfx_spool_open(&self->names, making->job, SFX_GENOME_BUFFER / 2);
}

static bool open_forward(const sfx_making *making) {
    return open_maker(making, false);
}

static bool open_mirror(const sfx_making *making) {
    return open_maker(making, true);
}

static void close_maker(const sfx_making *making) {
    maker *self = making->own;
    sfx_genome_close(&self->genome);
    sfx_spool_close(&self->lengths);
    sfx_spool_close(&self->pieces);
    sfx_spool_close(&self->gaps);
    sfx_spool_close(&self->names);
    sfx_list_free(&self->header, making->job);
}

/* Ends a gap and the piece after it, of which either may be empty. */
static void end_entry(maker *self) {
    const uint64_t entry[] = {self->gap, self->bases, self->entries++ == 0};
    sfx_spool_write(&self->gaps, entry, sizeof entry);
    self->length += self->gap;
    if (self->bases > 0) {
        piece run = {self->genome.bases - self->bases, self->kept, self->length};
        sfx_spool_write(&self->pieces, &run, sizeof run);
    }
    self->length += self->bases;
    self->gap = self->bases = 0;
}

/* A record without letters is dropped, unless it is its file's last. One without a header goes by
 * its number. */
static void end_record(maker *self, bool is_last) {
    bool is_empty = self->length + self->gap + self->bases == 0;
    if (is_empty && !is_last) {
        if (self->dropped++ == 0 && !self->is_mirror) {
            sfx_log(self->genome.making->job, SFX_LOG_WARNING,
                    "the record %.*s has no sequence, and Bowtie 2's index leaves such records out",
                    (int)sfx_min(self->header.count, 100), (const char *)self->header.items);
        }
        return;
    }
    end_entry(self);
    sfx_spool_put(&self->lengths, self->length);
    if (self->header.count > 0) {
        sfx_spool_write(&self->names, self->header.items, self->header.count);
    } else {
        char number[24];
        sfx_spool_write(&self->names, number,
                        (uint64_t)snprintf(number, sizeof number, "%" PRIu64, self->kept));
    }
    sfx_spool_write(&self->names, "\n", 1);
    self->kept++;
    self->length = self->entries = 0;
}

static void begin_record(const sfx_making *making) {
    maker *self = making->own;
    const sfx_record_stream *input = making->input;
    if (self->genome.records > 0) {
        end_record(self, input->file != self->file);
    }
    sfx_genome_begin_record(&self->genome);
    self->file = input->file;
    self->header.count = 0;
    size_t length = strlen(input->header);
    char *header = sfx_list_room(&self->header, making->job, length, 1);
    if (header != NULL) {
        memcpy(header, input->header, length);
        self->header.count = length;
    }
}

static void add_gap(maker *self, size_t length) {
    if (self->bases > 0) {
        end_entry(self);
    }
    self->gap += length;
}

/* Takes the run of one letter that `letters` starts with, and returns its length. */
static size_t take_gap(maker *self, const uint8_t *letters, size_t count) {
    const sfx_making *making = self->genome.making;
    if (!sfx_is_one_of(*letters, GAP_LETTERS)) {
        const char *advice = sfx_is_one_of(*letters, ".~")
                                 ? ", or use --drop-gaps"
                                 : ", or if the record is protein, leave it out";
        sfx_record_failure(making->job, SFX_ERROR_INPUT,
                           "%s:%" PRIu64 ": the record %.100s holds '%c' as its letter %" PRIu64
                           ", which Bowtie 2 would skip, "
                           "shifting the coordinates after it; write N in its place%s",
                           sfx_making_path(making), making->input->line, making->input->name,
                           *letters, self->length + self->gap + self->bases + 1, advice);
        return count;
    }
    size_t run = 1;
    while (run < count && letters[run] == *letters) {
        run++;
    }
    add_gap(self, run);
    return run;
}

static void add(const sfx_making *making, const uint8_t *letters, size_t count) {
    maker *self = making->own;
    self->genome.letters += count;
    for (size_t taken; count > 0; letters += taken, count -= taken) {
        taken = sfx_genome_take_bases(&self->genome, letters, count);
        self->bases += taken;
        taken += taken < count ? take_gap(self, letters + taken, count - taken) : 0;
    }
}

static void add_tract(const sfx_making *making, const sfx_tract *tract) {
    maker *self = making->own;
    self->genome.letters += tract->letters;
    if (tract->codes != NULL) {
        sfx_genome_add_codes(&self->genome, tract->codes, tract->letters);
        self->bases += tract->letters;
    } else {
        add_gap(self, tract->letters);
    }
}

static void begin_table(sfx_container_writer *writer, const char *tag, const sfx_spool *entries,
                        uint64_t entry_size) {
    sfx_writer_section(writer, tag, &(uint64_t){sfx_spool_size(entries) / entry_size},
                       sizeof(uint64_t));
}

/* The mirror lists the pieces from the last to the first, by where they start in its own text. */
static void append_mirrored_pieces(const maker *self, sfx_container_writer *writer) {
    enum { BATCH = 512 };
    piece batch[BATCH];
    uint64_t end = self->genome.bases;
    for (uint64_t left = sfx_spool_size(&self->pieces) / sizeof(piece); left > 0;) {
        uint64_t count = sfx_min(BATCH, left);
        left -= count;
        if (!sfx_spool_read_at(&self->pieces, left * sizeof(piece), batch, count * sizeof(piece))) {
            return;
        }
        while (count-- > 0) {
            piece mirrored = {self->genome.bases - end, batch[count].record, batch[count].offset};
            sfx_writer_append(writer, &mirrored, sizeof mirrored);
            end = batch[count].start;
        }
    }
}

static void write_tables(const maker *self, sfx_container_writer *writer) {
    begin_table(writer, SFX_TAG_BOWTIE2_LENGTHS, &self->lengths, sizeof(uint64_t));
    sfx_writer_append_spool(writer, &self->lengths);
    sfx_writer_section_from(writer, SFX_TAG_BOWTIE2_NAMES, &self->names);
    begin_table(writer, SFX_TAG_BOWTIE2_PIECES, &self->pieces, sizeof(piece));
    if (self->is_mirror) {
        append_mirrored_pieces(self, writer);
        return;
    }
    sfx_writer_append_spool(writer, &self->pieces);
    begin_table(writer, SFX_TAG_BOWTIE2_GAPS, &self->gaps, 3 * sizeof(uint64_t));
    sfx_writer_append_spool(writer, &self->gaps);
}

static bool finish(const sfx_making *making, sfx_made_text *made) {
    maker *self = making->own;
    uint32_t way = self->is_mirror ? SFX_COMPLEMENTED | SFX_REVERSED : SFX_COMPLEMENTED;
    end_record(self, true);
    sfx_container_writer writer;
    bool written = sfx_genome_write(&self->genome, &way, 1, &writer, &made->facts);
    if (written) {
        write_tables(self, &writer);
        written = sfx_writer_finish(&writer, SFX_SYNC_SOON);
    }
    made->identity = writer.container.identity;
    sfx_writer_close(&writer);
    return written;
}

#define MAKER(opener)                                                                              \
    {                                                                                              \
        .own_size = sizeof(maker), .dna_for = "Bowtie 2's index",                                  \
        .warns_of = 1 << SFX_SKIPPED_TEXT, .open = (opener), .begin_record = begin_record,         \
        .add = add, .add_tract = add_tract, .finish = finish, .close = close_maker                 \
    }

const sfx_text_maker sfx_bowtie2_forward_maker = MAKER(open_forward);
const sfx_text_maker sfx_bowtie2_mirror_maker = MAKER(open_mirror);
