/* --help, from a tool's description and its option tables. */
#ifndef RAGGED_IO_HELP_H
#define RAGGED_IO_HELP_H

#include "io/tool.h"

/* Prints on standard output. The values in the tables are shown as the defaults. */
void help_print(const Tool *tool, const OptionGroup *common);

/* For a shell's completion: a line for each flag, followed by its choices if it has any. */
void help_list_flags(const OptionGroup *groups);

/* That line, for an option that has a flag. */
void help_list_flag(const Option *option);

/* For other programs: its flag, type and help, between tabs. "files" are a list of paths. */
void help_list_option(const Option *option);

/* The option's help line, then its choices, its default and its key. A new string. */
char *help_description(const Option *option, const void *settings);

/* What stands for the option's value; NULL if it takes none. */
const char *help_placeholder(const Option *option);

/* The length of the first sentence of the tool's summary. */
int help_first_sentence(const Tool *tool);

/* Prints words from `column` on, and starts further lines at `indent`. */
void help_print_wrapped(const char *text, int column, int indent);

/* What follows the options in the usage line. */
const char *help_synopsis(const Tool *tool);

#endif
