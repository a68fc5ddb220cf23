/* The updates of a log-volatility path against its posterior on a fine grid. */
#include "base/memory.h"
#include "stats/volatility.h"
#include "unit/testing.h"

#include <stdlib.h>

enum { MONTHS = 24, SHOCK = 12, GRID = 200, ROUNDS = 100, STEPS = 200 };
static const float OFFSET = 1e-4F, END = 0.5F;

static Lanes lanes_all(float value)
{
    Lanes all;
    for (int lane = 0; lane < LANES; lane++)
        all.lane[lane] = value;
    return all;
}

static double level(int g)
{
    return -8 + 0.1 * g;
}

/* The law of a case; all 0 but sigma2 is a Gaussian random walk from 0 with a free end. */
typedef struct {
    double sigma2, level, reversion, degrees;
    bool end_is_held;
} Law;

static const Law WALK = {.sigma2 = 0.15}, BRIDGE = {.sigma2 = 0.15, .end_is_held = true};

static double step_density(const Law *law, double from, double to)
{
    const double shock = to - from + law->reversion * (from - law->level);
    return exp(-shock * shock / (2 * law->sigma2)) * (level(1) - level(0)) /
           sqrt(2 * M_PI * law->sigma2);
}

/* NaN is a month without data. */
static double likelihood(const Law *law, double u, double h)
{
    const double surprise = u * u * exp(-h), nu = law->degrees;
    const double misfit = nu > 0 ? (nu + 1) * log1p(surprise / nu) : surprise;
    return isnan(u) ? 1 : exp(-(h + misfit + OFFSET * exp(-h)) / 2);
}

typedef struct {
    double mean[MONTHS], square[MONTHS], log_density;
} Exact;

/* By the forward and backward recursions of a hidden Markov chain. */
static Exact exact_posterior(const float *u, Law law)
{
    static double forward[MONTHS][GRID], backward[MONTHS][GRID], link[GRID][GRID];
    for (int from = 0; from < GRID; from++)
        for (int to = 0; to < GRID; to++)
            link[from][to] = step_density(&law, level(from), level(to));
    for (int t = 0, r = MONTHS - 1; t < MONTHS; t++, r--) {
        double later[GRID] = {0};
        for (int g = 0; t && g < GRID; g++)
            later[g] = backward[r + 1][g] * likelihood(&law, u[r + 1], level(g));
        for (int g = 0; g < GRID; g++) {
            double ahead = t ? 0 : step_density(&law, law.level, level(g));
            double behind = t ? 0 : law.end_is_held ? step_density(&law, level(g), END) : 1;
            for (int other = 0; t && other < GRID; other++) {
                ahead += forward[t - 1][other] * link[other][g];
                behind += later[other] * link[g][other];
            }
            forward[t][g] = ahead * likelihood(&law, u[t], level(g));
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
    float shared[MONTHS];
    Volatility paths;
    VolatilityMove move;
} Case;

static void set_up(Case *c, float shock, Law law)
{
    *c = (Case){.random = random_stream(1, 0)};
    c->lanes = lanes_seed(&c->random);
    for (int t = 0; t < MONTHS; t++) {
        c->data[t] = t == SHOCK ? shock : (float)random_normal(&c->random);
        c->u[t] = lanes_all(c->data[t]);
        c->shared[t] = 1;
        c->shrink[t] = c->root[t] = lanes_all(1);
    }
    c->h[MONTHS + 1] = lanes_all(END);
    c->paths = (Volatility){.length = MONTHS,
                            .u = c->u,
                            .shrink = c->shrink,
                            .h = c->h + 1,
                            .root = c->root,
                            .end_is_held = law.end_is_held,
                            .reversion = (float)law.reversion,
                            .offset = OFFSET,
                            .sigma2 = lanes_all((float)law.sigma2),
                            .work = c->work};
    c->move = (VolatilityMove){
        .lanes = LANES, .steps = 3, .degrees = lanes_all((float)law.degrees), .shared = c->shared};
}

static void move_paths(Case *c)
{
    c->move.step = lanes_all(0.1F + 0.4F * (float)random_uniform(&c->random));
    Lanes acceptance;
    KERNEL_FOR(isa_best(), volatility_hamiltonian)(&c->paths, &c->move, &c->lanes, &acceptance);
}

/* Returns the sampled mean of h at the shock, less the exact one. */
static double compare(float shock, Law law, bool by_mixture, bool must_match)
{
    Case c;
    set_up(&c, shock, law);
    const Volatility paths = c.paths;
    const Exact exact = exact_posterior(c.data, law);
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
    compare(1, WALK, false, true);
    compare(1, BRIDGE, false, true);
}

TEST(they_stay_exact_at_a_shock_of_a_hundred_standard_deviations)
{
    compare(100, WALK, false, true);
    compare(100, BRIDGE, false, true);
}

TEST(the_mixture_is_close_on_ordinary_data)
{
    compare(1, WALK, true, true);
}

/* The reason that it is not the default. */
TEST(the_mixture_misses_a_large_shock)
{
    const double error = compare(100, WALK, true, false);
    print_message("the mixture's h is off by %.2f\n", error);
    assert_true(error < -0.5);
}

TEST(they_stay_exact_with_student_scales_integrated_out)
{
    compare(100, (Law){.sigma2 = 0.15, .reversion = 0.1, .degrees = 4}, false, true);
}

enum { LEVEL, LEVEL_SQUARED, LOG_SIGMA2, LOG_SIGMA2_SQUARED, PARAMETER_MOMENTS };

static void exact_parameters(const Case *c, Law law, double *moment)
{
    const VolatilityParameters *prior = c->move.parameters;
    double mass = 0;
    for (int i = 0; i < 15; i++)
        for (int j = 0; j < 17; j++) {
            const double x = -3.5 + 0.3 * i, start = -3 + 0.4 * j;
            law.sigma2 = exp(x);
            law.level = start;
            const double weight = exp(exact_posterior(c->data, law).log_density - prior->shape * x -
                                      prior->scale / law.sigma2 -
                                      pow(start - prior->level_mean.lane[0], 2) /
                                          (2 * prior->level_variance.lane[0]));
            const double value[PARAMETER_MOMENTS] = {start, start * start, x, x * x};
            mass += weight;
            for (int m = 0; m < PARAMETER_MOMENTS; m++)
                moment[m] += weight * value[m];
        }
    for (int m = 0; m < PARAMETER_MOMENTS; m++)
        moment[m] /= mass;
}

/* Each round starts with sigma2 far below its posterior. */
static void compare_parameters(Law law)
{
    Case c;
    set_up(&c, 8, law);
    c.move.parameters = &(VolatilityParameters){.level_mean = lanes_all(0.5F),
                                                .level_variance = lanes_all(1),
                                                .shape = 6,
                                                .scale = 1,
                                                .sigma2_is_free = lanes_all(1),
                                                .usual_sigma2 = lanes_all(0.2F)};
    Average drawn[PARAMETER_MOMENTS] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        c.paths.sigma2 = lanes_all(0.08F);
        for (int i = 0; i < STEPS; i++)
            move_paths(&c);
        for (int lane = 0; lane < LANES; lane++) {
            const double start = c.paths.h[-1].lane[lane],
                         x = log((double)c.paths.sigma2.lane[lane]);
            const double value[PARAMETER_MOMENTS] = {start, start * start, x, x * x};
            for (int m = 0; m < PARAMETER_MOMENTS; m++)
                average_add(&drawn[m], value[m]);
        }
    }
    double exact[PARAMETER_MOMENTS] = {0};
    exact_parameters(&c, law, exact);
    for (int m = 0; m < PARAMETER_MOMENTS; m++)
        assert_average(&drawn[m], exact[m], "a moment of the level or of log sigma2");
}

TEST(the_level_and_sigma2_get_their_marginal_posterior)
{
    compare_parameters(WALK);
    compare_parameters((Law){.sigma2 = 0.15, .reversion = 0.1, .degrees = 4});
}

TEST(the_evidence_is_within_a_tenth_of_a_nat_from_any_start)
{
    const float shocks[] = {1, 100, NAN};
    for (size_t s = 0; s < COUNT_OF(shocks); s++) {
        Case c;
        set_up(&c, shocks[s], WALK);
        Lanes counted[MONTHS], evidence;
        for (int t = 0; t < MONTHS; t++) {
            counted[t] = lanes_all(!isnan(c.data[t]));
            c.u[t] = lanes_all(isnan(c.data[t]) ? 50 : c.data[t]);
            for (int lane = 0; lane < LANES; lane++)
                c.paths.h[t].lane[lane] = (float)lane - 4;
        }
        KERNEL_FOR(isa_best(), volatility_evidence)(&c.paths, counted, &evidence);
        const double exact = exact_posterior(c.data, WALK).log_density;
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
        cmocka_unit_test(they_stay_exact_with_student_scales_integrated_out),
        cmocka_unit_test(the_level_and_sigma2_get_their_marginal_posterior),
        cmocka_unit_test(the_evidence_is_within_a_tenth_of_a_nat_from_any_start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
