/*
 * A scenario: lines of outside information, laid over what a finished run knew. The group /scenario
 * names it. Its baseline has the same rows of constraints, but with no weight, so that an update of
 * each spends its random numbers alike.
 */
#ifndef RAGGED_INFORMATION_SCENARIO_H
#define RAGGED_INFORMATION_SCENARIO_H

#include "io/tool.h"

typedef struct {
    const char *path;
    int horizon;
    bool baseline;
} ScenarioSettings;

/* They have no section in the settings. */
extern const Option scenario_options[];

/* A new string: the file's name without its folder and ending. */
char *scenario_name_of(const char *path);

/*
 * Writes the input's /panel, /pattern and /constraints, lengthened as far as need be, with a row
 * for each line.
 */
bool scenario_apply(Tool *tool, const ScenarioSettings *settings, Names *notes, Error *error);

/* A new string; NULL if the store holds no scenario. */
char *scenario_name_read(const Store *store);

/* Each has an item for each line, unless the file is damaged. */
typedef struct {
    Names words, series, periods;
    Names units; /* "level" or "transformed" */
} ScenarioLines;

/* There are none if the store is of no scenario. */
ScenarioLines scenario_lines_read(const Store *store);
void scenario_lines_free(ScenarioLines *lines);

#endif
