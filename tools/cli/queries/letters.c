/* Extracts a region piece by piece, reverse complements it if asked, and escapes raw bytes. */
#include "cli/queries/letters.h"

#include "cli/output/escape.h"
#include "cli/output/utf8.h"

enum { PIECE = 1 << 16 };

static char complement(char letter) {
    static const char partners[256] = {
        ['A'] = 'T', ['C'] = 'G', ['G'] = 'C', ['T'] = 'A', ['R'] = 'Y', ['Y'] = 'R',
        ['K'] = 'M', ['M'] = 'K', ['B'] = 'V', ['V'] = 'B', ['D'] = 'H', ['H'] = 'D'};
    enum { LOWER_CASE = 'a' - 'A' };
    int partner = (unsigned char)partners[(unsigned char)letter & ~LOWER_CASE];
    return (char)(partner == 0 ? letter : partner | (letter & LOWER_CASE));
}

static void reverse_complement(char *letters, size_t count) {
    for (size_t i = 0; i < (count + 1) / 2; i++) {
        char first = letters[i];
        letters[i] = complement(letters[count - 1 - i]);
        letters[count - 1 - i] = complement(first);
    }
}

sfx_status cli_read_letters(const sfx_index *index, const sfx_region *region, cli_reading how,
                            cli_letter_sink sink, void *context, sfx_error *error) {
    char letters[PIECE + 1];
    uint64_t length = region->end - region->start;
    bool going = true;
    for (uint64_t done = 0; going && done < length; done += PIECE) {
        size_t count = length - done < PIECE ? length - done : PIECE;
        sfx_region piece = *region;
        piece.start = how.reverse ? region->end - done - count : region->start + done;
        piece.end = piece.start + count;
        sfx_status status =
            (how.keep_case ? sfx_extract_with_case : sfx_extract)(index, &piece, letters, error);
        if (status != SFX_OK) {
            return status;
        }
        if (how.reverse) {
            reverse_complement(letters, count);
        }
        letters[count] = '\0';
        going = sink(context, letters, count);
    }
    return SFX_OK;
}

static bool put_plain(void *output, const char *letters, size_t count) {
    cli_put_bytes(output, letters, count);
    return cli_output_ok(output);
}

/* The backslash is escaped too, so that no two sequences look alike. */
static bool put_raw(void *output, const char *bytes, size_t count) {
    for (size_t at = 0; at < count;) {
        size_t size = bytes[at] == '\\' ? 0 : cli_character_size(bytes + at);
        if (size == 0) {
            cli_put_text(output, cli_escape(bytes[at++]).text);
        } else {
            cli_put_bytes(output, bytes + at, size);
            at += size;
        }
    }
    return cli_output_ok(output);
}

/* A region that ends past its record goes on from the record's start. */
static bool read_around(const sfx_index *index, const sfx_region *region, bool reverse,
                        cli_letter_sink sink, void *context) {
    sfx_record record = {.size = sizeof record};
    if (sfx_get_record(index, region->record, &record, NULL) != SFX_OK) {
        return false;
    }
    sfx_region parts[2] = {*region, *region};
    parts[0].end = region->end < record.length ? region->end : record.length;
    parts[1].start = 0;
    parts[1].end = region->end - parts[0].end;
    cli_reading how = {.reverse = reverse};
    return cli_read_letters(index, &parts[reverse], how, sink, context, NULL) == SFX_OK &&
           cli_read_letters(index, &parts[!reverse], how, sink, context, NULL) == SFX_OK;
}

void cli_put_sequence(cli_output *output, const cli_query *query, const sfx_region *region,
                      bool reverse) {
    cli_letter_sink sink = query->info.alphabet == SFX_ALPHABET_RAW ? put_raw : put_plain;
    /* Only a damaged index reports a stretch outside its record, and lost letters show as ?. */
    bool found = read_around(query->index, region, reverse, sink, output);
    cli_put_text(output, found ? "\n" : "?\n");
}
