/* The help of the command `ragged`. */
#ifndef RAGGED_STUDY_HELP_H
#define RAGGED_STUDY_HELP_H

#include "io/names.h"

/* The programs in the folder of the tools, but for ragged itself. */
Names ragged_list_tools(const char *bin);

/* On standard output. */
void ragged_print_help(const char *bin);
void ragged_print_manual(const char *bin);

#endif
