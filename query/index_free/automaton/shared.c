/* Finds the longest string that two files share. The second is run through the suffix automaton of
 * the first, keeping the longest match that ends at each letter. Where there is no edge, suffix
 * links shorten the match. Each letter lengthens it by one at most, so the time is linear. */
#include "query/index_free/automaton/automaton.h"

#include "io/text/inputs.h"

enum { PART = 16384 };

typedef struct {
    uint32_t state;
    uint32_t length;
} match;

typedef struct {
    sfx_stream *stream;
    sfx_loaded loaded;
    sfx_automaton automaton;
    uint64_t position; /* in the stream */
    match current;
    match best;
    uint64_t best_end; /* in the stream */
} walker;

/* States count only matchable letters, so this removes the others. For each run of them, `gaps`
 * gets the number of matchable letters before it, and its length. */
static void remove_gaps(walker *self, sfx_spool *gaps) {
    uint8_t *codes = self->loaded.letters;
    uint64_t kept = 0;
    for (uint64_t at = 0; at < self->loaded.length;) {
        uint64_t first = at;
        for (; at < self->loaded.length && codes[at] >= self->stream->codes; at++) {
        }
        sfx_spool_put(gaps, kept);
        sfx_spool_put(gaps, at - first);
        while (at < self->loaded.length && codes[at] < self->stream->codes) {
            codes[kept++] = codes[at++];
        }
    }
}

/* The position in the stream of the matchable letter of that number. */
static uint64_t stream_position(const sfx_spool *gaps, uint64_t number) {
    uint64_t position = number;
    sfx_cursor cursor;
    if (sfx_cursor_on_spool(&cursor, gaps, 0, PART)) {
        while (sfx_cursor_left(&cursor) > 0 && sfx_cursor_get(&cursor) <= number) {
            position += sfx_cursor_get(&cursor);
        }
    }
    sfx_cursor_close(&cursor);
    return position;
}

static uint64_t first_start(const walker *self, match string) {
    return sfx_state_at(&self->automaton, string.state)->end - string.length;
}

static bool beats_best(const walker *self, match rival) {
    if (rival.length != self->best.length || rival.state == self->best.state) {
        return rival.length > self->best.length;
    }
    const uint8_t *codes = self->loaded.letters;
    return memcmp(codes + first_start(self, rival), codes + first_start(self, self->best),
                  rival.length) < 0;
}

static match step(const sfx_automaton *automaton, match from, uint8_t code) {
    uint32_t target;
    while ((target = *sfx_edge_target(automaton, from.state, code)) == 0 && from.state != 0) {
        from.state = sfx_state_at(automaton, from.state)->link;
        from.length = sfx_state_at(automaton, from.state)->length;
    }
    return (match){target, target == 0 ? 0 : from.length + 1};
}

static void walk(walker *self, const uint8_t *codes, uint64_t count) {
    for (uint64_t i = 0; i < count; i++) {
        self->current = codes[i] < self->stream->codes
                            ? step(&self->automaton, self->current, codes[i])
                            : (match){0};
        if (beats_best(self, self->current)) {
            self->best = self->current;
            self->best_end = self->position + i + 1;
        }
    }
    self->position += count;
}

static void walk_file(walker *self) {
    sfx_stream *stream = self->stream;
    uint8_t codes[PART];
    for (self->position = stream->record_list.position; sfx_stream_next(stream); self->position++) {
        self->current = (match){0};
        for (uint64_t count;
             (count = sfx_stream_letters(stream, codes, PART)) > 0 && sfx_poll(&stream->job);) {
            sfx_stream_encode(stream, codes, count, codes);
            walk(self, codes, count);
        }
    }
}

/* Writes where the best match starts in each file, and returns its length. */
static uint64_t find_best(sfx_stream *stream, const char *other,
                          const sfx_automaton_options *options, uint64_t starts[2]) {
    walker self = {.stream = stream,
                   .loaded = {.stream = stream,
                              .work_bytes = sfx_automaton_bytes(stream),
                              .most_letters = SFX_AUTOMATON_MOST_LETTERS}};
    sfx_spool gaps;
    if (sfx_spool_open(&gaps, &stream->job, PART) && sfx_load_file(&self.loaded) &&
        sfx_automaton_allows(stream, options, self.loaded.matchable) &&
        sfx_automaton_build(&self.automaton, &self.loaded) && sfx_stream_follow(stream, other)) {
        remove_gaps(&self, &gaps);
        walk_file(&self);
        starts[0] = stream_position(&gaps, first_start(&self, self.best));
        starts[1] = self.best_end - self.best.length;
    }
    sfx_spool_close(&gaps);
    sfx_automaton_free(&self.automaton);
    sfx_loaded_free(&self.loaded);
    return self.best.length;
}

sfx_status sfx_longest_shared(sfx_stream *stream, const char *other,
                              const sfx_automaton_options *options, sfx_span_callback report,
                              void *context, sfx_error *error) {
    sfx_automaton_options ours;
    if (!sfx_stream_begin(stream, &ours, sizeof ours, options, 0) ||
        !sfx_inputs_exist(&stream->job, &(sfx_inputs){.paths = &other, .count = other != NULL})) {
        return sfx_job_result(&stream->job, error);
    }
    uint64_t starts[2] = {0};
    uint64_t length = find_best(stream, other, &ours, starts);
    sfx_record_list *record_list = &stream->record_list;
    bool going = sfx_stream_finish(stream) && length > 0;
    for (size_t i = 0; going && i < 2 && sfx_record_list_seek_position(record_list, starts[i]);
         i++) {
        uint64_t start = starts[i] - record_list->start;
        sfx_span span = {sizeof span, record_list->number, record_list->name, start,
                         start + length};
        going = sfx_goes_on(&stream->job, report(context, &span));
    }
    return sfx_job_result(&stream->job, error);
}
