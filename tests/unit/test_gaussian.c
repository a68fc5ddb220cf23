/* The sparse Gaussian against dense conditioning, and its constraints on long samples. */
#include "base/memory.h"
#include "unit/gaussian_cases.h"

#include <lapacke.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define assert_near(value, expected, tolerance)                                                    \
    assert_true(fabs((value) - (expected)) <= (tolerance) * (1 + fabs(expected)))

enum { CELLS = 60 };

typedef struct {
    double mean[CELLS], covariance[CELLS][CELLS];
    double log_determinant, log_constraint_density;
} Dense;

static void invert(Dense *dense, const Precision *precision)
{
    const Sparse *matrix = &precision->matrix;
    for (int i = 0; i < CELLS; i++)
        sparse_add_line(matrix, i, 1, dense->covariance[i]);
    assert_int_equal(LAPACKE_dpotrf(LAPACK_ROW_MAJOR, 'U', CELLS, *dense->covariance, CELLS), 0);
    for (int i = 0; i < CELLS; i++)
        dense->log_determinant += 2 * log(dense->covariance[i][i]);
    assert_int_equal(LAPACKE_dpotri(LAPACK_ROW_MAJOR, 'U', CELLS, *dense->covariance, CELLS), 0);
    for (int i = 0; i < CELLS; i++)
        for (int j = 0; j < CELLS; j++) {
            dense->covariance[i][j] = dense->covariance[i < j ? i : j][i < j ? j : i];
            dense->mean[i] += dense->covariance[i][j] * precision->rhs[j];
        }
}

/* One Kalman update for each row, in the covariance form. */
static void observe(Dense *dense, const Constraints *constraints, int row)
{
    double gain[CELLS];
    for (int i = 0; i < CELLS; i++)
        gain[i] = sparse_dot(&constraints->rows, row, dense->covariance[i]);
    const double variance = sparse_dot(&constraints->rows, row, gain) + constraints->variance[row];
    const double surprise = constraints->z[row] - sparse_dot(&constraints->rows, row, dense->mean);
    if (variance < 1e-12)
        return;
    dense->log_constraint_density -=
        (log(2 * M_PI * variance) + surprise * surprise / variance) / 2;
    for (int i = 0; i < CELLS; i++) {
        dense->mean[i] += gain[i] * surprise / variance;
        for (int j = 0; j < CELLS; j++)
            dense->covariance[i][j] -= gain[i] * gain[j] / variance;
    }
}

static void assert_hard_rows_hold(const Constraints *constraints, const double *x)
{
    for (int row = 0; row < constraints->rows.lines; row++)
        if (constraints->variance[row] == 0)
            assert_true(fabs(sparse_dot(&constraints->rows, row, x) - constraints->z[row]) < 1e-10);
}

static void compare_with_dense(CaseRows *rows, int soft_every, Random *random)
{
    Precision precision = case_precision(CELLS, 2, 30, random);
    Constraints constraints = case_constraints(rows, CELLS, soft_every, random);
    Dense dense = {0};
    invert(&dense, &precision);
    for (int row = 0; row < constraints.rows.lines; row++)
        observe(&dense, &constraints, row);

    Imputed imputed;
    Error error;
    int bad_cell;
    assert_true(impute(&precision, &constraints, 1, random, &imputed, &bad_cell, &error));
    for (int i = 0; i < CELLS; i++) {
        assert_near(imputed.mean[i], dense.mean[i], 1e-8);
        assert_near(imputed.variance[i], dense.covariance[i][i], 1e-8);
    }
    assert_near(imputed.log_determinant, dense.log_determinant, 1e-10);
    assert_near(imputed.log_constraint_density, dense.log_constraint_density, 1e-8);
    assert_hard_rows_hold(&constraints, imputed.draws);
    imputed_free(&imputed);
    constraints_free(&constraints);
    precision_free(&precision);
}

static void unconstrained_law_is_the_dense_one(void **state)
{
    (void)state;
    Random random = random_stream(1, 0);
    compare_with_dense(&(CaseRows){0}, 0, &random);
}

static void aggregation_gives_the_dense_law(void **state)
{
    (void)state;
    Random random = random_stream(2, 0);
    for (int period = 1; period <= 13; period++)
        for (int soft_every = 0; soft_every <= 3; soft_every++) {
            CaseRows rows = {0};
            case_add_quarters(&rows, CELLS / 2, 2, period);
            compare_with_dense(&rows, soft_every, &random);
        }
}

static void random_rows_give_the_dense_law(void **state)
{
    (void)state;
    Random random = random_stream(3, 0);
    for (int trial = 0; trial < 300; trial++) {
        CaseRows rows = {0};
        for (int count = 1 + random_below(&random, 30); rows.count < count;) {
            double weights[8];
            const int length = 4 + random_below(&random, 5), stride = 1 + random_below(&random, 4);
            for (int i = 0; i < length; i++)
                weights[i] = random_normal(&random) * exp(random_normal(&random));
            case_add_row(&rows, random_below(&random, CELLS - (length - 1) * stride), stride,
                         weights, length);
        }
        compare_with_dense(&rows, trial % 3 * 2, &random);
    }
}

static void redundant_rows_change_nothing(void **state)
{
    (void)state;
    Random random = random_stream(4, 0);
    CaseRows rows = {0};
    for (int copy = 0; copy < 2; copy++)
        for (int first = 0; first < CELLS; first += 3)
            case_add_row(&rows, first, 1, NULL, 3);
    for (int first = 0; first < CELLS; first += 12)
        case_add_row(&rows, first, 1, NULL, 12);
    case_add_row(&rows, 0, 1, NULL, 0);
    compare_with_dense(&rows, 0, &random);
}

/* Checks the rows in a draw, and that the basis has at most so many entries for each cell. */
static void check_long_sample(CaseRows *rows, int cells, double entries_per_cell, Random *random)
{
    Precision precision = case_precision(cells, 2, 0, random);
    Constraints constraints = case_constraints(rows, cells, 0, random);
    NullSpace space = null_space_find(&constraints.rows);
    assert_true(sparse_entries(&space.basis) <= entries_per_cell * cells);
    Imputed imputed;
    Error error;
    int bad_cell;
    assert_true(impute(&precision, &constraints, 1, random, &imputed, &bad_cell, &error));
    assert_hard_rows_hold(&constraints, imputed.draws);
    imputed_free(&imputed);
    null_space_free(&space);
    constraints_free(&constraints);
    precision_free(&precision);
}

static void long_samples_stay_sparse_and_exact(void **state)
{
    (void)state;
    enum { LONG = 12000 };
    Random random = random_stream(5, 0);
    CaseRows monthly = {0}, weekly = {0}, one_gap = {0}, moving = {0};
    case_add_quarters(&monthly, LONG / 2, 2, 3);
    check_long_sample(&monthly, LONG, 2.1, &random);
    case_add_quarters(&weekly, LONG, 1, 13);
    check_long_sample(&weekly, LONG, 3, &random);
    case_add_row(&one_gap, 0, 1, NULL, LONG);
    check_long_sample(&one_gap, LONG, 2, &random);
    for (int first = 0; first + 12 <= LONG / 4; first += 3)
        case_add_row(&moving, first, 1, NULL, 12);
    check_long_sample(&moving, LONG / 4, 5, &random);
}

static void a_failed_update_names_the_cell_and_the_next_succeeds(void **state)
{
    (void)state;
    Random random = random_stream(6, 0);
    Precision precision = case_precision(CELLS, 2, 30, &random);
    Dense dense = {0};
    invert(&dense, &precision);
    Error error;
    Gaussian *gaussian = gaussian_analyse(&precision.matrix, NULL, &error);
    double *diagonal = &precision.matrix.data[precision.matrix.indptr[17]];
    const double sound = *diagonal, unsound[] = {-1, 0, NAN, INFINITY};
    for (size_t i = 0; i < COUNT_OF(unsound); i++) {
        int bad_cell = -1;
        *diagonal = unsound[i];
        assert_false(gaussian_update(gaussian, &precision.matrix, precision.rhs, &bad_cell));
        assert_int_equal(bad_cell, 17);
        *diagonal = sound;
        assert_true(gaussian_update(gaussian, &precision.matrix, precision.rhs, &bad_cell));
        assert_near(gaussian_mean(gaussian)[17], dense.mean[17], 1e-12);
    }
    gaussian_free(gaussian);
    precision_free(&precision);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unconstrained_law_is_the_dense_one),
        cmocka_unit_test(aggregation_gives_the_dense_law),
        cmocka_unit_test(random_rows_give_the_dense_law),
        cmocka_unit_test(redundant_rows_change_nothing),
        cmocka_unit_test(long_samples_stay_sparse_and_exact),
        cmocka_unit_test(a_failed_update_names_the_cell_and_the_next_succeeds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
