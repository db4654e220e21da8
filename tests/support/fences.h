/* AddressSanitizer does not guard mapped files. A fence makes it report any read of an index's
 * padding, directories, frame tables or last pages. Without the sanitizer it does nothing. */
#ifndef SFX_TESTS_FENCES_H
#define SFX_TESTS_FENCES_H

#include "suffice/query.h"

void raise_fences(const sfx_index *index);

/* Before the index is closed. */
void lower_fences(const sfx_index *index);

#endif
