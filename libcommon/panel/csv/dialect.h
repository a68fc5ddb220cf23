/* Which character separates the cells of a CSV file. */
#ifndef RAGGED_PANEL_CSV_DIALECT_H
#define RAGGED_PANEL_CSV_DIALECT_H

/* The one that a first line such as sep=; states for Excel, or 0. */
char dialect_stated(const char *text);

/* That, or a tab, semicolon or bar if most lines have one outside quotes; otherwise a comma. */
char dialect_delimiter(const char *text);

#endif
