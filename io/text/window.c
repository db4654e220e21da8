/* Slides a buffer over a packed text on disk, and streams the ends of its segments. */
#include "io/text/window.h"

#include "io/base/memory.h"

/* Every eighth position starts a byte. */
enum { ALIGNMENT = 8 };

#define CURSOR_BUFFER (64 * SFX_KIB)

static uint64_t buffer_size(const sfx_window *window) {
    return window->capacity * window->text.bits / 8 + SFX_TEXT_PADDING;
}

bool sfx_window_open(sfx_window *window, const sfx_container *file, const sfx_facts *facts,
                     uint64_t symbols) {
    *window = (sfx_window){.file = &file->file, .text = sfx_text_shape(facts)};
    const sfx_section *codes =
        sfx_container_section(file, SFX_TAG_TEXT, sfx_text_size(&window->text));
    if (codes == NULL) {
        return false;
    }
    window->offset = codes->offset;
    window->capacity = sfx_round_up(sfx_min(symbols, facts->suffixes), ALIGNMENT) + ALIGNMENT;
    window->text.bytes = sfx_alloc(file->file.job, buffer_size(window));
    return window->text.bytes != NULL;
}

bool sfx_window_open_forward(sfx_window *window, const sfx_container *file, const sfx_facts *facts,
                             uint64_t symbols) {
    return sfx_window_open(window, file, facts, symbols) &&
           sfx_section_cursor(file, sfx_container_section(file, SFX_TAG_TEXT, SFX_ANY_SIZE),
                              CURSOR_BUFFER, &window->cursor);
}

void sfx_window_close(sfx_window *window) {
    sfx_cursor_close(&window->cursor);
    if (window->text.bytes != NULL) {
        sfx_free(window->file->job, window->text.bytes);
    }
    *window = (sfx_window){0};
}

static uint64_t first_byte(const sfx_window *window) {
    return sfx_min(window->begin * window->text.bits / 8, sfx_text_size(&window->text));
}

/* Fills the buffer, which began at byte `before`, with `size` bytes from byte `from` on. Those that
 * it has already are kept, since the cursor gives each byte once. */
static void slide(sfx_window *window, uint64_t before, uint64_t from, uint64_t size) {
    uint8_t *bytes = (uint8_t *)window->text.bytes;
    uint64_t kept = window->bytes_taken - sfx_min(from, window->bytes_taken);
    if (kept > 0) {
        memmove(bytes, bytes + (from - before), kept);
    }
    const uint8_t *skipped;
    for (uint64_t at = window->bytes_taken, part = 1; at < from && part > 0; at += part) {
        part = sfx_cursor_borrow(&window->cursor, from - at, &skipped);
    }
    sfx_cursor_read(&window->cursor, bytes + kept, size - kept);
    window->bytes_taken = from + size;
}

void sfx_window_move(sfx_window *window, uint64_t position) {
    uint64_t before = first_byte(window);
    window->begin = position / ALIGNMENT * ALIGNMENT;
    window->end = window->begin + window->capacity;
    uint64_t from = first_byte(window);
    uint64_t size = sfx_min(buffer_size(window), sfx_text_size(&window->text) - from);
    if (!sfx_ok(window->file->job)) {
        return;
    }
    if (window->cursor.job != NULL) {
        slide(window, before, from, size);
    } else {
        sfx_file_read_at(window->file, window->offset + from, (uint8_t *)window->text.bytes, size);
    }
}

bool sfx_ends_open(sfx_ends *ends, const sfx_container *file) {
    bool opened = sfx_container_cursor(file, SFX_TAG_ENDS, &ends->cursor);
    ends->end = opened ? sfx_cursor_get(&ends->cursor) : 0;
    return opened;
}

bool sfx_ends_open_at(sfx_ends *ends, const sfx_container *file, const sfx_facts *facts,
                      uint64_t position) {
    const sfx_section *guide = sfx_container_section(file, SFX_TAG_GUIDE, SFX_ANY_SIZE);
    const sfx_section *all = sfx_container_section(file, SFX_TAG_ENDS, 8 * facts->segments);
    uint64_t segment = 0;
    *ends = (sfx_ends){0};
    if (guide == NULL || all == NULL ||
        !sfx_file_read_at(&file->file, guide->offset + 8 * (position >> facts->guide_shift),
                          &segment, sizeof segment)) {
        return false;
    }
    uint64_t skipped = 8 * sfx_min(segment, facts->segments - 1);
    bool opened = sfx_cursor_on_file(&ends->cursor, &file->file, all->offset + skipped,
                                     all->size - skipped, CURSOR_BUFFER / 2);
    ends->end = sfx_cursor_get(&ends->cursor);
    return opened;
}

void sfx_ends_close(sfx_ends *ends) {
    sfx_cursor_close(&ends->cursor);
}

bool sfx_text_stream_open(sfx_text_stream *stream, const sfx_container *file,
                          const sfx_facts *facts, uint64_t symbols) {
    *stream = (sfx_text_stream){0};
    return sfx_window_open_forward(&stream->window, file, facts, symbols) &&
           sfx_ends_open(&stream->ends, file);
}

void sfx_text_stream_close(sfx_text_stream *stream) {
    sfx_window_close(&stream->window);
    sfx_ends_close(&stream->ends);
}
