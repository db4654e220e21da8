/* The choice between doubling and DC3, and the way into DC3 and back. */
#include "build/sort/refine.h"

bool sfx_keeps_doubling(const sfx_settings *settings, sfx_rounds *rounds, uint64_t tied) {
    bool paying = rounds->done < rounds->patience || tied <= rounds->tied_before / 8 * 7;
    rounds->done++;
    rounds->tied_before = tied;
    if (settings->algorithm != SFX_ALGORITHM_AUTO) {
        return settings->algorithm == SFX_ALGORITHM_DOUBLING;
    }
    return settings->tuning.doubling_rounds != 0 ? rounds->done < settings->tuning.doubling_rounds
                                                 : paying;
}

bool sfx_tied_string_open(sfx_tied_string *string, sfx_workspace *space, uint64_t length,
                          uint64_t greatest_rank, uint64_t greatest_label) {
    *string = (sfx_tied_string){0};
    return sfx_name_string_open(&string->names, space, length, greatest_rank) &&
           sfx_name_string_open(&string->labels, space, length, greatest_label);
}

void sfx_tied_string_close(sfx_tied_string *string) {
    sfx_tape_close(&string->names.tape);
    sfx_tape_close(&string->labels.tape);
    sfx_tape_close(&string->ranks.tape);
}

uint64_t sfx_tied_string_scratch(uint64_t length, uint64_t greatest_rank, uint64_t greatest_label) {
    return length * sfx_bytes_for(greatest_label) + sfx_dc3_scratch(length, greatest_rank);
}

void sfx_tied_append(sfx_tied_string *string, const sfx_task *task, const sfx_tied_piece *piece) {
    sfx_begin_turn(task);
    sfx_tape_piece names =
        sfx_tape_claim(&string->names.tape, piece->names, piece->count * piece->name_bytes);
    sfx_tape_piece labels =
        sfx_tape_claim(&string->labels.tape, piece->labels, piece->count * piece->label_bytes);
    sfx_end_turn(task);
    sfx_tape_write(&string->names.tape, names);
    sfx_tape_write(&string->labels.tape, labels);
}

bool sfx_rank_tied_string(sfx_tied_string *string, sfx_workspace *space) {
    return sfx_tape_seal(&string->names.tape) && sfx_tape_seal(&string->labels.tape) &&
           sfx_dc3(space, &string->names, &string->ranks);
}

typedef struct {
    const sfx_tied_string *string;
    sfx_ranked_function take;
    void *context;
} reading;

static const uint64_t *read_column(const sfx_name_string *column, const sfx_task *task,
                                   uint64_t place) {
    uint64_t *out = task->scratch + place * SFX_TIED_PIECE;
    sfx_tape_read_numbers(&column->tape, sfx_name_bytes(column), (sfx_span){task->begin, task->end},
                          task->end - task->begin, out);
    return out;
}

static void read_piece(void *context, const sfx_task *task) {
    const reading *self = context;
    const sfx_tied_string *string = self->string;
    sfx_ranked_piece piece = {task->end - task->begin, read_column(&string->names, task, 0),
                              read_column(&string->labels, task, 1),
                              read_column(&string->ranks, task, 2)};
    if (sfx_ok(string->ranks.tape.space->job)) {
        self->take(self->context, task, &piece);
    }
}

bool sfx_read_ranked_string(const sfx_tied_string *string, const sfx_workspace *space,
                            sfx_ranked_function take, void *context) {
    uint64_t length = sfx_string_length(&string->ranks);
    return sfx_share_tasks(space, length, sfx_task_unit(space, length, SFX_TIED_PIECE), read_piece,
                           &(reading){string, take, context});
}
