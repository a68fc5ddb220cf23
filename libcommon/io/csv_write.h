/* CSV that a spreadsheet shows as it is. Each field is followed by a comma. */
#ifndef RAGGED_IO_CSV_WRITE_H
#define RAGGED_IO_CSV_WRITE_H

#include "base/error.h"

#include <stdio.h>

/* A spreadsheet would run a name such as =A1 or -x as a formula, so an apostrophe leads it. */
void csv_print_text(const char *text, FILE *stream);

/* NaN is an empty field. */
void csv_print_number(double value, FILE *stream);

/* Writes FOLDER/NAME.csv, whole or not at all, with what `print` prints. Creates the folder. */
bool csv_write_file(const char *folder, const char *name, void (*print)(const void *, FILE *),
                    const void *content, Error *error);

#endif
