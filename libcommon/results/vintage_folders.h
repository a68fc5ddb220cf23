/* A study has a folder for each vintage, named YYYY-MM or YYYY-MM-DD. */
#ifndef RAGGED_RESULTS_VINTAGE_FOLDERS_H
#define RAGGED_RESULTS_VINTAGE_FOLDERS_H

#include "io/vintage.h"

/* As vintage_compare, but a month comes before its own last day: they are two folders. */
int vintage_folder_compare(Vintage first, Vintage second);

/* Those that the folder holds, in order, as a new array. NULL on failure, which sets errno. */
Vintage *vintage_folders_list(const char *folder, int *count);

#endif
