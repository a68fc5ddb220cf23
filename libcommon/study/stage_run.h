/*
 * One stage of a study, whatever program plays it. Its result replaces the last one only when it
 * is whole. Its messages are kept beside it: in NAME.log, or in NAME.failed if it failed.
 */
#ifndef RAGGED_STUDY_STAGE_RUN_H
#define RAGGED_STUDY_STAGE_RUN_H

#include "io/option.h"

typedef struct {
    const char *through, *lock;
    bool announce, optional;
} StageManner;

extern const Option stage_manner_options[];

/*
 * `command` names its result after its last -o, and may then name a folder of tables after --csv.
 * On failure the message is empty if the stage's own have been shown.
 */
bool stage_run(const char *stage, const Names *command, const StageManner *manner, Error *error);

#endif
