/* Extracts a region piece by piece, reverse complements it if asked, and escapes raw bytes. */
#include "cli/queries/letters.h"

#include "cli/output/escape.h"
#include "cli/output/utf8.h"

/* A PCR product on a small circle may cross its origin several times. */
enum { PIECE = 1 << 16, MOST_LAPS = 4 };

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

static uint64_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* What is read after `done` letters of the region. No piece crosses a circle's origin. */
static sfx_region next_piece(const sfx_region *region, cli_reading how, uint64_t done) {
    uint64_t circle = how.circle != 0 ? how.circle : UINT64_MAX;
    uint64_t most = least(region->end - region->start - done, PIECE);
    sfx_region piece = *region;
    if (how.reverse) {
        piece.end = (region->end - done - 1) % circle + 1;
        piece.start = piece.end - least(most, piece.end);
    } else {
        piece.start = (region->start + done) % circle;
        piece.end = piece.start + least(most, circle - piece.start);
    }
    return piece;
}

sfx_status cli_read_letters(const sfx_index *index, const sfx_region *region, cli_reading how,
                            cli_letter_sink sink, void *context, sfx_error *error) {
    char letters[PIECE + 1];
    bool going = true;
    for (uint64_t done = 0, count; going && done < region->end - region->start; done += count) {
        sfx_region piece = next_piece(region, how, done);
        count = piece.end - piece.start;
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

void cli_put_sequence(cli_output *output, const cli_query *query, const sfx_region *region,
                      bool reverse) {
    cli_letter_sink sink = query->info.alphabet == SFX_ALPHABET_RAW ? put_raw : put_plain;
    cli_reading how = {.reverse = reverse,
                       .circle = cli_record_of(query->index, region->record).length};
    /* Only a damaged index reports a stretch far outside its record, and lost letters show as ?. */
    bool found = region->start < how.circle && region->start <= region->end &&
                 region->end / MOST_LAPS <= how.circle &&
                 cli_read_letters(query->index, region, how, sink, output, NULL) == SFX_OK;
    cli_put_text(output, found ? "\n" : "?\n");
}
