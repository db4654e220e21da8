/* The public calls that describe an index, and its files, records and segments. */
#include "query/indexed/index/contents.h"

#include <inttypes.h>

void sfx_get_info(const sfx_index *index, sfx_info *info) {
    const sfx_facts *facts = &index->facts;
    sfx_info ours = {.format_version = SFX_FORMAT_VERSION,
                     .alphabet = (sfx_alphabet)facts->alphabet,
                     .files = facts->files,
                     .records = facts->records,
                     .segments = facts->segments,
                     .letters = facts->letters,
                     .suffixes = facts->suffixes,
                     .shards = facts->shards,
                     .max_lcp = facts->max_lcp,
                     .distinct_substrings_low = facts->distinct_low,
                     .distinct_substrings_high = facts->distinct_high,
                     .bytes = index->bytes,
                     .release = index->release};
    ours.flags |= facts->verified != 0 ? SFX_INFO_VERIFIED : 0;
    ours.flags |= facts->skip_masked != 0 ? SFX_INFO_SKIP_MASKED : 0;
    ours.flags |= facts->both_strands != 0 ? SFX_INFO_BOTH_STRANDS : 0;
    sfx_export_result(info, &ours, sizeof ours);
}

sfx_status sfx_no_such(const char *noun, uint64_t number, uint64_t count, sfx_error *error) {
    sfx_job job = {0};
    sfx_record_failure(&job, SFX_ERROR_ARGUMENT, "there is no %s %" PRIu64 ": the last is %" PRIu64,
                       noun, number, count - 1);
    return sfx_job_result(&job, error);
}

static const char *name_of(const sfx_name_table *table, uint64_t number) {
    sfx_name name = sfx_name_in(table, number);
    return name.bytes[name.length] == '\0' ? name.bytes : "?";
}

static uint64_t file_of(const sfx_index *index, uint64_t record) {
    return sfx_count_at_most(index->records_before + 1, index->facts.files - 1, record);
}

uint64_t sfx_record_length(const sfx_index *index, uint64_t record) {
    uint64_t end = sfx_min(index->letters_before[record + 1], index->facts.letters);
    return end - sfx_min(index->letters_before[record], end);
}

sfx_status sfx_get_record(const sfx_index *index, uint64_t number, sfx_record *record,
                          sfx_error *error) {
    if (number >= index->facts.records) {
        return sfx_no_such("record", number, index->facts.records, error);
    }
    uint64_t file = file_of(index, number);
    sfx_record ours = {.name = name_of(&index->record_names, number),
                       .length = sfx_record_length(index, number),
                       .file = file,
                       .file_name = name_of(&index->file_names, file)};
    sfx_export_result(record, &ours, sizeof ours);
    return SFX_OK;
}

/* A segment of the reverse strand has the entry of the one that it mirrors. */
static const sfx_segment_entry *entry_of(const sfx_index *index, uint64_t number) {
    const sfx_facts *facts = &index->facts;
    return &index->segments[number < sfx_forward_segments(facts) ? number
                                                                 : facts->segments - 1 - number];
}

static sfx_segment segment_of(const sfx_index *index, uint64_t number) {
    const sfx_text *text = &index->text;
    const sfx_segment_entry *entry = entry_of(index, number);
    uint64_t terminator = sfx_min(text->ends[number], text->length - 1);
    uint64_t position = sfx_min(sfx_text_segment_start(text, number), terminator);
    return (sfx_segment){.number = number,
                         .record = sfx_min(entry->record, index->facts.records - 1),
                         .start = entry->start,
                         .end = entry->start + terminator - position,
                         .position = position};
}

sfx_status sfx_get_segment(const sfx_index *index, uint64_t number, sfx_segment *segment,
                           sfx_error *error) {
    if (number >= index->facts.segments) {
        return sfx_no_such("segment", number, index->facts.segments, error);
    }
    sfx_segment ours = segment_of(index, number);
    sfx_export_result(segment, &ours, sizeof ours);
    return SFX_OK;
}

sfx_status sfx_get_segment_at(const sfx_index *index, uint64_t position, sfx_segment *segment,
                              sfx_error *error) {
    if (position >= index->text.length) {
        return sfx_no_such("position", position, index->text.length, error);
    }
    return sfx_get_segment(index, sfx_text_segment(&index->text, position), segment, error);
}

sfx_place sfx_place_of(const sfx_index *index, uint64_t position) {
    sfx_segment segment = segment_of(index, sfx_text_segment(&index->text, position));
    uint64_t offset = position - segment.position;
    bool is_forward = segment.number < sfx_forward_segments(&index->facts);
    return (sfx_place){segment.record,
                       is_forward ? segment.start + offset
                                  : segment.end - sfx_min(offset + 1, segment.end - segment.start)};
}

uint64_t sfx_document_count(const sfx_index *index, sfx_document_kind kind) {
    return kind == SFX_BY_FILE ? index->facts.files : index->facts.records;
}

uint64_t sfx_document_of(const sfx_index *index, sfx_document_kind kind, uint64_t position) {
    uint64_t record = sfx_min(entry_of(index, sfx_text_segment(&index->text, position))->record,
                              index->facts.records - 1);
    return kind == SFX_BY_FILE ? file_of(index, record) : record;
}

const char *sfx_document_name(const sfx_index *index, sfx_document_kind kind, uint64_t number) {
    const sfx_name_table *names = kind == SFX_BY_FILE ? &index->file_names : &index->record_names;
    return number < sfx_document_count(index, kind) ? name_of(names, number) : NULL;
}

const char *sfx_file_path(const sfx_index *index, uint64_t number) {
    return number < index->file_paths.count ? name_of(&index->file_paths, number) : NULL;
}
