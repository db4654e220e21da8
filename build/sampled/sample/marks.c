/* Counts a text's marks, and then lists them by block. */
#include "build/sampled/sample/marks.h"

#include "build/sort/words/words.h"
#include "io/base/memory.h"
#include "io/text/window.h"

enum { STRETCH = SFX_MARKED_AT_ONCE, STRETCHES_PER_TASK = 64 };

uint64_t sfx_marks_memory(const sfx_text *text, uint64_t count) {
    return 4 * (text->length / SFX_MARK_BLOCK + 3) + count + SFX_MARKS_AT_ONCE;
}

SFX_HOT static uint32_t count_block(const uint8_t *marked) {
    uint16_t count = 0;
    for (uint64_t i = 0; i < SFX_MARK_BLOCK; i++) {
        count = (uint16_t)(count + marked[i]);
    }
    return count;
}

SFX_HOT static void fill_block(const uint8_t *marked, uint8_t *offsets) {
    for (uint64_t first = 0; first < SFX_MARK_BLOCK; first += 64) {
        for (uint64_t bits = sfx_gather_flags(marked + first); bits != 0; bits &= bits - 1) {
            *offsets++ = (uint8_t)(first + sfx_trailing_zeros(bits));
        }
    }
}

/* Counts each block's marks until there is room for the offsets, and then fills those in, and the
 * runs in any order. Returns the number of runs. */
static uint64_t visit_blocks(const sfx_marks *marks, const sfx_text *text, uint32_t threads) {
    _Atomic uint64_t runs = 0;
#pragma omp parallel for num_threads(threads) schedule(dynamic, STRETCHES_PER_TASK)
    for (uint64_t start = 0; start < text->length; start += STRETCH) {
        sfx_marked_stretch stretch;
        sfx_mark_stretch(text, marks->window, start, &stretch);
        for (uint64_t at = 0; at < STRETCH && start + at < text->length; at += SFX_MARK_BLOCK) {
            uint32_t *entry = &marks->directory[(start + at) / SFX_MARK_BLOCK];
            if (marks->offsets == NULL) {
                *entry = count_block(stretch.marked + at);
            } else {
                fill_block(stretch.marked + at, marks->offsets + *entry);
            }
        }
        uint64_t first = stretch.run_count == 0 ? 0 : atomic_fetch_add(&runs, stretch.run_count);
        if (marks->runs != NULL) {
            memcpy(marks->runs + first, stretch.runs, stretch.run_count * sizeof *stretch.runs);
        }
    }
    return atomic_load(&runs);
}

bool sfx_marks_count(sfx_marks *marks, sfx_job *job, const sfx_text *text, uint64_t window,
                     uint32_t threads) {
    *marks = (sfx_marks){.window = window, .blocks = sfx_ceil_div(text->length, SFX_MARK_BLOCK)};
    marks->directory = sfx_alloc(job, 4 * (marks->blocks + 2));
    if (marks->directory == NULL) {
        return false;
    }
    marks->run_count = visit_blocks(marks, text, threads);
    for (uint64_t block = 0; block < marks->blocks + 2; block++) {
        uint64_t count = marks->directory[block];
        marks->directory[block] = (uint32_t)marks->count;
        marks->count += count;
    }
    return true;
}

/* A text on disk, seen from the start of one stretch after another. */
typedef struct {
    sfx_text_stream stream;
    uint64_t end_count;
    uint64_t ends[SFX_MARKING_REACH + 2]; /* up to the first past the reach */
    sfx_marked_stretch stretch;
} moving_view;

static uint64_t weigh_stretch(moving_view *self, uint64_t window, uint64_t start) {
    sfx_window *codes = &self->stream.window;
    if (!sfx_window_holds(codes, start) || !sfx_window_holds(codes, start + SFX_MARKING_REACH)) {
        sfx_window_move(codes, start);
    }
    sfx_text rest = codes->text;
    rest.bytes = sfx_text_address(&codes->text, start - codes->begin);
    rest.length -= start;
    uint64_t kept = 0;
    for (uint64_t i = 0; i < self->end_count; i++) {
        if (self->ends[i] >= STRETCH) {
            self->ends[kept++] = self->ends[i] - STRETCH;
        }
    }
    for (uint64_t next = kept == 0 ? 0 : self->ends[kept - 1] + 1;
         next < sfx_min(SFX_MARKING_REACH, rest.length);) {
        next += sfx_ends_room(&self->stream.ends, start + next);
        self->ends[kept++] = next++;
    }
    rest.ends = self->ends;
    rest.segments = self->end_count = kept;
    rest.guide = (uint64_t[]){0, kept};
    rest.guide_shift = 63;
    sfx_mark_stretch(&rest, window, 0, &self->stretch);
    uint64_t weight = self->stretch.run_count;
    for (uint64_t at = 0; at < STRETCH; at += SFX_MARK_BLOCK) {
        weight += count_block(self->stretch.marked + at);
    }
    return weight;
}

bool sfx_marks_count_stored(const sfx_container *file, const sfx_facts *facts, uint64_t window,
                            uint64_t *weight) {
    sfx_job *job = file->file.job;
    moving_view *view = sfx_alloc(job, sizeof *view);
    if (view == NULL) {
        return false;
    }
    bool opened =
        sfx_text_stream_open(&view->stream, file, facts, (uint64_t)STRETCH * STRETCHES_PER_TASK);
    *weight = 0;
    for (uint64_t start = 0; opened && start < facts->suffixes && sfx_poll(job); start += STRETCH) {
        *weight += weigh_stretch(view, window, start);
    }
    sfx_text_stream_close(&view->stream);
    sfx_free(job, view);
    return sfx_ok(job);
}

bool sfx_marks_fill(sfx_marks *marks, sfx_job *job, const sfx_text *text, uint32_t threads) {
    marks->offsets = sfx_alloc(job, marks->count + SFX_MARKS_AT_ONCE);
    marks->runs = sfx_alloc(job, marks->run_count * sizeof *marks->runs);
    if (sfx_ok(job)) {
        visit_blocks(marks, text, threads);
        sfx_sort_words(marks->runs, marks->run_count, 0,
                       &(sfx_scratch){.vector_level = SFX_VECTOR_NONE});
    }
    return sfx_ok(job);
}

void sfx_marks_free(sfx_marks *marks, sfx_job *job) {
    sfx_free(job, marks->directory);
    sfx_free(job, marks->offsets);
    sfx_free(job, marks->runs);
    *marks = (sfx_marks){0};
}
