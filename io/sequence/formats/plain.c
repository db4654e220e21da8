/* Files without headers: a raw file, which is one record, and a file with a record on each line. */
#include "io/sequence/formats/body.h"

static bool next_raw_record(sfx_reader *reader) {
    sfx_slice start = sfx_lexer_ahead(&reader->lexer);
    const sfx_codec *codec = sfx_codec_of(start.bytes, start.size);
    if (codec != NULL) {
        sfx_log(reader->job, SFX_LOG_WARNING,
                "%s: looks compressed by %s, and --raw takes its bytes as they are stored; "
                "decompress it first to get its content",
                reader->lexer.source.path, codec->name);
    }
    sfx_path name;
    sfx_name_of_file(reader->lexer.source.path, &name);
    memcpy(reader->name, name.text, strlen(name.text) + 1);
    reader->record_line = 1;
    return start.size > 0;
}

static size_t read_raw_letters(sfx_reader *reader, uint8_t *letters, size_t capacity) {
    sfx_lexer *lexer = &reader->lexer;
    reader->in_record = sfx_lexer_peek(lexer) != SFX_END;
    size_t count = sfx_min(capacity, lexer->filled - lexer->at);
    sfx_lexer_read(lexer, letters, count);
    return count;
}

const sfx_parser sfx_raw_parser = {NULL, next_raw_record, read_raw_letters, NULL};

static bool next_line(sfx_reader *reader) {
    sfx_lexer *lexer = &reader->lexer;
    while (sfx_lexer_peek(lexer) != SFX_END && sfx_ends_line(sfx_lexer_peek(lexer))) {
        sfx_lexer_next_line(lexer);
        reader->line_is_blank = true;
    }
    int byte = reader->verbatim ? sfx_lexer_peek(lexer) : sfx_skip_filler(reader);
    reader->record_line = lexer->line;
    return byte != SFX_END;
}

static size_t read_line(sfx_reader *reader, uint8_t *letters, size_t capacity) {
    sfx_lexer *lexer = &reader->lexer;
    size_t count = 0;
    for (int byte; count < capacity && !sfx_ends_line(byte = sfx_lexer_peek(lexer)); lexer->at++) {
        if (reader->verbatim || sfx_is_alphabetic(byte) || byte == '-' || byte == '.' ||
            byte == '*') {
            letters[count++] = (uint8_t)byte;
        } else if (byte == '>' || byte == '@') {
            return sfx_lexer_refuse(lexer, "a header in a file that began without one");
        } else if (!sfx_is_space(byte)) {
            return sfx_lexer_refuse_byte(lexer, byte);
        }
    }
    reader->in_record = count == capacity;
    return count;
}

const sfx_parser sfx_lines_parser = {NULL, next_line, read_line, NULL};
