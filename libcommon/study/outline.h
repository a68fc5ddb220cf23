/* What it takes to run a plan and to say how it ended. It is kept in OUT/.stages/outline.json. */
#ifndef RAGGED_STUDY_OUTLINE_H
#define RAGGED_STUDY_OUTLINE_H

#include "base/error.h"
#include "io/names.h"

/* The folder in OUT of the records, and of all else that is not for the user. */
#define RECORDS ".stages"

typedef struct StudyKind StudyKind;

typedef struct {
    const StudyKind *kind;
    char *out;    /* the folder, as the user knows it */
    char *plan;   /* the name of the Makefile in it */
    Names runs;   /* folders in it, as 2020-05/unbalanced; or just "." */
    int frozen;   /* the first so many are of earlier updates, and are never made again */
    Names fits;   /* where runs are updates, the folder of each one's fit */
    Names writes; /* the names in it that the study may write */
    bool chooses; /* some setting is "auto" */
} Outline;

/* The file's text, as a new string. */
char *outline_text(const Outline *outline);

/* Always call outline_free. */
bool outline_read(Outline *outline, const char *out, Error *error);
void outline_free(Outline *outline);

/* OUT/FOLDER/NAME, or OUT/NAME for the folder ".", as a new string. */
char *outline_path(const Outline *outline, const char *folder, const char *name);

/* The folder of a run's panel.h5, as a new string: 2020-05 for 2020-05/unbalanced. */
char *outline_vintage(const char *run);

/*
 * The folders that hold a run's stages, the first stages first: those of the choice and of
 * the fit, if it has them, of the vintage, and of the run.
 */
Names outline_folders(const Outline *outline, const char *run);

/* The paths of the marks that failed stages have left in one folder. */
Names outline_failures(const Outline *outline, const char *folder);

#endif
