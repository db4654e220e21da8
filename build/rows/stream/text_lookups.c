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

SFX_HOT static void answer_all(sfx_text_stream *stream, sfx_text_stream *behind,
                               running_fingerprint *fingerprint, const sfx_hasher *hasher,
                               sfx_sorter *questions, sfx_sorter *answers) {
    for (sfx_lookup question; SFX_POP(questions, &question);) {
        sfx_lookup_result answer = {.row = question.row, .kind = question.kind};
        if (question.kind == SFX_LOOK_UP_HEAD) {
            answer.value = sfx_text_stream_head(stream, question.position);
            answer.symbol =
                question.position == 0 ? 0 : sfx_text_stream_symbol(behind, question.position - 1);
        } else {
            answer.value = advance(fingerprint, hasher, question.position);
            answer.symbol = sfx_text_stream_symbol(stream, question.position);
        }
        SFX_PUSH(answers, &answer);
    }
}

bool sfx_look_up_all(const sfx_container *text, const sfx_facts *facts, const sfx_hasher *hasher,
                     sfx_sorter *questions, sfx_sorter *answers) {
    uint64_t symbols = sfx_workspace_window(questions->space, sfx_text_shape(facts).bits);
    sfx_text_stream stream;
    sfx_text_stream behind = {0};
    running_fingerprint fingerprint = {0};
    if (sfx_text_stream_open(&stream, text, facts, symbols) &&
        sfx_text_stream_open(&behind, text, facts, symbols) &&
        sfx_text_stream_open(&fingerprint.stream, text, facts, symbols)) {
        answer_all(&stream, &behind, &fingerprint, hasher, questions, answers);
    }
    sfx_text_stream_close(&stream);
    sfx_text_stream_close(&behind);
    sfx_text_stream_close(&fingerprint.stream);
    return sfx_ok(text->file.job);
}
