/* Reads the records of several files, and replays from a spool those read to guess the alphabet. In
 * the spool, a record is its file, its line, the size of its name and header, those two, and then
 * parts, each a number and letters. The number is twice their count, and one more if a single
 * letter stands for them all: a masked stretch tells nothing of the alphabet, and can go on for
 * long. 0 ends the record. */
#include "io/sequence/record_stream.h"

#include "io/sequence/alphabet.h"

#define AHEAD_BUFFER (256 * SFX_KIB)
#define LETTERS_BETWEEN_REPORTS (4 * SFX_MIB)

enum { PART = 16384 };

static bool open_next_file(sfx_record_stream *input) {
    return sfx_reader_open(&input->reader, input->job, input->paths[input->opened++],
                           &input->reading);
}

static void end_file(sfx_record_stream *input) {
    sfx_reader *reader = &input->reader;
    sfx_guess_end_file(&input->guess, reader);
    input->reading.records_before += reader->records;
    if (input->file_read != NULL) {
        input->file_read(input->context, input->paths[input->opened - 1],
                         sfx_source_digest(&reader->lexer.source));
    }
    sfx_reader_close(reader);
}

static bool read_next(sfx_record_stream *input) {
    while (input->reader.job != NULL && !sfx_reader_next(&input->reader) && sfx_ok(input->job)) {
        end_file(input);
        if (input->opened < input->count && !open_next_file(input)) {
            return false;
        }
    }
    input->in_record = input->reader.job != NULL && sfx_ok(input->job);
    return input->in_record;
}

static void report_progress(sfx_record_stream *input, size_t letters) {
    input->unreported += letters + 1;
    if (input->unreported >= LETTERS_BETWEEN_REPORTS && input->phase != NULL) {
        const sfx_source *source = &input->reader.lexer.source;
        sfx_progress(input->job, input->phase, source->status.consumed, source->size);
        input->unreported = 0;
    }
}

static size_t read_letters(sfx_record_stream *input, uint8_t *letters, size_t capacity) {
    sfx_reader *reader = &input->reader;
    size_t count = input->in_record ? sfx_reader_letters(reader, letters, capacity) : 0;
    if (count > 0) {
        sfx_guess_add(&input->guess, reader, letters, count);
    } else if (input->in_record) {
        sfx_guess_end_record(&input->guess, reader);
        input->in_record = false;
    }
    report_progress(input, count);
    return count;
}

/* Adds a record to the spool, or as much of it as the guess needs. */
static void hold_record(sfx_record_stream *input) {
    sfx_spool *ahead = &input->ahead;
    const char *header = sfx_reader_header(&input->reader);
    size_t name_size = strlen(input->reader.name) + 1;
    size_t header_size = input->reading.keeps_headers ? strlen(header) + 1 : 0;
    sfx_spool_put(ahead, input->opened - 1);
    sfx_spool_put(ahead, input->reader.record_line);
    sfx_spool_put(ahead, name_size + header_size);
    sfx_spool_write(ahead, input->reader.name, name_size);
    sfx_spool_write(ahead, header, header_size);
    uint8_t letters[PART];
    for (size_t count = 1; count > 0 && !sfx_guess_can_settle(&input->guess);) {
        count = read_letters(input, letters, PART);
        bool masked = count > 0 && sfx_is_one_of(*letters, "NX") &&
                      memcmp(letters, letters + 1, count - 1) == 0;
        sfx_spool_put(ahead, 2 * count + masked);
        sfx_spool_write(ahead, letters, masked ? 1 : count);
    }
}

static bool guess_alphabet(sfx_record_stream *input) {
    input->guess.alphabet = SFX_ALPHABET_AUTO;
    if (!sfx_spool_open(&input->ahead, input->job, AHEAD_BUFFER)) {
        return false;
    }
    while (!sfx_guess_can_settle(&input->guess) && read_next(input)) {
        hold_record(input);
    }
    bool settled = sfx_ok(input->job) &&
                   sfx_guess_settle(&input->guess, &input->reader, input->job, input->alphabet);
    input->alphabet = input->guess.alphabet;
    return settled && sfx_cursor_on_spool(&input->replay, &input->ahead, 0, PART);
}

bool sfx_record_stream_open(sfx_record_stream *input, bool guesses) {
    sfx_alphabet alphabet = input->alphabet;
    input->guess.dna_for = input->dna_for;
    input->reading.keeps_words |= alphabet == SFX_ALPHABET_LETTERS;
    input->reading.is_protein = alphabet == SFX_ALPHABET_PROTEIN;
    /* With no alphabet, no letter is out of place. */
    input->guess.alphabet = alphabet == SFX_ALPHABET_AUTO ? SFX_ALPHABET_LETTERS : alphabet;
    bool must_guess = guesses && (alphabet == SFX_ALPHABET_AUTO || alphabet == SFX_ALPHABET_DNA);
    return open_next_file(input) &&
           (input->phase == NULL ||
            sfx_progress(input->job, input->phase, 0, input->reader.lexer.source.size)) &&
           (!must_guess || guess_alphabet(input));
}

void sfx_record_stream_close(sfx_record_stream *input) {
    sfx_reader_close(&input->reader);
    sfx_cursor_close(&input->replay);
    sfx_spool_close(&input->ahead);
    sfx_list_free(&input->replayed_name, input->job);
}

static bool replay_header(sfx_record_stream *input) {
    input->file = sfx_cursor_get(&input->replay);
    input->line = sfx_cursor_get(&input->replay);
    size_t size = sfx_cursor_get(&input->replay);
    char *name = sfx_list_room(&input->replayed_name, input->job, size, 1);
    if (name != NULL) {
        sfx_cursor_read(&input->replay, name, size);
        input->header = input->reading.keeps_headers ? name + strlen(name) + 1 : name;
    }
    input->name = name;
    return sfx_ok(input->job);
}

bool sfx_record_stream_next(sfx_record_stream *input) {
    if (sfx_cursor_left(&input->replay) > 0) {
        return replay_header(input);
    }
    if (read_next(input)) {
        input->name = input->reader.name;
        input->header = sfx_reader_header(&input->reader);
        input->file = input->opened - 1;
        input->line = input->reader.record_line;
        return true;
    }
    if (sfx_ok(input->job) && !input->ended) {
        sfx_guess_report(&input->guess, input->job);
    }
    input->ended = true;
    return false;
}

size_t sfx_record_stream_letters(sfx_record_stream *input, uint8_t *letters, size_t capacity) {
    sfx_cursor *replay = &input->replay;
    if (input->part_left == 0) {
        if (sfx_cursor_left(replay) == 0) {
            return read_letters(input, letters, capacity);
        }
        uint64_t number = sfx_cursor_get(replay);
        input->part_left = number / 2;
        input->part_letter = number % 2 == 0 ? 0 : (uint8_t)sfx_cursor_get_short(replay, 1);
    }
    size_t count = sfx_min(capacity, input->part_left);
    input->part_left -= count;
    if (input->part_letter != 0) {
        memset(letters, input->part_letter, count);
    } else {
        sfx_cursor_read(replay, letters, count);
    }
    return count;
}

const sfx_tract *sfx_record_stream_tract(sfx_record_stream *input) {
    bool replays = input->part_left > 0 || sfx_cursor_left(&input->replay) > 0;
    const sfx_tract *tract =
        replays || input->alphabet != SFX_ALPHABET_DNA ? NULL : sfx_reader_tract(&input->reader);
    if (tract != NULL) {
        sfx_guess_add_tract(&input->guess, tract);
        report_progress(input, tract->letters);
    }
    return tract;
}
