#include "models/bridge/equation.h"

#include "stats/quantile.h"

#include <math.h>
#include <stdlib.h>

enum {
    FEWEST_PERIODS = 12,
    STEP_YEARS = 2, /* the intercept is a random walk, straight between knots so far apart */
    STEPS = 10
};

/* The priors, in the target's usual deviations. Given tau, the shrunk terms add tau^2 to its
 * variance. */
static const InverseGamma TAU2 = {1, 0.5}, SIGMA2 = {0.5, 1e-3};
static const double INTERCEPT_SD = 10, STEP_SD = 0.15;

static const double LEAST_WEIGHT = 0.02; /* of a period in the sample */
static const double CLIP = 3;            /* interquartile ranges from the median */
static const double DAYS_A_YEAR = 365.25;

/* The published periods, and a series of values over them. */
typedef struct {
    int count, *row;
    double *age, *weight, total; /* years before the last period; the weights, and their sum */
    Ranked *sorted, *spare;
} Sample;

double grid_sum(const Panel *panel, const double *grid, int series, const Weights *weights)
{
    double sum = 0;
    for (int k = 0; k < weights->count; k++)
        sum += weights->weight[k] * grid[(size_t)(weights->first + k) * panel->n_series + series];
    return sum;
}

/* With the target's weights, unless the series has its own for the same periods. */
static Weights weights_of(const Equation *equation, int series, int row)
{
    const Panel *panel = equation->panel;
    const int target = equation->target;
    if (series == target)
        return aggregation_weights(panel, target, aggregation_row_before(panel, target, row, 1));
    const bool alike = panel->frequency[series] == panel->frequency[target];
    return aggregation_weights(panel, alike ? series : target, row);
}

Weights equation_weights(const Equation *equation, int term, int row)
{
    return weights_of(equation, equation->terms[term].series, row);
}

static bool lies_within(const Equation *equation, const Role *roles, int row)
{
    bool within = true;
    for (int i = 0; within && i < equation->panel->n_series; i++) {
        const bool has_own = roles[i].kind != ROLE_NONE && panel_is_aggregated(equation->panel, i);
        if (i != equation->target && !has_own)
            continue;
        const Weights weights = weights_of(equation, i, row);
        within = weights.first >= 0;
        free(weights.weight);
    }
    return within;
}

/* The newest first. */
static Sample find_sample(Equation *equation, const Role *roles, double half_life)
{
    const Panel *panel = equation->panel;
    Sample sample = {.row = ARENA_NEW(&equation->arena, int, panel->n_time),
                     .age = ARENA_NEW(&equation->arena, double, panel->n_time),
                     .weight = ARENA_NEW(&equation->arena, double, panel->n_time),
                     .sorted = ARENA_NEW(&equation->arena, Ranked, panel->n_time),
                     .spare = ARENA_NEW(&equation->arena, Ranked, panel->n_time)};
    for (int t = panel->n_time - 1; t >= 0; t--) {
        if (!panel_has_value(panel, t, equation->target))
            continue;
        const int k = sample.count;
        sample.row[k] = t;
        sample.age[k] = (panel->time[sample.row[0]] - panel->time[t]) / DAYS_A_YEAR;
        sample.weight[k] = exp2(-sample.age[k] / half_life);
        if (sample.weight[k] < LEAST_WEIGHT || !lies_within(equation, roles, t))
            break;
        sample.total += sample.weight[sample.count++];
    }
    return sample;
}

static void add_up(const Equation *equation, const Sample *sample, const double *grid, int series,
                   double *sums)
{
    for (int k = 0; k < sample->count; k++) {
        const Weights weights = weights_of(equation, series, sample->row[k]);
        sums[k] = grid_sum(equation->panel, grid, series, &weights);
        free(weights.weight);
    }
}

static double published(const Panel *panel, int series, int row)
{
    if (!panel_is_aggregated(panel, series))
        return *panel_y(panel, row, series);
    const Weights weights = aggregation_weights(panel, series, row);
    double value = *panel_published(panel, row, series);
    for (int k = 0; k < weights.count; k++)
        value -= weights.weight[k] * panel->center[series];
    free(weights.weight);
    return value / panel->scale[series];
}

typedef struct {
    double mean, sd;
} Moments;

static Moments moments_of(const Sample *sample, const double *values)
{
    double mean = 0, squares = 0;
    for (int k = 0; k < sample->count; k++)
        mean += sample->weight[k] * values[k] / sample->total;
    for (int k = 0; k < sample->count; k++)
        squares += sample->weight[k] * (values[k] - mean) * (values[k] - mean);
    return (Moments){mean, sqrt(squares / sample->total)};
}

/* Clips the values, so that no crisis sets a scale or chooses a series, and gives their moments. */
static Moments clip(const Sample *sample, double *values)
{
    quantile_sort(values, sample->count, sample->sorted, sample->spare);
    const double median = quantile_of_sorted(sample->sorted, sample->count, 0.5);
    const double range = quantile_of_sorted(sample->sorted, sample->count, 0.75) -
                         quantile_of_sorted(sample->sorted, sample->count, 0.25);
    /* The second is for a series that seldom moves. */
    const double reach = fmax(CLIP * range, moments_of(sample, values).sd);
    for (int k = 0; k < sample->count; k++)
        values[k] = fmin(fmax(values[k], median - reach), median + reach);
    return moments_of(sample, values);
}

static bool varies(Moments moments)
{
    return moments.sd > 1e-6;
}

/* What a series explains of the clipped target, over what it leaves; at most 50. */
static double relevance(const Sample *sample, const double *x, Moments of_x, const double *y,
                        Moments of_y)
{
    double r = 0;
    for (int k = 0; k < sample->count; k++)
        r += sample->weight[k] * (x[k] - of_x.mean) * (y[k] - of_y.mean);
    r /= sample->total * of_x.sd * of_y.sd;
    return r * r / (1.02 - r * r);
}

/*
 * Keeps the `most` largest, less the next, and scales them to sum to 1. So a series comes and goes
 * with no weight, and the nowcast does not jump when two change places.
 */
static void keep_largest(double *shares, int count, int most)
{
    Ranked *sorted = NEW(Ranked, 2 * count);
    quantile_sort(shares, count, sorted, sorted + count);
    const double next = count > most ? sorted[count - most - 1].value : 0;
    free(sorted);
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += shares[i] = fmax(shares[i] - next, 0);
    for (int i = 0; sum > 0 && i < count; i++)
        shares[i] /= sum;
}

/* A part's prior, from transformed units to standardised ones. */
static double standardised(const Equation *equation, int series, double coefficient)
{
    return coefficient * equation->panel->scale[series] / equation->panel->scale[equation->target];
}

/* `rest` is the clipped target, net of its parts. A term's prior variance follows its relevance. */
static void choose_terms(Equation *equation, const Sample *sample, const Role *roles, int most,
                         const double *grid, const double *rest)
{
    const int n = equation->panel->n_series;
    double *shares = NEW(double, n), *sums = NEW(double, sample->count);
    Moments *moments = NEW(Moments, n);
    for (int i = 0; i < n; i++) {
        if (roles[i].kind == ROLE_NONE && i != equation->target)
            continue;
        add_up(equation, sample, grid, i, sums);
        moments[i] = clip(sample, sums);
        if (roles[i].kind != ROLE_PART && varies(moments[i]))
            shares[i] = relevance(sample, sums, moments[i], rest,
                                  (Moments){equation->centre, equation->spread});
    }
    keep_largest(shares, n, most);
    equation->terms = ARENA_NEW(&equation->arena, Term, n);
    for (int i = 0; i < n; i++)
        if (shares[i] > 0)
            equation->terms[equation->count++] =
                (Term){i, moments[i].mean, 0, sqrt(shares[i]) / moments[i].sd};
    equation->regression.shrunk = equation->count;
    for (int i = 0; i < n; i++)
        if (roles[i].kind == ROLE_PART)
            equation->terms[equation->count++] = (Term){
                i, moments[i].mean, standardised(equation, i, roles[i].weight) / equation->spread,
                standardised(equation, i, roles[i].sd) / equation->spread};
    free(moments);
    free(sums);
    free(shares);
}

/*
 * The error's variance grows with the regressors' distance from their centre, as in a joint
 * Student-t law. Fat tails alone would let one crisis that fits the line decide its slope.
 */
static double noise_of(const Equation *equation, const double *sums)
{
    const double degrees = equation->regression.degrees;
    double squares = 0;
    for (int j = 0; j < equation->regression.shrunk; j++) {
        const double x = (sums[j] - equation->terms[j].centre) * equation->terms[j].sd;
        squares += x * x;
    }
    return (degrees + squares) / (degrees + 1);
}

static double prior_slopes(const Equation *equation, const double *sums)
{
    double value = 0;
    for (int j = 0; j < equation->count; j++)
        value += equation->terms[j].mean * sums[j];
    return value;
}

/* The row of x that belongs to period k holds the terms' sums, until it is rewritten. */
static void set_period(const Equation *equation, const Sample *sample, int k)
{
    const Regression *r = &equation->regression;
    double *x = r->x + (size_t)k * r->terms;
    const double y = published(equation->panel, equation->target, sample->row[k]);
    r->y[k] = (y - equation->centre) / equation->spread - prior_slopes(equation, x);
    r->noise[k] = noise_of(equation, x);
    for (int j = 0; j < equation->count; j++)
        x[j] = (x[j] - equation->terms[j].centre) * equation->terms[j].sd;
    x[equation->count] = INTERCEPT_SD;
    for (int step = 0; step < STEPS; step++)
        x[equation->count + 1 + step] =
            STEP_SD * fmin(fmax(sample->age[k] / STEP_YEARS - step, 0), 1);
}

static void set_regression(Equation *equation, const Sample *sample, const double *grid)
{
    Regression *r = &equation->regression;
    r->periods = sample->count;
    r->terms = equation->count + 1 + STEPS;
    r->weight = sample->weight;
    r->period_key = sample->row;
    r->x = ARENA_NEW(&equation->arena, double, (size_t)r->periods * r->terms);
    r->y = ARENA_NEW(&equation->arena, double, r->periods);
    r->noise = ARENA_NEW(&equation->arena, double, r->periods);
    r->term_key = ARENA_NEW(&equation->arena, int, r->terms);
    for (int j = 0; j < r->terms; j++)
        r->term_key[j] =
            j < equation->count ? 1 + STEPS + equation->terms[j].series : j - equation->count;
    double *sums = NEW(double, r->periods);
    for (int j = 0; j < equation->count; j++) {
        add_up(equation, sample, grid, equation->terms[j].series, sums);
        for (int k = 0; k < r->periods; k++)
            r->x[(size_t)k * r->terms + j] = sums[k];
    }
    free(sums);
    for (int k = 0; k < r->periods; k++)
        set_period(equation, sample, k);
}

/* The published values, less the parts at their prior weights. In the arena. */
static double *net_of_parts(Equation *equation, const Sample *sample, const Role *roles,
                            const double *grid)
{
    double *rest = ARENA_NEW(&equation->arena, double, sample->count);
    double *sums = ARENA_NEW(&equation->arena, double, sample->count);
    for (int k = 0; k < sample->count; k++)
        rest[k] = published(equation->panel, equation->target, sample->row[k]);
    for (int i = 0; i < equation->panel->n_series; i++) {
        if (roles[i].kind != ROLE_PART)
            continue;
        add_up(equation, sample, grid, i, sums);
        for (int k = 0; k < sample->count; k++)
            rest[k] -= standardised(equation, i, roles[i].weight) * sums[k];
    }
    return rest;
}

bool equation_build(Equation *equation, const Panel *panel, int target, const Role *roles,
                    const BridgeSettings *settings, const double *grid)
{
    *equation =
        (Equation){panel, target,
                   .regression = {.degrees = settings->degrees, .tau2 = TAU2, .sigma2 = SIGMA2}};
    const Sample sample = find_sample(equation, roles, settings->half_life);
    if (sample.count < FEWEST_PERIODS)
        return false;
    double *rest = net_of_parts(equation, &sample, roles, grid);
    const Moments moments = clip(&sample, rest);
    equation->centre = moments.mean;
    equation->spread = varies(moments) ? moments.sd : 1e-6;
    choose_terms(equation, &sample, roles, settings->most_series, grid, rest);
    set_regression(equation, &sample, grid);
    return equation->count > 1 || (equation->count == 1 && equation->terms->series != target);
}

double equation_value(const Equation *equation, const double *sums, const double *b, double error)
{
    double value = prior_slopes(equation, sums) + INTERCEPT_SD * b[equation->count] +
                   sqrt(noise_of(equation, sums)) * error;
    for (int j = 0; j < equation->count; j++)
        value += (sums[j] - equation->terms[j].centre) * equation->terms[j].sd * b[j];
    return equation->centre + equation->spread * value;
}

double equation_slope(const Equation *equation, int term, const double *b)
{
    return equation->spread * (equation->terms[term].mean + equation->terms[term].sd * b[term]);
}
