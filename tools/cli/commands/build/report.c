#include "cli/commands/build/report.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>

enum { SECONDS_DIGITS = 6 };

typedef struct {
    const char *name;
    uint64_t value;
} figure;

typedef struct {
    char text[32];
} size_text;

static size_text readable(uint64_t bytes) {
    double size = (double)bytes / 1024;
    const char *unit = "KMGT";
    for (; size >= 1024 && unit[1] != '\0'; unit++) {
        size /= 1024;
    }
    size_text result;
    snprintf(result.text, sizeof result.text, "%.1f%c", size, *unit);
    return result;
}

static void log_plan(const sfx_build_report *report, cli_progress *progress) {
    char line[256];
    snprintf(line, sizeof line,
             "the build needs at most %s of memory, %s of scratch and %s for the index",
             readable(report->forecast_memory).text, readable(report->forecast_scratch).text,
             readable(report->forecast_index).text);
    cli_progress_log(progress, SFX_LOG_INFO, line);
}

cli_status cli_print_plan(const sfx_build_report *report, cli_progress *progress) {
    const figure rows[] = {
        {"suffixes", report->suffixes},        {"shards", report->shards},
        {"threads", report->threads},          {"memory", report->forecast_memory},
        {"scratch", report->forecast_scratch}, {"index", report->forecast_index},
    };
    log_plan(report, progress);
    cli_output output;
    cli_output_open(&output, NULL);
    cli_put_name(&output, "path", '\t');
    cli_put_name(&output, report->path, '\n');
    for (size_t i = 0; i < CLI_COUNT_OF(rows); i++) {
        cli_put_name(&output, rows[i].name, '\t');
        cli_put_number(&output, rows[i].value, '\n');
    }
    if (report->sample_memory != 0) {
        cli_put_name(&output, "sample_memory", '\t');
        cli_put_number(&output, report->sample_memory, '\n');
    }
    return cli_output_close(&output, CLI_DONE);
}

/* This and the next two are NULL when memory runs out. */
static json_t *describe_phases(const sfx_build_report *report) {
    json_t *phases = json_array();
    for (uint64_t i = 0; i < report->phase_count; i++) {
        const sfx_phase *phase = &report->phases[i];
        json_t *entry = json_pack("{s:s, s:f}", "name", phase->name, "seconds", phase->seconds);
        if (json_array_append_new(phases, entry) != 0) {
            json_decref(phases);
            return NULL;
        }
    }
    return phases;
}

static json_t *describe_forecast(const sfx_build_report *report) {
    return json_pack("{s:I, s:I, s:I}", "memory", (json_int_t)report->forecast_memory, "scratch",
                     (json_int_t)report->forecast_scratch, "index",
                     (json_int_t)report->forecast_index);
}

static json_t *describe(const sfx_build_report *report) {
    const figure figures[] = {
        {"suffixes", report->suffixes},
        {"shards", report->shards},
        {"threads", report->threads},
        {"peak_memory", report->peak_memory},
        {"peak_scratch", report->peak_scratch},
        {"index_bytes", report->index_bytes},
        {"bytes_read", report->bytes_read},
        {"bytes_written", report->bytes_written},
        {"shards_reused", report->shards_reused},
        {"sample_memory", report->sample_memory},
    };
    json_t *facts = json_pack("{s:s}", "path", report->path);
    int failed = 0;
    for (size_t i = 0; i < CLI_COUNT_OF(figures); i++) {
        failed |=
            json_object_set_new(facts, figures[i].name, json_integer((json_int_t)figures[i].value));
    }
    failed |= json_object_set_new(facts, "forecast", describe_forecast(report));
    failed |= json_object_set_new(facts, "phases", describe_phases(report));
    if (failed != 0) {
        json_decref(facts);
        return NULL;
    }
    return facts;
}

cli_status cli_write_report(const sfx_build_report *report, const char *path) {
    json_t *facts = describe(report);
    char *text = json_dumps(facts, JSON_INDENT(2) | JSON_REAL_PRECISION(SECONDS_DIGITS));
    json_decref(facts);
    if (text == NULL) {
        return cli_out_of_memory("the report");
    }
    cli_output output;
    cli_status status = CLI_FAILED;
    if (cli_output_open(&output, path)) {
        cli_put_text(&output, text);
        cli_put_text(&output, "\n");
        status = cli_output_close(&output, CLI_DONE);
    }
    free(text);
    return status;
}
