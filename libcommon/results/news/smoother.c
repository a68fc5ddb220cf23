/*
 * With x_t a grid's row, the errors and factors are e_t = B x_t, where B subtracts A f_t from the
 * series. Each process has a banded precision Q over time, so the grid's precision is B' Q B.
 */
#include "results/news/smoother.h"

#include "results/news/saddle.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct Smoother {
    const Evidence *evidence;
    int months, series, factors, processes, lags;
    size_t cells;
    int unknowns, rows;
    int *unknown;     /* a grid: the cell's place among the unknowns, or -1 */
    int *row;         /* [statement] its place among the known ones, or -1 */
    int *cell_of;     /* [unknown] */
    double *exposure; /* [process][factor] B's columns for the factors */
    double *band;     /* [distance] grids: Q(t, t - distance) */
    Saddle *saddle;   /* K is the unknowns' part of B' Q B, and the rows are the known statements */
    double *move;     /* [item] 0 where unknown */
    double *pull;     /* a grid: Q times the move */
    double *work;     /* a grid */
    double *vector, *stated; /* [unknown], [row] */
    Arena arena;
};

static Saddle *known_statements(Smoother *s, const double *known)
{
    const Sparse *statements = &s->evidence->statements;
    double *variance = NEW(double, statements->lines);
    Triplets entries = {0};
    for (int line = 0; line < statements->lines; line++) {
        const int row = s->row[line] = isnan(known[s->cells + line]) ? -1 : s->rows++;
        if (row < 0)
            continue;
        variance[row] = s->evidence->variance[line];
        for (int k = statements->indptr[line]; k < statements->indptr[line + 1]; k++)
            triplets_add(&entries, row, s->unknown[statements->indices[k]], statements->data[k]);
    }
    return saddle_new(triplets_compress(&entries, s->rows, s->unknowns), variance);
}

Smoother *smoother_new(const Parameters *sizes, const Evidence *evidence, const double *known)
{
    Smoother *s = NEW(Smoother, 1);
    *s = (Smoother){.evidence = evidence,
                    .months = sizes->months,
                    .series = sizes->series,
                    .factors = sizes->factors,
                    .processes = sizes->processes,
                    .lags = sizes->lags,
                    .cells = evidence->cells};
    s->unknown = ARENA_NEW(&s->arena, int, s->cells);
    for (size_t cell = 0; cell < s->cells; cell++)
        s->unknown[cell] = isnan(known[cell]) ? s->unknowns++ : -1;
    s->cell_of = ARENA_NEW(&s->arena, int, s->unknowns);
    for (size_t cell = 0; cell < s->cells; cell++)
        if (s->unknown[cell] >= 0)
            s->cell_of[s->unknown[cell]] = (int)cell;
    s->row = ARENA_NEW(&s->arena, int, evidence->statements.lines);
    s->saddle = known_statements(s, known);
    s->exposure = ARENA_NEW(&s->arena, double, s->processes * s->factors);
    s->band = ARENA_NEW(&s->arena, double, (s->lags + 1) * s->cells);
    s->move = ARENA_NEW(&s->arena, double, evidence->items);
    s->pull = ARENA_NEW(&s->arena, double, s->cells);
    s->work = ARENA_NEW(&s->arena, double, s->cells);
    s->vector = ARENA_NEW(&s->arena, double, s->unknowns);
    s->stated = ARENA_NEW(&s->arena, double, s->rows);
    return s;
}

void smoother_free(Smoother *smoother)
{
    if (!smoother)
        return;
    saddle_free(smoother->saddle);
    arena_free(&smoother->arena);
    free(smoother);
}

bool smoother_knows(const Smoother *smoother, size_t item)
{
    return item < smoother->cells ? smoother->unknown[item] < 0
                                  : smoother->row[item - smoother->cells] >= 0;
}

static void set_exposure(Smoother *s, const Parameters *parameters)
{
    for (int i = 0; i < s->series * s->factors; i++)
        s->exposure[i] = -parameters->loading[i];
    for (int j = 0; j < s->factors; j++)
        s->exposure[(s->series + j) * s->factors + j] = 1;
}

/* Of e(t - lag) in the innovation at t. */
static double coefficient(const Parameters *parameters, int process, int lag)
{
    return lag == 0 ? 1 : -parameters->ar[process * parameters->lags + lag - 1];
}

static double *band_row(const Smoother *s, int distance, int t)
{
    return s->band + distance * s->cells + (size_t)t * s->processes;
}

static void set_band(Smoother *s, const Parameters *parameters)
{
    memset(s->band, 0, (s->lags + 1) * s->cells * sizeof *s->band);
    for (size_t cell = 0; cell < s->cells; cell++)
        s->work[cell] = exp(-parameters->log_variance[cell]);
    for (int t = 0; t < s->months; t++)
        for (int near = 0; near <= s->lags; near++)
            for (int far = near; far <= s->lags && far <= t; far++) {
                const double *precision = s->work + (size_t)t * s->processes;
                double *row = band_row(s, far - near, t - near);
                for (int i = 0; i < s->processes; i++)
                    row[i] += precision[i] * coefficient(parameters, i, near) *
                              coefficient(parameters, i, far);
            }
}

static int unknown_at(const Smoother *s, int t, int process)
{
    return s->unknown[(size_t)t * s->processes + process];
}

/* The block of f(t) and f(t - distance) is the sum over processes of Q times an outer product. */
static void set_factor_blocks(Smoother *s, int distance, const double *outer, double *blocks)
{
    const int k = s->factors;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, s->months, k * k, s->processes, 1,
                band_row(s, distance, 0), s->processes, outer, k * k, 0, blocks, k * k);
    for (int t = distance; t < s->months; t++)
        for (int j = 0; j < k; j++)
            for (int l = 0; l < (distance ? k : j + 1); l++)
                saddle_add(s->saddle, unknown_at(s, t, s->series + j),
                           unknown_at(s, t - distance, s->series + l),
                           blocks[((size_t)t * k + j) * k + l]);
}

static void set_factor_entries(Smoother *s)
{
    const int k = s->factors;
    double *outer = NEW(double, s->processes *k *k), *blocks = NEW(double, s->months *k *k);
    for (int i = 0; i < s->processes; i++)
        for (int j = 0; j < k * k; j++)
            outer[i * k * k + j] = s->exposure[i * k + j / k] * s->exposure[i * k + j % k];
    for (int distance = 0; distance <= s->lags; distance++)
        set_factor_blocks(s, distance, outer, blocks);
    free(blocks);
    free(outer);
}

/* A missing value is tied to the factors, and to its series' other gaps, within the lags. */
static void set_missing_entries(Smoother *s, int t, int series)
{
    const int own = unknown_at(s, t, series);
    for (int month = t > s->lags ? t - s->lags : 0; month <= t + s->lags && month < s->months;
         month++) {
        const double q = band_row(s, abs(t - month), month > t ? month : t)[series];
        if (month <= t && unknown_at(s, month, series) >= 0)
            saddle_add(s->saddle, own, unknown_at(s, month, series), q);
        for (int j = 0; j < s->factors; j++)
            saddle_add(s->saddle, own, unknown_at(s, month, s->series + j),
                       q * s->exposure[series * s->factors + j]);
    }
}

bool smoother_update(Smoother *smoother, const Parameters *parameters, Error *error)
{
    set_exposure(smoother, parameters);
    set_band(smoother, parameters);
    set_factor_entries(smoother);
    for (int t = 0; t < smoother->months; t++)
        for (int i = 0; i < smoother->series; i++)
            if (unknown_at(smoother, t, i) >= 0)
                set_missing_entries(smoother, t, i);
    return saddle_factor(smoother->saddle, error);
}

/* product = Q e */
static void multiply_band(const Smoother *s, const double *e, double *product)
{
#pragma omp simd
    for (size_t cell = 0; cell < s->cells; cell++)
        product[cell] = s->band[cell] * e[cell];
    for (int distance = 1; distance <= s->lags; distance++) {
        const double *band = band_row(s, distance, 0);
        const size_t shift = (size_t)distance * s->processes;
#pragma omp simd
        for (size_t cell = shift; cell < s->cells; cell++)
            product[cell] += band[cell] * e[cell - shift];
#pragma omp simd
        for (size_t cell = shift; cell < s->cells; cell++)
            product[cell - shift] += band[cell] * e[cell];
    }
}

bool smoother_fill(Smoother *smoother, double *values, Error *error)
{
    Smoother *s = smoother;
    const Sparse *statements = &s->evidence->statements;
    double *stated = values + s->cells;
    /* With the unknowns at 0, the factors among them, B leaves the grid as it is. */
    for (int u = 0; u < s->unknowns; u++)
        values[s->cell_of[u]] = 0;
    multiply_band(s, values, s->work);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, s->months, s->factors, s->series, 1,
                s->work, s->processes, s->exposure, s->factors, 1, s->work + s->series,
                s->processes);
    for (int u = 0; u < s->unknowns; u++)
        s->vector[u] = -s->work[s->cell_of[u]];
    for (int line = 0; line < statements->lines; line++)
        if (s->row[line] >= 0)
            s->stated[s->row[line]] = stated[line];
    if (!saddle_solve(s->saddle, s->vector, s->stated))
        return FAIL(
            error,
            "the exact /constraints of one of the two runs contradict each other" FIX_THE_WRITER);
    for (int u = 0; u < s->unknowns; u++)
        values[s->cell_of[u]] = s->vector[u];
    for (int line = 0; line < statements->lines; line++)
        if (s->row[line] < 0)
            stated[line] = sparse_dot(statements, line, values);
    return true;
}

void smoother_set_move(Smoother *smoother, const double *from, const double *to)
{
    for (size_t item = 0; item < smoother->evidence->items; item++)
        smoother->move[item] = smoother_knows(smoother, item) ? to[item] - from[item] : 0;
    multiply_band(smoother, smoother->move, smoother->pull);
}

static void solve_for(Smoother *s, const Target *target)
{
    memset(s->vector, 0, s->unknowns * sizeof *s->vector);
    memset(s->stated, 0, s->rows * sizeof *s->stated);
    for (int j = 0; j < target->n_terms; j++) {
        const int u = s->unknown[target_cell(target, j, s->processes)];
        if (u >= 0)
            s->vector[u] = target->terms[j].weight;
    }
    (void)saddle_solve(s->saddle, s->vector, s->stated); /* rows that say 0 cannot disagree */
}

void smoother_influence(Smoother *smoother, const Target *target, double *grid)
{
    solve_for(smoother, target);
    memset(grid, 0, smoother->cells * sizeof *grid);
    for (int u = 0; u < smoother->unknowns; u++)
        grid[smoother->cell_of[u]] = smoother->vector[u];
}

/*
 * The saddle's solution for the target's own weights is a grid v and the statements' weights. The
 * observed cells' weights are -Q B v, so a series' share is its part of -(B v)' pull.
 */
void smoother_shares(Smoother *smoother, const Target *target, double *shares)
{
    Smoother *s = smoother;
    const int n = s->series, k = s->factors;
    memset(shares, 0, n * sizeof *shares);
    solve_for(s, target);
    for (int j = 0; target->process < n && j < target->n_terms; j++)
        shares[target->terms[j].process] +=
            target->terms[j].weight * s->move[target_cell(target, j, s->processes)];
    for (int line = 0; line < s->evidence->statements.lines; line++)
        if (s->row[line] >= 0)
            shares[evidence_series(s->evidence, s->cells + line)] +=
                s->stated[s->row[line]] * s->move[s->cells + line];
    double *factors = s->work,
           *products = NEW(double, n *k); /* [month][factor], [series][factor] */
    for (int u = 0; u < s->unknowns; u++) {
        const div_t cell = div(s->cell_of[u], s->processes);
        if (cell.rem < n)
            shares[cell.rem] -= s->vector[u] * s->pull[s->cell_of[u]];
        else
            factors[cell.quot * k + cell.rem - n] = s->vector[u];
    }
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, n, k, s->months, 1, s->pull, s->processes,
                factors, k, 0, products, k);
    for (int i = 0; i < n * k; i++)
        shares[i / k] -= s->exposure[i] * products[i];
    free(products);
}
