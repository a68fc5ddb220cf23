#include "io/tables.h"

#include <unistd.h>

const Option tables_options[] = {
    {"csv", NULL, OPTION_STRING, offsetof(Tables, csv_folder), "DIR",
     "write the tables there, as CSV files", .incidental = true},
    {"table", NULL, OPTION_FLAG, offsetof(Tables, table), NULL,
     "print the headlines, as on a terminal", .incidental = true},
    {0},
};

bool tables_want_store(const Tables *tables, const Tool *tool)
{
    return tool->output_path || !(tables->csv_folder || tables_want_text(tables, tool));
}

bool tables_want_text(const Tables *tables, const Tool *tool)
{
    const bool written = tool->output_path || tables->csv_folder;
    return tables->table || (isatty(STDOUT_FILENO) && !(tool->quiet && written));
}
