/* A folder or a zip of vintages, known by their names (see panel/vintage_name.h). */
#ifndef RAGGED_STUDY_INPUTS_ARCHIVE_H
#define RAGGED_STUDY_INPUTS_ARCHIVE_H

#include "io/names.h"
#include "io/text.h"
#include "panel/vintage_name.h"

#include <zip.h>

typedef struct {
    const char *path; /* borrowed */
    zip_t *zip;       /* NULL for a folder */
    Names files;      /* a zip's members; or what is in the folder, or one folder below it */
} Archive;

/* Whether the path is a folder, or ends in .zip. A workbook is a zip too, but is not named so. */
bool archive_is_named(const char *path);

/* False if it is neither a folder nor a whole zip; it is then empty. Always call archive_close. */
bool archive_open(Archive *archive, const char *path);
void archive_close(Archive *archive);

/* The files of one database, oldest first. A reissued vintage hides the first issue. */
typedef struct {
    Names files;
    Vintage *vintages; /* [file] two files may be of one vintage */
} Listing;

Listing archive_list(const Archive *archive, Database database);
void listing_free(Listing *listing);

/* The position of the newest vintage that is not after `vintage`, if that is one; or -1. */
int listing_newest_until(const Listing *listing, Vintage vintage);

/* Notes the CSV files that are of no database, apart from hidden ones. */
void archive_note_passed_over(const Archive *archive);

/* A file that cannot be read whole counts as empty, with a note, so that it fails alone. */
Text archive_read(const Archive *archive, const char *file);

#endif
