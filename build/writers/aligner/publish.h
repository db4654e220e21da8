/* Puts aligners' files in their place. Several files cannot be replaced in one step, so every old
 * file that differs is removed before any new one is moved in. The files at the prefix are then
 * always of one build. Each aligner's first file goes first and comes last, and it refuses a set
 * without that.
 *
 * bwa and bwa-mem2 share three files. If the one with the genome's bases stays the same, the other
 * tool's files are left alone. If not, they no longer fit, and so count as old files.
 *
 * Each call takes all the outputs of a build, and passes over suffice's own. A file at the prefix
 * that an output's `files` identify is never in the way. */
#ifndef SFX_BUILD_ALIGNER_PUBLISH_H
#define SFX_BUILD_ALIGNER_PUBLISH_H

#include "build/writers/format.h"

/* Whether the files may be written: none is in the way, or they may be replaced. */
SFX_MUST_USE bool sfx_check_aligner_targets(const sfx_output *outputs, size_t count);

/* The same once the texts are made, when it shows whether the shared files would change. */
SFX_MUST_USE bool sfx_check_shared_files(sfx_output *outputs, size_t count);

SFX_MUST_USE bool sfx_publish_aligner_files(const sfx_output *outputs, size_t count);

bool sfx_aligner_files_are_published(const sfx_output *outputs, size_t count);

#endif
