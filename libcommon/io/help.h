/* --help, from a tool's description and its option tables. */
#ifndef RAGGED_IO_HELP_H
#define RAGGED_IO_HELP_H

#include "io/tool.h"

/* Prints on standard output. The values in the tables are shown as the defaults. */
void help_print(const Tool *tool, const OptionGroup *common);

#endif
