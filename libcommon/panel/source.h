/* One file of series: a CSV file, or sheets of a workbook. */
#ifndef RAGGED_PANEL_SOURCE_H
#define RAGGED_PANEL_SOURCE_H

#include "panel/releases.h"

#include <stdint.h>

typedef struct {
    Sheet *sheet;
    char *tab;         /* the sheet's name, if several of its workbook are read; or NULL */
    uint32_t checksum; /* of the file; with the size, as POSIX cksum prints them */
    size_t size;
    Releases releases; /* all of them, if the sheet has those in force; or none */
    bool in_first_file;
    bool is_by_vintage; /* its file is named through {vintage} */
} Source;

typedef struct {
    Decimal decimal;
    bool fill_rows; /* periods without a row are missing */
    Names missing;  /* numbers and words that stand for no value */
    Names sheets;   /* each is [FILE:]SHEET, by name or by position */
    bool *found;    /* [sheets] set for those that the file has */
} SourceRequest;

/*
 * Appends to the list the sheets of the file that the request names. If it names none, the file
 * must have just one with series. Always call source_free on each.
 */
bool source_parse(Source **list, int *count, Text *file, const SourceRequest *request,
                  Error *error);
void source_free(Source *source);

#endif
