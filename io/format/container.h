/* Every file of an index is a container: sections, then their directory, then a footer. A reader
 * skips sections that it does not know. docs/format.md has the bytes. */
#ifndef SFX_IO_CONTAINER_H
#define SFX_IO_CONTAINER_H

#include "io/base/spool.h"

#include <xxhash.h>

enum { SFX_FORMAT_VERSION = 1, SFX_MAX_SECTIONS = 32, SFX_SECTION_ALIGNMENT = 64 };

enum {
    SFX_SECTION_REQUIRED = 1, /* a reader that does not know the section must refuse the file */
    SFX_SECTION_PIECEWISE = 2 /* another section holds the checksums of its pieces */
};

typedef struct {
    char tag[4];
    uint32_t flags;
    uint64_t offset;
    uint64_t size;
    uint64_t checksum; /* of the section and its padding */
} sfx_section;

/* Tells one file from any other: the manifest holds this for each. */
typedef struct {
    uint64_t size;
    uint64_t checksum; /* of the directory, and so of everything */
} sfx_identity;

typedef struct {
    uint64_t section_count;
    uint64_t checksum; /* of the directory */
    uint64_t version;
    char magic[8];
} sfx_footer;

#define SFX_MAGIC "suffice"

/* All zeros is a closed container. */
typedef struct {
    sfx_file file;
    sfx_identity identity;
    uint64_t section_count;
    sfx_section sections[SFX_MAX_SECTIONS];
} sfx_container;

/* Opens `folder`/`name` and checks its directory. Close it even if this fails. */
SFX_MUST_USE bool sfx_container_open(sfx_container *container, sfx_job *job, const char *folder,
                                     const char *name);
void sfx_container_close(sfx_container *container);

/* The same, for a file that must have this identity. */
SFX_MUST_USE bool sfx_container_open_known(sfx_container *container, sfx_job *job,
                                           const char *folder, const char *name,
                                           sfx_identity identity);

#define SFX_ANY_SIZE UINT64_MAX

/* Whether an optional section is there. */
bool sfx_container_has(const sfx_container *container, const char *tag);

/* A section that must be there, with this size. NULL on failure. */
const sfx_section *sfx_container_section(const sfx_container *container, const char *tag,
                                         uint64_t size);

/* Reads the first `size` bytes of a section that must have at least as many, and compares its
 * checksum. */
SFX_MUST_USE bool sfx_container_read(const sfx_container *container, const char *tag, void *buffer,
                                     uint64_t size);

/* Opens a cursor on a section that must be there. It compares the checksum as sfx_cursor_expect
 * says, so close it before relying on what it gave. Close it even if this fails. */
SFX_MUST_USE bool sfx_container_cursor(const sfx_container *container, const char *tag,
                                       sfx_cursor *cursor);

/* The same, with a buffer of a chosen size. */
SFX_MUST_USE bool sfx_section_cursor(const sfx_container *container, const sfx_section *section,
                                     uint64_t buffer_size, sfx_cursor *cursor);

/* Reads every section but the piecewise ones, and compares checksums. */
SFX_MUST_USE bool sfx_container_check(const sfx_container *container);

/* Writes a container from front to back. Failures stick to the job. All zeros is a closed one. */
typedef struct {
    sfx_job *job;
    sfx_container container;
    XXH3_state_t *hash;
    uint8_t *buffer;
    uint64_t buffered;
    uint64_t written;
} sfx_container_writer;

/* Close the writer even if this fails. */
SFX_MUST_USE bool sfx_writer_open(sfx_container_writer *writer, sfx_job *job, const char *folder,
                                  const char *name);
void sfx_writer_close(sfx_container_writer *writer);

/* Ends the section being written, and begins another. */
void sfx_writer_begin(sfx_container_writer *writer, const char *tag, uint32_t flags);
void sfx_writer_append(sfx_container_writer *writer, const void *data, uint64_t size);
void sfx_writer_append_spool(sfx_container_writer *writer, const sfx_spool *spool);

/* Leaves room in a piecewise section, and returns its offset. Any thread may then write there. */
uint64_t sfx_writer_reserve(sfx_container_writer *writer, uint64_t size);

/* The same in any section, for bytes that are known already and go into its checksum. */
uint64_t sfx_writer_reserve_for(sfx_container_writer *writer, const void *data, uint64_t size);

/* Each writes a whole section. */
void sfx_writer_section(sfx_container_writer *writer, const char *tag, const void *data,
                        uint64_t size);
void sfx_writer_section_from(sfx_container_writer *writer, const char *tag, const sfx_spool *spool);

/* When a finished file reaches the disk. */
typedef enum { SFX_SYNC_NEVER, SFX_SYNC_SOON, SFX_SYNC_NOW } sfx_sync;

/* Writes the directory and the footer, and closes the file. `container` keeps its path, and gets
 * its identity. */
SFX_MUST_USE bool sfx_writer_finish(sfx_container_writer *writer, sfx_sync sync);

/* The checksum that the footer holds. */
uint64_t sfx_directory_checksum(const sfx_container *container);

#endif
