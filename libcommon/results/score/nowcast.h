/* One month or quarter of a vintage's ragged edge: what was forecast, and what came out. */
#ifndef RAGGED_RESULTS_SCORE_NOWCAST_H
#define RAGGED_RESULTS_SCORE_NOWCAST_H

#include "io/vintage.h"
#include "results/score/predictive.h"
#include "results/score/scores.h"
#include "results/units.h"

/* Values are in the transformed units of the nowcast's own vintage, unless they are compounded. */
typedef struct {
    Vintage vintage;
    int day;              /* of its last row */
    int last_month;       /* of its period */
    int series;           /* a position in the list's names */
    int steps;            /* the series' own periods since its last observation */
    int ahead;            /* rows after the vintage's last with any data; 0 for the ragged edge */
    Vintage released;     /* that gave `first_release` */
    double release_day;   /* that vintage's, unless the rivals' file gave it; NaN until then */
    double first_release; /* NaN until then */
    double actual;        /* the first release, unless the rivals' file gave the outcome */
    bool outcome_given;
    bool compounded; /* 400*dlog of a quarter as a compound annual rate */
    double unit;     /* makes errors comparable across series and vintages */
    double rhat;
    Predictive forecast[SCORE_METHODS];
} Nowcast;

/* A zeroed list is empty. */
typedef struct {
    Nowcast *items;
    int count;
    Names series;
    Units *units; /* [series] in which it is quoted; only of series that are scored one by one */
} Nowcasts;

/* Quarterly series and monthly targets are also scored one by one, in their own units. */
typedef enum { CADENCE_QUARTERLY, CADENCE_MONTHLY, N_CADENCES } Cadence;

typedef struct {
    const char *adjective, *period; /* "quarterly", "quarter" */
    int months;                     /* in a period */
} CadenceTraits;

extern const CadenceTraits CADENCES[N_CADENCES];

/* A study's nowcasts, in the order of their vintages. A zeroed Record is empty. */
typedef struct {
    Nowcasts months;              /* of series on the panel's calendar */
    Nowcasts periods[N_CADENCES]; /* each names all its series, with a nowcast or not */
    bool simulated, pseudo_real_time;
} Record;

/* The months that the second sample leaves out. */
typedef struct {
    int from, to;
} Window;

/* The position of a name in the list, to which it is added if need be. */
int nowcasts_name(Nowcasts *nowcasts, const char *series);

/* The same for a series that is scored one by one. */
void nowcasts_declare(Nowcasts *nowcasts, const Panel *panel, int series);

/* A forecast or outcome of such a series as the page quotes it. */
double nowcast_quote(const Nowcasts *nowcasts, const Nowcast *nowcast, double value);

/* Appends a nowcast of this series, otherwise zeroed. It moves at the next call. */
Nowcast *nowcasts_add(Nowcasts *nowcasts, const char *series);
void record_free(Record *record);

/* Appends the samples' names. */
void window_name_samples(Window window, Names *samples);
bool window_keeps(Window window, ScoreSample sample, const Nowcast *nowcast);

/* The scores of the months. */
Scores *record_tally(const Record *record, Window window, ScoreKey key);

#endif
