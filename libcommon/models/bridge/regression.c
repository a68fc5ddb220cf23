#include "models/bridge/regression.h"

#include "gauss/small.h"

#include <cblas.h>
#include <math.h>

enum { WARM_UP = 50 };

/* A stream's number holds, from the top, the chain, the sweep, the use and the key. */
enum { KEY_BITS = 22, SWEEP_SHIFT = KEY_BITS + 2, CHAIN_SHIFT = 48 };
typedef enum { FOR_PERIOD, FOR_TERM, FOR_VARIANCE } Use;

/* Far from the streams of a sampler's chains, which use the same seed. */
static const uint64_t FIRST_STREAM = UINT64_C(3) << 62;

static Random random_for(const RegressionChain *chain, Use use, int key)
{
    return random_stream(chain->seed, chain->stream + ((uint64_t)use << KEY_BITS) + (uint64_t)key);
}

static bool draw_coefficients(RegressionChain *chain)
{
    const Regression *r = chain->regression;
    const int k = r->terms;
    for (int j = 0; j < k; j++)
        chain->mean[j] = 0;
    for (int t = 0; t < r->periods; t++) {
        const double root = sqrt(chain->precision[t] / chain->sigma2);
        double *row = chain->scaled + (size_t)t * k;
        for (int j = 0; j < k; j++) {
            row[j] = root * r->x[(size_t)t * k + j];
            chain->mean[j] += row[j] * root * r->y[t];
        }
    }
    cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, k, r->periods, 1, chain->scaled, k, 0,
                chain->factor, k);
    for (int j = 0; j < k; j++)
        chain->factor[j * k + j] += j < r->shrunk ? 1 / chain->tau2 : 1;
    if (!small_factor(k, chain->factor))
        return false;
    small_solve(k, chain->factor, chain->mean);
    for (int j = 0; j < k; j++) {
        Random random = random_for(chain, FOR_TERM, r->term_key[j]);
        chain->b[j] = chain->mean[j] + random_normal(&random);
    }
    small_solve_transposed(k, chain->factor, chain->mean);
    small_solve_transposed(k, chain->factor, chain->b);
    return true;
}

static double draw_variance(InverseGamma prior, double count, double squares, Random random)
{
    return (prior.scale + squares / 2) / random_gamma(&random, prior.shape + count / 2);
}

/* The mixture's weights, and then sigma^2. */
static void draw_errors(RegressionChain *chain)
{
    const Regression *r = chain->regression;
    double count = 0, squares = 0;
    for (int t = 0; t < r->periods; t++) {
        const double e = r->y[t] - small_dot(r->terms, r->x + (size_t)t * r->terms, chain->b);
        const double rate = (r->degrees + e * e / (r->noise[t] * chain->sigma2)) / 2;
        Random random = random_for(chain, FOR_PERIOD, r->period_key[t]);
        chain->precision[t] =
            random_gamma(&random, r->weight[t] * (r->degrees + 1) / 2) / (rate * r->noise[t]);
        count += r->weight[t];
        squares += chain->precision[t] * e * e;
    }
    chain->sigma2 = draw_variance(r->sigma2, count, squares, random_for(chain, FOR_VARIANCE, 0));
}

bool regression_sweep(RegressionChain *chain)
{
    const Regression *r = chain->regression;
    chain->stream += UINT64_C(1) << SWEEP_SHIFT;
    draw_errors(chain);
    if (!draw_coefficients(chain))
        return false;
    chain->tau2 = draw_variance(r->tau2, r->shrunk, small_dot(r->shrunk, chain->b, chain->b),
                                random_for(chain, FOR_VARIANCE, 1));
    return isfinite(chain->tau2 + chain->sigma2);
}

bool regression_start(RegressionChain *chain, const Regression *regression, int seed, int number)
{
    const size_t k = regression->terms;
    *chain = (RegressionChain){.tau2 = 1,
                               .sigma2 = 1,
                               .regression = regression,
                               .seed = seed,
                               .stream = FIRST_STREAM + ((uint64_t)number << CHAIN_SHIFT)};
    chain->b = ARENA_NEW(&chain->arena, double, k);
    chain->mean = ARENA_NEW(&chain->arena, double, k);
    chain->precision = ARENA_NEW(&chain->arena, double, regression->periods);
    chain->scaled = ARENA_NEW(&chain->arena, double, k * regression->periods);
    chain->factor = ARENA_NEW(&chain->arena, double, k *k);
    bool ok = true;
    for (int sweep = 0; ok && sweep < WARM_UP; sweep++)
        ok = regression_sweep(chain);
    return ok;
}

double regression_draw_error(const RegressionChain *chain, int period_key, double excluded)
{
    const double half = chain->regression->degrees / 2;
    Random random = random_for(chain, FOR_PERIOD, period_key);
    const double normal = random_normal(&random);
    const double scale2 = fmax(chain->sigma2 - excluded * (half - 1) / half, chain->sigma2 / 3);
    return normal * sqrt(scale2 * half / random_gamma(&random, half));
}
