/* Reports where each repeat or common string occurs, in the order of the text. */
#ifndef SFX_QUERY_SURVEY_OCCURRENCES_H
#define SFX_QUERY_SURVEY_OCCURRENCES_H

#include "query/indexed/survey/sweep.h"

/* Set the first three members, and zero the rest. */
typedef struct {
    sfx_survey *survey;
    sfx_occurrence_callback report;
    void *context;
    bool once; /* report only the first occurrence in each document of `kind` */
    sfx_document_kind kind;

    sfx_occurrence next;
    uint64_t length;
    bool with_mirror; /* the mirror's rows are occurrences of it too */
    bool reversed;    /* the string is reported as its reverse complement */
    bool has_begun;   /* an occurrence of it has been reported */
    uint64_t strings;
    uint64_t next_document;
    uint64_t *room;
    uint64_t words; /* of `room` */
} sfx_occurrences;

/* Reports the string that is the first `length` symbols of the suffixes at `ranks`. With both
 * strands in view, it is reported as it reads at its first place, which is thus on the forward
 * strand. */
void sfx_report_ranks(sfx_occurrences *self, sfx_range ranks, uint64_t length);

/* The same in steps, for a caller that has the places in order. `position` is in the forward
 * half, and `reverse` says that the reverse complement stands there. The second is false once the
 * survey is cancelled. */
void sfx_begin_string(sfx_occurrences *self, uint64_t length, uint64_t count);
bool sfx_report_position(sfx_occurrences *self, uint64_t position, bool reverse);

void sfx_occurrences_free(sfx_occurrences *self);

#endif
