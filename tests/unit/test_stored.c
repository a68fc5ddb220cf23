/* The cursors over /posterior, where an array is too large for them to hold at once. */
#include "base/memory.h"
#include "models/chains/stored.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum { CHAINS = 2, DRAWS = 1100, ROWS = 333, COLUMNS = 3, WIDTH = ROWS * COLUMNS };

/* Each value is its own position, which single precision holds exactly. */
static int write_positions(void **state)
{
    Error error;
    Store *store = *state = store_create("/dev/null", &error);
    double *values = NEW(double, CHAINS *DRAWS *WIDTH);
    for (int i = 0; i < CHAINS * DRAWS * WIDTH; i++)
        values[i] = i;
    const bool ok =
        store && store_axis_index(store, "/posterior/chain", 0, CHAINS, &error) &&
        store_axis_index(store, "/posterior/draw", 0, DRAWS, &error) &&
        store_axis_index(store, "/posterior/row", 0, ROWS, &error) &&
        store_axis_index(store, "/posterior/column", 0, COLUMNS, &error) &&
        store_write_doubles(store, "/posterior/x", "chain,draw,row,column", values, &error);
    free(values);
    return !ok;
}

static int close_store(void **state)
{
    store_close(*state);
    return 0;
}

static void draws_come_in_any_order(void **state)
{
    static const int wanted[][2] = {{0, 0}, {0, 1}, {0, DRAWS - 1}, {1, DRAWS - 1}, {1, 5}};
    Error error;
    StoredArray x;
    assert_true(stored_open_as(&x, *state, "x", SHAPE(CHAINS, SHAPE_ANY, ROWS, COLUMNS), &error));
    DrawCursor cursor = {.array = &x};
    for (size_t k = 0; k < COUNT_OF(wanted); k++) {
        const double *draw = stored_draw(&cursor, wanted[k][0], wanted[k][1], &error);
        assert_non_null(draw);
        for (int i = 0; i < WIDTH; i++)
            assert_int_equal(draw[i], (wanted[k][0] * DRAWS + wanted[k][1]) * WIDTH + i);
    }
    draw_cursor_free(&cursor);
}

static void quantities_come_in_any_order(void **state)
{
    static const int wanted[] = {500, 501, 516, WIDTH - 1, 499, 1, 0};
    Error error;
    StoredArray x;
    assert_true(stored_open_draws(&x, *state, "x", &error));
    QuantityCursor cursor = {.array = &x};
    for (size_t k = 0; k < COUNT_OF(wanted); k++) {
        const double *draws = stored_quantity(&cursor, wanted[k], &error);
        assert_non_null(draws);
        for (int d = 0; d < CHAINS * DRAWS; d++)
            assert_int_equal(draws[d], d * WIDTH + wanted[k]);
    }
    quantity_cursor_free(&cursor);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(draws_come_in_any_order),
                                       cmocka_unit_test(quantities_come_in_any_order)};
    return cmocka_run_group_tests(tests, write_positions, close_store);
}
