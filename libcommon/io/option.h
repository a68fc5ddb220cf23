/*
 * One table describes a struct of settings, and feeds the parser, --help and the JSON settings.
 * The defaults are whatever the struct holds before parsing.
 *
 *     const Option sampler_options[] = {
 *         {"chains", "sampler.chains", OPTION_INTEGER, offsetof(Sampler, chains), "N",
 *          .help = "independent chains", .min = 1, .max = LIMIT_CHAINS},
 *         {0},
 *     };
 */
#ifndef RAGGED_IO_OPTION_H
#define RAGGED_IO_OPTION_H

#include "base/error.h"
#include "io/names.h"

#include <jansson.h>
#include <stddef.h>

/* With the type of the field. Strings, lists and JSON that were parsed belong to the Tool. */
typedef enum {
    OPTION_FLAG,    /* bool; --no-NAME turns it off */
    OPTION_INTEGER, /* int */
    OPTION_REAL,    /* double */
    OPTION_STRING,  /* const char *, NULL if not given */
    OPTION_CHOICE,  /* int or enum: a position in `choices` */
    OPTION_MONTH,   /* int: a month as in io/month.h, 0 if not given */
    OPTION_VINTAGE, /* Vintage: a month or a day as in io/vintage.h, zeroed if not given */
    OPTION_LIST,    /* Names, empty by default; the flag may be repeated */
    OPTION_JSON,    /* json_t *, NULL if not given; its reader checks it */
} OptionType;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): ordered as a table's row reads. */
typedef struct {
    const char *flag; /* without the dashes; NULL for a setting that only the file gives */
    const char *key;  /* as "dfm.priors.loading_variance"; NULL for a flag only */
    OptionType type;
    size_t offset;                     /* of the field */
    const char *placeholder;           /* for the value in --help, as "FILE" */
    const char *help;                  /* NULL ends the table */
    double min, max;                   /* inclusive; both 0 for no limit; max may be INFINITY */
    const char *const *choices;        /* ends in NULL */
    bool (*is_file)(const char *item); /* for a list of which only some items name input files */
    char letter;                       /* a short flag */
    bool incidental; /* cannot change a result, so it is not among the settings in force */
    bool borrowed;   /* its section is another tool's, which checks it for unknown keys */
} Option;

/* A table and the struct that it describes. Lists of these end in {0}. */
typedef struct {
    const Option *options;
    void *settings;
} OptionGroup;

#define FOR_EACH_OPTION(group, option, groups)                                                     \
    for (const OptionGroup *(group) = (groups); (group)->options; (group)++)                       \
        for (const Option *(option) = (group)->options; (option)->help; (option)++)

/* Checks the value's type and range and stores it. The field borrows from `value`. */
bool option_set(const Option *option, void *settings, json_t *value, Error *error);

/* The field, as a new reference. */
json_t *option_get(const Option *option, const void *settings);

/* What `text` means after this option's flag, as a new reference for option_set. */
json_t *option_parse(const Option *option, const char *text);

/* The values that the option takes, in words: "a whole number from 1 to 64". A new string. */
char *option_expectation(const Option *option);

/* Whether it is a setting that names input files: it has a key, and `is_file` or the placeholder
 * "FILE". */
bool option_names_input(const Option *option);

/* Releases the lists of every group. */
void option_groups_release(const OptionGroup *groups);

#endif
