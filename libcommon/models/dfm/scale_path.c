#include "models/dfm/scale_path.h"

#include "base/random.h"
#include "stats/slice.h"

#include <math.h>

/* The square of the scale that is expected after a month with this precision. */
static double expected_after(ScalePrior prior, double precision)
{
    const double remembered = prior.memory * prior.memory;
    return remembered > precision ? remembered / precision : 1;
}

/* Of the precision's gamma prior. */
static double prior_rate(ScalePrior prior, const ScaleMonth *month, int t)
{
    return prior.degrees / 2 * (t ? expected_after(prior, month[t - 1].precision) : 1);
}

/* One precision's conditional: a gamma law, times the density of the next month's. */
typedef struct {
    ScalePrior prior;
    double shape, rate;
    const ScaleMonth *next; /* NULL if that has no data */
} Conditional;

/* 0 unless the month is remembered. */
static double next_log_density(const Conditional *law, double precision)
{
    const double expected = expected_after(law->prior, precision);
    if (!law->next || expected == 1)
        return 0;
    return law->prior.degrees / 2 * (log(expected) - (expected - 1) * law->next->precision);
}

static double log_density(double log_precision, const void *context)
{
    const Conditional *law = context;
    const double precision = exp(log_precision);
    return law->shape * log_precision - law->rate * precision + next_log_density(law, precision);
}

/*
 * The gamma law makes a proposal that is nearly always accepted, unless this month or the next is
 * wild. Then it may lie far from the conditional, and the chain would stick.
 */
static double draw_month(const Conditional *law, const ScaleMonth *month, Random *random)
{
    if (law->next &&
        expected_after(law->prior, fmin(law->shape / law->rate, law->next->precision)) > 1)
        return exp(
            slice_step(log_density, law, log(month->precision), 4 / sqrt(law->shape), random));
    const double proposed = month->gamma / law->rate;
    const double log_ratio =
        next_log_density(law, proposed) - next_log_density(law, month->precision);
    return log_ratio >= 0 || random_accept(random, log_ratio) ? proposed : month->precision;
}

void scale_path_draw(ScalePrior prior, ScaleMonth *month, Span seen, int months, Random *random)
{
    /* These come first and in order, so that two updates of one fit use the same ones. */
    const bool backwards = random_below(random, 2);
    for (int t = seen.from; t < months; t++)
        month[t].gamma =
            random_gamma(random, (prior.degrees + (t < seen.to ? month[t].count : 0)) / 2);

    for (int step = 0; step < seen.to - seen.from; step++) {
        const int t = backwards ? seen.to - 1 - step : seen.from + step;
        const Conditional law = {prior, (prior.degrees + month[t].count) / 2,
                                 prior_rate(prior, month, t) + month[t].squares / 2,
                                 t + 1 < seen.to ? &month[t + 1] : NULL};
        month[t].precision = draw_month(&law, &month[t], random);
    }
    for (int t = seen.to; t < months; t++)
        month[t].precision = month[t].gamma / prior_rate(prior, month, t);
}

double scale_path_log_prior(ScalePrior prior, const float *shared, int months, double gain)
{
    double sum = 0, product = 1, before = INFINITY;
    for (int t = 0; t < months; t++) {
        const double precision = gain * shared[t] * shared[t];
        const double inverse_w = precision * expected_after(prior, before);
        sum -= inverse_w;
        product *= inverse_w;
        if (product < 1e-100 || product > 1e100) { /* a log in every month would be dear */
            sum += log(product);
            product = 1;
        }
        before = precision;
    }
    return prior.degrees / 2 * (sum + log(product));
}
