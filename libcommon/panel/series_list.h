/* Which series of which files enter a panel, and by which recipe. */
#ifndef RAGGED_PANEL_SERIES_LIST_H
#define RAGGED_PANEL_SERIES_LIST_H

#include "panel/derived.h"
#include "panel/recipe.h"
#include "panel/time_series.h"
#include "panel/transform.h"

typedef struct {
    const TransformInput *input;
    int column;    /* among the sheet's series */
    bool named;    /* by a recipe */
    Recipe recipe; /* without a name */
    Frequencies frequencies;
    TimeSeries levels;  /* as far as it had been published by the vintage */
    bool is_held_back;  /* its last value may well be out, but the usual delay has cut it */
    bool is_known;      /* as a series of FRED-MD or FRED-QD, in a file of those */
    Form guess;         /* what it plainly is, if its recipe did not say so */
    int suspects;       /* values that look like typos or sentinels */
    bool is_ingredient; /* of a formula */
    Derived *derived;   /* NULL for a series of a file */
} Entry;

/* In the order of the files, and of the columns in each; then of the formulas. */
typedef struct {
    Entry *entries;
    int count;
    Entry *feeders; /* ingredients that stay out of the panel; without levels */
    int n_feeders;
    Derived *derived;
    int n_derived;
} SeriesList;

/*
 * For a panel whose frequency is `calendar`. A recipe belongs to the first file that has its
 * series. Always call series_list_free.
 */
bool series_list_choose(SeriesList *list, const TransformInput *inputs, int n_inputs, int calendar,
                        const TransformSettings *settings, Names *notes, Error *error);
void series_list_free(SeriesList *list);

const char *entry_name(const Entry *entry);

/* Puts the series' place and name before a message that continues them. Returns false. */
bool entry_blame(const Entry *entry, Error *error);

#endif
