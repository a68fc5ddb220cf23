/*
 * What every executable does first and last:
 *
 *     Tool tool = {.name = "pattern", .summary = "...", .example = "...",
 *                  .groups = {{pattern_options, &settings}}};
 *     tool_start(&tool, argc, argv);
 *     Error error;
 *     return tool_finish(&tool, run(&tool, &settings, &error), &error);
 *
 * where run calls tool_open_input, tool_create_output and the library.
 */
#ifndef RAGGED_IO_TOOL_H
#define RAGGED_IO_TOOL_H

#include "base/version.h"
#include "io/option.h"
#include "io/store.h"

enum { STATUS_DONE, STATUS_FAILED, STATUS_USAGE, STATUS_NOT_CONVERGED };
enum { TOOL_MAX_GROUPS = 8 };

typedef struct Tool {
    /* The tool's description. */
    const char *name;
    const char *summary;  /* what it does, for --help */
    const char *example;  /* one or more command lines */
    const char *synopsis; /* NULL for "[INPUT] [-o OUTPUT]" */
    bool no_input;        /* takes no INPUT */
    /* For a tool of two operands: where the one before INPUT goes, unless a flag has set that. */
    const char **first_operand;
    bool takes_command; /* its operands, in `operands`, are as many as the user likes */
    bool random;        /* its results depend on --seed, the setting sampler.seed */
    OptionGroup groups[TOOL_MAX_GROUPS + 1];

    /* Set by tool_start. */
    const char *input_path, *output_path; /* NULL for the standard streams */
    const char *settings_path;            /* NULL without -c */
    int seed;
    bool quiet;
    bool misused; /* a failure is one of usage */
    Names operands;
    json_t *settings; /* those in force */

    /* Set by tool_open_input and tool_create_output; closed by tool_finish. */
    Store *input, *output;

    /* Private. */
    char *command;
    json_t *values;
    bool (*finish_stores)(struct Tool *tool, bool ok, Error *error);
} Tool;

/*
 * Fills the groups' settings from -c and the flags. Exits after a request such as --help
 * or --print-settings, on bad usage and on a bad settings file. Every section that the groups have
 * a key in is checked for unknown keys, so the groups must cover those sections whole.
 */
void tool_start(Tool *tool, int argc, char **argv);

/*
 * The same for a tool that is not the one running: fills the groups from `settings`, which is
 * called `name` in messages, and from the words of its flags. Always call tool_release.
 */
bool tool_configure(Tool *tool, json_t *settings, const char *name, const Names *flags,
                    Error *error);
void tool_release(Tool *tool);

bool tool_open_input(Tool *tool, Error *error);

/*
 * Creates tool->output, passes on tool->input (if open) without the paths in `except`, and
 * records the command and its settings. Call it before long work, so that a bad -o fails early.
 */
bool tool_create_output(Tool *tool, const char *const *except, Error *error);

/* Adds the command and its settings to the root attributes of another store. */
bool tool_record(const Tool *tool, Store *store, Error *error);

/* For `return tool_misused(tool)`: false, and the failure's exit status is that of bad usage. */
bool tool_misused(Tool *tool);

/* "tool: message" on standard error, unless -q was given. */
void tool_note(const Tool *tool, const char *format, ...) __attribute__((format(printf, 2, 3)));

/*
 * If `ok`, commits tool->output (if any) and flushes standard output. Prints the error if
 * anything failed and its message is not empty, releases the tool and returns the exit status.
 */
int tool_finish(Tool *tool, bool ok, Error *error);

#endif
