/* A suffix's class is its index modulo 3. Those of classes 1 and 2, the sample, are named by their
 * first three symbols, and ranked by recursion on those names. Each level has two thirds of the
 * length of the one above. Past the end come zeros, which decide nothing, as the last name is
 * unique.
 *
 * The usual merge with class 0 would be serial, so there is none. Within a group of one name, a
 * suffix's rank is the name plus the number of smaller suffixes of each class. Classes 0 and 1 are
 * sorted together by one symbol and a rank, and classes 0 and 2 by two symbols and a rank. Each of
 * those sorts gives some of the terms, and the sample's ranks hold the others. */
#include "build/sort/dc3.h"

#include "build/sort/tuples/values.h"

/* A step is three suffixes, one of each class, and has four terms in this order. */
enum { OF_0_BESIDE_1, OF_0_BESIDE_2, OF_1, OF_2, TERMS };
enum { STEPS_PER_TASK = 1 << 13 };

typedef struct {
    uint64_t first, second, third, place;
} triple;

/* `later` is the rank of the suffix after the symbols. */
typedef struct {
    uint64_t first, second, later, place;
} suffix;

typedef struct {
    sfx_workspace *space;
    const sfx_name_string *string;
    uint64_t length;
    uint64_t ones;          /* the suffixes of class 1, which come first in the sample */
    uint64_t sampled;       /* of classes 1 and 2 */
    sfx_name_string sample; /* their ranks */
    sfx_name_string *output;
    sfx_sorter sorted; /* triples, or suffixes */
    sfx_sorter by_place;
    atomic_bool any_equal;
    uint64_t beside; /* the class that is being sorted with class 0 */
    uint64_t zeros;  /* of class 0 in the last group, handed on in turn */
} level;

bool sfx_name_string_open(sfx_name_string *string, sfx_workspace *space, uint64_t most_names,
                          uint64_t limit) {
    string->limit = limit;
    return sfx_tape_open(&string->tape, space, most_names * sfx_name_bytes(string), false);
}

uint64_t sfx_dc3_scratch(uint64_t length, uint64_t limit) {
    uint64_t names = sfx_bit_width(limit);
    uint64_t places = sfx_bit_width(2 * length);
    uint64_t sorters =
        2 * sfx_record_bytes(3 * names + places) + 2 * sfx_record_bytes(names + places);
    /* The strings of all levels, each with a last block, and the largest level's sorters. */
    return (length + 64) * (3 * sfx_bytes_for(limit) + sfx_ceil_div(sorters, 3)) +
           (2 * places + 2) * SFX_MAX_BLOCK;
}

/* Reads the names from `begin` up to `end`, as far as there are any before `stop`. */
static uint64_t *read_names(const sfx_name_string *string, sfx_span wanted, uint64_t stop,
                            uint64_t *out) {
    sfx_tape_read_numbers(&string->tape, sfx_name_bytes(string),
                          (sfx_span){wanted.begin, sfx_min(wanted.end, stop)},
                          wanted.end - wanted.begin, out);
    return out;
}

/* What some steps and the one after them have, in a task's scratch. */
static const uint64_t *read_symbols(const level *self, sfx_span steps, uint64_t *scratch) {
    return read_names(self->string, (sfx_span){3 * steps.begin, 3 * steps.end + 2}, self->length,
                      scratch + UINT64_C(2) * (STEPS_PER_TASK + 1));
}

static const uint64_t *read_ranks(const level *self, sfx_span steps, uint64_t of_class,
                                  uint64_t *scratch) {
    uint64_t start = of_class == 1 ? 0 : self->ones;
    return read_names(&self->sample, (sfx_span){start + steps.begin, start + steps.end + 1},
                      of_class == 1 ? self->ones : self->sampled,
                      scratch + (of_class - 1) * (STEPS_PER_TASK + 1));
}

static bool for_all_steps(level *self, sfx_task_function run) {
    uint64_t steps = sfx_ceil_div(self->length, 3);
    return sfx_share_tasks(self->space, steps, sfx_task_unit(self->space, steps, STEPS_PER_TASK),
                           run, self);
}

SFX_HOT static void push_triples(void *context, const sfx_task *task) {
    const level *self = context;
    sfx_feed feed = sfx_sorter_feed(&self->sorted, task->thread);
    const uint64_t *at = read_symbols(self, (sfx_span){task->begin, task->end}, task->scratch);
    for (uint64_t step = task->begin; step < sfx_min(task->end, self->ones); step++, at += 3) {
        SFX_PUSH(&feed, (&(triple){at[1], at[2], at[3], step}));
        if (self->ones + step < self->sampled) {
            SFX_PUSH(&feed, (&(triple){at[2], at[3], at[4], self->ones + step}));
        }
    }
}

/* A triple's name is its first symbol, plus the number of smaller triples that begin with that. */
SFX_HOT static void name_triples(void *context, const sfx_task *task, sfx_tuples slice) {
    level *self = context;
    sfx_feed feed = sfx_sorter_feed(&self->by_place, task->thread);
    uint64_t of_first = sfx_group_start(&self->sorted, &slice, 1);
    uint64_t of_triple = sfx_group_start(&self->sorted, &slice, 3);
    bool any_equal = false;
    triple last;
    SFX_GET(&slice, 0, &last);
    for (uint64_t i = 0; i < slice.count; i++) {
        triple next;
        SFX_GET(&slice, i, &next);
        bool equal =
            (next.first == last.first) & (next.second == last.second) & (next.third == last.third);
        of_first = sfx_choose(next.first == last.first, of_first, slice.first + i);
        of_triple = sfx_choose(equal, of_triple, slice.first + i);
        any_equal |= of_triple != slice.first + i;
        SFX_PUSH(&feed, (&(sfx_placed){next.place, next.first + (of_triple - of_first)}));
        last = next;
    }
    if (any_equal) {
        atomic_store(&self->any_equal, true);
    }
}

static bool name_sample(level *self, sfx_name_string *names) {
    sfx_workspace *space = self->space;
    uint64_t limit = self->string->limit;
    uint64_t count = self->sampled;
    return SFX_SORTER_OPEN(
               &self->sorted, space, (&(triple){limit, limit, limit, count}),
               ((sfx_sorter_plan){3, count, .memory = sfx_workspace_share(space, 1)})) &&
           for_all_steps(self, push_triples) && sfx_sorter_seal(&self->sorted) &&
           SFX_SORTER_OPEN(
               &self->by_place, space, (&(sfx_placed){count, limit}),
               ((sfx_sorter_plan){1, count, .memory = sfx_workspace_beside_load(space, 1)})) &&
           sfx_sorter_scan(&self->sorted, SFX_MAX_SLICE, name_triples, self) &&
           sfx_sorter_seal(&self->by_place) && sfx_name_string_open(names, space, count, limit) &&
           sfx_sorter_write_values(&self->by_place, &names->tape, sfx_name_bytes(names));
}

static bool rank_sample(level *self) {
    sfx_name_string names = {0};
    bool ok = name_sample(self, &names);
    uint64_t any_equal = atomic_load(&self->any_equal);
    ok = ok && sfx_workspace_sum(self->space, &any_equal);
    if (ok && any_equal == 0) {
        self->sample = names;
        return true;
    }
    ok = ok && sfx_dc3(self->space, &names, &self->sample);
    sfx_tape_close(&names.tape);
    return ok;
}

SFX_HOT static void push_suffixes(void *context, const sfx_task *task) {
    const level *self = context;
    sfx_feed feed = sfx_sorter_feed(&self->sorted, task->thread);
    sfx_span steps = {task->begin, task->end};
    const uint64_t *at = read_symbols(self, steps, task->scratch);
    const uint64_t *one = read_ranks(self, steps, 1, task->scratch);
    const uint64_t *two = read_ranks(self, steps, 2, task->scratch);
    bool with_ones = self->beside == 1;
    for (uint64_t step = steps.begin; step < steps.end; step++, at += 3, one++, two++) {
        suffix zero = with_ones ? (suffix){at[0], 0, one[0], TERMS * step + OF_0_BESIDE_1}
                                : (suffix){at[0], at[1], two[0], TERMS * step + OF_0_BESIDE_2};
        suffix other = with_ones ? (suffix){at[1], 0, two[0], TERMS * step + OF_1}
                                 : (suffix){at[2], at[3], one[1], TERMS * step + OF_2};
        SFX_PUSH(&feed, &zero);
        if (3 * step + self->beside < self->length) {
            SFX_PUSH(&feed, &other);
        }
    }
}

SFX_INLINE bool is_of_class_0(const suffix *one) {
    return one->place % TERMS < OF_1;
}

/* Returns how many of class 0 come before the slice in its first group. */
SFX_INLINE uint64_t hand_on_zeros(level *self, const sfx_task *task, const sfx_tuples *slice,
                                  bool continues) {
    suffix last;
    suffix next;
    SFX_GET(slice, slice->count - 1, &last);
    uint64_t zeros = 0;
    uint64_t left = slice->count;
    for (; left > 0; left--) {
        SFX_GET(slice, left - 1, &next);
        if (next.first != last.first) {
            break;
        }
        zeros += is_of_class_0(&next);
    }
    sfx_begin_turn(task);
    uint64_t before = continues ? self->zeros : 0;
    self->zeros = left == 0 ? before + zeros : zeros;
    sfx_end_turn(task);
    return before;
}

SFX_HOT static void push_terms(void *context, const sfx_task *task, sfx_tuples slice) {
    level *self = context;
    sfx_feed feed = sfx_sorter_feed(&self->by_place, task->thread);
    uint64_t smaller = slice.first - sfx_group_start(&self->sorted, &slice, 1);
    uint64_t zeros = hand_on_zeros(self, task, &slice, smaller > 0);
    bool with_ones = self->beside == 1;
    suffix next;
    SFX_GET(&slice, 0, &next);
    for (uint64_t i = 0, name = next.first; i < slice.count; i++, smaller++) {
        SFX_GET(&slice, i, &next);
        smaller = sfx_choose(next.first == name, smaller, 0);
        zeros = sfx_choose(next.first == name, zeros, 0);
        name = next.first;
        uint64_t of_zero = with_ones ? name + smaller : smaller - zeros;
        SFX_PUSH(&feed,
                 (&(sfx_placed){next.place, sfx_choose(is_of_class_0(&next), of_zero, zeros)}));
        zeros += is_of_class_0(&next);
    }
}

static bool sort_beside_class_0(level *self, uint64_t beside) {
    sfx_workspace *space = self->space;
    uint64_t limit = self->string->limit;
    uint64_t steps = sfx_ceil_div(self->length, 3);
    suffix limits = {limit, beside == 1 ? 0 : limit, limit, TERMS * steps};
    self->beside = beside;
    if (!SFX_SORTER_OPEN(
            &self->sorted, space, &limits,
            ((sfx_sorter_plan){3, 2 * steps, .memory = sfx_workspace_share(space, 1)})) ||
        !for_all_steps(self, push_suffixes) || !sfx_sorter_seal(&self->sorted)) {
        return false;
    }
    uint64_t memory = sfx_workspace_beside_load(space, 1);
    return (beside == 1
                ? SFX_SORTER_OPEN(&self->by_place, space, (&(sfx_placed){TERMS * steps, limit}),
                                  ((sfx_sorter_plan){1, TERMS * steps, .memory = memory}))
                : sfx_sorter_reopen(&self->by_place, memory)) &&
           sfx_sorter_scan(&self->sorted, SFX_MAX_SLICE, push_terms, self) &&
           sfx_sorter_seal(&self->by_place);
}

SFX_HOT static void add_terms(void *context, const sfx_task *task, sfx_tuples slice) {
    const level *self = context;
    sfx_span steps = {slice.first / TERMS, sfx_ceil_div(slice.first + slice.count, TERMS)};
    const uint64_t *ones = read_ranks(self, steps, 1, task->scratch);
    const uint64_t *twos = read_ranks(self, steps, 2, task->scratch);
    uint64_t width = sfx_name_bytes(self->output);
    uint8_t *bytes = sfx_tape_room(task, 1);
    uint64_t size = 0;
    sfx_placed last;
    SFX_GET(&slice, -1, &last);
    for (uint64_t i = 0; i < slice.count; i++) {
        sfx_placed next;
        SFX_GET(&slice, i, &next);
        uint64_t step = next.place / TERMS - steps.begin;
        const uint64_t others[TERMS] = {0, last.value, ones[step], twos[step]};
        sfx_store64(bytes + size, next.value + others[next.place % TERMS]);
        size += next.place % TERMS == OF_0_BESIDE_1 ? 0 : width;
        last = next;
    }
    sfx_tape_append(&self->output->tape, task, bytes, size);
}

bool sfx_dc3(sfx_workspace *space, const sfx_name_string *string, sfx_name_string *ranks) {
    uint64_t length = sfx_string_length(string);
    level self = {.space = space,
                  .string = string,
                  .length = length,
                  .ones = (length + 1) / 3,
                  .sampled = (length + 1) / 3 + length / 3,
                  .output = ranks};
    bool ok = rank_sample(&self) && sort_beside_class_0(&self, 1) &&
              sort_beside_class_0(&self, 2) &&
              sfx_name_string_open(ranks, space, length, string->limit) &&
              sfx_sorter_scan(&self.by_place, SFX_MAX_SLICE, add_terms, &self) &&
              sfx_tape_seal(&ranks->tape);
    sfx_sorter_close(&self.sorted);
    sfx_sorter_close(&self.by_place);
    sfx_tape_close(&self.sample.tape);
    return ok;
}
