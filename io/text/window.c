#include "io/text/window.h"

#include "io/base/memory.h"

/* Every eighth position starts a byte. */
enum { ALIGNMENT = 8 };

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

void sfx_window_close(sfx_window *window) {
    if (window->text.bytes != NULL) {
        sfx_free(window->file->job, window->text.bytes);
    }
    *window = (sfx_window){0};
}

void sfx_window_move(sfx_window *window, uint64_t position) {
    window->begin = position / ALIGNMENT * ALIGNMENT;
    window->end = window->begin + window->capacity;
    uint64_t total = sfx_text_size(&window->text);
    uint64_t from = sfx_min(window->begin * window->text.bits / 8, total);
    uint64_t size = sfx_min(buffer_size(window), total - from);
    if (sfx_ok(window->file->job)) {
        sfx_file_read_at(window->file, window->offset + from, (uint8_t *)window->text.bytes, size);
    }
}

bool sfx_ends_open(sfx_ends *ends, const sfx_container *file) {
    bool opened = sfx_container_cursor(file, SFX_TAG_ENDS, &ends->cursor);
    ends->end = opened ? sfx_cursor_get(&ends->cursor) : 0;
    return opened;
}

void sfx_ends_close(sfx_ends *ends) {
    sfx_cursor_close(&ends->cursor);
}

bool sfx_text_stream_open(sfx_text_stream *stream, const sfx_container *file,
                          const sfx_facts *facts, uint64_t symbols) {
    *stream = (sfx_text_stream){0};
    return sfx_window_open(&stream->window, file, facts, symbols) &&
           sfx_ends_open(&stream->ends, file);
}

void sfx_text_stream_close(sfx_text_stream *stream) {
    sfx_window_close(&stream->window);
    sfx_ends_close(&stream->ends);
}
