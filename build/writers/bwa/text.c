/* Makes bwa's text, with its lists of records and of holes. A hole is a run of one ambiguous letter
 * within a record. */
#include "build/writers/aligner/genome.h"
#include "build/writers/bwa/bwa.h"

#include <inttypes.h>
#include <stdio.h>

/* The bases for ambiguous letters are drawn as by POSIX's lrand48, from the seed that .ann states.
 */
enum { SEED = 11, LINE_ROOM = 80 };

typedef struct {
    sfx_genome genome;
    uint64_t random;
    sfx_spool records; /* the lines of .ann after the first */
    sfx_spool holes;   /* and of .amb */
    uint64_t hole_count;
    /* The current record. */
    uint64_t start;
    uint64_t holes_before;
    /* The last hole, until it is written. */
    uint64_t hole_start;
    uint64_t hole_length;
    uint8_t hole_letter;
} maker;

static bool open_maker(const sfx_making *making) {
    maker *self = making->own;
    self->random = (uint64_t)SEED << 16 | 0x330e;
    return sfx_genome_open(&self->genome, making) &&
           sfx_spool_open(&self->records, making->job, SFX_GENOME_BUFFER) &&
           sfx_spool_open(&self->holes, making->job, SFX_GENOME_BUFFER);
}

static void close_maker(const sfx_making *making) {
    maker *self = making->own;
    sfx_genome_close(&self->genome);
    sfx_spool_close(&self->records);
    sfx_spool_close(&self->holes);
}

static void put_text(sfx_spool *spool, const char *text) {
    sfx_spool_write(spool, text, strlen(text));
}

static void end_hole(maker *self) {
    if (self->hole_length > 0) {
        char line[LINE_ROOM];
        snprintf(line, sizeof line, "%" PRIu64 " %" PRIu64 " %c\n", self->hole_start,
                 self->hole_length, self->hole_letter);
        put_text(&self->holes, line);
        self->hole_count++;
        self->hole_length = 0;
    }
}

static void end_record(maker *self) {
    if (self->genome.records > 0) {
        char line[LINE_ROOM];
        end_hole(self);
        snprintf(line, sizeof line, "%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", self->start,
                 self->genome.bases - self->start, self->hole_count - self->holes_before);
        put_text(&self->records, line);
    }
}

/* The name ends at the first white space, and all after that one byte is the comment. */
static void begin_record(const sfx_making *making) {
    maker *self = making->own;
    const char *header = making->input->header;
    size_t name_length = strcspn(header, " \t\v\f");
    const char *comment = header + name_length + (header[name_length] != '\0');
    end_record(self);
    sfx_genome_begin_record(&self->genome);
    self->start = self->genome.bases;
    self->holes_before = self->hole_count;
    put_text(&self->records, "0 ");
    sfx_spool_write(&self->records, header, name_length);
    put_text(&self->records, " ");
    put_text(&self->records, *comment != '\0' ? comment : "(null)");
    put_text(&self->records, "\n");
}

static void add_ambiguous(maker *self, uint8_t letter, size_t copies) {
    if (self->hole_letter != letter || self->hole_start + self->hole_length != self->genome.bases) {
        end_hole(self);
    }
    self->hole_start = self->genome.bases - self->hole_length;
    self->hole_letter = letter;
    self->hole_length += copies;
    for (size_t i = 0; i < copies; i++) {
        self->random = self->random * UINT64_C(0x5deece66d) + 11;
        sfx_genome_add_code(&self->genome, self->random >> 17 & 3);
    }
}

/* Takes the run of one ambiguous letter that `letters` starts with, and returns its length. */
static size_t take_ambiguous(maker *self, const uint8_t *letters, size_t count) {
    size_t run = 1;
    while (run < count && letters[run] == *letters) {
        run++;
    }
    add_ambiguous(self, *letters, run);
    return run;
}

static void count_letters(const sfx_making *making, size_t count) {
    maker *self = making->own;
    self->genome.letters += count;
    if (self->genome.letters - self->start > INT32_MAX) {
        sfx_record_failure(making->job, SFX_ERROR_INPUT,
                           "%s:%" PRIu64
                           ": the record %.100s has 2^31 letters or more, which bwa and "
                           "bwa-mem2 cannot hold; split it",
                           sfx_making_path(making), making->input->line, making->input->name);
    }
}

static void add_tract(const sfx_making *making, const sfx_tract *tract) {
    maker *self = making->own;
    count_letters(making, tract->letters);
    if (tract->codes != NULL) {
        sfx_genome_add_codes(&self->genome, tract->codes, tract->letters);
    } else {
        add_ambiguous(self, *tract->bytes, tract->letters);
    }
}

static void add(const sfx_making *making, const uint8_t *letters, size_t count) {
    maker *self = making->own;
    count_letters(making, count);
    for (size_t taken; count > 0; letters += taken, count -= taken) {
        taken = sfx_genome_take_bases(&self->genome, letters, count);
        taken += taken < count ? take_ambiguous(self, letters + taken, count - taken) : 0;
    }
}

/* Both files open with the numbers of letters and of records, and one more. */
static void write_list(const maker *self, sfx_container_writer *writer, const char *tag,
                       uint64_t third, const sfx_spool *lines) {
    char line[LINE_ROOM];
    snprintf(line, sizeof line, "%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", self->genome.bases,
             self->genome.records, third);
    sfx_writer_section(writer, tag, line, strlen(line));
    sfx_writer_append_spool(writer, lines);
}

static bool finish(const sfx_making *making, sfx_made_text *made) {
    static const uint32_t both_strands[] = {SFX_AS_READ, SFX_REVERSED | SFX_COMPLEMENTED};
    maker *self = making->own;
    end_record(self);
    if (sfx_max(self->genome.records, self->hole_count) > INT32_MAX) {
        return sfx_fail(
            making->job, SFX_ERROR_INPUT,
            "%s: bwa and bwa-mem2 cannot hold 2^31 records, or runs of ambiguous letters",
            sfx_making_path(making));
    }
    sfx_container_writer writer;
    bool written = sfx_genome_write(&self->genome, both_strands, 2, &writer, &made->facts);
    if (written) {
        write_list(self, &writer, SFX_TAG_BWA_RECORDS, SEED, &self->records);
        write_list(self, &writer, SFX_TAG_BWA_HOLES, self->hole_count, &self->holes);
        written = sfx_writer_finish(&writer, SFX_SYNC_SOON);
    }
    made->identity = writer.container.identity;
    sfx_writer_close(&writer);
    return written;
}

const sfx_text_maker sfx_bwa_maker = {
    .own_size = sizeof(maker),
    .dna_for = "the index of bwa or bwa-mem2",
    .warns_of = 1 << SFX_SKIPPED_SPACE | 1 << SFX_SKIPPED_RETURN | 1 << SFX_SKIPPED_TEXT,
    .open = open_maker,
    .begin_record = begin_record,
    .add = add,
    .add_tract = add_tract,
    .finish = finish,
    .close = close_maker,
};
