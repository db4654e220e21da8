/* In the spool, a record is its file, line, name's size and name, and then parts, each a number and
 * letters. The number is twice their count, and one more if a single letter stands for them all: a
 * masked stretch tells nothing of the alphabet, and can go on for long. 0 ends the record. */
#include "io/sequence/record_stream.h"

#include "io/sequence/alphabet.h"

#define AHEAD_BUFFER (256 * SFX_KIB)
#define LETTERS_BETWEEN_REPORTS (4 * SFX_MIB)

enum { PART = 16384 };

static bool open_next_file(sfx_feed *feed) {
    return sfx_reader_open(&feed->reader, feed->job, feed->paths[feed->opened++], &feed->reading);
}

static void end_file(sfx_feed *feed) {
    sfx_reader *reader = &feed->reader;
    sfx_kinds_end_file(&feed->kinds, reader);
    feed->reading.records_before += reader->records;
    if (feed->file_read != NULL) {
        feed->file_read(feed->context, feed->paths[feed->opened - 1],
                        sfx_source_digest(&reader->lexer.source));
    }
    sfx_reader_close(reader);
}

static bool read_next(sfx_feed *feed) {
    while (feed->reader.job != NULL && !sfx_reader_next(&feed->reader) && sfx_ok(feed->job)) {
        end_file(feed);
        if (feed->opened < feed->count && !open_next_file(feed)) {
            return false;
        }
    }
    feed->in_record = feed->reader.job != NULL && sfx_ok(feed->job);
    return feed->in_record;
}

static size_t read_letters(sfx_feed *feed, uint8_t *letters, size_t capacity) {
    sfx_reader *reader = &feed->reader;
    size_t count = feed->in_record ? sfx_reader_letters(reader, letters, capacity) : 0;
    if (count > 0) {
        sfx_kinds_add(&feed->kinds, reader, letters, count);
    } else if (feed->in_record) {
        sfx_kinds_end_record(&feed->kinds, reader);
        feed->in_record = false;
    }
    feed->unreported += count + 1;
    if (feed->unreported >= LETTERS_BETWEEN_REPORTS && feed->phase != NULL) {
        const sfx_source *source = &reader->lexer.source;
        sfx_progress(feed->job, feed->phase, source->status.consumed, source->size);
        feed->unreported = 0;
    }
    return count;
}

/* Adds a record to the spool, or as much of it as the guess needs. */
static void hold_record(sfx_feed *feed) {
    sfx_spool *ahead = &feed->ahead;
    size_t name_size = strlen(feed->reader.name) + 1;
    sfx_spool_put(ahead, feed->opened - 1);
    sfx_spool_put(ahead, feed->reader.record_line);
    sfx_spool_put(ahead, name_size);
    sfx_spool_write(ahead, feed->reader.name, name_size);
    uint8_t letters[PART];
    for (size_t count = 1; count > 0 && !sfx_kinds_can_settle(&feed->kinds);) {
        count = read_letters(feed, letters, PART);
        bool masked = count > 0 && sfx_is_one_of(*letters, "NX") &&
                      memcmp(letters, letters + 1, count - 1) == 0;
        sfx_spool_put(ahead, 2 * count + masked);
        sfx_spool_write(ahead, letters, masked ? 1 : count);
    }
}

static bool guess_alphabet(sfx_feed *feed) {
    feed->kinds.alphabet = SFX_ALPHABET_AUTO;
    if (!sfx_spool_open(&feed->ahead, feed->job, AHEAD_BUFFER)) {
        return false;
    }
    while (!sfx_kinds_can_settle(&feed->kinds) && read_next(feed)) {
        hold_record(feed);
    }
    bool settled = sfx_ok(feed->job) &&
                   sfx_kinds_settle(&feed->kinds, &feed->reader, feed->job, feed->alphabet);
    feed->alphabet = feed->kinds.alphabet;
    return settled && sfx_cursor_on_spool(&feed->replay, &feed->ahead, 0, PART);
}

bool sfx_feed_open(sfx_feed *feed, bool guesses) {
    sfx_alphabet alphabet = feed->alphabet;
    feed->reading.keeps_words |= alphabet == SFX_ALPHABET_LETTERS;
    /* With no alphabet, no letter is out of place. */
    feed->kinds.alphabet = alphabet == SFX_ALPHABET_AUTO ? SFX_ALPHABET_LETTERS : alphabet;
    bool must_guess = guesses && (alphabet == SFX_ALPHABET_AUTO || alphabet == SFX_ALPHABET_DNA);
    return open_next_file(feed) &&
           (feed->phase == NULL ||
            sfx_progress(feed->job, feed->phase, 0, feed->reader.lexer.source.size)) &&
           (!must_guess || guess_alphabet(feed));
}

void sfx_feed_close(sfx_feed *feed) {
    sfx_reader_close(&feed->reader);
    sfx_cursor_close(&feed->replay);
    sfx_spool_close(&feed->ahead);
    sfx_list_free(&feed->replayed_name, feed->job);
}

static bool replay_header(sfx_feed *feed) {
    feed->file = sfx_cursor_get(&feed->replay);
    feed->line = sfx_cursor_get(&feed->replay);
    size_t size = sfx_cursor_get(&feed->replay);
    char *name = sfx_list_room(&feed->replayed_name, feed->job, size, 1);
    if (name != NULL) {
        sfx_cursor_read(&feed->replay, name, size);
    }
    feed->name = name;
    return sfx_ok(feed->job);
}

bool sfx_feed_next(sfx_feed *feed) {
    if (sfx_cursor_left(&feed->replay) > 0) {
        return replay_header(feed);
    }
    if (read_next(feed)) {
        feed->name = feed->reader.name;
        feed->file = feed->opened - 1;
        feed->line = feed->reader.record_line;
        return true;
    }
    if (sfx_ok(feed->job) && !feed->ended) {
        sfx_kinds_report(&feed->kinds, feed->job);
    }
    feed->ended = true;
    return false;
}

size_t sfx_feed_letters(sfx_feed *feed, uint8_t *letters, size_t capacity) {
    sfx_cursor *replay = &feed->replay;
    if (feed->part_left == 0) {
        if (sfx_cursor_left(replay) == 0) {
            return read_letters(feed, letters, capacity);
        }
        uint64_t number = sfx_cursor_get(replay);
        feed->part_left = number / 2;
        feed->part_letter = number % 2 == 0 ? 0 : (uint8_t)sfx_cursor_get_short(replay, 1);
    }
    size_t count = sfx_min(capacity, feed->part_left);
    feed->part_left -= count;
    if (feed->part_letter != 0) {
        memset(letters, feed->part_letter, count);
    } else {
        sfx_cursor_read(replay, letters, count);
    }
    return count;
}
