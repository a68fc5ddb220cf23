#include "results/news/recent.h"

#include "base/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The periods kept before the first that an update redrew, in which the cut's effect fades. */
enum { MARGIN = 12 };

/*
 * The variants of a set have the same shifts, with the series' and the factors' mirrored in turn.
 * That cancels the noise of first order, and that of one kind's shifts times the other's.
 */
enum { SET = 4, FEWEST_SETS = 8 }; /* over all chains */

/* Of a log-variance, between a posterior and its digest. */
static const double ROUNDING = 1e-4;

bool recent_take_chain(Recent *recent, int chain, Error *error)
{
    const Pair *pair = recent->whole;
    if (chain == recent->chain)
        return true;
    recent->chain = chain;
    return posterior_parameters(&pair->old, chain, &recent->old, error) &&
           posterior_parameters(&pair->new, chain, recent->new, error) &&
           posterior_spread(&pair->new, chain, recent->spread, error);
}

/* In a cell of the new run's grid. The new run's stands in where the old has none. */
static double old_log_variance(const Recent *recent, int month, int process)
{
    const VintageMatch *match = &recent->whole->match;
    const Parameters *old = &recent->old, *new = recent->new;
    const int column =
        process < new->series ? match->column[process] : process - new->series + old->series;
    return column < 0 || match->row[month] < 0
               ? new->log_variance[parameters_cell(new, month, process)]
               : old->log_variance[parameters_cell(old, match->row[month], column)];
}

/* Before it, the runs have the same variances and nothing was released. */
static int first_changed_row(const Recent *recent, const Evidence *evidence)
{
    size_t cell = 0;
    for (int t = 0; t < recent->new->months; t++)
        for (int i = 0; i < evidence->processes; i++, cell++)
            if (fabs(old_log_variance(recent, t, i) - recent->new->log_variance[cell]) > ROUNDING ||
                (isnan(evidence->old[cell]) && !isnan(evidence->new[cell])))
                return t;
    return recent->new->months;
}

/* The cut keeps every target, and every statement that is new or reaches the changed rows. */
static int first_row(const Recent *recent, const Evidence *evidence)
{
    const Sparse *rows = &evidence->statements;
    int changed = first_changed_row(recent, evidence);
    for (int j = 0; j < recent->whole->n_targets; j++)
        changed = (int)fmin(changed, target_first_row(&recent->whole->targets[j]));
    int first = changed - MARGIN;
    for (int s = 0; s < rows->lines; s++) {
        const int begins = rows->indices[rows->indptr[s]] / evidence->processes;
        const int ends = rows->indices[rows->indptr[s + 1] - 1] / evidence->processes;
        if (begins < first && (ends >= changed || isnan(evidence->old[evidence->cells + s])))
            first = begins;
    }
    return first > 0 ? first : 0;
}

static double *copy_of(const double *values, size_t count)
{
    return memcpy(NEW(double, count), values, count * sizeof *values);
}

static Evidence cut_evidence(const Evidence *whole, size_t skipped)
{
    const Sparse *rows = &whole->statements;
    Evidence cut = {.cells = whole->cells - skipped,
                    .items = whole->items - skipped,
                    .processes = whole->processes,
                    .variance = copy_of(whole->variance, rows->lines),
                    .old = copy_of(whole->old + skipped, whole->items - skipped),
                    .new = copy_of(whole->new + skipped, whole->items - skipped)};
    Triplets entries = {0};
    for (int s = 0; s < rows->lines; s++)
        if (rows->indices[rows->indptr[s]] < (int)skipped)
            cut.old[cut.cells + s] = cut.new[cut.cells + s] = NAN;
        else
            for (int k = rows->indptr[s]; k < rows->indptr[s + 1]; k++)
                triplets_add(&entries, s, rows->indices[k] - (int)skipped, rows->data[k]);
    cut.statements = triplets_compress(&entries, rows->lines, (int)cut.cells);
    return cut;
}

static Pair cut_pair(Recent *recent)
{
    Pair cut = *recent->whole;
    cut.row -= recent->first;
    cut.old_shift += recent->first;
    cut.targets = ARENA_NEW(&recent->arena, Target, cut.n_targets);
    for (int j = 0; j < cut.n_targets; j++) {
        cut.targets[j] = recent->whole->targets[j];
        cut.targets[j].weights.first -= recent->first;
    }
    return cut;
}

/* It borrows all but its variances from the new run's. */
static Parameters cut_parameters(Recent *recent)
{
    Parameters cut = *recent->new;
    cut.arena = (Arena){0};
    cut.months -= recent->first;
    cut.trend += (size_t)recent->first * cut.trends;
    cut.log_variance = ARENA_NEW(&recent->arena, double, parameters_grid_length(&cut));
    return cut;
}

bool recent_open(Recent *recent, const Pair *pair, const Evidence *evidence, Parameters *new,
                 Error *error)
{
    const int chains = pair->new.run.chains;
    *recent = (Recent){.variants = SET * ((FEWEST_SETS + chains - 1) / chains),
                       .whole = pair,
                       .old = posterior_new_parameters(&pair->old),
                       .new = new,
                       .chain = -1};
    recent->spread = ARENA_NEW(&recent->arena, double, SPREADS *new->processes);
    if (!recent_take_chain(recent, 0, error))
        return false;
    recent->first = first_row(recent, evidence);
    recent->skipped = parameters_cell(new, recent->first, 0);
    recent->pair = cut_pair(recent);
    recent->evidence = cut_evidence(evidence, recent->skipped);
    recent->earlier = cut_parameters(recent);
    recent->later = cut_parameters(recent);
    return true;
}

void recent_free(Recent *recent)
{
    evidence_free(&recent->evidence);
    arena_free(&recent->old.arena);
    arena_free(&recent->arena);
}

static double either_sign(Random *random, double size)
{
    return random_below(random, 2) ? size : -size;
}

/* Each is a standard deviation up or down: a volatility in all months alike, a tail in each. */
void recent_take_variant(Recent *recent, int variant)
{
    const int processes = recent->new->processes;
    const double *volatility = recent->spread + (size_t)SPREAD_OF_VOLATILITY * processes;
    const double *tail = recent->spread + (size_t)SPREAD_OF_TAIL * processes;
    Random random = random_stream(recent->chain, variant / SET);
    for (int i = 0; i < processes; i++) {
        const double mirror = (i < recent->new->series ? variant : variant / 2) % 2 ? -1 : 1;
        const double lasting = either_sign(&random, volatility[i]);
        for (int t = 0; t < recent->later.months; t++) {
            const size_t cell = parameters_cell(&recent->later, t, i);
            const double shift = mirror * (lasting + either_sign(&random, tail[i]));
            recent->earlier.log_variance[cell] =
                old_log_variance(recent, recent->first + t, i) + shift;
            recent->later.log_variance[cell] =
                recent->new->log_variance[recent->skipped + cell] + shift;
        }
    }
}
