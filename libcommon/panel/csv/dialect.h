/* Which character separates the cells of a CSV file. */
#ifndef RAGGED_PANEL_CSV_DIALECT_H
#define RAGGED_PANEL_CSV_DIALECT_H

/* A tab, semicolon or bar if most lines have one outside quotes; otherwise a comma. */
char dialect_delimiter(const char *text);

#endif
