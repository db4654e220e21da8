/* Parses regions as users type them: NAME, NAME:FROM or NAME:FROM-TO, with numbers like 1.5M. */
#include "io/sequence/lexer.h"
#include "query/indexed/index/contents.h"
#include "query/indexed/regions/coordinates.h"

/* Numbers stop growing here, far past the end of any record. */
#define HUGE_NUMBER (UINT64_C(1) << 59)

enum { MOST_SHOWN = 200, MOST_EXPONENT = 99 };

/* Appends digits to `*value`, with commas among them, and returns how many there were. */
static int64_t read_digits(const char **text, uint64_t *value) {
    int64_t count = 0;
    for (; sfx_is_digit(**text) || (**text == ',' && count > 0); ++*text) {
        if (**text != ',') {
            *value = sfx_min(*value * 10 + (uint64_t)(**text - '0'), HUGE_NUMBER);
            count++;
        }
    }
    return count;
}

/* The power of ten that k, M, G or e6 stands for; 0 if there is none. */
static int64_t read_exponent(const char **text) {
    static const char units[] = "KMG";
    uint8_t letter = sfx_upper_case((uint8_t) * *text);
    const char *unit = memchr(units, letter, sizeof units - 1);
    if (unit != NULL) {
        ++*text;
        return 3 * (unit - units + 1);
    }
    uint64_t exponent = 0;
    if (letter == 'E') {
        const char *digits = *text + 1 + ((*text)[1] == '+');
        *text = read_digits(&digits, &exponent) > 0 ? digits : *text;
    }
    return (int64_t)sfx_min(exponent, MOST_EXPONENT);
}

/* Leaves `*number` alone where no number starts. False for one that is not whole. */
static bool read_number(const char **text, uint64_t *number) {
    uint64_t value = 0;
    if (read_digits(text, &value) == 0) {
        return true;
    }
    int64_t exponent = 0;
    if (**text == '.') {
        ++*text;
        exponent -= read_digits(text, &value);
    }
    for (exponent += read_exponent(text); exponent > 0; exponent--) {
        value = sfx_min(value * 10, HUGE_NUMBER);
    }
    for (; exponent < 0 && value % 10 == 0; exponent++) {
        value /= 10;
    }
    *number = value;
    return exponent == 0;
}

/* Reads FROM-TO, where either may be missing. Returns what is wrong, or NULL. */
static const char *read_range(const char *text, sfx_typed_region *typed) {
    typed->from = 1;
    typed->to = UINT64_MAX;
    bool whole = read_number(&text, &typed->from);
    if (whole && *text == '-') {
        text++;
        whole = read_number(&text, &typed->to);
    }
    if (!whole || *text != '\0') {
        return "a region is NAME, NAME:FROM or NAME:FROM-TO, with whole numbers";
    }
    return typed->from == 0 ? "positions count from 1" : NULL;
}

/* A region that is not just a name, in its two parts. */
typedef struct {
    const char *name;
    uint64_t name_length;
    const char *range;
} region_parts;

static region_parts split(const char *text) {
    const char *brace = text[0] == '{' ? strrchr(text, '}') : NULL;
    if (brace != NULL && (brace[1] == '\0' || brace[1] == ':')) {
        return (region_parts){text + 1, (uint64_t)(brace - text - 1),
                              brace + 1 + (brace[1] == ':')};
    }
    const char *colon = strrchr(text, ':');
    if (colon == NULL) {
        return (region_parts){text, strlen(text), ""};
    }
    return (region_parts){text, (uint64_t)(colon - text), colon + 1};
}

static bool parse(const sfx_index *index, sfx_job *job, const char *text, sfx_typed_region *typed) {
    region_parts parts = split(text);
    if (sfx_find_record(index, text, strlen(text), &typed->record)) {
        parts.range = "";
    } else if (!sfx_find_record(index, parts.name, parts.name_length, &typed->record)) {
        return sfx_fail(job, SFX_ERROR_INPUT, "no record is named '%.*s'; the first is '%.*s'",
                        (int)sfx_min(parts.name_length, MOST_SHOWN), parts.name, MOST_SHOWN,
                        sfx_document_name(index, SFX_BY_RECORD, 0));
    }
    const char *problem = read_range(parts.range, typed);
    return problem == NULL || sfx_fail(job, SFX_ERROR_INPUT, "%.*s: %s", MOST_SHOWN, text, problem);
}

sfx_status sfx_parse_typed_region(const sfx_index *index, const char *text, sfx_typed_region *typed,
                                  sfx_error *error) {
    sfx_job job = {0};
    sfx_typed_region ours = {0};
    if (parse(index, &job, text, &ours)) {
        sfx_export_result(typed, &ours, sizeof ours);
    }
    return sfx_job_result(&job, error);
}

sfx_status sfx_parse_region(const sfx_index *index, const char *text, sfx_region *region,
                            sfx_error *error) {
    sfx_job job = {0};
    sfx_typed_region typed = {0};
    if (parse(index, &job, text, &typed) &&
        (typed.from <= typed.to ||
         sfx_fail(&job, SFX_ERROR_INPUT, "%.*s: it ends before it starts", MOST_SHOWN, text))) {
        uint64_t length = sfx_record_length(index, typed.record);
        sfx_region ours = {.record = typed.record,
                           .start = sfx_min(typed.from - 1, length),
                           .end = sfx_min(typed.to, length)};
        sfx_export_result(region, &ours, sizeof ours);
    }
    return sfx_job_result(&job, error);
}
