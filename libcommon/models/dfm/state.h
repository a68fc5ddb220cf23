/* One chain's position in the posterior, with its generators and its room to work. */
#ifndef RAGGED_MODELS_DFM_STATE_H
#define RAGGED_MODELS_DFM_STATE_H

#include "models/dfm/tile.h"

/* One process' parameters. Entries beyond the model's factors, or the process' lags, are 0. */
typedef struct {
    double loading[MAX_FACTORS];
    double ar[MAX_LAGS];
    double sigma2;
    double outlier_probability;
    double trend_sigma2; /* of its drifting mean's steps */
    double step;         /* of its Hamiltonian update; tuned in warm-up */
    double usual_sigma2; /* which that update's masses suit; tuned too, and 0 until then */
} DfmProcess;

/*
 * A process' log-likelihood as a function of a change d in its loadings:
 * gradient' d - d' curvature d / 2.
 */
typedef struct {
    double curvature[MAX_FACTORS * MAX_FACTORS]; /* factors x factors, both triangles */
    double gradient[MAX_FACTORS];
} DfmLoadingFit;

/* An extra term exp(-precision (f - mean)^2 / 2) in the density of one f. */
typedef struct {
    int month, factor;
    double mean, precision;
} DfmFactorRestraint;

/* An extra term exp(-share shape_t exp(-h_t) / 2) in each month of a span, which holds h up. */
typedef struct {
    int series;
    Span span;
    const double *shape; /* by month of the sample */
    double share;
} DfmVolatilityRestraint;

/* See modes/steering.h. */
enum { MOST_VOLATILITY_RESTRAINTS = 2 };
typedef struct {
    int factor_count, volatility_count;
    DfmFactorRestraint *factor; /* with room for one on every f */
    DfmVolatilityRestraint volatility[MOST_VOLATILITY_RESTRAINTS];
} DfmRestraints;

/* How a factor's sign is proposed; learned in warm-up. See moves/signs.c. */
typedef struct {
    bool allowed; /* if the factor has left its anchor */
    bool has_indicator;
    int indicator;             /* a series, not an anchor, whose loading shows which way up it is */
    double shift[MAX_FACTORS]; /* of the anchor's loadings, when all indicators' are positive */
    double usual_log_ratio;
} DfmFlip;

typedef struct DfmFactorWork DfmFactorWork;
typedef struct DfmMissingWork DfmMissingWork;
typedef struct DfmSignWork DfmSignWork;
typedef struct DfmTrendWork DfmTrendWork;

typedef struct {
    const DfmModel *model;
    Isa isa;
    Random random;
    LaneRandom lane_random;
    DfmFlip flips[MAX_FACTORS];
    DfmRestraints restraints; /* none, except during a crossing */

    float *f; /* months x factors, with MARGIN months of zeros before */
    DfmProcess *process;
    double *missing;  /* the cells as last drawn; see dfm_missing_value */
    double *surprise; /* each one's distance from its conditional mean, when it was drawn */
    float *shared;    /* by month: 1 / the shared scale, a factor of every process' shrink */
    double *trend;    /* trends x months: the drifting means */

    /* Arrays from dfm_cells_new. */
    Lanes *x;      /* y less any drifting mean where the cell is tied, and the error where loose */
    Lanes *h;      /* log-volatility; month -1 holds h_0 */
    Lanes *shrink; /* see stats/fat_tails.h */

    /* These follow from the above, and every block leaves them current. */
    Lanes *e, *u; /* errors, and their innovations */
    Lanes *root;  /* 1 / the standard deviation of u */

    Lanes *loading_moments;     /* a set for each tile; see dfm_draw_loadings */
    DfmLoadingFit *pinned_fits; /* these two are for moves/ridge.h */
    int *pinned_processes;
    Lanes *scratch;    /* for any block, while it runs */
    double *cell_work; /* likewise: two for each missing cell */
    DfmFactorWork *factor_work;
    DfmMissingWork *missing_work;
    DfmSignWork *sign_work;
    DfmTrendWork *trend_work;
    Arena arena;
} DfmState;

/*
 * Puts a zeroed state at the observed data with all else neutral: factors, free loadings and h at
 * 0. Its memory is in its arena. The blocks' work spaces are left to dfm_state_new.
 */
void dfm_state_init(DfmState *state, const DfmModel *model, Isa isa, Random random);

/* All memory that says where a chain is, apart from its generators. */
typedef struct {
    void *start;
    size_t bytes;
} DfmPart;
enum { DFM_ARRAYS = 6, DFM_PARTS = DFM_ARRAYS + 7 };
DfmPart dfm_state_part(const DfmState *state, int index);

/* Moves `state` to where `source` is. It keeps its own generators. */
void dfm_state_copy(DfmState *state, const DfmState *source);

/* Copies one process, but for its loadings, from a model with the same months. Refresh afterwards.
 */
void dfm_copy_process(DfmState *state, int process, const DfmState *source, int from);

/* Fills in a view of one tile, with its current parameters. */
void dfm_view_tile(const DfmState *state, int tile, DfmTile *view);

/* Brings e and u up to date after x or f changed in `span`, or the loadings or AR terms did. */
void dfm_refresh_errors(DfmState *state, Span span);
void dfm_refresh_tile(DfmState *state, int tile, Span span);

/* Brings root up to date after h or shrink changed in `span`. */
void dfm_refresh_roots(DfmState *state, Span span);

/* loading' f for one process and month. */
double dfm_common_part(const DfmState *state, int process, int month);

/* A series' drifting mean in one month; 0 if it has none. */
double dfm_drifting_mean(const DfmState *state, int series, int month);

/* Sets one cell's error, and with it x and `missing`. Call dfm_refresh_innovations afterwards. */
void dfm_set_error(DfmState *state, int series, int month, double error);
void dfm_refresh_innovations(DfmState *state, int process, Span span);

/* Makes a series' errors beyond its edge follow from their innovations. */
void dfm_rebuild_edge(DfmState *state, int series);

/* A missing cell's y, at the current factors and loadings. */
double dfm_missing_value(const DfmState *state, int cell);

/* Puts `values` in the missing cells. */
void dfm_set_missing(DfmState *state, const double *values);

static inline float *dfm_f(const DfmState *state, int month)
{
    return state->f + (ptrdiff_t)month * state->model->factors;
}

/* For `CELL(state, h, process, month)`. */
#define CELL(state, array, process, month)                                                         \
    (*dfm_cell((state)->model, (state)->array, process, month))
#define TILE(state, array, tile) dfm_tile_of((state)->model, (state)->array, tile)

#endif
