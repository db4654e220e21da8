/* Restores a region's letters. They come by turns from the packed text and from the runs of
 * unmatchable letters, such as N. Each of the two tables is searched once, and then walked. */
#include "query/indexed/index/contents.h"
#include "query/indexed/regions/coordinates.h"

#define NO_RUN UINT64_MAX

/* In place of a letter that a damaged index has lost. */
enum { LOST = '?' };

/* The run that holds the unmatchable letter with this number. */
static uint64_t find_run(const sfx_gap_table *gaps, uint64_t number) {
    uint64_t low = 0;
    for (uint64_t high = gaps->run_count; low + 1 < high;) {
        uint64_t middle = (low + high) / 2;
        bool reached = gaps->runs[middle].first <= number;
        low = reached ? middle : low;
        high = reached ? high : middle;
    }
    return low;
}

static void copy_run(const sfx_index *index, const sfx_gap_run *run, uint64_t number,
                     uint64_t count, char *out) {
    const sfx_gap_table *gaps = &index->gaps;
    uint64_t offset = run->content + (number - run->first);
    if ((run->content & SFX_GAP_REPEATED) != 0) {
        memset(out, (uint8_t)run->content, count);
    } else if (offset <= gaps->letter_count && count <= gaps->letter_count - offset) {
        memcpy(out, gaps->letters + offset, count);
    } else {
        memset(out, LOST, count);
    }
}

/* Copies the unmatchable letters from `number` on. `*run` is where the last copy ended. */
static void restore(const sfx_index *index, uint64_t *run, uint64_t number, uint64_t count,
                    char *out) {
    const sfx_gap_table *gaps = &index->gaps;
    if (gaps->run_count == 0) {
        memset(out, LOST, count);
        return;
    }
    if (*run == NO_RUN) {
        *run = find_run(gaps, number);
    }
    while (count > 0) {
        bool last = *run + 1 == gaps->run_count;
        if (!last && gaps->runs[*run + 1].first <= number) {
            ++*run;
            continue;
        }
        uint64_t piece = last ? count : sfx_min(count, gaps->runs[*run + 1].first - number);
        copy_run(index, &gaps->runs[*run], number, piece, out);
        number += piece;
        count -= piece;
        out += piece;
    }
}

/* A masked U is stored as it was read. */
static void replace_uracil(char *letters, uint64_t count) {
    for (uint64_t i = 0; i < count; i++) {
        letters[i] = (char)(letters[i] == 'U' ? 'T' : letters[i]);
    }
}

static void extract(const sfx_index *index, const sfx_region *region, char *out) {
    uint64_t segments = sfx_segments_up_to(index, region->record, region->start);
    uint64_t run = NO_RUN;
    for (uint64_t offset = region->start; offset < region->end;) {
        sfx_stretch stretch = sfx_stretch_at(index, segments, region->record, offset);
        uint64_t count = sfx_min(stretch.length, region->end - offset);
        if (stretch.matchable) {
            sfx_index_letters(index, stretch.first, count, out);
        } else {
            restore(index, &run, stretch.first, count, out);
            segments = sfx_min(segments + 1, sfx_forward_segments(&index->facts));
        }
        if (!stretch.matchable && index->coding.alphabet == SFX_ALPHABET_DNA) {
            replace_uracil(out, count);
        }
        offset += count;
        out += count;
    }
}

sfx_status sfx_extract(const sfx_index *index, const sfx_region *region, char *out,
                       sfx_error *error) {
    sfx_job job = {0};
    sfx_region known;
    if (sfx_import_region(index, &job, &known, region)) {
        extract(index, &known, out);
    }
    return sfx_job_result(&job, error);
}

int sfx_has_case(const sfx_index *index) {
    return index->case_changes != NULL || index->coding.alphabet == SFX_ALPHABET_RAW;
}

/* Letters start in upper case, so those after an odd number of changes are in lower. */
static void restore_case(const sfx_index *index, const sfx_region *region, char *out) {
    uint64_t first = index->letters_before[region->record] + region->start;
    uint64_t length = region->end - region->start;
    uint64_t changes = sfx_count_at_most(index->case_changes, index->case_change_count, first);
    for (uint64_t at = 0; at < length; changes++) {
        uint64_t next =
            changes < index->case_change_count ? index->case_changes[changes] - first : length;
        uint64_t stop = sfx_max(at, sfx_min(next, length));
        for (; changes % 2 == 1 && at < stop; at++) {
            out[at] = (char)(out[at] >= 'A' && out[at] <= 'Z' ? out[at] - 'A' + 'a' : out[at]);
        }
        at = stop;
    }
}

sfx_status sfx_extract_with_case(const sfx_index *index, const sfx_region *region, char *out,
                                 sfx_error *error) {
    sfx_job job = {0};
    sfx_region known;
    if (!sfx_has_case(index)) {
        sfx_record_failure(&job, SFX_ERROR_INDEX, "this index has no case stored");
    } else if (sfx_import_region(index, &job, &known, region)) {
        extract(index, &known, out);
        restore_case(index, &known, out);
    }
    return sfx_job_result(&job, error);
}
