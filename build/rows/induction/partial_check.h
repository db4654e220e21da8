/* What a checked run of ranks leaves behind, so that runs checked apart can be joined: each must
 * have been checked against the true last row of the one before, and together they must hold every
 * position once. Rows that have their `preceding` are checked by induction, which shows that too.
 */
#ifndef SFX_BUILD_INDUCTION_PARTIAL_CHECK_H
#define SFX_BUILD_INDUCTION_PARTIAL_CHECK_H

#include "build/rows/induction/induction.h"
#include "io/text/text.h"

/* All zeros is that of no ranks. */
typedef struct {
    uint64_t count;
    uint64_t position_before;
    uint64_t last_position;
    uint64_t position_product;
    uint64_t rank_product;
    uint64_t broken_seams;
    sfx_induction induction;
} sfx_partial_check;

/* The bytes from its start that are in use, and worth storing. */
static inline uint64_t sfx_partial_check_size(const sfx_facts *facts) {
    sfx_text text = sfx_text_shape(facts);
    uint64_t codes = facts->verified ? sfx_text_code_count(&text) : 0;
    return offsetof(sfx_partial_check, induction.implied) + codes * sizeof(sfx_implied);
}

static inline void sfx_partial_check_of(sfx_partial_check *check, const sfx_rows *rows,
                                        const sfx_secrets *secrets) {
    *check = (sfx_partial_check){.count = rows->count,
                                 .position_before = rows->position_before,
                                 .last_position = rows->positions[rows->count - 1]};
    if (rows->preceding != NULL) {
        sfx_induce(&check->induction, rows, secrets->base);
    } else {
        check->position_product = sfx_product_of(secrets->point, rows->positions, rows->count);
        check->rank_product = sfx_product_of_range(secrets->point, rows->first_rank, rows->count);
    }
}

/* Appends the run that follows. */
static inline void sfx_partial_check_append(sfx_partial_check *check,
                                            const sfx_partial_check *next) {
    if (check->count == 0) {
        *check = *next;
        return;
    }
    check->count += next->count;
    check->broken_seams += next->broken_seams + (check->last_position != next->position_before);
    check->last_position = next->last_position;
    check->position_product = sfx_mod_mul(check->position_product, next->position_product);
    check->rank_product = sfx_mod_mul(check->rank_product, next->rank_product);
    sfx_induction_append(&check->induction, &next->induction);
}

static inline bool sfx_partial_check_is_whole(const sfx_partial_check *check,
                                              const sfx_facts *facts) {
    return check->count == facts->suffixes &&
           check->induction.count == (facts->verified ? facts->suffixes : 0) &&
           check->broken_seams == 0 && check->position_product == check->rank_product &&
           sfx_induction_holds(&check->induction);
}

#endif
