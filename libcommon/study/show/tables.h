/* A folder's results as CSV tables, under the same names whichever study or release wrote it. */
#ifndef RAGGED_STUDY_SHOW_TABLES_H
#define RAGGED_STUDY_SHOW_TABLES_H

#include "study/show/contents.h"

/*
 * Writes in `folder` the tables that the study holds only as HDF5, and summary.txt, which is what
 * contents_describe says. Returns a new object, or NULL on failure. It has the paths "summary",
 * "tables" by their names and "draws" by their groups; and the "target", if any.
 */
json_t *show_index(Contents *contents, const char *folder, Error *error);

#endif
