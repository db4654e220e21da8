/* Reads the text's tables of files, records, segments, names and gaps side by side, to compare
 * them. */
#include "build/verify/verifier.h"

/* Close the cursor even if this fails. */
static bool open_table(const sfx_container *text, const char *tag, uint64_t size,
                       sfx_cursor *cursor) {
    *cursor = (sfx_cursor){0};
    return sfx_container_section(text, tag, size) != NULL &&
           sfx_container_cursor(text, tag, cursor);
}

static bool verdict(const sfx_container *text, bool right, const char *problem) {
    return right || sfx_damaged(text->file.job, text->file.path.text, problem);
}

/* A table of `count` starts and then `total`, which runs from 0 and never falls. */
static bool check_starts(const sfx_container *text, const char *tag, uint64_t count, uint64_t total,
                         const char *problem) {
    sfx_cursor starts;
    bool right = open_table(text, tag, 8 * (count + 1), &starts) && sfx_cursor_get(&starts) == 0;
    uint64_t last = 0;
    for (uint64_t i = 0; right && i < count; i++) {
        uint64_t next = sfx_cursor_get(&starts);
        right = next >= last;
        last = next;
    }
    sfx_cursor_close(&starts);
    return verdict(text, right && last == total, problem);
}

/* Reads up to and including a 0 byte, and returns how many bytes that took; 0 if there is none. */
static uint64_t skip_name(sfx_cursor *names) {
    const uint8_t *byte;
    for (uint64_t size = 1; sfx_cursor_borrow(names, 1, &byte) == 1; size++) {
        if (*byte == 0) {
            return size;
        }
    }
    return 0;
}

static bool check_names(const sfx_container *text, const char *tag, const char *offsets_tag,
                        uint64_t count) {
    sfx_cursor offsets;
    sfx_cursor names = {0};
    bool right = open_table(text, offsets_tag, 8 * count, &offsets) &&
                 open_table(text, tag, SFX_ANY_SIZE, &names);
    for (uint64_t i = 0, offset = 0; right && i < count; i++) {
        uint64_t size = skip_name(&names);
        right = sfx_cursor_get(&offsets) == offset && size > 0 && size <= SFX_MAX_NAME_SIZE;
        offset += size;
    }
    right = right && sfx_cursor_left(&names) == 0;
    sfx_cursor_close(&offsets);
    sfx_cursor_close(&names);
    return verdict(text, right, "a table of names is wrong");
}

/* Segments come in order, and lie apart within their records. */
static bool segments_fit_records(const sfx_facts *facts, sfx_cursor *segments, sfx_cursor *ends,
                                 sfx_cursor *records) {
    uint64_t entered = 0; /* records */
    uint64_t record_end = sfx_cursor_get(records);
    uint64_t record_length = 0;
    uint64_t least_start = 0;
    for (uint64_t number = 0, position = 0; number < sfx_forward_segments(facts); number++) {
        sfx_segment_entry segment;
        sfx_cursor_read(segments, &segment, sizeof segment);
        if (segment.record >= facts->records || segment.record + 1 < entered) {
            return false;
        }
        for (; entered <= segment.record; entered++) {
            record_length = sfx_cursor_get(records) - record_end;
            record_end += record_length;
            least_start = 0;
        }
        uint64_t length = sfx_cursor_get(ends) - position;
        if (length == 0 || length > record_length || segment.start < least_start ||
            segment.start > record_length - length) {
            return false;
        }
        least_start = segment.start + length + 1;
        position += length + 1;
    }
    return true;
}

static bool check_segments(const sfx_container *text, const sfx_facts *facts) {
    sfx_cursor segments;
    sfx_cursor ends = {0};
    sfx_cursor records = {0};
    bool right = open_table(text, SFX_TAG_SEGMENTS,
                            sfx_forward_segments(facts) * sizeof(sfx_segment_entry), &segments) &&
                 open_table(text, SFX_TAG_ENDS, SFX_ANY_SIZE, &ends) &&
                 open_table(text, SFX_TAG_RECORDS, SFX_ANY_SIZE, &records) &&
                 segments_fit_records(facts, &segments, &ends, &records);
    sfx_cursor_close(&segments);
    sfx_cursor_close(&ends);
    sfx_cursor_close(&records);
    return verdict(text, right, "the segments do not fit their records");
}

/* After the last run comes one that starts at `total`. */
static sfx_gap_run next_run(sfx_cursor *runs, uint64_t total) {
    sfx_gap_run run = {.first = total};
    if (sfx_cursor_left(runs) > 0) {
        sfx_cursor_read(runs, &run, sizeof run);
    }
    return run;
}

/* The runs tile the `total` unmatchable letters, and the spelled ones tile the stored letters. */
static bool runs_fit(sfx_cursor *runs, uint64_t total, uint64_t stored) {
    uint64_t count = sfx_cursor_left(runs) / sizeof(sfx_gap_run);
    uint64_t spelled = 0;
    bool right = sfx_cursor_left(runs) % sizeof(sfx_gap_run) == 0;
    sfx_gap_run run = next_run(runs, total);
    right = right && run.first == 0;
    for (uint64_t i = 0; right && i < count; i++) {
        sfx_gap_run next = next_run(runs, total);
        bool repeated = (run.content & ~(uint64_t)UINT8_MAX) == SFX_GAP_REPEATED;
        right = run.first < next.first && (repeated || run.content == spelled);
        spelled += repeated ? 0 : next.first - run.first;
        run = next;
    }
    return right && spelled == stored;
}

static bool check_gaps(const sfx_container *text, const sfx_facts *facts) {
    const sfx_section *letters = sfx_container_section(text, SFX_TAG_GAP_LETTERS, SFX_ANY_SIZE);
    uint64_t total = facts->letters - (sfx_forward_length(facts) - sfx_forward_segments(facts));
    sfx_cursor runs;
    bool right = open_table(text, SFX_TAG_GAP_RUNS, SFX_ANY_SIZE, &runs) && letters != NULL &&
                 runs_fit(&runs, total, letters->size);
    sfx_cursor_close(&runs);
    return verdict(text, right, "the table of unmatchable letters is wrong");
}

static bool check_case(const sfx_container *text, const sfx_facts *facts) {
    sfx_cursor changes;
    bool right = open_table(text, SFX_TAG_CASE_CHANGES, SFX_ANY_SIZE, &changes) &&
                 sfx_cursor_left(&changes) % sizeof(uint64_t) == 0;
    for (uint64_t least = 0; right && sfx_cursor_left(&changes) > 0;) {
        uint64_t change = sfx_cursor_get(&changes);
        right = change >= least && change < facts->letters;
        least = change + 1;
    }
    sfx_cursor_close(&changes);
    return verdict(text, right, "the table of lower case is wrong");
}

static bool check_release(const sfx_container *text) {
    sfx_cursor word;
    bool right =
        open_table(text, SFX_TAG_RELEASE, SFX_ANY_SIZE, &word) && sfx_cursor_left(&word) > 0;
    while (right && sfx_cursor_left(&word) > 0) {
        uint64_t byte = sfx_cursor_get_short(&word, 1);
        right = sfx_cursor_left(&word) == 0 ? byte == 0 : byte > ' ' && byte <= '~';
    }
    sfx_cursor_close(&word);
    return verdict(text, right, "the name of the release is wrong");
}

static bool check_optional(const sfx_container *text, const sfx_facts *facts) {
    return (!sfx_container_has(text, SFX_TAG_FILE_PATHS) ||
            check_names(text, SFX_TAG_FILE_PATHS, SFX_TAG_FILE_PATH_OFFSETS, facts->files)) &&
           (!sfx_container_has(text, SFX_TAG_CASE_CHANGES) || check_case(text, facts)) &&
           (!sfx_container_has(text, SFX_TAG_RELEASE) || check_release(text));
}

bool sfx_check_record_tables(const sfx_container *text, const sfx_facts *facts) {
    return check_starts(text, SFX_TAG_FILES, facts->files, facts->records,
                        "the table of files is wrong") &&
           check_starts(text, SFX_TAG_RECORDS, facts->records, facts->letters,
                        "the table of records is wrong") &&
           check_names(text, SFX_TAG_FILE_NAMES, SFX_TAG_FILE_NAME_OFFSETS, facts->files) &&
           check_names(text, SFX_TAG_RECORD_NAMES, SFX_TAG_RECORD_NAME_OFFSETS, facts->records) &&
           check_segments(text, facts) && check_gaps(text, facts) && check_optional(text, facts);
}
