/* What a file's name says of the vintage that it holds. */
#ifndef RAGGED_PANEL_VINTAGE_NAME_H
#define RAGGED_PANEL_VINTAGE_NAME_H

#include "io/vintage.h"

typedef enum { DATABASE_NONE, DATABASE_MONTHLY, DATABASE_QUARTERLY } Database;

typedef struct {
    Vintage vintage;   /* zeroed if the name has none */
    Database database; /* FRED-MD or FRED-QD, if the whole name is one that a vintage is given */
    bool reissued;     /* a correction, which replaces the first issue of its month */
} VintageName;

/*
 * Reads the last part of `path`, in any case. The Fed has used 2020-05.csv, FRED-MD_2024m03.csv,
 * FRED-MD-2025m05.csv, 2026-01-md.csv, 2026-rev-08-md.csv, FRED-QD_2019m1.csv and 2025-04-QD.csv.
 * A name such as "copy of 2020-05.csv" has a month but no database, and one such as
 * 2016-10-07.xlsx or us_2016_10_07.csv has a day but no database.
 */
VintageName vintage_name_parse(const char *path);

#endif
