/* `suffice info`: prints an index's alphabet, sizes and other facts, as rows or as JSON. */
#include "cli/queries/query.h"

#include <jansson.h>
#include <stdlib.h>

enum { JSON };

static const cli_option options[] = {
    [JSON] = {"json", 0, NULL, "print one JSON object"},
};

__extension__ typedef unsigned __int128 uint128;

enum { DECIMAL_ROOM = 40 };

/* Writes from the end of `room`, and returns the first digit. */
static const char *decimal(uint64_t high, uint64_t low, char room[DECIMAL_ROOM]) {
    uint128 number = (uint128)high << 64 | low;
    char *digit = room + DECIMAL_ROOM;
    *--digit = '\0';
    do {
        *--digit = (char)('0' + (int)(number % 10));
        number /= 10;
    } while (number > 0);
    return digit;
}

/* NULL when memory runs out. */
static json_t *describe(const sfx_info *info) {
    char room[DECIMAL_ROOM];
    const struct {
        const char *name;
        json_t *value;
    } fields[] = {
        {"format_version", json_integer(info->format_version)},
        {"alphabet", json_string(sfx_alphabet_name(info->alphabet))},
        {"skip_masked", json_boolean(info->flags & SFX_INFO_SKIP_MASKED)},
        {"files", json_integer((json_int_t)info->files)},
        {"records", json_integer((json_int_t)info->records)},
        {"segments", json_integer((json_int_t)info->segments)},
        {"letters", json_integer((json_int_t)info->letters)},
        {"suffixes", json_integer((json_int_t)info->suffixes)},
        {"shards", json_integer((json_int_t)info->shards)},
        {"verified", json_boolean(info->flags & SFX_INFO_VERIFIED)},
        {"max_lcp", json_integer((json_int_t)info->max_lcp)},
        {"distinct_substrings",
         json_string(decimal(info->distinct_substrings_high, info->distinct_substrings_low, room))},
        {"bytes", json_integer((json_int_t)info->bytes)},
        {"built_by", info->release == NULL ? json_null() : json_string(info->release)},
        {"both_strands", json_boolean(info->flags & SFX_INFO_BOTH_STRANDS)},
    };
    json_t *facts = json_object();
    bool whole = true;
    for (size_t i = 0; i < CLI_COUNT_OF(fields); i++) {
        whole = json_object_set_new(facts, fields[i].name, fields[i].value) == 0 && whole;
    }
    if (!whole) {
        json_decref(facts);
        return NULL;
    }
    return facts;
}

static bool print_json(cli_output *output, const json_t *facts) {
    char *text = json_dumps(facts, JSON_INDENT(2));
    if (text == NULL) {
        return false;
    }
    cli_put_text(output, text);
    cli_put_text(output, "\n");
    free(text);
    return true;
}

static void print_row(cli_output *output, const char *name, const json_t *value) {
    cli_put_name(output, name, '\t');
    if (json_is_integer(value)) {
        cli_put_number(output, (uint64_t)json_integer_value(value), '\n');
    } else if (json_is_string(value)) {
        cli_put_name(output, json_string_value(value), '\n');
    } else if (json_is_null(value)) {
        cli_put_name(output, "unknown", '\n');
    } else {
        cli_put_name(output, json_is_true(value) ? "true" : "false", '\n');
    }
}

static cli_status run(const cli_call *call) {
    cli_query query;
    cli_status status = cli_query_open(&query, call);
    if (status != CLI_DONE) {
        return status;
    }
    json_t *facts = describe(&query.info);
    if (facts != NULL && call->values[JSON] == NULL) {
        cli_query_header(&query, "field\tvalue");
        for (void *at = json_object_iter(facts); at != NULL;
             at = json_object_iter_next(facts, at)) {
            print_row(&query.output, json_object_iter_key(at), json_object_iter_value(at));
        }
    } else if (facts == NULL || !print_json(&query.output, facts)) {
        status = cli_out_of_memory("the JSON");
    }
    json_decref(facts);
    return cli_query_close(&query, status);
}

const cli_command cli_info = {
    .name = "info",
    .summary = "show what an index holds",
    .usage = "[OPTIONS] INDEX",
    .description = "Prints the facts of an index, such as its alphabet and size, one a row.",
    .example = "genome.sfx --json",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = 1,
    .prints = true,
    .run = run,
};
