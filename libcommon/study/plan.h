/*
 * The plan of a study: its inputs, settings and commands, resolved once. Making it writes nothing
 * in OUT. Writing it puts there the files that Make reads: the Makefile, copies of the data, and a
 * record of each stage, which is touched only when what decides the stage's result has changed.
 */
#ifndef RAGGED_STUDY_PLAN_H
#define RAGGED_STUDY_PLAN_H

#include "io/text.h"
#include "study/command.h"
#include "study/outline.h"
#include "study/request.h"

/* With a vintage, the record of the data that an update was given. */
#define UPDATE_RECORD "data-"

/* A file to be put in OUT. */
typedef struct {
    const char *name;
    Text content; /* without bytes for one that a dry run has not fetched */
} Placement;

typedef struct {
    Request *request;
    Variables *variables; /* the request's, checked and complete */
    Outline outline;
    json_t *settings;
    Command commands[MOST_STAGES]; /* in the order of STAGES */
    const char *source;            /* transform's input, if it is outside OUT */
    Names assignments;             /* lines of the Makefile, for this kind of study's rules */
    Placement *placements;
    int n_placements;
    const char *scratch; /* a temporary folder */
    Arena *arena;        /* the request's */
} Plan;

/* Always call plan_free. */
bool plan_make(Plan *plan, Request *request, Error *error);

/* For one who holds the folder's lock. */
bool plan_write(const Plan *plan, Error *error);

/* Shows the commands that are due. */
bool plan_preview(const Plan *plan, Error *error);

/* Lets go of what only planning needs, which a study that is killed would leave behind. */
void plan_drop_scratch(Plan *plan);

void plan_free(Plan *plan);

/* The rest is for the kinds of study. */

Command *plan_command(Plan *plan, const char *stage);

/* Brings a stage's tool up to date with the settings and with the flags added so far. */
bool plan_configure(Plan *plan, Command *command, Error *error);

/* The plan takes over the content. */
void plan_place(Plan *plan, const char *name, Text content);

/* The path of a temporary copy of what is placed as `name`; or NULL. */
const char *plan_scratch_copy(Plan *plan, const char *name);

/* Has transform read the first of these files, and add the others. */
void plan_add_files(Plan *plan, const Names *files);

/* The same for files that the user names, which must exist. */
bool plan_take_files(Plan *plan, const Names *files, Error *error);

/* Places RECORDS/NAME, with the fingerprints of these files as they will be. */
void plan_record_files(Plan *plan, const char *name, const Names *paths);

/* Sets a variable of the rules to some text, or to words for the shell. */
void plan_assign(Plan *plan, const char *name, const char *text);
void plan_assign_words(Plan *plan, const char *name, const Names *words);

/* Runs a script of pipelines/scripts, which says why if it fails. A dry run only mentions it. */
bool plan_fetch(Plan *plan, const char *script, const Names *arguments, Error *error);

/*
 * Runs the tool simulate, and places its files with `prefix` before their names. Returns the
 * temporary folder that holds them, or NULL.
 */
const char *plan_simulate(Plan *plan, const Names *arguments, const char *prefix, Error *error);

/* Whether the study pools the nowcasts of any target that it has with a bridge equation's. */
bool plan_bridges(Plan *plan);

/* The name of the series that is the target of `sources` by default; or NULL. */
const char *plan_default_target(Plan *plan, const Sources *sources);

/* Whether the settings or the flags name a target. */
bool plan_names_target(Plan *plan);

/* Whether the study has a target. `sources` are what transform will read, or NULL if unknown. */
bool plan_has_target(Plan *plan, const Sources *sources);

/* The same where transform reads plan->source. */
bool plan_source_has_target(Plan *plan);

#endif
