/* The bridge's regression against its posterior, summed over a grid. */
#include "models/bridge/regression.h"
#include "unit/testing.h"

enum { PERIODS = 8, TERMS = 2, CHAINS = 4000, POINTS = 60 };

/* The fourth period is an outlier. The first term is shrunk. */
static double X[PERIODS][TERMS] = {{1.2, 1}, {-0.7, 1}, {0.3, 1},  {2.0, 1},
                                   {0.9, 1}, {-1.5, 1}, {-0.2, 1}, {0.6, 1}};
static double Y[] = {1.9, -0.4, 0.2, -3.0, 1.6, -0.8, 0.7, 0.5};
static double WEIGHT[] = {1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.3, 0.1};
static double NOISE[] = {1, 0.8, 0.8, 2.5, 1, 1.6, 0.8, 0.9};

static const Regression MODEL = {.periods = PERIODS,
                                 .terms = TERMS,
                                 .shrunk = 1,
                                 .x = X[0],
                                 .y = Y,
                                 .weight = WEIGHT,
                                 .noise = NOISE,
                                 .degrees = 6,
                                 .tau2 = {3, 1},
                                 .sigma2 = {2, 0.5},
                                 .period_key = (int[]){0, 1, 2, 3, 4, 5, 6, 7},
                                 .term_key = (int[]){0, 1}};

/* Of the slope, the intercept and log sigma^2. Without tau^2 the slope's prior is Student's. */
static double density(double slope, double intercept, double log_sigma2)
{
    const double sigma2 = exp(log_sigma2);
    double sum = -(MODEL.tau2.shape + 0.5) * log(MODEL.tau2.scale + slope * slope / 2) -
                 intercept * intercept / 2 - MODEL.sigma2.shape * log_sigma2 -
                 MODEL.sigma2.scale / sigma2;
    for (int t = 0; t < PERIODS; t++) {
        const double e = Y[t] - X[t][0] * slope - X[t][1] * intercept;
        const double log_t =
            (MODEL.degrees + 1) * log1p(e * e / (MODEL.degrees * sigma2 * NOISE[t]));
        sum -= WEIGHT[t] * (log_sigma2 + log_t) / 2;
    }
    return exp(sum);
}

enum { SLOPE, INTERCEPT, SLOPE2, INTERCEPT2, PRODUCT, LOG_SIGMA2, TAU_PRECISION, ERROR2, MOMENTS };
static const char *const NAMES[] = {"slope",   "intercept",   "slope^2", "intercept^2",
                                    "product", "log sigma^2", "1/tau^2", "error^2"};

static void exact_moments(double *moments)
{
    double mass = 0;
    for (int k = 0; k < POINTS * POINTS * POINTS; k++) {
        const int i = k % POINTS, j = k / POINTS % POINTS, l = k / (POINTS * POINTS);
        const double b = -4 + 8.0 * i / POINTS, c = -4 + 8.0 * j / POINTS,
                     s = -5 + 10.0 * l / POINTS;
        const double precision = (MODEL.tau2.shape + 0.5) / (MODEL.tau2.scale + b * b / 2);
        const double error2 = exp(s) * MODEL.degrees / (MODEL.degrees - 2);
        const double values[] = {b, c, b * b, c * c, b * c, s, precision, error2};
        const double p = density(b, c, s);
        mass += p;
        for (int m = 0; m < MOMENTS; m++)
            moments[m] += p * values[m];
    }
    for (int m = 0; m < MOMENTS; m++)
        moments[m] /= mass;
}

TEST(draws_have_the_moments_of_the_posterior)
{
    double exact[MOMENTS] = {0};
    exact_moments(exact);
    Average averages[MOMENTS] = {0}, conditional_slope = {0};
    for (int number = 0; number < CHAINS; number++) {
        RegressionChain chain;
        assert_true(regression_start(&chain, &MODEL, 1, number));
        const double b = chain.b[0], c = chain.b[1], e = regression_draw_error(&chain, PERIODS, 0);
        const double values[] = {b,    c, b * b, c * c, b * c, log(chain.sigma2), 1 / chain.tau2,
                                 e * e};
        for (int m = 0; m < MOMENTS; m++)
            average_add(&averages[m], values[m]);
        average_add(&conditional_slope, chain.mean[0]);
        arena_free(&chain.arena);
    }
    for (int m = 0; m < MOMENTS; m++)
        assert_average(&averages[m], exact[m], NAMES[m]);
    assert_average(&conditional_slope, exact[SLOPE], "the slope's conditional mean");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(draws_have_the_moments_of_the_posterior)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
