/* What a sampler asks of the store that it is still writing: has /posterior converged? */
#include "base/random.h"
#include "io/array.h"
#include "models/chains/convergence.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum { CHAINS = 2, DRAWS = 500, MONTHS = 3, NOWHERE = -1 };

/* Independent draws, except that the first chain lies apart in one month. */
static void write_draws(Store *store, const char *path, const char *axes, int split_month)
{
    Random random = random_stream(1, 0);
    double draws[CHAINS * DRAWS * MONTHS];
    for (int i = 0; i < CHAINS * DRAWS * MONTHS; i++)
        draws[i] = random_normal(&random) + 3 * (i < DRAWS * MONTHS && i % MONTHS == split_month);
    Error error;
    assert_true(store_write_doubles(store, path, axes, draws, &error));
}

static void check_scopes(int factor_month, int other_month, const bool *expected)
{
    Error error;
    Store *store = store_create("/dev/null", &error);
    assert_true(store && store_axis_index(store, "/posterior/chain", 0, CHAINS, &error) &&
                store_axis_index(store, "/posterior/draw", 0, DRAWS, &error) &&
                store_axis_times(store, "/posterior/time", (int[]){0, 31, 59}, MONTHS, &error) &&
                store_axis_index(store, "/posterior/factor", 1, 1, &error));
    write_draws(store, "/posterior/f", "chain,draw,time,factor", factor_month);
    write_draws(store, "/posterior/other", "chain,draw,time", other_month);
    write_draws(store, "/posterior/not_draws", "draw,chain,time", 0);

    Convergence convergence = CONVERGENCE_DEFAULTS;
    for (convergence.scope = 0; convergence.scope < N_SCOPES; convergence.scope++) {
        bool converged;
        assert_true(posterior_converged(store, &convergence, &converged, &error));
        assert_int_equal(converged, expected[convergence.scope]);
    }
    store_close(store);
}

static void each_scope_sees_its_own_quantities(void **state)
{
    (void)state;
    check_scopes(NOWHERE, NOWHERE, (bool[]){true, true, true});
    check_scopes(NOWHERE, MONTHS - 1, (bool[]){false, true, true});
    check_scopes(0, NOWHERE, (bool[]){false, false, true});
    check_scopes(MONTHS - 1, NOWHERE, (bool[]){false, false, false});
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_scope_sees_its_own_quantities)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
