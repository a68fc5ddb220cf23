/* What moved an estimate between two vintages, as a table whose rounded rows add up. */
#ifndef RAGGED_REPORT_DATA_CAUSES_H
#define RAGGED_REPORT_DATA_CAUSES_H

#include "report/data/move.h"

enum { CAUSES_LISTED = 8, RELEASES_TOLD = 3 };

/* A row's net effect, and the parts of it that are NaN unless it is of data. */
enum { EFFECT_NET, EFFECT_RELEASE, EFFECT_REVISION, N_EFFECTS };

typedef struct {
    const char *name; /* of a series or a group; or "Remainder" and the like */
    bool named;       /* it is a series or a group */
    double exact[N_EFFECTS], rounded[N_EFFECTS];
    double actual, expected; /* of a series, as in the News; otherwise NaN */
} Cause;

typedef struct {
    const char *old_vintage, *new_vintage;
    Phrase subject; /* "the nowcast of 2020Q2" */
    NowcastMove move;
    int digits;

    /* The largest net effects first, then the others together, the other parts, and the total. */
    Cause rows[CAUSES_LISTED + 4];
    int count;

    Cause releases[RELEASES_TOLD]; /* the largest, whether they have a row or not */
    int n_releases;
} Causes;

/* Those of one vintage after another. A zeroed list is empty. */
typedef struct {
    const Causes **items;
    int count;
    Arena arena;
} PastCauses;

typedef enum { CAUSES_BY_SERIES, CAUSES_BY_GROUP } CausesBy;

/* Of a move that the news explains. The result and its names are in the arena. */
Causes *causes_find(const News *news, NowcastMove move, CausesBy by, Phrase subject, Arena *arena);

/* Appends those by series. */
void past_causes_add(PastCauses *past, const News *news, NowcastMove move, Phrase subject);
void past_causes_free(PastCauses *past);

/* The largest net effect of its rows, in size. */
double causes_largest(const Causes *causes);

#endif
