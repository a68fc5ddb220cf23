/* Progress of long work on standard error: a live line on a terminal, sparse lines elsewhere. */
#ifndef RAGGED_IO_PROGRESS_H
#define RAGGED_IO_PROGRESS_H

#include <stdbool.h>

typedef struct {
    const char *label, *unit;
    long total;
    double started, shown, logged; /* seconds on the monotonic clock */
    int screen;                    /* the descriptor of the live line, or -1 */
    bool quiet, visible;
} Progress;

/* Lines read "label: 300 of 4000 unit, 12 s left". The strings are borrowed. */
Progress progress_start(const char *label, const char *unit, long total, bool quiet);

/* Cheap enough for every step. One thread at a time. */
void progress_update(Progress *progress, long done);

/* Clears the live line. */
void progress_finish(Progress *progress);

/*
 * For a program whose tools write to logs: their live line goes to its own standard output, if
 * that is a terminal or if RAGGED_PROGRESS is set, as the packages set it in a console or notebook.
 */
void progress_watch_tools(void);

#endif
