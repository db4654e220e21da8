/* Two tied suffixes compare by the ranks that follow them, and the first settled rank decides. So
 * DC3 needs only the string of each run of tied ranks, with the settled one that ends it. */
#include "build/sampled/ranking/by_dc3.h"

#include "build/sort/dc3.h"
#include "io/base/memory.h"

enum { PIECE = 1 << 14, AHEAD = 32 };

typedef struct {
    const sfx_groups *groups;
    sfx_name_string names;
    sfx_name_string ranks;
    uint64_t *in_string; /* a bit for each suffix */
    uint64_t read;       /* of the ranks, handed on in turn */
} handover;

static bool is_tied(const sfx_groups *groups, uint64_t suffix) {
    return groups->tied[groups->ranks[suffix] + UINT64_C(1)];
}

static void write_names(void *context, const sfx_task *task) {
    handover *self = context;
    const sfx_groups groups = *self->groups;
    uint64_t width = sfx_name_bytes(&self->names);
    uint8_t *bytes = sfx_tape_room(task, 0);
    uint64_t size = 0;
    bool follows_tied = task->begin > 0 && is_tied(&groups, task->begin - 1);
    for (uint64_t suffix = task->begin; suffix < task->end; suffix++) {
        __builtin_prefetch(&groups.tied[groups.ranks[sfx_min(suffix + AHEAD, task->end - 1)]]);
        bool tied = is_tied(&groups, suffix);
        uint64_t needed = tied | follows_tied;
        sfx_store64(bytes + size, groups.ranks[suffix]);
        size += needed * width;
        self->in_string[suffix / 64] |= needed << suffix % 64;
        follows_tied = tied;
    }
    sfx_tape_append(&self->names.tape, task, bytes, size);
}

static void read_ranks(void *context, const sfx_task *task) {
    handover *self = context;
    sfx_span words = {task->begin / 64, sfx_ceil_div(task->end, 64)};
    uint64_t count = 0;
    for (uint64_t word = words.begin; word < words.end; word++) {
        count += sfx_count_ones(self->in_string[word]);
    }
    sfx_begin_turn(task);
    sfx_span own = {self->read, self->read + count};
    self->read = own.end;
    sfx_end_turn(task);
    const uint64_t *rank = task->scratch;
    sfx_tape_read_numbers(&self->ranks.tape, sfx_name_bytes(&self->ranks), own, count,
                          task->scratch);
    for (uint64_t word = words.begin; word < words.end; word++) {
        for (uint64_t bits = self->in_string[word]; bits != 0; bits &= bits - 1) {
            self->groups->ranks[64 * word + sfx_trailing_zeros(bits)] = (uint32_t)*rank++;
        }
    }
}

bool sfx_settle_by_dc3(const sfx_groups *groups, sfx_job *job, const sfx_tuning *tuning) {
    uint64_t count = groups->count;
    handover self = {.groups = groups, .in_string = sfx_alloc(job, sfx_round_up(count, 64) / 8)};
    sfx_workspace space;
    bool ok = sfx_workspace_open(&space, job, tuning, groups->threads) && self.in_string != NULL;
    uint64_t unit = sfx_max(sfx_task_unit(&space, count, PIECE), 64);
    space.phase = "dc3";
    ok = ok && sfx_name_string_open(&self.names, &space, count, count) &&
         sfx_share_tasks(&space, count, unit, write_names, &self) &&
         sfx_tape_seal(&self.names.tape) && sfx_dc3(&space, &self.names, &self.ranks) &&
         sfx_share_tasks(&space, count, unit, read_ranks, &self);
    sfx_tape_close(&self.names.tape);
    sfx_tape_close(&self.ranks.tape);
    sfx_workspace_close(&space);
    sfx_free(job, self.in_string);
    return ok;
}
