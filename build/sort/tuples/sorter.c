/* Chooses a sorter's partitions, and opens and seals its fillings. */
#include "build/sort/tuples/sorter.h"

#include "io/base/memory.h"

/* Partitions are added for skew while appends stay large, and otherwise down to small ones. */
#define LARGE_APPEND (64 * SFX_KIB)
#define SMALL_APPEND (32 * SFX_KIB)

enum {
    FEWEST_PARTS = 8, /* that a set may have, however small the memory */
    PARTS_PER_MEMBER = 16,
    BUCKET_RECORDS = 1 << 12,
    LEAST_CAPACITY = 4,
    MOST_SKEW = 4,
};

uint64_t sfx_load_capacity(const sfx_partitions *shape, uint64_t memory) {
    uint64_t fitting = memory / (sizeof(uint64_t) * shape->fields.words);
    return sfx_clamp(sfx_tuned(shape->space->tuning->sorter_records, fitting), LEAST_CAPACITY,
                     INT32_MAX);
}

static uint64_t parts_for(const sfx_partitions *shape, uint64_t count, uint64_t capacity,
                          uint64_t memory, uint64_t append) {
    uint64_t most = sfx_max(sfx_parts_for_appends(shape->space, memory, append), FEWEST_PARTS);
    return sfx_min(count <= capacity ? 1 : sfx_ceil_div(count + count / 6, capacity), most);
}

/* If all partitions were as full as the fullest may be, there would be `crowded` records. */
void sfx_size_digit(sfx_partitions *shape, uint64_t count, uint64_t crowded, uint64_t memory,
                    uint64_t load) {
    const sfx_workspace *space = shape->space;
    uint64_t capacity = sfx_load_capacity(shape, load);
    uint64_t parts = parts_for(shape, count, capacity, memory, SMALL_APPEND);
    if (parts > 1) {
        parts =
            sfx_tuned(space->tuning->fan_out,
                      sfx_max(parts, parts_for(shape, crowded, capacity, memory, LARGE_APPEND)));
    }
    if (shape->files.shared && space->team != NULL) {
        uint64_t members = sfx_members(space);
        uint64_t wanted =
            members * sfx_clamp(count / members / BUCKET_RECORDS, 1, PARTS_PER_MEMBER);
        parts = sfx_max(parts, parts_for(shape, wanted, 1, memory, SMALL_APPEND));
    }
    shape->digit.parts = sfx_min(parts, SFX_MAX_PARTS);
    uint64_t wanted = sfx_min(crowded / shape->digit.parts, capacity) / BUCKET_RECORDS;
    uint64_t affordable = memory / SFX_TABLE_SHARE / shape->digit.parts / sizeof(uint32_t);
    shape->digit.buckets = sfx_clamp(sfx_min(wanted, affordable), 1, SFX_MAX_BUCKETS);
}

bool sfx_sorter_open(sfx_sorter *sorter, sfx_workspace *space, const void *limits, size_t fields,
                     sfx_sorter_plan plan) {
    uint64_t values[SFX_MAX_FIELDS];
    memcpy(values, limits, fields * sizeof *values);
    *sorter = (sfx_sorter){.space = space,
                           .expected = plan.count,
                           .load_memory = plan.load != 0 ? plan.load : sfx_workspace_load(space)};
    sfx_partitions shape = {
        .space = space,
        .files = sfx_new_file_set(space, plan.kept),
        .fields = sfx_make_fields(values, fields, plan.keys, space->tuning->field_bits)};
    shape.digit = sfx_make_digit(&(sfx_bounds){.highest = {shape.fields.highest}}, 1);
    shape.digit.mask = UINT64_MAX << (64 - shape.fields.widths[0]);
    shape.digit.spread = plan.spread;
    /* The first members are mostly ranks or positions, of which a range holds only so many. */
    uint64_t crowded = plan.spread.below != NULL
                           ? plan.count
                           : sfx_clamp(values[0], plan.count, MOST_SKEW * plan.count);
    uint64_t memory = plan.memory;
    if (!sfx_workspace_least(space, &memory) || !sfx_workspace_least(space, &sorter->load_memory)) {
        return false;
    }
    sfx_size_digit(&shape, plan.count, crowded, memory, sorter->load_memory);
    uint64_t size = plan.count * shape.fields.bytes;
    if (shape.digit.parts == 1 && !shape.files.shared && space->tuning->sorter_records == 0 &&
        size <= sfx_min(memory / 4 * 3, sfx_workspace_share(space, 4))) {
        shape.room = plan.count + 1;
    }
    sorter->partitions = sfx_partitions_create(&shape);
    return sorter->partitions != NULL && sfx_sorter_reopen(sorter, plan.memory);
}

bool sfx_sorter_reopen(sfx_sorter *sorter, uint64_t memory) {
    sorter->deposit = sfx_deposit_open(sorter->partitions, memory, sorter->expected);
    return sorter->deposit != NULL;
}

bool sfx_sorter_seal(sfx_sorter *sorter) {
    bool sealed = sfx_deposit_seal(sorter->deposit);
    sfx_deposit_close(sorter->deposit);
    sorter->deposit = NULL;
    return sealed;
}

void sfx_sorter_close(sfx_sorter *sorter) {
    sfx_deposit_close(sorter->deposit);
    while (sorter->partitions != NULL) {
        sorter->partitions = sfx_partitions_destroy(sorter->partitions);
    }
    if (sorter->space != NULL) {
        sfx_free(sorter->space->job, sorter->memory);
    }
    *sorter = (sfx_sorter){0};
}

bool sfx_sorter_restore(sfx_sorter *sorter, sfx_workspace *space, sfx_cursor *note) {
    sfx_partitions *set = sfx_partitions_restore(space, note);
    if (set != NULL) {
        *sorter = (sfx_sorter){
            .space = space, .partitions = set, .expected = UINT32_MAX, .load_memory = UINT64_MAX};
    }
    return sfx_ok(space->job);
}

bool sfx_sorter_copy(sfx_sorter *copy, const sfx_sorter *sorter) {
    sfx_partitions *set = sfx_alloc(sorter->space->job, sizeof *set);
    if (set != NULL) {
        *set = *sorter->partitions;
        set->on_disk = 0;
        *copy = *sorter;
        copy->partitions = set;
    }
    return set != NULL;
}
