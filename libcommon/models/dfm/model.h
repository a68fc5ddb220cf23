/*
 * A factor model with its data: what all chains share and none changes.
 *
 * Errors and factors follow the same kind of law, so the sampler treats both as "processes": first
 * the series, then the factors. Factor j is the error of a made-up series that is always 0 and has
 * a fixed loading of -1 on it. Process i lies in lane i % LANES of tile i / LANES.
 */
#ifndef RAGGED_MODELS_DFM_MODEL_H
#define RAGGED_MODELS_DFM_MODEL_H

#include "base/lanes.h"
#include "base/memory.h"
#include "gauss/constraints.h"
#include "models/dfm/loading_prior.h"

/* Added to the square of each observed innovation of a series; see stats/volatility.h. */
typedef struct {
    double whole;
    double rounding; /* the part of it that stands for real variance, which estimates keep */
} DfmFloor;

/* The pointers are borrowed, and must outlive the model. */
typedef struct {
    int months, series;
    const double *y; /* months x series; missing cells are not read; NULL for all 0 */
    int cells;
    const int *cell_time, *cell_series;
    const Constraints *constraints; /* over the cells, or NULL */
    LoadingPattern pattern;
    const DfmFloor *floor; /* of each series; NULL for none */
    const bool *white;     /* whether each series' error does without AR terms; NULL for none */
    int trends;
    const int *trend_series; /* those with a drifting mean */
} DfmData;

/* Months from .. to - 1. */
typedef struct {
    int from, to;
} Span;

/* A run of loose cells in one series. */
typedef struct {
    int series;
    Span span;
} DfmGap;

typedef struct {
    DfmSpec spec;
    DfmData data;
    int months, series, factors, processes, tiles;
    int lags;                    /* the larger of the two orders */
    LoadingPrior *loading_prior; /* processes x factors */
    int *cell_at;                /* series x months: the index of a missing cell, or -1 */

    /*
     * 1 where a cell's y is held while factors and loadings are drawn, and 0 where its error is
     * held instead. Such a "loose" cell tells them nothing, so they are not tied to imputed data.
     * Observed cells are never loose, nor are those under a constraint.
     */
    Lanes *tied;
    int *edge;    /* of each process: the month from which all its cells are loose, or `months` */
    Lanes *floor; /* of each cell, or NULL; see stats/volatility.h */
    int *linked;  /* of each missing cell: the first that hard constraints join it to, or itself */
    bool *exact;  /* whether a missing cell is under a hard constraint */
    bool *latent; /* whether a series is seen only through constraints, and mostly soft ones */
    bool *lone;   /* whether a process is an anchor that blocks leave alone with its factor */
    DfmGap *gaps;
    int gap_count;
    Arena arena;
} DfmModel;

/* With `loose_cells` false, every missing cell is treated as data, as the textbook sampler does. */
DfmModel *dfm_model_new(const DfmSpec *spec, const DfmData *data, bool loose_cells);
void dfm_model_free(DfmModel *model);

/* A zeroed array of one float for each process and month, with MARGIN months more at both ends. */
Lanes *dfm_cells_new(const DfmModel *model, Arena *arena);
enum { MARGIN = MAX_LAGS };

static inline size_t dfm_cells_length(const DfmModel *model)
{
    return (size_t)model->tiles * (size_t)(model->months + 2 * MARGIN);
}

/* Month 0 of one tile of such an array. */
static inline Lanes *dfm_tile_of(const DfmModel *model, Lanes *cells, int tile)
{
    return cells + (size_t)tile * (size_t)(model->months + 2 * MARGIN) + MARGIN;
}

static inline const Lanes *dfm_floor_of(const DfmModel *model, int tile, int month)
{
    return model->floor ? dfm_tile_of(model, model->floor, tile) + month : NULL;
}

static inline float *dfm_cell(const DfmModel *model, Lanes *cells, int process, int month)
{
    return &dfm_tile_of(model, cells, process / LANES)[month].lane[process % LANES];
}

/* How many lanes of a tile hold one of the first `count` processes. */
static inline int dfm_lanes_below(int count, int tile)
{
    const int rest = count - tile * LANES;
    return rest < 0 ? 0 : rest > LANES ? LANES : rest;
}

static inline bool dfm_is_anchor(const DfmModel *model, int series)
{
    bool found = false;
    for (int j = 0; j < model->data.pattern.anchors; j++)
        found |= model->data.pattern.anchor[j] == series;
    return found;
}

static inline int dfm_lags_of(const DfmModel *model, int process)
{
    if (process < model->series && model->data.white && model->data.white[process])
        return 0;
    return process < model->series ? model->spec.error_lags : model->spec.factor_lags;
}

/* A process' row. */
static inline const LoadingPrior *dfm_loading_prior(const DfmModel *model, int process)
{
    return model->loading_prior + (ptrdiff_t)process * model->factors;
}

static inline bool dfm_is_free(const DfmModel *model, int process, int factor)
{
    return dfm_loading_prior(model, process)[factor].free;
}

static inline int dfm_list_free(const DfmModel *model, int process, int *factor)
{
    return loading_list_free(dfm_loading_prior(model, process), model->factors, factor);
}

static inline const NormalPrior *dfm_ar_prior(const DfmModel *model, int process)
{
    return process < model->series ? &model->spec.psi : &model->spec.phi;
}

/*
 * Nothing could tell a lone anchor's error from its factor. So that error is held at under 1% of a
 * standardised series' variance, with a fixed sigma2, and the factor is the anchor.
 */
static const double LONE_SIGMA2 = 1e-4;

static inline NormalPrior dfm_h0_prior(const DfmModel *model, int process)
{
    return model->lone[process] ? (NormalPrior){-5, 1e-8} : model->spec.h0;
}

/* Whether an innovation's variance can differ from exp(h). */
static inline bool dfm_has_scales(const DfmSpec *spec)
{
    return spec->errors != DFM_GAUSSIAN || spec->shocks != DFM_GAUSSIAN || spec->shared_scale;
}

static inline Span dfm_all_months(const DfmModel *model)
{
    return (Span){0, model->months};
}

/* The months whose innovations depend on the errors in `span`. */
static inline Span dfm_reach(const DfmModel *model, Span span)
{
    const int to = span.to + model->lags;
    return (Span){span.from, to < model->months ? to : model->months};
}

#endif
