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
        bool is_kept = reader->header.items != NULL;
        sfx_lexer_warn(&reader->lexer, reader->record_line, "a header with no name%s%s",
                       is_kept ? "" : "; the record is named by its number, ",
                       is_kept ? "" : reader->name);
    }
}

bool sfx_reader_warns(sfx_reader *reader, sfx_warning_kind kind) {
    return ++reader->warnings[kind] <= MOST_WARNINGS;
}

static void warn_of_skipped(sfx_reader *reader) {
    static const char *const things[SFX_SKIPPED_KINDS] = {
        [SFX_SKIPPED_SPACE] = "a space or a number in a sequence",
        [SFX_SKIPPED_RETURN] = "a stray carriage return",
        [SFX_SKIPPED_TEXT] = "text that is not sequence"};
    sfx_lexer *lexer = &reader->lexer;
    if (lexer->lone_return != 0) {
        reader->skipped[SFX_SKIPPED_RETURN] = lexer->lone_return;
    }
    for (size_t kind = 0; kind < SFX_SKIPPED_KINDS && reader->format == &sfx_fasta_parser; kind++) {
        if (reader->skipped[kind] != 0 && (lexer->source.reading.warns_of >> kind & 1) != 0) {
            sfx_lexer_warn(lexer, reader->skipped[kind],
                           "%s is skipped, here and later; the aligner's own indexer would read "
                           "it, and write another index",
                           things[kind]);
        }
    }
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
    warn_of_skipped(reader);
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
