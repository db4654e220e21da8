/* A pass reads SA in order and keeps each document's latest rank. Documents that do not fit the
 * budget together take several passes, each of which lowers the minima of the last. */
#include "build/writers/native/document_minima.h"

#include "build/writers/native/check_tables.h"
#include "build/writers/native/document_table.h"
#include "build/writers/native/shard_reader.h"
#include "io/base/machine.h"
#include "io/base/memory.h"

#define BUFFER_SIZE (256 * SFX_KIB)

typedef struct {
    sfx_job *job;
    const sfx_manifest *manifest;
    sfx_document_table table;
    uint64_t *buffer; /* two arrays, and a stored frame */
    sfx_cursor earlier;
    sfx_spool minima;
    uint64_t least; /* in the current block */
} linker;

uint64_t sfx_documents_size(const sfx_facts *facts) {
    sfx_document_levels levels = sfx_document_levels_of(facts->suffixes);
    return 2 * (levels.starts[levels.count] * sizeof(uint64_t) + SFX_PAGE);
}

SFX_HOT static void link_rows(linker *self, const sfx_rows *rows) {
    const sfx_text shape = self->table.shape;
    const sfx_facts facts = self->manifest->facts;
    uint64_t last_rank = facts.suffixes - 1;
    for (uint64_t row = 0, rank = rows->first_rank; row < rows->count; row++, rank++) {
        if (rank % SFX_DOCUMENT_FAN == 0) {
            self->least = self->table.begin == 0 ? UINT64_MAX : sfx_cursor_get(&self->earlier);
        }
        uint64_t position = rows->positions[row];
        bool is_reverse = facts.both_strands != 0 && position >= sfx_forward_length(&facts);
        position =
            (is_reverse ? sfx_mirror_start(&facts, position, 0) : position) - self->table.begin;
        if (position < shape.length) {
            uint64_t document = sfx_text_segment(&shape, position);
            uint64_t *link = &self->table.links[(document << facts.both_strands) + is_reverse];
            self->least = sfx_min(self->least, *link);
            *link = rank + 1;
        }
        if ((rank + 1) % SFX_DOCUMENT_FAN == 0 || rank == last_rank) {
            sfx_spool_put(&self->minima, self->least);
        }
    }
}

static void link_shard(linker *self, uint64_t number) {
    const sfx_facts *facts = &self->manifest->facts;
    uint64_t size = sfx_frame_rows(facts);
    sfx_stored_shard shard;
    bool ok = sfx_stored_shard_open(&shard, self->job, self->manifest, number);
    for (uint64_t frame = shard.first_frame; ok && frame < shard.first_frame + shard.frames;
         frame++) {
        sfx_rows rows = {.first_rank = frame * size,
                         .count = sfx_rows_in_frame(facts, frame),
                         .positions = self->buffer,
                         .lcps = self->buffer + size};
        ok = sfx_stored_frame_read(&shard, &rows, self->buffer + 2 * size) &&
             sfx_progress(self->job, "documents", rows.first_rank, facts->suffixes);
        if (ok) {
            link_rows(self, &rows);
        }
    }
    sfx_stored_shard_close(&shard);
}

/* Replaces the minima by those that also cover the loaded documents. */
static void run_pass(linker *self) {
    sfx_spool before = self->minima;
    self->minima = (sfx_spool){0};
    if (sfx_cursor_on_spool(&self->earlier, &before, 0, BUFFER_SIZE) &&
        sfx_spool_open(&self->minima, self->job, BUFFER_SIZE)) {
        for (uint64_t shard = 0; shard < self->manifest->facts.shards && sfx_ok(self->job);
             shard++) {
            link_shard(self, shard);
        }
    }
    sfx_cursor_close(&self->earlier);
    sfx_spool_close(&before);
}

static void add_levels(sfx_spool *minima, const sfx_document_levels *levels) {
    for (uint64_t level = 0; level + 1 < levels->count; level++) {
        sfx_cursor below;
        bool opened = sfx_cursor_on_spool(&below, minima, 8 * levels->starts[level], BUFFER_SIZE);
        while (opened && sfx_cursor_left(&below) > 0) {
            uint64_t least = UINT64_MAX;
            for (uint64_t i = 0; i < SFX_DOCUMENT_FAN && sfx_cursor_left(&below) > 0; i++) {
                least = sfx_min(least, sfx_cursor_get(&below));
            }
            sfx_spool_put(minima, least);
        }
        sfx_cursor_close(&below);
    }
}

static uint64_t documents_of(const sfx_facts *facts, sfx_document_kind kind) {
    return kind == SFX_BY_FILE ? facts->files : facts->records;
}

/* Opens `minima` and fills it. Close it even if this fails. */
static bool compute_minima(sfx_job *job, const sfx_manifest *manifest, sfx_document_kind kind,
                           uint64_t at_once, sfx_spool *minima) {
    const sfx_facts *facts = &manifest->facts;
    linker self = {.job = job, .manifest = manifest};
    self.buffer = sfx_alloc(job, 16 * sfx_frame_rows(facts) + sfx_stored_spare_size(facts));
    uint64_t strands = 1 + facts->both_strands;
    uint64_t fitting =
        sfx_min(sfx_memory_left(job) / 3 * 2 / sfx_bytes_per_document(strands), at_once);
    sfx_container text;
    if (sfx_manifest_open_part(manifest, job, SFX_PART_TEXT, &text) && self.buffer != NULL &&
        sfx_document_table_open(&self.table, &text, kind, strands,
                                sfx_clamp(fitting, 1, documents_of(facts, kind))) &&
        sfx_spool_open(&self.minima, job, 1)) {
        while (sfx_ok(job) && sfx_document_table_next(&self.table)) {
            run_pass(&self);
        }
    }
    sfx_document_table_close(&self.table);
    sfx_container_close(&text);
    sfx_free(job, self.buffer);
    *minima = self.minima;
    if (sfx_ok(job)) {
        sfx_document_levels levels = sfx_document_levels_of(facts->suffixes);
        add_levels(minima, &levels);
    }
    return sfx_ok(job);
}

bool sfx_write_documents(sfx_job *job, const sfx_manifest *manifest) {
    sfx_container_writer writer;
    bool ok = sfx_writer_open(&writer, job, manifest->folder.text, SFX_FILE_DOCUMENTS);
    for (sfx_document_kind kind = SFX_BY_RECORD; ok && kind <= SFX_BY_FILE; kind++) {
        sfx_spool minima = {0};
        if (documents_of(&manifest->facts, kind) > 1 &&
            compute_minima(job, manifest, kind, UINT64_MAX, &minima)) {
            sfx_writer_section_from(&writer, sfx_documents_tag(kind), &minima);
        }
        sfx_spool_close(&minima);
    }
    ok = ok && sfx_writer_finish(&writer, SFX_SYNC_NOW);
    sfx_writer_close(&writer);
    return ok;
}

bool sfx_check_documents(sfx_job *job, const sfx_manifest *manifest, uint64_t at_once) {
    uint64_t part = sfx_manifest_find(manifest, SFX_FILE_DOCUMENTS);
    if (part == manifest->part_count) {
        return true;
    }
    sfx_container file;
    bool right = sfx_manifest_open_part(manifest, job, part, &file);
    for (sfx_document_kind kind = SFX_BY_RECORD; right && kind <= SFX_BY_FILE; kind++) {
        sfx_spool minima = {0};
        right = documents_of(&manifest->facts, kind) == 1 ||
                (compute_minima(job, manifest, kind, at_once, &minima) &&
                 sfx_check_section(&file, sfx_documents_tag(kind), &minima));
        sfx_spool_close(&minima);
    }
    sfx_container_close(&file);
    return right;
}
