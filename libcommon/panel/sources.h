/* All the files of a panel, and the root attributes that say where it came from. */
#ifndef RAGGED_PANEL_SOURCES_H
#define RAGGED_PANEL_SOURCES_H

#include "io/store.h"
#include "panel/source.h"
#include "panel/transform.h"

/* How the files are read. Zeroed, these are the defaults. */
typedef struct {
    int vintage;           /* a month, or 0 */
    Names sheets, missing; /* as in a SourceRequest */
    bool fill_rows;
} SourceSettings;

extern const Option source_options[];

typedef struct {
    int count;
    int vintage;            /* a month */
    Source *items;          /* [count] the first file's sheets, then the added ones' */
    TransformInput *inputs; /* [count] the same, as transform_inputs takes them */
} Sources;

/*
 * Reads `path` (NULL for standard input), its codes and the files to add. A vintage of 0 is the
 * first file's own, or among peers the latest unless the first one's name has it. Always call
 * sources_free.
 */
bool sources_read(Sources *sources, const char *path, const SourceSettings *reading,
                  const TransformSettings *settings, Names *notes, Error *error);
void sources_free(Sources *sources);

/* A new string, with `text` for each {vintage}. */
char *sources_fill_in(const char *pattern, const char *text);

/* Sets vintage, source_checksum, simulated and, if files were added, added_sources. */
bool sources_record(const Sources *sources, Store *store, Error *error);

#endif
