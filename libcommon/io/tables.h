/* The outputs of a tool whose result is a few tables: a store, CSV files, or text on a terminal. */
#ifndef RAGGED_IO_TABLES_H
#define RAGGED_IO_TABLES_H

#include "io/tool.h"

typedef struct {
    const char *csv_folder;
    bool table;
} Tables;

/* --csv and --table. */
extern const Option tables_options[];

/* Without -o, the store goes to standard output only if nothing else does or was asked for. */
bool tables_want_store(const Tables *tables, const Tool *tool);

bool tables_want_text(const Tables *tables, const Tool *tool);

#endif
