/* Serves lookups in order of position, from windows that move along the text. */
#include "build/rows/stream/text_lookups.h"

#include "io/text/window.h"

/* The fingerprint of the text before `position`. It is moved on only when asked for. */
typedef struct {
    sfx_text_stream stream;
    uint64_t position;
    uint64_t value;
} running_fingerprint;

SFX_INLINE uint64_t advance(running_fingerprint *self, const sfx_hasher *hasher, uint64_t target) {
    enum { CODES = 256 };
    const sfx_text *shape = &self->stream.window.text;
    uint64_t most = sfx_min(shape->head_symbols, UINT64_C(1) << hasher->word_shift);
    while (self->position < target) {
        uint64_t room = sfx_ends_room(&self->stream.ends, self->position);
        uint64_t symbols = sfx_min(sfx_min(room, most), target - self->position);
        if (symbols == 0) {
            self->value =
                sfx_mod(sfx_mod_mul(self->value, hasher->powers[0][1]) + CODES + self->position++);
        } else {
            uint64_t word = sfx_window_word(&self->stream.window, self->position);
            self->value =
                sfx_hash_word(hasher, self->value, word >> (64 - symbols * shape->bits), symbols);
            self->position += symbols;
        }
    }
    return self->value;
}

SFX_HOT static void serve_all(sfx_text_stream *stream, running_fingerprint *fingerprint,
                              const sfx_hasher *hasher, sfx_sorter *lookups, sfx_sorter *results) {
    sfx_feed feed = sfx_sorter_feed(results, 0);
    for (sfx_lookup lookup; SFX_POP(lookups, &lookup);) {
        sfx_lookup_result result = {.row = lookup.row, .kind = lookup.kind};
        if (lookup.kind == SFX_LOOK_UP_HEAD) {
            result.value = sfx_text_stream_head(stream, lookup.position);

        } else {
            result.value = advance(fingerprint, hasher, lookup.position);
            result.symbol = sfx_text_stream_symbol(stream, lookup.position);
        }
        SFX_PUSH(&feed, &result);
    }
}

bool sfx_look_up_all(const sfx_container *text, const sfx_facts *facts, const sfx_hasher *hasher,
                     sfx_sorter *lookups, sfx_sorter *results) {
    uint64_t symbols = sfx_workspace_window(lookups->space, sfx_text_shape(facts).bits);
    sfx_text_stream stream;

    running_fingerprint fingerprint = {0};
    if (sfx_text_stream_open(&stream, text, facts, symbols) &&

        sfx_text_stream_open(&fingerprint.stream, text, facts, symbols)) {
        serve_all(&stream, &fingerprint, hasher, lookups, results);
    }
    sfx_text_stream_close(&stream);

    sfx_text_stream_close(&fingerprint.stream);
    return sfx_ok(text->file.job);
}
