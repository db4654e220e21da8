/* A witness becomes one number modulo the prime by way of a second random number. */
#include "build/whole/witness.h"

#include "build/whole/text_pass.h"

/* A head's lowest byte has 3 bits to spare. */
enum { BATCH = 512, SPARE_HEAD_BITS = 3, PRECEDING_BITS = 10, AT_A_SEAM = 1 << 9 };

SFX_INLINE uint64_t witness_of(uint64_t base, uint64_t position, uint64_t preceding,
                               uint64_t head) {
    uint64_t length = head & SFX_HEAD_LENGTH_MASK;
    sfx_uint128 sum = (sfx_uint128)((head - length) >> SPARE_HEAD_BITS | length) * base +
                      (position << PRECEDING_BITS | preceding);
    return sfx_mod(((uint64_t)sum & SFX_PRIME) + (uint64_t)(sum >> 61));
}

static uint64_t seam_factor(const sfx_witnesses *self, uint64_t position, uint64_t head) {
    uint64_t witness = witness_of(self->secrets.base, position, AT_A_SEAM, head);
    return sfx_product_of(self->secrets.point, &witness, 1);
}

/* What a frame says of the row before it is matched against that row's own frame. */
SFX_HOT void sfx_witness_rows(sfx_witnesses *witnesses, const sfx_rows *rows) {
    const sfx_secrets secrets = witnesses->secrets;
    uint64_t product = rows->first_rank == 0
                           ? 1
                           : seam_factor(witnesses, rows->position_before, rows->head_before);
    for (uint64_t first = 0; first < rows->count; first += BATCH) {
        uint64_t values[BATCH];
        uint64_t count = sfx_min(BATCH, rows->count - first);
        for (uint64_t i = 0, row = first; i < count; i++, row++) {
            values[i] = witness_of(secrets.base, rows->positions[row], rows->preceding[row],
                                   rows->heads[row]);
        }
        product = sfx_mod_mul(product, sfx_product_of(secrets.point, values, count));
    }
    sfx_multiply_into(&witnesses->of_rows, product);
    if (rows->first_rank + rows->count < witnesses->whole->settings->facts.suffixes) {
        sfx_multiply_into(
            &witnesses->of_text,
            seam_factor(witnesses, rows->positions[rows->count - 1], rows->heads[rows->count - 1]));
    }
}

SFX_HOT static void witness_passage(void *context, const sfx_task *task, sfx_passage passage) {
    sfx_witnesses *self = context;
    const sfx_secrets secrets = self->secrets;
    uint64_t head_mask = self->whole->settings->bwt_only ? 0 : UINT64_MAX;
    uint64_t product = 1;
    for (uint64_t first = task->begin; first < task->end; first += BATCH) {
        uint64_t values[BATCH];
        uint64_t count = sfx_min(BATCH, task->end - first);
        for (uint64_t i = 0, position = first; i < count; i++, position++) {
            uint64_t word = sfx_passage_word(&passage, position);
            uint64_t room = *passage.end - position;
            values[i] = witness_of(secrets.base, position, passage.preceding,
                                   sfx_make_head(&passage.text, word, room) & head_mask);
            sfx_passage_step(&passage, word, room);
        }
        product = sfx_mod_mul(product, sfx_product_of(secrets.point, values, count));
    }
    sfx_multiply_into(&self->of_text, product);
}

static bool multiply_over_team(const sfx_workspace *space, uint64_t *product) {
    uint64_t own = *product;
    const uint64_t *factors = sfx_workspace_gather(space, &own);
    *product = 1;
    for (uint64_t member = 0; factors != NULL && member < sfx_members(space); member++) {
        *product = sfx_mod_mul(*product, factors[member]);
    }
    return factors != NULL;
}

bool sfx_witnesses_agree(sfx_witnesses *witnesses) {
    sfx_whole *whole = witnesses->whole;
    if (!sfx_pass_over_text(whole, witness_passage, witnesses)) {
        return false;
    }
    uint64_t of_rows = atomic_load(&witnesses->of_rows);
    uint64_t of_text = atomic_load(&witnesses->of_text);
    return multiply_over_team(&whole->space, &of_rows) &&
           multiply_over_team(&whole->space, &of_text) &&
           (of_rows == of_text ||
            sfx_fail(whole->job, SFX_ERROR_INDEX,
                     SFX_NEW_ARRAYS_WRONG "; the sorted rows do not fit the text"));
}
