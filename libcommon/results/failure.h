/* A stage that fails leaves its older files in place, and its messages in NAME.failed beside them.
 */
#ifndef RAGGED_RESULTS_FAILURE_H
#define RAGGED_RESULTS_FAILURE_H

/* The last line of FOLDER/NAME.failed, as a new string; NULL if there is no such file. */
char *failure_of_stage(const char *folder, const char *name);

/*
 * The same for the run in VINTAGE/PANEL, whatever files it holds: of the vintage's panel, or of any
 * stage of its own but the news.
 */
char *failure_of_run(const char *folder);

#endif
