/* The chains of one run of the factor model, from their start to their last sweep. */
#ifndef RAGGED_MODELS_DFM_ENSEMBLE_H
#define RAGGED_MODELS_DFM_ENSEMBLE_H

#include "gauss/impute.h"
#include "io/progress.h"
#include "models/chains/regions.h"
#include "models/dfm/modes/rival_fits.h"
#include "models/dfm/modes/search.h"
#include "models/dfm/modes/shock.h"

typedef enum { DFM_TUNED, DFM_PLAIN } DfmKind;

/* The last is where the caller has put the states. */
typedef enum { START_ANCHORS, START_SCATTERED, START_GIVEN } DfmStart;

typedef struct {
    int start;            /* a DfmStart */
    int kind;             /* a DfmKind */
    DfmSearchPlan search; /* 0 rounds starts every chain at the anchors */
    int reading;          /* a DfmReadingKind; see modes/restriction.h */
    int crossing_sweeps;  /* of a chain's first try at a crossing; 0 for none */
    Isa isa;
} DfmPlan;

/* Whether the chains may be restricted to a reading, or cross. If not, they only sweep. */
static inline bool dfm_tracks_modes(const DfmPlan *plan)
{
    return plan->kind == DFM_TUNED &&
           (plan->reading != READING_WEIGHED || plan->crossing_sweeps > 0);
}

typedef enum { ROUTE_READINGS, ROUTE_ERAS, ROUTE_TWINS, ROUTE_SCOUT, ROUTE_KINDS } DfmRouteKind;

/* A chain's first so many tries along one route. */
enum { MOST_CROSSINGS = 256 };
typedef struct {
    int count;
    DfmCrossing crossing[MOST_CROSSINGS];
} DfmTries;

typedef struct {
    DfmState *state, *spare;
    DfmState *last_draw; /* NULL without a restriction on the reading */
    bool restricted;     /* whether it is held to that */
    DfmShockTally tally;
    long sweeps; /* since warm-up, without those of crossings */
    DfmTries tries[ROUTE_KINDS];
} DfmChain;

/* What is remembered of a mode that the search found. */
typedef struct {
    double log_mass; /* less that of the first */
    bool has_chains;
    bool follows_anchor[MAX_FACTORS];
    int top_series[MAX_FACTORS]; /* with the largest loading */
} DfmMode;

typedef struct {
    int count; /* 0 without a search */
    DfmMode mode[MOST_FINALISTS];
} DfmModes;

/* The reading that a restriction passes over, if the scout found one. */
typedef struct {
    DfmReadings pair;           /* the chains', then the other; a count of 2 only if there is one */
    double latest[MAX_FACTORS]; /* its factors in the last month with any data */
    double log_odds;            /* in its favour; NaN if it is plainly the lighter */
} DfmOtherReading;

typedef struct {
    const DfmModel *model;
    DfmPlan plan;
    uint64_t seed;
    int chains, scouts; /* a scout, if any, follows the chains in `chain`, for warm-up only */
    DfmChain *chain;
    DfmShockedMonths shocked; /* none without a restriction on the reading */
    DfmOtherReading other;
    DfmModes modes;
    DfmReadings readings;
    DfmRivalFits *eras, *twins;
    double contested[ROUTE_KINDS]; /* 0, or the length of its tries; see crossings.h */
} DfmEnsemble;

/* The model's cells are loose unless the plan is plain. NULL if the constraints contradict. */
DfmEnsemble *dfm_ensemble_new(const DfmModel *model, const DfmPlan *plan, int chains, uint64_t seed,
                              Error *error);
void dfm_ensemble_free(DfmEnsemble *ensemble);

/*
 * Finds the leading mode, starts the chains in it with the largest shock read as planned and the
 * missing cells from `imputed`, and runs `warmup` sweeps of each. Then weighs the shock's readings,
 * the eras that a series may fit, and which of two twins bears the shock.
 */
bool dfm_warm_up(DfmEnsemble *ensemble, const Imputed *imputed, int warmup, int threads,
                 Progress *progress, Error *error);

/* The steps of dfm_warm_up's progress. */
long dfm_warm_up_steps(const DfmEnsemble *ensemble);

bool dfm_advance(DfmEnsemble *ensemble, int chain, int sweeps, DfmPace pace, Error *error);

/* Adds all that changes once the ensemble is made. */
void dfm_ensemble_regions(DfmEnsemble *ensemble, Regions *regions);

#endif
