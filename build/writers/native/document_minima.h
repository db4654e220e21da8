/* Computes the document minima of io/format/documents.h from finished shards. */
#ifndef SFX_BUILD_NATIVE_DOCUMENT_MINIMA_H
#define SFX_BUILD_NATIVE_DOCUMENT_MINIMA_H

#include "io/format/documents.h"
#include "io/format/manifest.h"

/* Adds the documents file to the folder of an index whose other files `manifest` lists. */
SFX_MUST_USE bool sfx_write_documents(sfx_job *job, const sfx_manifest *manifest);

/* Checks that file, if the index has one. A pass takes at most `at_once` documents. */
SFX_MUST_USE bool sfx_check_documents(sfx_job *job, const sfx_manifest *manifest, uint64_t at_once);

/* The most that it takes, on disk and in scratch. */
uint64_t sfx_documents_size(const sfx_facts *facts);

#endif
