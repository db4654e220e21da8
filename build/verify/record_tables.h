/* Checks the tables that say what the text is made of: files, records, segments, names and gaps. */
#ifndef SFX_BUILD_VERIFY_RECORD_TABLES_H
#define SFX_BUILD_VERIFY_RECORD_TABLES_H

#include "io/format/container.h"
#include "io/format/layout.h"

/* Whether they agree with each other and with the facts. The segments' ends must be right. */
SFX_MUST_USE bool sfx_check_record_tables(const sfx_container *text, const sfx_facts *facts);

#endif
