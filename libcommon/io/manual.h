/* A tool's man page, from the same description and option tables as its --help. */
#ifndef RAGGED_IO_MANUAL_H
#define RAGGED_IO_MANUAL_H

#include "io/tool.h"

/* Prints the page ragged-TOOL(1), in roff, on standard output. */
void manual_print(const Tool *tool, const OptionGroup *common);

/* Prints `text` so that roff shows it as it is. `before` and `after` are roff. */
void manual_print_text(const char *before, const char *text, const char *after);

#endif
