/* The updates of a log-volatility path against its posterior on a fine grid. */
#include "base/memory.h"
#include "stats/volatility.h"
#include "unit/testing.h"

#include <stdlib.h>

enum { MONTHS = 24, SHOCK = 12, GRID = 400, ROUNDS = 100, STEPS = 200 };
static const float SIGMA2 = 0.15F, OFFSET = 1e-4F, END = 0.5F;

static double level(int g)
{
    return -8 + 0.05 * g;
}

static double step_density(double from, double to)
{
    return exp(-pow(to - from, 2) / (2 * SIGMA2));
}

static double likelihood(double u, double h)
{
    return exp(-(h + (u * u + OFFSET) * exp(-h)) / 2);
}

/* By the forward and backward recursions of a hidden Markov chain. */
static void exact_moments(const float *u, bool end_is_held, double *mean, double *square)
{
    static double forward[MONTHS][GRID], backward[MONTHS][GRID];
    for (int t = 0, r = MONTHS - 1; t < MONTHS; t++, r--)
        for (int g = 0; g < GRID; g++) {
            double ahead = t ? 0 : step_density(0, level(g));
            double behind = t ? 0 : end_is_held ? step_density(level(g), END) : 1;
            for (int other = 0; t && other < GRID; other++) {
                const double link = step_density(level(other), level(g));
                ahead += forward[t - 1][other] * link;
                behind += backward[r + 1][other] * link * likelihood(u[r + 1], level(other));
            }
            forward[t][g] = ahead * likelihood(u[t], level(g));
            backward[r][g] = behind;
        }
    for (int t = 0; t < MONTHS; t++) {
        double mass = 0, first = 0, second = 0;
        for (int g = 0; g < GRID; g++) {
            const double weight = forward[t][g] * backward[t][g];
            mass += weight;
            first += weight * level(g);
            second += weight * level(g) * level(g);
        }
        mean[t] = first / mass;
        square[t] = second / mass;
    }
}

/* Returns the sampled mean of h at the shock, less the exact one. */
static double compare(float shock, bool end_is_held, bool by_mixture, bool must_match)
{
    Random random = random_stream(1, 0);
    LaneRandom lanes = lanes_seed(&random);
    float data[MONTHS];
    Lanes u[MONTHS], shrink[MONTHS], root[MONTHS], h[MONTHS + 2], acceptance;
    Lanes work[VOLATILITY_WORK * (MONTHS + 2)];
    for (int t = 0; t < MONTHS; t++) {
        data[t] = t == SHOCK ? shock : (float)random_normal(&random);
        u[t] = lanes_all(data[t]);
        shrink[t] = lanes_all(1);
    }
    const Volatility paths = {.length = MONTHS,
                              .u = u,
                              .shrink = shrink,
                              .h = h + 1,
                              .root = root,
                              .end_is_held = end_is_held,
                              .offset = OFFSET,
                              .sigma2 = lanes_all(SIGMA2),
                              .work = work};
    double mean[MONTHS], square[MONTHS];
    exact_moments(data, end_is_held, mean, square);
    VolatilityHamiltonian *hamiltonian = KERNEL_FOR(isa_best(), volatility_hamiltonian);
    Average first[MONTHS] = {0}, second[MONTHS] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        for (int t = -1; t <= MONTHS; t++)
            h[t + 1] = lanes_all(t < 0 ? 0 : t == MONTHS ? END : (float)mean[t] + 0.3F);
        for (int i = 0; i < STEPS; i++) {
            const Lanes step = lanes_all(0.1F + 0.4F * (float)random_uniform(&random));
            if (by_mixture)
                KERNEL_FOR(isa_best(), volatility_mixture)(&paths, &lanes);
            else
                hamiltonian(&paths, &step, 3, &lanes, &acceptance);
        }
        for (int i = 0; i < MONTHS * LANES; i++) {
            average_add(&first[i / LANES], paths.h[i / LANES].lane[i % LANES]);
            average_add(&second[i / LANES],
                        pow(paths.h[i / LANES].lane[i % LANES] - mean[i / LANES], 2));
        }
    }
    for (int t = 0; must_match && t < MONTHS; t++) {
        assert_average(&first[t], mean[t], "the mean of h");
        assert_average(&second[t], square[t] - mean[t] * mean[t], "the variance of h");
        assert_near(root[t].lane[0], exp(-paths.h[t].lane[0] / 2.0), 1e-6, "root");
    }
    return first[SHOCK].sum / first[SHOCK].count - mean[SHOCK];
}

TEST(hamiltonian_updates_are_exact)
{
    compare(1, false, false, true);
    compare(1, true, false, true);
}

TEST(they_stay_exact_at_a_shock_of_a_hundred_standard_deviations)
{
    compare(100, false, false, true);
    compare(100, true, false, true);
}

TEST(the_mixture_is_close_on_ordinary_data)
{
    compare(1, false, true, true);
}

/* The reason that it is not the default. */
TEST(the_mixture_misses_a_large_shock)
{
    const double error = compare(100, false, true, false);
    print_message("the mixture's h is off by %.2f\n", error);
    assert_true(error < -0.5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hamiltonian_updates_are_exact),
        cmocka_unit_test(they_stay_exact_at_a_shock_of_a_hundred_standard_deviations),
        cmocka_unit_test(the_mixture_is_close_on_ordinary_data),
        cmocka_unit_test(the_mixture_misses_a_large_shock),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
