/* Formats the matches of `suffice mem`, with MUMmer's headings and column widths. */
#include "cli/commands/mem/rows.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { NUMBER_WIDTH = 8 };

typedef struct {
    const char *name;
    const char *letters;
    uint64_t length;
    bool reverse;
} section;

static size_t strand_count(const cli_rows *self) {
    return self->style.strand == SFX_STRAND_BOTH ? 2 : 1;
}

static section section_of(const cli_rows *self, size_t number) {
    const cli_mem_batch *batch = self->batch;
    size_t query = number / strand_count(self);
    bool reverse = self->style.strand == SFX_STRAND_REVERSE || number % strand_count(self) == 1;
    return (section){batch->names[query], batch->queries[query].letters,
                     batch->queries[query].length, reverse};
}

/* Where the match starts as its strand reads. */
static uint64_t offset_on_strand(const section *in, const sfx_mem *mem) {
    return in->reverse ? in->length - mem->query_start - mem->length : mem->query_start;
}

/* What is printed for such an offset, counting from 0. */
static uint64_t shown_offset(const cli_rows *self, const section *in, uint64_t offset) {
    return in->reverse && self->style.forward_positions ? in->length - 1 - offset : offset;
}

static void put_spaces(cli_output *output, size_t count) {
    static const char spaces[] = "                ";
    for (size_t step; count > 0; count -= step) {
        step = count < sizeof spaces - 1 ? count : sizeof spaces - 1;
        cli_put_bytes(output, spaces, step);
    }
}

static void put_aligned(cli_output *output, size_t gap, uint64_t number, char end) {
    size_t digits = 1;
    for (uint64_t rest = number; rest >= 10 && digits < NUMBER_WIDTH; rest /= 10) {
        digits++;
    }
    put_spaces(output, gap + NUMBER_WIDTH - digits);
    cli_put_number(output, number, end);
}

static void put_heading(const cli_rows *self, const section *in) {
    cli_output *output = &self->query->output;
    bool lengths = self->style.lengths;
    cli_put_text(output, "> ");
    cli_put_name(output, in->name, in->reverse || lengths ? ' ' : '\n');
    if (in->reverse) {
        cli_put_text(output, lengths ? "Reverse " : "Reverse\n");
    }
    if (lengths) {
        cli_put_text(output, " Len = ");
        cli_put_number(output, in->length, '\n');
    }
}

static void put_raw_byte(cli_output *output, unsigned char byte) {
    char text[8];
    snprintf(text, sizeof text, isprint(byte) && byte != '\\' ? "%c" : "\\x%02x", byte);
    cli_put_text(output, text);
}

static void put_string(const cli_rows *self, const section *in, const sfx_mem *mem) {
    static const char bases[2][256] = {
        {['a'] = 'a', ['c'] = 'c', ['g'] = 'g', ['t'] = 't', ['u'] = 't'},
        {['a'] = 't', ['c'] = 'g', ['g'] = 'c', ['t'] = 'a', ['u'] = 'a'}};
    cli_output *output = &self->query->output;
    sfx_alphabet alphabet = self->query->info.alphabet;
    const unsigned char *letters = (const unsigned char *)in->letters + mem->query_start;
    for (uint64_t i = 0; i < mem->length; i++) {
        unsigned char letter = letters[in->reverse ? mem->length - 1 - i : i];
        unsigned char lower = (unsigned char)tolower(letter);
        if (alphabet == SFX_ALPHABET_RAW) {
            put_raw_byte(output, letter);
        } else if (alphabet == SFX_ALPHABET_DNA) {
            cli_put_bytes(output, &bases[in->reverse][lower], 1);
        } else {
            cli_put_bytes(output, &lower, 1);
        }
    }
    cli_put_text(output, "\n");
}

static void put_mummer_row(const cli_rows *self, const section *in, const sfx_mem *mem) {
    cli_output *output = &self->query->output;
    size_t gap = 0;
    if (self->style.names) {
        const char *name = cli_record_of(self->query->index, mem->record).name;
        put_spaces(output, 2);
        cli_put_name(output, name, ' ');
        gap = self->name_width - strlen(name) + 1;
    }
    put_aligned(output, gap, mem->start + 1, ' ');
    put_aligned(output, 1, shown_offset(self, in, offset_on_strand(in, mem)) + 1, ' ');
    put_aligned(output, 1, mem->length, '\n');
    if (self->style.strings) {
        put_string(self, in, mem);
    }
}

static void put_paf_row(const cli_rows *self, const section *in, const sfx_mem *mem) {
    cli_output *output = &self->query->output;
    sfx_record record = cli_record_of(self->query->index, mem->record);
    cli_put_name(output, in->name, '\t');
    cli_put_number(output, in->length, '\t');
    cli_put_number(output, mem->query_start, '\t');
    cli_put_number(output, mem->query_start + mem->length, '\t');
    cli_put_name(output, in->reverse ? "-" : "+", '\t');
    cli_put_name(output, record.name, '\t');
    cli_put_number(output, record.length, '\t');
    cli_put_number(output, mem->start, '\t');
    cli_put_number(output, mem->start + mem->length, '\t');
    cli_put_number(output, mem->length, '\t');
    cli_put_number(output, mem->length, '\t');
    cli_put_text(output, "255\n");
}

static void put_statistics_up_to(cli_rows *self, const section *in, uint64_t end) {
    cli_output *output = &self->query->output;
    bool stranded = self->style.strand != SFX_STRAND_FORWARD;
    for (; self->printed < end && cli_output_ok(output); self->printed++) {
        uint64_t length = self->reached > self->printed ? self->reached - self->printed : 0;
        cli_put_name(output, in->name, '\t');
        cli_put_number(output, shown_offset(self, in, self->printed), '\t');
        cli_put_number(output, length < self->style.min_length ? 0 : length,
                       stranded ? '\t' : '\n');
        if (stranded) {
            cli_put_name(output, in->reverse ? "-" : "+", '\n');
        }
    }
}

static void end_section(cli_rows *self) {
    if (self->sections > 0 && self->style.format == CLI_ROWS_STATISTICS) {
        section in = section_of(self, self->sections - 1);
        put_statistics_up_to(self, &in, in.length);
        self->printed = self->reached = 0;
    }
}

static void begin_sections(cli_rows *self, size_t count) {
    for (; self->sections < count; self->sections++) {
        end_section(self);
        if (self->style.format == CLI_ROWS_MUMMER) {
            section in = section_of(self, self->sections);
            put_heading(self, &in);
        }
    }
}

static size_t longest_name(const cli_query *query) {
    size_t longest = 0;
    for (uint64_t i = 0; i < query->info.records; i++) {
        size_t length = strlen(cli_record_of(query->index, i).name);
        longest = length > longest ? length : longest;
    }
    return longest;
}

cli_rows cli_rows_start(cli_query *query, const cli_mem_batch *batch, cli_rows_style style) {
    cli_rows self = {.query = query, .batch = batch, .style = style};
    if (style.format == CLI_ROWS_PAF) {
        cli_query_header(query, "query\tquery_length\tquery_start\tquery_end\tstrand\trecord\t"
                                "record_length\tstart\tend\tmatches\tlength\tquality");
    } else if (style.format == CLI_ROWS_STATISTICS) {
        cli_query_header(query, style.strand == SFX_STRAND_FORWARD
                                    ? "query\tposition\tlength"
                                    : "query\tposition\tlength\tstrand");
    } else {
        self.style.names = style.names || query->info.records > 1;
        self.name_width = longest_name(query);
    }
    return self;
}

void cli_rows_add(cli_rows *self, const sfx_mem *mem) {
    bool second = self->style.strand == SFX_STRAND_BOTH && mem->strand == SFX_STRAND_REVERSE;
    size_t number = mem->query * strand_count(self) + second;
    begin_sections(self, number + 1);
    section in = section_of(self, number);
    if (self->style.format == CLI_ROWS_MUMMER) {
        put_mummer_row(self, &in, mem);
    } else if (self->style.format == CLI_ROWS_PAF) {
        put_paf_row(self, &in, mem);
    } else {
        put_statistics_up_to(self, &in, offset_on_strand(&in, mem));
        self->reached = self->printed + mem->length;
    }
}

void cli_rows_end_batch(cli_rows *self) {
    begin_sections(self, self->batch->count * strand_count(self));
    end_section(self);
    self->sections = 0;
}
