/* Opens an index: maps each file that its manifest lists, and finds the sections in it. */
#include "query/indexed/index/index.h"

#include "io/base/machine.h"
#include "io/base/memory.h"
#include "io/format/cover.h"
#include "io/format/documents.h"
#include "query/indexed/index/paging.h"
#include "query/matching/options.h"

#include <sys/resource.h>

#define KNOWN_FLAGS (SFX_OPEN_PRELOAD | SFX_OPEN_ON_DEMAND)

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

/* A section of any size, which goes to `*size`. */
static const void *sized_section(const open_part *part, const char *tag, uint64_t *size) {
    const sfx_section *found = sfx_container_section(&part->container, tag, SFX_ANY_SIZE);
    *size = found == NULL ? 0 : found->size;
    return found == NULL ? NULL : part->mapping->bytes + found->offset;
}

static sfx_name_table name_table(const open_part *part, const char *tag, const char *offsets_tag,
                                 uint64_t count) {
    sfx_name_table table = {.offsets = section(part, offsets_tag, 8 * count), .count = count};
    table.bytes = sized_section(part, tag, &table.size);
    return table;
}

static const void *optional(const open_part *part, const char *tag, uint64_t *size) {
    *size = 0;
    return sfx_container_has(&part->container, tag) ? sized_section(part, tag, size) : NULL;
}

/* Printable ASCII and a 0 byte. */
static bool is_word(const char *bytes, uint64_t size) {
    uint64_t length = 0;
    while (length < size && bytes[length] > ' ' && bytes[length] <= '~') {
        length++;
    }
    return length + 1 == size && bytes[length] == '\0';
}

static void attach_provenance(sfx_index *index, const open_part *part) {
    if (sfx_container_has(&part->container, SFX_TAG_FILE_PATHS)) {
        index->file_paths =
            name_table(part, SFX_TAG_FILE_PATHS, SFX_TAG_FILE_PATH_OFFSETS, index->facts.files);
    }
    uint64_t size;
    index->case_changes = optional(part, SFX_TAG_CASE_CHANGES, &size);
    index->case_change_count = size / 8;
    const char *release = optional(part, SFX_TAG_RELEASE, &size);
    index->release = is_word(release, size) ? release : NULL;
}

static void attach_text(sfx_index *index, const open_part *part) {
    const sfx_facts *facts = &index->facts;
    sfx_text *text = &index->text;
    *text = sfx_text_shape(facts);
    text->bytes = section(part, SFX_TAG_TEXT, sfx_text_size(text));
    text->ends = section(part, SFX_TAG_ENDS, 8 * facts->segments);
    text->guide = section(part, SFX_TAG_GUIDE, 8 * sfx_guide_entries(text));
    index->segments =
        section(part, SFX_TAG_SEGMENTS, sfx_forward_segments(facts) * sizeof(sfx_segment_entry));
    index->letters_before = section(part, SFX_TAG_RECORDS, 8 * (facts->records + 1));
    index->records_before = section(part, SFX_TAG_FILES, 8 * (facts->files + 1));
    index->record_names =
        name_table(part, SFX_TAG_RECORD_NAMES, SFX_TAG_RECORD_NAME_OFFSETS, facts->records);
    index->file_names =
        name_table(part, SFX_TAG_FILE_NAMES, SFX_TAG_FILE_NAME_OFFSETS, facts->files);
    uint64_t runs_size;
    index->gaps.runs = sized_section(part, SFX_TAG_GAP_RUNS, &runs_size);
    index->gaps.run_count = runs_size / sizeof(sfx_gap_run);
    index->gaps.letters = sized_section(part, SFX_TAG_GAP_LETTERS, &index->gaps.letter_count);
    attach_provenance(index, part);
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

/* Of the parts after the shards, the first that has a section counts. */
static void attach_optional(sfx_index *index, const open_part *part) {
    for (sfx_document_kind kind = SFX_BY_RECORD; kind <= SFX_BY_FILE; kind++) {
        if (index->links[kind] == NULL) {
            index->links[kind] = optional(part, sfx_documents_tag(kind), &index->link_sizes[kind]);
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
    } else if (number < SFX_PART_FIRST_SHARD + index->facts.shards) {
        attach_shard(index, part);
    } else {
        attach_optional(index, part);
    }
}

static void map_part(sfx_index *index, sfx_job *job, const sfx_manifest *manifest, uint64_t number,
                     uint64_t flags) {
    open_part part = {.mapping = &index->parts[number]};
    if (sfx_manifest_open_part(manifest, job, number, &part.container) &&
        (flags != SFX_OPEN_PRELOAD || (sfx_progress(job, "preloading", number, index->part_count) &&
                                       sfx_preload(&part.container)))) {
        part.mapping->size = part.container.identity.size;
        part.mapping->bytes = sfx_file_map(&part.container.file, part.mapping->size);
    }
    if (part.mapping->bytes != NULL) {
        if (flags == SFX_OPEN_ON_DEMAND) {
            sfx_set_read_ahead(part.mapping, false);
        }
        attach(index, &part, number);
    }
    sfx_container_close(&part.container);
}

/* Checks `ulimit -v` before any file is mapped, so that the message names what all of them need. */
static bool addresses_suffice(sfx_job *job, const sfx_manifest *manifest) {
    uint64_t limit = sfx_machine_limit(RLIMIT_AS);
    uint64_t size = manifest->bytes + manifest->part_count * SFX_PAGE;
    return limit == UINT64_MAX || size <= limit - sfx_min(limit, sfx_machine_addresses_used()) ||
           sfx_fail_memory(job, size);
}

/* On success, the index owns the manifest's list of parts. */
static sfx_index *map_index(sfx_job *job, sfx_manifest *manifest, uint64_t flags) {
    const sfx_facts *facts = &manifest->facts;
    sfx_index *index =
        addresses_suffice(job, manifest)
            ? sfx_alloc(job, sizeof *index + manifest->part_count * sizeof(sfx_mapping))
            : NULL;
    if (index == NULL) {
        return NULL;
    }
    index->facts = *facts;
    index->bytes = manifest->bytes;
    index->frames = sfx_frame_count(facts);
    index->shape = sfx_frame_shape_of(facts);
    index->shards = index->parts + SFX_PART_FIRST_SHARD;
    index->part_count = manifest->part_count;
    index->name_cache = sfx_alloc(job, sizeof *index->name_cache);
    sfx_coding_init(&index->coding, (sfx_alphabet)facts->alphabet, false);
    for (uint64_t part = 0; sfx_ok(job) && part < index->part_count; part++) {
        map_part(index, job, manifest, part, flags);
    }
    if (!sfx_ok(job)) {
        sfx_index_close(index);
        return NULL;
    }
    index->listed = manifest->parts;
    manifest->parts = NULL;
    if (flags == SFX_OPEN_ON_DEMAND) {
        index->pager = sfx_pager_start(index);
    }
    return index;
}

/* Leaves at most one flag set: an index that is preloaded needs no paging on demand. */
static bool import_options(sfx_job *job, sfx_open_options *options,
                           const sfx_open_options *theirs) {
    if (!sfx_import_options(job, options, sizeof *options, theirs)) {
        return false;
    }
    if ((options->flags & ~(uint64_t)KNOWN_FLAGS) != 0) {
        return sfx_refuse_unknown(job);
    }
    if ((options->flags & SFX_OPEN_PRELOAD) != 0) {
        options->flags = SFX_OPEN_PRELOAD;
    }
    job->progress = options->progress;
    job->context = options->context;
    return true;
}

sfx_status sfx_index_open(const char *path, const sfx_open_options *options, sfx_index **index,
                          sfx_error *error) {
    sfx_job job = {0};
    sfx_open_options known;
    sfx_manifest manifest = {0};
    bool listed = import_options(&job, &known, options) && sfx_manifest_read(&manifest, &job, path);
    *index = listed ? map_index(&job, &manifest, known.flags) : NULL;
    sfx_manifest_free(&manifest, &job);
    return sfx_job_result(&job, error);
}

void sfx_index_close(sfx_index *index) {
    if (index == NULL) {
        return;
    }
    sfx_pager_stop(index->pager);
    for (uint64_t part = 0; part < index->part_count; part++) {
        sfx_file_unmap(index->parts[part].bytes, index->parts[part].size);
    }
    sfx_job job = {0};
    if (index->name_cache != NULL) {
        sfx_free(&job, atomic_load(&index->name_cache->slots));
    }
    sfx_free(&job, index->name_cache);
    sfx_free(&job, index->listed);
    sfx_free(&job, index);
}

bool sfx_needs_both_strands(sfx_job *job, const sfx_index *index, const char *what) {
    if (index->facts.alphabet != SFX_ALPHABET_DNA) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT, "%s needs an index of DNA, and this is one of %s",
                        what, sfx_alphabet_name((sfx_alphabet)index->facts.alphabet));
    }
    return index->facts.both_strands != 0 ||
           sfx_fail(
               job, SFX_ERROR_ARGUMENT,
               "%s needs an index of both strands; make one with `suffice build --both-strands`",
               what);
}

bool sfx_needs_plain_index(sfx_job *job, const sfx_index *index, const char *what) {
    return index->facts.both_strands == 0 ||
           sfx_fail(job, SFX_ERROR_ARGUMENT,
                    "%s needs a plain index; make one with `suffice build`, without --both-strands",
                    what);
}

const char *sfx_index_file_at(const sfx_index *index, const void *address) {
    for (uint64_t part = 0; part < index->part_count; part++) {
        if ((uintptr_t)address - (uintptr_t)index->parts[part].bytes < index->parts[part].size) {
            return index->listed[part].name.text;
        }
    }
    return NULL;
}
