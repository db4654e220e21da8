/* The manifest: the facts of an index, and the identity of each of its other files. It is written
 * last, so a folder without one is not an index. */
#ifndef SFX_IO_MANIFEST_H
#define SFX_IO_MANIFEST_H

#include "io/format/container.h"
#include "io/format/layout.h"

/* The order of the parts. Optional ones come after the shards. */
enum { SFX_PART_TEXT, SFX_PART_SUMMARY, SFX_PART_INVERSE, SFX_PART_FIRST_SHARD };

typedef struct {
    sfx_file_name name;
    sfx_identity identity;
} sfx_part;

typedef struct {
    sfx_path folder;
    sfx_facts facts;
    sfx_part *parts;
    uint64_t part_count;
    uint64_t bytes; /* of the whole index */
} sfx_manifest;

/* Lists the files in `folder`, of which all but the text are synced, and commits a manifest for
 * them. Returns the index's size in
 * `*bytes`. */
SFX_MUST_USE bool sfx_manifest_write(sfx_job *job, const char *folder, const sfx_facts *facts,
                                     uint64_t *bytes);

/* Free the manifest even if this fails. */
SFX_MUST_USE bool sfx_manifest_read(sfx_manifest *manifest, sfx_job *job, const char *folder);
void sfx_manifest_free(sfx_manifest *manifest, sfx_job *job);

/* The number of the optional part with this name, or the number of parts. */
uint64_t sfx_manifest_find(const sfx_manifest *manifest, const char *name);

/* Opens a part, and checks that it is the file that was listed. Close it even if this fails. */
SFX_MUST_USE bool sfx_manifest_open_part(const sfx_manifest *manifest, sfx_job *job, uint64_t part,
                                         sfx_container *container);

#endif
