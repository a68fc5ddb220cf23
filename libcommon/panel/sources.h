/* All the files of a panel, and the root attributes that say where it came from. */
#ifndef RAGGED_PANEL_SOURCES_H
#define RAGGED_PANEL_SOURCES_H

#include "io/store.h"
#include "panel/source.h"
#include "panel/transform.h"

/* How the files are read. Zeroed, these are the defaults. */
typedef struct {
    Vintage vintage;       /* or none */
    Names sheets, missing; /* as in a SourceRequest */
    bool fill_rows;
    bool as_of;   /* cut ordinary files back to the vintage; any delays imply it */
    Names delays; /* as in delays.h */
} SourceSettings;

extern const Option source_options[];

typedef struct {
    int count;
    Vintage vintage;
    bool pseudo_real_time;  /* some file was cut back to it */
    Source *items;          /* [count] the first file's sheets, then the added ones' */
    TransformInput *inputs; /* [count] the same, as transform_inputs takes them */
} Sources;

/*
 * Reads `path` (NULL for standard input), its codes and the files to add. The default vintage is
 * the first file's own, or among peers the latest unless the first one's name has it. Always call
 * sources_free.
 */
bool sources_read(Sources *sources, const char *path, const SourceSettings *reading,
                  const TransformSettings *settings, Names *notes, Error *error);

/* The same, but what `as_of` would cut is still there, in the inputs that are marked `is_later`. */
bool sources_read_whole(Sources *sources, const char *path, const SourceSettings *reading,
                        const TransformSettings *settings, Names *notes, Error *error);
void sources_free(Sources *sources);

/*
 * The file that `pattern` names in a vintage, as a new string. A day that has no file of its own
 * takes the newest of the year before it, whether that is named by a day or a month. A final '?',
 * which lets the file be absent, is no part of its name.
 */
char *sources_path_for(const char *pattern, Vintage vintage);

/* Sets the attributes of io/origin.h. */
bool sources_record(const Sources *sources, Store *store, Error *error);

#endif
