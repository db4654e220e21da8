/* Records the places where letters change between upper and lower case. */
#include "io/text/case.h"

#include "io/sequence/alphabet.h"

static void change_at(sfx_case_table *table, uint64_t letter) {
    sfx_spool_put(&table->changes, letter);
    table->lower = !table->lower;
}

void sfx_case_table_add(sfx_case_table *table, uint64_t first, const uint8_t *letters,
                        size_t count) {
    for (size_t at = 0; (at += sfx_span_of_case(letters + at, count - at, table->lower)) < count;) {
        change_at(table, first + at);
    }
}

void sfx_case_table_add_tract(sfx_case_table *table, uint64_t first, const sfx_tract *tract) {
    if (table->lower != (*tract->bytes >= 'a')) {
        change_at(table, first);
    }
    for (size_t i = 0; i < tract->change_count; i++) {
        change_at(table, first + tract->case_changes[i]);
    }
}
