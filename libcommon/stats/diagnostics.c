#include "stats/diagnostics.h"

#include "base/memory.h"
#include "stats/mixing.h"
#include "stats/quantile.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const double QUANTILE_LEVELS[N_QUANTILES] = {0.05, 0.16, 0.5, 0.84, 0.95};

/* Each chain is split in two halves, without its middle draw if it has one. */
struct Diagnostics {
    int chains, draws, half;
    size_t count, split_count;
    Ranked *sorted, *spare;
    double *split;         /* [2 * chains][half] a function of the draws */
    double *normal_scores; /* [k] for the rank 1 + k / 2; ties give half ranks */
    Arena arena;
};

Diagnostics *diagnostics_new(int chains, int draws)
{
    Diagnostics *work = NEW(Diagnostics, 1);
    *work = (Diagnostics){.chains = chains, .draws = draws, .half = draws / 2};
    work->count = (size_t)chains * draws;
    work->split_count = (size_t)2 * chains * work->half;
    work->sorted = ARENA_NEW(&work->arena, Ranked, work->count);
    work->spare = ARENA_NEW(&work->arena, Ranked, work->count);
    work->split = ARENA_NEW(&work->arena, double, work->split_count);
    work->normal_scores = ARENA_NEW(&work->arena, double, 2 * work->split_count);
    for (size_t k = 0; k + 1 < 2 * work->split_count; k++)
        work->normal_scores[k] =
            quantile_normal((1 + (double)k / 2 - 0.375) / ((double)work->split_count + 0.25));
    return work;
}

void diagnostics_free(Diagnostics *diagnostics)
{
    if (diagnostics)
        arena_free(&diagnostics->arena);
    free(diagnostics);
}

static void find_moments(const Diagnostics *work, const double *x, DrawSummary *summary,
                         double *chain_means)
{
    const double median = summary->quantiles[Q50], count = (double)work->count;
    double total = 0, squares = 0;
    for (int chain = 0; chain < work->chains; chain++, x += work->draws) {
        double sum = 0;
#pragma omp simd reduction(+ : sum, squares)
        for (int i = 0; i < work->draws; i++) {
            sum += x[i] - median;
            squares += (x[i] - median) * (x[i] - median);
        }
        if (chain_means)
            chain_means[chain] = median + sum / work->draws;
        total += sum;
    }
    /* The median is within one sd of the mean, so little cancels here. */
    summary->mean = median + total / count;
    summary->sd = sqrt((squares - total * total / count) / (count - 1));
}

/* Leaves in `sorted` the draws of the split chains, with origins that index `split`. */
static void drop_middle_draws(Diagnostics *work)
{
    const size_t draws = work->draws, half = work->half;
    for (size_t i = 0, kept = 0; i < work->count; i++) {
        const size_t chain = work->sorted[i].origin / draws, draw = work->sorted[i].origin % draws;
        if (draw != half)
            work->sorted[kept++] =
                (Ranked){work->sorted[i].value, 2 * half * chain + draw - (draw > half)};
    }
}

static Mixing measure_ranks(Diagnostics *work, const Ranked *sorted)
{
    for (size_t first = 0, last = 0; first < work->split_count; first = ++last) {
        while (last + 1 < work->split_count && sorted[last + 1].value == sorted[first].value)
            last++;
        for (size_t i = first; i <= last; i++)
            work->split[sorted[i].origin] = work->normal_scores[first + last];
    }
    return mixing_measure(work->split, 2 * work->chains, work->half);
}

/*
 * The distances from the median are largest at the two ends, so merging inwards sorts them. Which
 * end comes next is a toss-up, so it is found without a branch.
 */
static Mixing measure_folded_ranks(Diagnostics *work, double median)
{
    const Ranked *sorted = work->sorted;
    for (size_t i = work->split_count, low = 0; i-- > 0;) {
        const size_t take_low =
            fabs(sorted[low].value - median) > fabs(sorted[low + i].value - median);
        const Ranked *taken = &sorted[low + (i & (take_low - 1))];
        work->spare[i] = (Ranked){fabs(taken->value - median), taken->origin};
        low += take_low;
    }
    return measure_ranks(work, work->spare);
}

/* Being above it and being below it have the same ESS, so only the draws of its tail are marked. */
static double ess_at_quantile(Diagnostics *work, double quantile, bool upper)
{
    const size_t count = work->split_count;
    memset(work->split, 0, count * sizeof *work->split);
    for (size_t i = 0; i < count; i++) {
        const Ranked *draw = &work->sorted[upper ? count - 1 - i : i];
        if ((draw->value > quantile) != upper)
            break;
        work->split[draw->origin] = 1;
    }
    const Mixing mixing = mixing_measure(work->split, 2 * work->chains, work->half);
    return mixing_ess(&mixing);
}

DrawSummary diagnostics_describe(Diagnostics *diagnostics, const double *x, double *chain_means)
{
    Diagnostics *work = diagnostics;
    DrawSummary summary = {.rhat = NAN, .ess_bulk = NAN, .ess_tail = NAN};
    quantile_sort(x, work->count, work->sorted, work->spare);
    for (int q = 0; q < N_QUANTILES; q++)
        summary.quantiles[q] = quantile_of_sorted(work->sorted, work->count, QUANTILE_LEVELS[q]);
    find_moments(work, x, &summary, chain_means);
    return summary;
}

static DrawSummary diagnose(Diagnostics *work, const double *x, double *chain_means, bool sizes)
{
    DrawSummary summary = diagnostics_describe(work, x, chain_means);
    if (work->half < 2)
        return summary;
    summary.constant = work->sorted[0].value == work->sorted[work->count - 1].value;
    if (summary.constant)
        return summary;

    if (work->draws % 2)
        drop_middle_draws(work);
    const Mixing bulk = measure_ranks(work, work->sorted);
    summary.ess_bulk = sizes ? mixing_ess(&bulk) : NAN;
    const Mixing folded = measure_folded_ranks(work, summary.quantiles[Q50]);
    summary.rhat = fmax(mixing_rhat(&bulk), mixing_rhat(&folded));
    if (sizes)
        summary.ess_tail = fmin(ess_at_quantile(work, summary.quantiles[Q05], false),
                                ess_at_quantile(work, summary.quantiles[Q95], true));
    return summary;
}

DrawSummary diagnostics_summarize(Diagnostics *diagnostics, const double *x, double *chain_means)
{
    return diagnose(diagnostics, x, chain_means, true);
}

DrawSummary diagnostics_check(Diagnostics *diagnostics, const double *x)
{
    return diagnose(diagnostics, x, NULL, false);
}
