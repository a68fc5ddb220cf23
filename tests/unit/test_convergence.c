/* What a sampler asks of the store that it is still writing: has /posterior converged? */
#include "base/random.h"
#include "io/array.h"
#include "models/chains/convergence.h"

#include <math.h>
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
        double rhat;
        assert_true(posterior_worst_rhat(store, convergence.scope, &rhat, &error));
        assert_int_equal(rhat < convergence.rhat_limit, expected[convergence.scope]);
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

static void a_run_goes_on_only_while_rhat_falls(void **state)
{
    (void)state;
    assert_true(rhat_is_falling((double[]){1.5, 1.6}, 2));
    assert_true(rhat_is_falling((double[]){1.4, 1.2, 1.1}, 3));
    assert_true(rhat_is_falling((double[]){1.4, 1.1, 1.15}, 3));
    assert_true(rhat_is_falling((double[]){1.06, 1.2, 1.1}, 3));
    assert_false(rhat_is_falling((double[]){1.57, 1.55, 1.54}, 3));
    assert_false(rhat_is_falling((double[]){2, 1.3, 1.3, 1.3}, 4));
    assert_false(rhat_is_falling((double[]){INFINITY, INFINITY, INFINITY}, 3));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_scope_sees_its_own_quantities),
                                       cmocka_unit_test(a_run_goes_on_only_while_rhat_falls)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
