#include "query/index/index.h"

#include "io/base/memory.h"
#include "io/format/cover.h"
#include "io/format/manifest.h"

/* A part that is being opened. Failures stick to the job. */
typedef struct {
    sfx_container container;
    sfx_mapping *mapping;
} open_part;

static bool damaged(const open_part *part, const char *problem) {
    return sfx_damaged(part->container.file.job, part->container.file.path.text, problem);
}

static const void *section(const open_part *part, const char *tag, uint64_t size) {
    const sfx_section *found = sfx_container_section(&part->container, tag, size);
    return found == NULL ? NULL : part->mapping->bytes + found->offset;
}

static sfx_name_table name_table(const open_part *part, const char *tag, const char *offsets_tag,
                                 uint64_t count) {
    sfx_name_table table = {.offsets = section(part, offsets_tag, 8 * count)};
    const sfx_section *names = sfx_container_section(&part->container, tag, SFX_ANY_SIZE);
    if (names != NULL) {
        table.bytes = (const char *)part->mapping->bytes + names->offset;
        table.size = names->size;
        if (table.size == 0 || table.bytes[table.size - 1] != '\0') {
            damaged(part, "a name has no end");
        }
    }
    return table;
}

static void attach_text(sfx_index *index, const open_part *part) {
    const sfx_facts *facts = &index->facts;
    sfx_text *text = &index->text;
    *text = sfx_text_shape(facts);
    text->bytes = section(part, SFX_TAG_TEXT, sfx_text_size(text));
    text->ends = section(part, SFX_TAG_ENDS, 8 * facts->segments);
    text->guide = section(part, SFX_TAG_GUIDE, 8 * sfx_guide_entries(text));
    index->segments = section(part, SFX_TAG_SEGMENTS, facts->segments * sizeof(sfx_segment_entry));
    index->letters_before = section(part, SFX_TAG_RECORDS, 8 * (facts->records + 1));
    index->records_before = section(part, SFX_TAG_FILES, 8 * (facts->files + 1));
    index->record_names =
        name_table(part, SFX_TAG_RECORD_NAMES, SFX_TAG_RECORD_NAME_OFFSETS, facts->records);
    index->file_names =
        name_table(part, SFX_TAG_FILE_NAMES, SFX_TAG_FILE_NAME_OFFSETS, facts->files);
}

static void attach_summary(sfx_index *index, const open_part *part) {
    uint64_t size = 8 * index->frames;
    index->places = section(part, SFX_TAG_PLACES, size);
    index->heads = section(part, SFX_TAG_HEADS, size);
    index->minima = section(part, SFX_TAG_MINIMA, size * sfx_minima_levels(&index->facts));
}

static void attach_inverse(sfx_index *index, const open_part *part) {
    const sfx_facts *facts = &index->facts;
    uint64_t entries = sfx_cover_before(facts->cover_shift, facts->suffixes);
    index->inverse = section(part, SFX_TAG_INVERSE, entries * facts->entry_bytes + 8);
}

static void attach_shard(const sfx_index *index, const open_part *part) {
    const sfx_section *frames =
        sfx_container_section(&part->container, SFX_TAG_FRAMES, SFX_ANY_SIZE);
    if (frames != NULL) {
        part->mapping->frames_size = frames->size;
        if (frames->offset != 0 || frames->size < index->shape.bits_at + 8) {
            damaged(part, "the frames are out of place");
        }
    }
}

static void attach(sfx_index *index, const open_part *part, uint64_t number) {
    if (number == SFX_PART_TEXT) {
        attach_text(index, part);
    } else if (number == SFX_PART_SUMMARY) {
        attach_summary(index, part);
    } else if (number == SFX_PART_INVERSE) {
        attach_inverse(index, part);
    } else {
        attach_shard(index, part);
    }
}

static void map_part(sfx_index *index, sfx_job *job, const sfx_manifest *manifest,
                     uint64_t number) {
    open_part part = {.mapping = &index->parts[number]};
    if (sfx_manifest_open_part(manifest, job, number, &part.container)) {
        part.mapping->size = part.container.identity.size;
        part.mapping->bytes = sfx_file_map(&part.container.file, part.mapping->size);
    }
    if (part.mapping->bytes != NULL) {
        attach(index, &part, number);
    }
    sfx_container_close(&part.container);
}

static uint64_t part_count(const sfx_facts *facts) {
    return SFX_PART_FIRST_SHARD + facts->shards;
}

static sfx_index *map_index(sfx_job *job, const sfx_manifest *manifest) {
    const sfx_facts *facts = &manifest->facts;
    sfx_index *index = sfx_alloc(job, sizeof *index + part_count(facts) * sizeof(sfx_mapping));
    if (index == NULL) {
        return NULL;
    }
    index->facts = *facts;
    index->bytes = manifest->bytes;
    index->frames = sfx_frame_count(facts);
    index->shape = sfx_frame_shape_of(facts);
    index->shards = index->parts + SFX_PART_FIRST_SHARD;
    sfx_coding_init(&index->coding, (sfx_alphabet)facts->alphabet, false);
    for (uint64_t part = 0; sfx_ok(job) && part < part_count(facts); part++) {
        map_part(index, job, manifest, part);
    }
    if (!sfx_ok(job)) {
        sfx_index_close(index);
        return NULL;
    }
    return index;
}

sfx_status sfx_index_open(const char *path, const sfx_open_options *options, sfx_index **index,
                          sfx_error *error) {
    sfx_job job = {0};
    sfx_open_options known;
    sfx_manifest manifest = {0};
    bool listed = sfx_import_options(&job, &known, sizeof known, options) &&
                  sfx_manifest_read(&manifest, &job, path);
    *index = listed ? map_index(&job, &manifest) : NULL;
    sfx_manifest_free(&manifest, &job);
    return sfx_job_result(&job, error);
}

void sfx_index_close(sfx_index *index) {
    if (index == NULL) {
        return;
    }
    for (uint64_t part = 0; part < part_count(&index->facts); part++) {
        sfx_file_unmap(index->parts[part].bytes, index->parts[part].size);
    }
    sfx_job job = {0};
    sfx_free(&job, index);
}
