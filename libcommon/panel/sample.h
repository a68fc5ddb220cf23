/* A panel's calendar, and the stretch of it that is the sample. */
#ifndef RAGGED_PANEL_SAMPLE_H
#define RAGGED_PANEL_SAMPLE_H

#include "panel/series_list.h"

/* Periods first .. last, numbered as in frequency.h. */
typedef struct {
    int frequency, first, last;
    int offset; /* the month of a quarter that the file dates it by */
} Sample;

/* The first file's frequency, or weeks for days. Among peers, months if any series has them. */
int sample_calendar(const TransformInput *inputs, int count, bool peers);

/* For a list whose entries have their levels. */
bool sample_find(Sample *sample, const TransformInput *inputs, int count, const SeriesList *list,
                 const TransformSettings *settings, Names *notes, Error *error);

/* A week is dated by its last day, and a month by its first. */
int sample_date(const Sample *sample, int period);

#endif
