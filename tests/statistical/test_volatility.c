/* The updates of a log-volatility path against its posterior on a fine grid. */
#include "base/memory.h"
#include "stats/volatility.h"
#include "unit/testing.h"

#include <stdlib.h>

enum { MONTHS = 24, SHOCK = 12, GRID = 400, ROUNDS = 100, STEPS = 200 };
static const float SIGMA2 = 0.15F, OFFSET = 1e-4F, END = 0.5F;

static Lanes lanes_all(float value)
{
    Lanes all;
    for (int lane = 0; lane < LANES; lane++)
        all.lane[lane] = value;
    return all;
}

static double level(int g)
{
    return -8 + 0.05 * g;
}

static double step_density(double from, double to, double sigma2)
{
    return exp(-pow(to - from, 2) / (2 * sigma2)) * (level(1) - level(0)) / sqrt(2 * M_PI * sigma2);
}

/* NaN is a month without data. */
static double likelihood(double u, double h)
{
    return isnan(u) ? 1 : exp(-(h + (u * u + OFFSET) * exp(-h)) / 2);
}

typedef struct {
    double mean[MONTHS], square[MONTHS], log_density;
} Exact;

/* By the forward and backward recursions of a hidden Markov chain. */
static Exact exact_posterior(const float *u, double sigma2, bool end_is_held)
{
    static double forward[MONTHS][GRID], backward[MONTHS][GRID];
    double link[GRID];
    for (int g = 0; g < GRID; g++)
        link[g] = step_density(level(0), level(g), sigma2);
    for (int t = 0, r = MONTHS - 1; t < MONTHS; t++, r--) {
        double later[GRID] = {0};
        for (int g = 0; t && g < GRID; g++)
            later[g] = backward[r + 1][g] * likelihood(u[r + 1], level(g));
        for (int g = 0; g < GRID; g++) {
            double ahead = t ? 0 : step_density(0, level(g), sigma2);
            double behind = t ? 0 : end_is_held ? step_density(level(g), END, sigma2) : 1;
            for (int other = 0; t && other < GRID; other++) {
                ahead += forward[t - 1][other] * link[abs(g - other)];
                behind += later[other] * link[abs(g - other)];
            }
            forward[t][g] = ahead * likelihood(u[t], level(g));
            backward[r][g] = behind;
        }
    }
    Exact exact;
    for (int t = 0; t < MONTHS; t++) {
        double mass = 0, first = 0, second = 0;
        for (int g = 0; g < GRID; g++) {
            const double weight = forward[t][g] * backward[t][g];
            mass += weight;
            first += weight * level(g);
            second += weight * level(g) * level(g);
        }
        exact.mean[t] = first / mass;
        exact.square[t] = second / mass;
        exact.log_density = log(mass);
    }
    return exact;
}

/* The same data in every lane, with h at 0. */
typedef struct {
    Random random;
    LaneRandom lanes;
    float data[MONTHS];
    Lanes u[MONTHS], shrink[MONTHS], root[MONTHS], h[MONTHS + 2];
    Lanes work[VOLATILITY_WORK * (MONTHS + 2)];
    Volatility paths;
} Case;

static void set_up(Case *c, float shock, bool end_is_held)
{
    *c = (Case){.random = random_stream(1, 0)};
    c->lanes = lanes_seed(&c->random);
    for (int t = 0; t < MONTHS; t++) {
        c->data[t] = t == SHOCK ? shock : (float)random_normal(&c->random);
        c->u[t] = lanes_all(c->data[t]);
        c->shrink[t] = c->root[t] = lanes_all(1);
    }
    c->h[MONTHS + 1] = lanes_all(END);
    c->paths = (Volatility){.length = MONTHS,
                            .u = c->u,
                            .shrink = c->shrink,
                            .h = c->h + 1,
                            .root = c->root,
                            .end_is_held = end_is_held,
                            .offset = OFFSET,
                            .sigma2 = lanes_all(SIGMA2),
                            .work = c->work};
}

static void move_paths(Case *c)
{
    const Lanes step = lanes_all(0.1F + 0.4F * (float)random_uniform(&c->random));
    Lanes acceptance;
    KERNEL_FOR(isa_best(), volatility_hamiltonian)(&c->paths, &step, 3, &c->lanes, &acceptance);
}

/* Returns the sampled mean of h at the shock, less the exact one. */
static double compare(float shock, bool end_is_held, bool by_mixture, bool must_match)
{
    Case c;
    set_up(&c, shock, end_is_held);
    const Volatility paths = c.paths;
    const Exact exact = exact_posterior(c.data, SIGMA2, end_is_held);
    const double *mean = exact.mean, *square = exact.square;
    Average first[MONTHS] = {0}, second[MONTHS] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        for (int t = 0; t < MONTHS; t++) {
            paths.h[t] = lanes_all((float)mean[t] + 0.3F);
            paths.root[t] = lanes_all(expf(-paths.h[t].lane[0] / 2));
        }
        for (int i = 0; i < STEPS; i++)
            if (by_mixture)
                KERNEL_FOR(isa_best(), volatility_mixture)(&paths, &c.lanes);
            else
                move_paths(&c);
        for (int i = 0; i < MONTHS * LANES; i++) {
            average_add(&first[i / LANES], paths.h[i / LANES].lane[i % LANES]);
            average_add(&second[i / LANES],
                        pow(paths.h[i / LANES].lane[i % LANES] - mean[i / LANES], 2));
        }
    }
    for (int t = 0; must_match && t < MONTHS; t++) {
        assert_average(&first[t], mean[t], "the mean of h");
        assert_average(&second[t], square[t] - mean[t] * mean[t], "the variance of h");
        assert_near(c.root[t].lane[0], exp(-paths.h[t].lane[0] / 2.0), 1e-6, "root");
    }
    return average_mean(&first[SHOCK]) - mean[SHOCK];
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

/* No other move changes sigma2 here, and the chains start far below its posterior. */
TEST(roughening_gives_sigma2_its_marginal_posterior)
{
    Case c;
    set_up(&c, 8, false);
    Roughening move = {.shape = 6, .scale = 1};
    double mass = 0, first = 0, second = 0;
    for (int i = 0; i < 60; i++) {
        const double x = -4 + 0.1 * i;
        const double weight = exp(exact_posterior(c.data, exp(x), false).log_density -
                                  move.shape * x - move.scale * exp(-x));
        mass += weight;
        first += weight * x;
        second += weight * x * x;
    }
    Average mean = {0}, square = {0};
    for (int round = 0; round < ROUNDS; round++) {
        c.paths.sigma2 = lanes_all(0.05F);
        for (int i = 0; i < STEPS; i++) {
            move_paths(&c);
            move.forwards_first = random_below(&c.random, 2);
            for (int lane = 0; lane < LANES; lane++)
                move.step.lane[lane] = (float)(0.7 * random_normal(&c.random));
            KERNEL_FOR(isa_best(), volatility_roughen)(&c.paths, &move, &c.lanes);
        }
        for (int lane = 0; lane < LANES; lane++) {
            average_add(&mean, log((double)c.paths.sigma2.lane[lane]));
            average_add(&square, pow(log((double)c.paths.sigma2.lane[lane]), 2));
        }
    }
    assert_average(&mean, first / mass, "the mean of log sigma2");
    assert_average(&square, second / mass, "its mean square");
}

TEST(the_evidence_is_within_a_tenth_of_a_nat_from_any_start)
{
    const float shocks[] = {1, 100, NAN};
    for (size_t s = 0; s < COUNT_OF(shocks); s++) {
        Case c;
        set_up(&c, shocks[s], false);
        Lanes counted[MONTHS], evidence;
        for (int t = 0; t < MONTHS; t++) {
            counted[t] = lanes_all(!isnan(c.data[t]));
            c.u[t] = lanes_all(isnan(c.data[t]) ? 50 : c.data[t]);
            for (int lane = 0; lane < LANES; lane++)
                c.paths.h[t].lane[lane] = (float)lane - 4;
        }
        KERNEL_FOR(isa_best(), volatility_evidence)(&c.paths, counted, &evidence);
        const double exact = exact_posterior(c.data, SIGMA2, false).log_density;
        print_message("the evidence is off by %.3f\n", evidence.lane[0] - exact);
        for (int lane = 0; lane < LANES; lane++)
            assert_near(evidence.lane[lane], exact, 0.1, "the log density");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hamiltonian_updates_are_exact),
        cmocka_unit_test(they_stay_exact_at_a_shock_of_a_hundred_standard_deviations),
        cmocka_unit_test(the_mixture_is_close_on_ordinary_data),
        cmocka_unit_test(the_mixture_misses_a_large_shock),
        cmocka_unit_test(roughening_gives_sigma2_its_marginal_posterior),
        cmocka_unit_test(the_evidence_is_within_a_tenth_of_a_nat_from_any_start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
