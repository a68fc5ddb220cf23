/* A sweep's update and draw allocate nothing, inside CHOLMOD and BLAS or out. */
#include "base/memory.h"
#include "models/chains/settings.h"
#include "models/dfm/sweep.h"
#include "models/var/chain.h"
#include "statistical/dfm_world.h"
#include "unit/gaussian_cases.h"

#include <errno.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

/* These definitions replace glibc's in every library of this program, and count the calls. */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t nmemb, size_t size);
void *__libc_realloc(void *ptr, size_t size);
void *__libc_memalign(size_t alignment, size_t size);

static volatile long allocations;

void *malloc(size_t size)
{
    allocations++;
    return __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
    allocations++;
    return __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
    allocations++;
    return __libc_realloc(ptr, size);
}

int posix_memalign(void **memptr, size_t alignment, size_t size)
{
    allocations++;
    *memptr = __libc_memalign(alignment, size);
    return *memptr ? 0 : ENOMEM;
}

static void sweeps_do_not_allocate(void **state)
{
    (void)state;
    enum { CELLS = 300 };
    Random random = random_stream(1, 0);
    Precision precision = case_precision(CELLS, 4, 100, &random);
    CaseRows rows = {0};
    case_add_quarters(&rows, CELLS / 2, 2, 3);
    Constraints constraints = case_constraints(&rows, CELLS, 4, &random);

    Error error;
    allocations = 0;
    Gaussian *gaussian = gaussian_analyse(&precision.matrix, &constraints, &error);
    assert_true(allocations > 0);
    allocations = 0;
    for (int sweep = 0; sweep < 3; sweep++) {
        double x[CELLS];
        int bad_cell;
        assert_true(gaussian_update(gaussian, &precision.matrix, precision.rhs, &bad_cell));
        gaussian_draw(gaussian, &random, x);
    }
    assert_int_equal(allocations, 0);
    gaussian_free(gaussian);
    constraints_free(&constraints);
    precision_free(&precision);
}

/* BLAS picks its routines by size, so there are many sizes. It sets up its buffers once. */
static void var_sweeps_do_not_allocate(void **state)
{
    (void)state;
    enum { PERIODS = 100, MOST_SERIES = 36 };
    Random random = random_stream(2, 0);
    static double y[PERIODS * MOST_SERIES], noise[MOST_SERIES];
    for (int i = 0; i < PERIODS * MOST_SERIES; i++) {
        y[i] = i % 7 ? random_normal(&random) : NAN;
        noise[i % MOST_SERIES] = 1;
    }
    VarSpec spec = var_default_spec();
    spec.volatility = VAR_COMMON_OUTLIERS;
    chains_claim_threads(&(ChainSettings){.chains = 1});
    for (int series = 1; series <= MOST_SERIES; series++) {
        Error error;
        VarModel *model = var_model_new(&spec, &(VarData){PERIODS, series, y, NULL, noise});
        VarChain *chain = var_chain_new(model, random, &error);
        assert_true(var_advance(chain, 1, &error));
        allocations = 0;
        assert_true(var_advance(chain, 1, &error));
        assert_int_equal(allocations, 0);
        var_chain_free(chain);
        var_model_free(model);
    }
}

static void factor_sweeps_do_not_allocate(void **state)
{
    (void)state;
    const int sizes[][3] = {{762, 126, 8}, {733, 103, 8}, {240, 40, 8}, {61, 14, 2}, {100, 30, 13}};
    chains_claim_threads(&(ChainSettings){.chains = 1});
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const bool robust = i == 2;
        DfmSpec spec = robust ? world_robust_spec(8, 4, 4) : dfm_default_spec();
        spec.region = robust ? AR_STATIONARY : spec.region;
        spec.offset = 1e-4;
        spec.factors = sizes[i][2];
        spec.sigma2_scale = 0.01;
        World *world = (robust ? world_new_structured : world_new)(&spec, sizes[i][0], sizes[i][1],
                                                                   true, isa_best(), 3);
        Error error;
        world_draw_parameters(world);
        world_draw_data(world);
        world->state->flips[1].allowed = true;
        assert_true(dfm_sweep(world->state, &(DfmSweep){0}, &error));
        allocations = 0;
        for (int sweep = 0; sweep < 20; sweep++)
            assert_true(dfm_sweep(world->state, &(DfmSweep){0}, &error));
        assert_int_equal(allocations, 0);
        world_free(world);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(sweeps_do_not_allocate),
                                       cmocka_unit_test(factor_sweeps_do_not_allocate),
                                       cmocka_unit_test(var_sweeps_do_not_allocate)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
