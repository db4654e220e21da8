/* Turns input files into the packed texts that a build sorts, in one pass. A text maker takes the
 * records as they are read, and writes one text file. */
#ifndef SFX_IO_TEXT_MAKE_TEXT_H
#define SFX_IO_TEXT_MAKE_TEXT_H

#include "io/format/container.h"
#include "io/format/layout.h"
#include "io/sequence/record_stream.h"
#include "io/text/inputs.h"

/* A text file that has been written, and not yet synced. */
typedef struct {
    sfx_facts facts; /* about the text */
    sfx_identity identity;
} sfx_made_text;

/* What a maker works from and on. */
typedef struct {
    sfx_job *job;
    const sfx_inputs *inputs;
    const sfx_record_stream *input; /* at the current record */
    const char *folder;
    bool warns; /* of odd DNA, which only the first maker that takes only DNA does */
    void *own;  /* the maker's state, at first zeros */
} sfx_making;

/* Failures stick to the job. */
typedef struct {
    size_t own_size;
    const char *dna_for; /* as in sfx_record_stream. Such a maker gets whole headers too */
    uint32_t warns_of;   /* as in sfx_reading */
    bool (*open)(const sfx_making *making);
    void (*begin_record)(const sfx_making *making);
    void (*add)(const sfx_making *making, const uint8_t *letters, size_t count);
    void (*add_tract)(const sfx_making *making, const sfx_tract *tract); /* of DNA */
    bool (*finish)(const sfx_making *making, sfx_made_text *made);
    /* Is called even if opening has failed. */
    void (*close)(const sfx_making *making);
} sfx_text_maker;

enum { SFX_MOST_TEXTS = 4 };

typedef struct {
    const sfx_text_maker *maker;
    const char *folder;
    sfx_made_text *made;
} sfx_wanted_text;

SFX_MUST_USE bool sfx_make_texts(sfx_job *job, const sfx_inputs *inputs,
                                 const sfx_wanted_text *texts, size_t count);

/* The current record's file, as messages name it. */
static inline const char *sfx_making_path(const sfx_making *making) {
    const char *path = making->inputs->paths[making->input->file];
    return strcmp(path, "-") == 0 ? "stdin" : path;
}

/* These record why a text cannot be made, and are false. `lacking` is what the input has none of.
 */
bool sfx_refuse_long_text(sfx_job *job, const char *path);
bool sfx_refuse_empty_text(const sfx_making *making, const char *lacking);

#endif
