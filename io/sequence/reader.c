/* Picks the parser for a sequence file by its first bytes, and takes it from record to record. */
#include "io/sequence/reader.h"

#include "io/base/memory.h"
#include "io/sequence/alphabet.h"
#include "io/sequence/formats/body.h"
#include "io/sequence/sniff.h"

/* A record of fewer letters says little about its alphabet. */
enum { TELLING_LETTERS = 8 };

bool sfx_reader_open(sfx_reader *reader, sfx_job *job, const char *path,
                     const sfx_reading *reading) {
    *reader = (sfx_reader){
        .job = job, .format = reading->raw ? &sfx_raw_parser : NULL, .line_is_blank = true};
    if (!sfx_lexer_open(&reader->lexer, job, path, reading)) {
        return false;
    }
    reader->unwrap = sfx_unwrap_kernel_for(reader->lexer.source.reading.vector_level);
    reader->unwrap_exactly = sfx_unwrap_kernel_for(SFX_VECTOR_NONE);
    sfx_letter_set_init(&reader->nucleotides, SFX_NUCLEOTIDE_CODES "X");
    sfx_letter_set_init(&reader->alphabet, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    reader->name = sfx_alloc(job, sizeof(sfx_path));
    reader->name_capacity = sizeof(sfx_path);
    return sfx_ok(job);
}

void sfx_reader_close(sfx_reader *reader) {
    if (reader->format != NULL && reader->format->close != NULL) {
        reader->format->close(reader);
    }
    sfx_lexer_close(&reader->lexer);
    sfx_free(reader->job, reader->name);
    sfx_list_free(&reader->header, reader->job);
    *reader = (sfx_reader){0};
}

bool sfx_reader_recognises(sfx_reader *reader) {
    static const sfx_parser *const formats[] = {&sfx_fasta_parser, &sfx_flat_file_parser,
                                                &sfx_two_bit_parser};
    sfx_slice start = sfx_lexer_ahead(&reader->lexer);
    for (size_t i = 0; reader->format == NULL && i < SFX_COUNT_OF(formats); i++) {
        reader->format = formats[i]->recognises(start) ? formats[i] : NULL;
    }
    /* Records end only where the next begins, so there is no use in taking lines as they come. */
    reader->lexer.prompt = reader->lexer.prompt && reader->format == NULL;
    return reader->format != NULL;
}

/* Annotation comes first in GFF3. Its first line, which says so, may be missing. */
static bool choose_format(sfx_reader *reader) {
    sfx_lexer *lexer = &reader->lexer;
    sfx_lexer_skip_mark(lexer);
    sfx_slice start = sfx_lexer_ahead(lexer);
    bool is_gff = sfx_slice_starts(start, "##gff-version");
    const char *known = sfx_slice_starts(start, "#") ? sfx_sniff_known(start) : NULL;
    if (known != NULL) {
        return sfx_lexer_refuse(lexer, "%s", known);
    }
    if (sfx_skip_filler(reader) != SFX_END && sfx_is_gff_line(sfx_lexer_ahead(lexer))) {
        sfx_skip_to_header(reader);
        is_gff = true;
    }
    if (sfx_lexer_peek(lexer) == SFX_END) {
        return is_gff &&
               sfx_lexer_refuse(lexer, "this GFF file has no sequence, which would follow "
                                       "`##FASTA`; give the genome's own FASTA file");
    }
    return sfx_reader_recognises(reader) ||
           sfx_lexer_refuse(lexer, "%s", sfx_sniff(sfx_lexer_ahead(lexer)));
}

bool sfx_reader_allow_lines(sfx_reader *reader, bool verbatim) {
    sfx_lexer *lexer = &reader->lexer;
    if (reader->format != NULL) {
        return true;
    }
    sfx_lexer_skip_mark(lexer);
    reader->verbatim = verbatim;
    sfx_lines_parser.next(reader);
    int byte = sfx_lexer_peek(lexer);
    if (verbatim && (byte == '>' || byte == '@')) {
        reader->format = &sfx_fasta_parser;
    } else if (verbatim || !sfx_reader_recognises(reader)) {
        reader->format = &sfx_lines_parser;
        const char *known = verbatim ? NULL : sfx_sniff_known(sfx_lexer_ahead(lexer));
        return known == NULL ? sfx_ok(reader->job) : sfx_lexer_refuse(lexer, "%s", known);
    }
    return sfx_ok(reader->job);
}

void sfx_reader_force_lines(sfx_reader *reader) {
    sfx_lexer_skip_mark(&reader->lexer);
    reader->format = &sfx_lines_parser;
    reader->verbatim = reader->may_be_empty = true;
}

bool sfx_reader_next(sfx_reader *reader) {
    if (reader->record_letters >= TELLING_LETTERS || reader->foreign.line != 0) {
        reader->follows_dna = reader->foreign.line == 0;
    }
    reader->record_letters = reader->numbering = 0;
    reader->foreign.line = 0;
    reader->is_numbered = false;
    reader->in_record = sfx_ok(reader->job) && (reader->format != NULL || choose_format(reader)) &&
                        reader->format->next(reader) && sfx_ok(reader->job);
    reader->records += reader->in_record;
    if (!reader->in_record && sfx_ok(reader->job)) {
        sfx_reader_sum_up_warnings(reader);
        return reader->records == 0 && !reader->may_be_empty &&
               sfx_fail(reader->job, SFX_ERROR_INPUT, "%s: the file is empty",
                        reader->lexer.source.path);
    }
    return reader->in_record;
}

size_t sfx_reader_letters(sfx_reader *reader, uint8_t *letters, size_t capacity) {
    size_t count = reader->in_record && sfx_ok(reader->job)
                       ? reader->format->letters(reader, letters, capacity)
                       : 0;
    return sfx_ok(reader->job) ? count : 0;
}

const sfx_tract *sfx_reader_tract(sfx_reader *reader) {
    bool may_come = reader->lexer.tract_count > 0 || reader->lexer.at == reader->lexer.filled;
    return may_come && reader->in_record && reader->format == &sfx_fasta_parser &&
                   reader->dialect == SFX_FASTA && sfx_ok(reader->job)
               ? sfx_take_tract(reader)
               : NULL;
}
