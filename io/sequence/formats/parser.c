/* What the parser of every format needs: room for names, and warnings that are counted. */
#include "io/sequence/formats/parser.h"

#include "io/base/memory.h"

#include <inttypes.h>
#include <stdio.h>

enum { MOST_WARNINGS = 3 };

/* Few names outgrow the first buffer, and the second holds any. */
bool sfx_reader_make_name_room(sfx_reader *reader, size_t length) {
    if (length < reader->name_capacity) {
        return true;
    }
    char *name = sfx_alloc(reader->job, SFX_MAX_HEADER + 1);
    if (name == NULL) {
        return false;
    }
    memcpy(name, reader->name, reader->name_capacity);
    sfx_free(reader->job, reader->name);
    reader->name = name;
    reader->name_capacity = SFX_MAX_HEADER + 1;
    return true;
}

void sfx_reader_ensure_name(sfx_reader *reader) {
    if (reader->name[0] != '\0') {
        return;
    }
    snprintf(reader->name, reader->name_capacity, "%" PRIu64,
             reader->lexer.source.reading.records_before + reader->records + 1);
    if (sfx_reader_warns(reader, SFX_WARN_NAMELESS)) {
        sfx_lexer_warn(&reader->lexer, reader->record_line,
                       "a header with no name; the record is named by its number, %s",
                       reader->name);
    }
}

bool sfx_reader_warns(sfx_reader *reader, sfx_warning_kind kind) {
    return ++reader->warnings[kind] <= MOST_WARNINGS;
}

void sfx_reader_sum_up_warnings(sfx_reader *reader) {
    static const char *const causes[SFX_WARNING_KINDS] = {
        [SFX_WARN_NAMELESS] = "headers with no name",
        [SFX_WARN_WORDS] = "lines of words that were skipped",
        [SFX_WARN_NUMBERING] = "numbers that do not fit the letters",
        [SFX_WARN_NO_SEQUENCE] = "entries with no sequence",
        [SFX_WARN_TOO_SHORT] = "entries with fewer letters than they state",
        [SFX_WARN_MAYBE_PIR] = "records that could be PIR"};
    for (size_t kind = 0; kind < SFX_WARNING_KINDS; kind++) {
        if (reader->warnings[kind] > MOST_WARNINGS) {
            sfx_log(reader->job, SFX_LOG_WARNING, "%s: %" PRIu64 " %s, in all",
                    reader->lexer.source.path, reader->warnings[kind], causes[kind]);
        }
        reader->warnings[kind] = 0;
    }
}

void sfx_name_of_file(const char *path, sfx_path *name) {
    snprintf(name->text, sizeof name->text, "%s",
             strcmp(path, "-") == 0 ? "stdin" : sfx_path_name(path));
    for (char *at = name->text; *at != '\0'; at++) {
        if ((uint8_t)*at < ' ') {
            *at = '_';
        }
    }
}
