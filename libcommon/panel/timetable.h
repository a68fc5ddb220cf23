/* The days on which the series of a panel are published, for planning a backtest. */
#ifndef RAGGED_PANEL_TIMETABLE_H
#define RAGGED_PANEL_TIMETABLE_H

#include "panel/sources.h"

typedef struct {
    Vintage from, to; /* zeroed for no bound; as `from`, a month counts from its first day */
    bool dated;       /* the first file is one of a folder of dated files */
} TimetableSpan;

typedef struct {
    bool pseudo_real_time; /* some series has only its delay to go by */
    int *days;             /* ascending and distinct, as in calendar.h */
    int count;
} Timetable;

/*
 * The days of the releases in files of all releases, and those that the delays imply in ordinary
 * files. Dated files, the first or those named through {vintage}, add none. Always call
 * timetable_free.
 */
bool timetable_find(Timetable *timetable, const char *path, const SourceSettings *reading,
                    const TransformSettings *settings, TimetableSpan span, Names *notes,
                    Error *error);
void timetable_free(Timetable *timetable);

#endif
