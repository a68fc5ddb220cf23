/*
 * Let u be the innovations of the means under the earlier precisions q, and w those of a target's
 * influence under the later ones q'. The change of precisions moves the target by exactly the sum
 * of -w (q' - q) u over months and processes.
 */
#include "results/news/reweighting.h"

#include "gauss/small.h"
#include "panel/statistics.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct Reweighting {
    const Parameters *earlier, *later;
    const Evidence *evidence;
    double *revised, *released; /* [series] the squares of its revisions, and of its surprises */
    double *pull;               /* a grid: (q' - q) u */
    double *path;               /* [month] of one series */
    Arena arena;
};

Reweighting *reweighting_new(const Parameters *earlier, const Parameters *later,
                             const Evidence *evidence)
{
    Reweighting *r = NEW(Reweighting, 1);
    *r = (Reweighting){.earlier = earlier, .later = later, .evidence = evidence};
    r->revised = ARENA_NEW(&r->arena, double, later->series);
    r->released = ARENA_NEW(&r->arena, double, later->series);
    r->pull = ARENA_NEW(&r->arena, double, evidence->cells);
    r->path = ARENA_NEW(&r->arena, double, later->months);
    return r;
}

void reweighting_free(Reweighting *reweighting)
{
    if (reweighting)
        arena_free(&reweighting->arena);
    free(reweighting);
}

static bool has_changed(const Reweighting *r, int series)
{
    return r->revised[series] + r->released[series] > 0;
}

/* Sets the path to the innovations of a series' error in a grid. */
static void find_innovations(Reweighting *r, const double *grid, int series)
{
    const Parameters *p = r->later;
    const double *loading = p->loading + (size_t)series * p->factors;
    for (int t = 0; t < p->months; t++) {
        const double *row = grid + parameters_cell(p, t, 0);
        r->path[t] = row[series] - small_dot(p->factors, loading, row + p->series);
    }
    for (int t = p->months - 1; t > 0; t--)
        for (int lag = 1; lag <= p->lags && lag <= t; lag++)
            r->path[t] -= p->ar[series * p->lags + lag - 1] * r->path[t - lag];
}

static void measure_changes(Reweighting *r, const double *revised, const double *new)
{
    const Evidence *evidence = r->evidence;
    memset(r->revised, 0, r->later->series * sizeof *r->revised);
    memset(r->released, 0, r->later->series * sizeof *r->released);
    for (size_t item = 0; item < evidence->items; item++) {
        if (isnan(evidence->new[item]))
            continue;
        const int i = evidence_series(evidence, item);
        if (isnan(evidence->old[item]))
            r->released[i] += pow(new[item] - revised[item], 2);
        else
            r->revised[i] += pow(evidence->new[item] - evidence->old[item], 2);
    }
}

/* What the median series' log-variance gained in a month is the shared scale's doing. */
static void set_precision_changes(Reweighting *r, int month)
{
    const size_t first = parameters_cell(r->later, month, 0);
    const double *later = r->later->log_variance + first;
    double *row = r->pull + first;
    for (int i = 0; i < r->later->series; i++)
        row[i] = later[i] - r->earlier->log_variance[first + i];
    const double shared = statistics_quantile(row, r->later->series, 0.5);
    for (int i = 0; i < r->later->series; i++)
        row[i] = has_changed(r, i) ? -exp(-later[i]) * expm1(row[i] - shared) : 0;
}

void reweighting_update(Reweighting *reweighting, const double *revised, const double *new)
{
    Reweighting *r = reweighting;
    measure_changes(r, revised, new);
    for (int t = 0; t < r->later->months; t++)
        set_precision_changes(r, t);
    for (int i = 0; i < r->later->series; i++) {
        find_innovations(r, revised, i);
        for (int t = 0; t < r->later->months; t++)
            r->pull[parameters_cell(r->later, t, i)] *= r->path[t];
    }
}

/* Variances answer to squares, so those divide a series' share between the two kinds. */
void reweighting_add_shares(Reweighting *reweighting, const double *influence, double *release,
                            double *revision)
{
    Reweighting *r = reweighting;
    for (int i = 0; i < r->later->series; i++) {
        if (!has_changed(r, i))
            continue;
        find_innovations(r, influence, i);
        double share = 0;
        for (int t = 0; t < r->later->months; t++)
            share -= r->path[t] * r->pull[parameters_cell(r->later, t, i)];
        share /= r->released[i] + r->revised[i];
        release[i] += share * r->released[i];
        revision[i] += share * r->revised[i];
    }
}
