/* A stage as one study runs it: its words, its settings, and a record of both. */
#ifndef RAGGED_STUDY_COMMAND_H
#define RAGGED_STUDY_COMMAND_H

#include "study/stages.h"

typedef struct {
    const Stage *stage; /* NULL if the study has no such stage */
    Names words;        /* the user's: the program, and what goes before the input */
    Names added;        /* the study's flags, which go after the output */
    char *program;      /* where the PATH has it */
    bool own;           /* it is the stage's own tool; another may know none of its flags */
    StageTool *tool;    /* that tool, as command_configure left it */
} Command;

/*
 * From the stage's variable, which is split as a shell would split it. Flags alone are for the
 * stage's own tool, which is in `bin`. Always call command_free.
 */
bool command_read(Command *command, const Stage *stage, const char *variable, const char *bin,
                  Error *error);

/*
 * Gives the stage's own tool the settings, called `name` in messages, and the flags. Only the
 * stage that chooses is shown what is "auto". After a failure, tool->tool.misused says whether a
 * flag was at fault. Another program's settings are its own affair, and never fail.
 */
bool command_configure(Command *command, json_t *settings, const char *name, Error *error);

/* Whether the user's words have --FLAG. */
bool command_has_flag(const Command *command, const char *flag);

/* Appends the files that its settings and flags name. */
void command_list_files(const Command *command, Names *files);

/*
 * Appends a line for all that decides its result, but for its input. Another program is not asked
 * which settings it uses, so it depends on all of `settings`.
 */
void command_record(const Command *command, const json_t *settings, Names *lines);

void command_free(Command *command);

/* Whether any of the settings is left to choose-factors. */
bool settings_have_auto(json_t *settings);

/* Takes those out. */
void settings_drop_auto(json_t *settings);

/* A file as its name and a hash of its content, so that its folder may move. A new string. */
char *fingerprint_file(const char *path);
char *fingerprint_bytes(const char *path, const char *bytes, size_t size);

#endif
