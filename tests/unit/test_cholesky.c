/* Both ways to factor, and the kernels that assemble a precision, against dense algebra. */
#include "base/memory.h"
#include "gauss/cholesky/method.h"
#include "gauss/long_passes.h"
#include "gauss/small.h"
#include "gauss/whitening.h"
#include "unit/gaussian_cases.h"
#include "unit/testing.h"

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 75 };

static Cholesky *by_method(bool band, const Sparse *pattern)
{
    return band ? cholesky_by_band(pattern) : cholesky_by_cholmod(pattern, INFINITY);
}

/* Returns the log-determinant. */
static double invert(const Sparse *matrix, double inverse[MOST][MOST])
{
    const int n = matrix->lines;
    memset(inverse, 0, MOST * sizeof *inverse);
    for (int i = 0; i < n; i++)
        sparse_add_line(matrix, i, 1, inverse[i]);
    assert_int_equal(LAPACKE_dpotrf(LAPACK_ROW_MAJOR, 'U', n, *inverse, MOST), 0);
    double log_determinant = 0;
    for (int i = 0; i < n; i++)
        log_determinant += 2 * log(inverse[i][i]);
    assert_int_equal(LAPACKE_dpotri(LAPACK_ROW_MAJOR, 'U', n, *inverse, MOST), 0);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++)
            inverse[i][j] = inverse[j][i];
    return log_determinant;
}

static void check_factor(Cholesky *cholesky, const Sparse *matrix)
{
    static double inverse[MOST][MOST], root[MOST][MOST], selected[MOST * MOST];
    const int n = matrix->lines;
    int bad_line;
    assert_true(cholesky_factor(cholesky, matrix->data, &bad_line));
    assert_near(cholesky_log_determinant(cholesky), invert(matrix, inverse), 1e-10, "log det");
    cholesky_selected_inverse(cholesky, selected);
    for (int j = 0; j < n; j++) {
        for (int k = matrix->indptr[j]; k < matrix->indptr[j + 1]; k++)
            assert_near(selected[k], inverse[j][matrix->indices[k]], 1e-12, "a selected entry");
        double solved[MOST] = {0}, draw[MOST] = {0};
        solved[j] = draw[j] = 1;
        cholesky_solve(cholesky, solved);
        cholesky_correlate(cholesky, draw);
        for (int i = 0; i < n; i++) {
            assert_near(solved[i], inverse[j][i], 1e-12, "a solution");
            root[i][j] = draw[i];
        }
    }
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            assert_near(small_dot(n, root[i], root[j]), inverse[i][j], 1e-12, "draws' covariance");
}

/* Scattered entries make the band's rows differ in depth. */
TEST(each_method_gives_the_dense_inverse)
{
    Random random = random_stream(1, 0);
    for (int n = 1; n <= MOST; n++) {
        Precision precision = case_precision(n, random_below(&random, 1 + n / 2), n % 4, &random);
        for (int band = 0; band <= 1; band++) {
            Cholesky *cholesky = by_method(band, &precision.matrix);
            check_factor(cholesky, &precision.matrix);
            cholesky_free(cholesky);
        }
        precision_free(&precision);
    }
}

TEST(each_method_names_a_bad_line_and_then_recovers)
{
    Random random = random_stream(2, 0);
    Precision precision = case_precision(21, 9, 2, &random);
    const Sparse *matrix = &precision.matrix;
    const double unsound[] = {-1, 0, NAN, INFINITY};
    for (int band = 0; band <= 1; band++) {
        Cholesky *cholesky = by_method(band, matrix);
        for (int line = 0; line < matrix->lines; line++)
            for (size_t i = 0; i < COUNT_OF(unsound); i++) {
                double *diagonal = &matrix->data[matrix->indptr[line]];
                const double sound = *diagonal;
                int bad_line = -1;
                *diagonal = unsound[i];
                assert_false(cholesky_factor(cholesky, matrix->data, &bad_line));
                assert_int_equal(bad_line, line);
                *diagonal = sound;
                check_factor(cholesky, matrix);
            }
        cholesky_free(cholesky);
    }
    precision_free(&precision);
}

/* A random walk's precision is singular, whatever sign rounding gives its last pivot. */
TEST(each_method_refuses_a_singular_matrix)
{
    Random random = random_stream(3, 0);
    for (int n = 2; n < 40; n++) {
        Triplets entries = {0};
        for (int i = 1; i < n; i++) {
            const double weight = 1 + random_uniform(&random);
            triplets_add(&entries, i - 1, i - 1, weight);
            triplets_add(&entries, i, i, weight);
            triplets_add_symmetric(&entries, i - 1, i, -weight);
        }
        Sparse matrix = triplets_compress(&entries, n, n);
        for (int band = 0, bad_line; band <= 1; band++) {
            Cholesky *cholesky = by_method(band, &matrix);
            assert_false(cholesky_factor(cholesky, matrix.data, &bad_line));
            cholesky_free(cholesky);
        }
        sparse_free(&matrix);
    }
}

static bool chooses_band(int cells, int width, int scattered)
{
    Random random = random_stream(4, 0);
    Precision precision = case_precision(cells, width, scattered, &random);
    Error error;
    Cholesky *chosen = cholesky_analyse(&precision.matrix, &error);
    Cholesky *band = cholesky_by_band(&precision.matrix);
    const bool same = chosen->factor == band->factor;
    cholesky_free(chosen);
    cholesky_free(band);
    precision_free(&precision);
    return same;
}

TEST(full_bands_go_to_the_kernels_and_the_rest_to_cholmod)
{
    assert_true(chooses_band(1000, 30, 0));
    assert_true(chooses_band(16, 15, 0));
    assert_false(chooses_band(1000, 1, 1000));
    assert_false(chooses_band(1000, 2, 60));
}

static void check_whitening(Isa isa, int size, int width, Random *random)
{
    static double inverse[MOST][MOST], g[MOST][MOST], gram[MOST * MOST];
    Precision sigma = case_precision(size, size, 0, random);
    Whitening block = {size, width, NULL};
    const int stride = whitening_stride(&block);
    block.rows = NEW(double, size *stride);
    for (int i = 0; i < size; i++) {
        sparse_add_line(&sigma.matrix, i, 1, &block.rows[i * stride]);
        for (int a = 0; a < width; a++)
            block.rows[i * stride + whitening_padded(size) + a] = g[a][i] = random_normal(random);
    }
    double x[MOST], product[MOST], weighted[MOST];
    memcpy(x, sigma.rhs, size * sizeof *x);
    assert_true(KERNEL_FOR(isa, whitening_factor)(&block));
    KERNEL_FOR(isa, whitening_gram)(&block, gram);
    KERNEL_FOR(isa, whitening_apply)(&block, x, product);
    invert(&sigma.matrix, inverse);
    for (int a = 0; a < width; a++) {
        for (int i = 0; i < size; i++)
            weighted[i] = small_dot(size, inverse[i], g[a]);
        assert_near(product[a], small_dot(size, weighted, sigma.rhs), 1e-11, isa_name(isa));
        for (int b = a; b < width; b++)
            assert_near(gram[a * whitening_padded(width) + b], small_dot(size, weighted, g[b]),
                        1e-11, isa_name(isa));
    }
    free(block.rows);
    precision_free(&sigma);
}

TEST(whitening_gives_the_dense_products)
{
    Random random = random_stream(5, 0);
    for (Isa isa = ISA_SCALAR; isa <= isa_best(); isa++)
        for (int size = 1; size <= 34; size++)
            check_whitening(isa, size, size * 7 % 41, &random);
}

TEST(a_copy_finds_a_value_that_is_not_finite_in_any_place)
{
    enum { COUNT = 21 };
    for (Isa isa = ISA_SCALAR; isa <= isa_best(); isa++)
        for (int place = 0; place <= COUNT; place++) {
            double from[COUNT + 1], to[COUNT];
            for (int k = 0; k <= COUNT; k++)
                from[k] = k != place ? 1e308 / (k + 1) : k % 2 ? NAN : -INFINITY;
            assert_int_equal(KERNEL_FOR(isa, copy_finite)(from, COUNT, to), place == COUNT);
            assert_memory_equal(from, to, sizeof to);
        }
}

/* Lines of every length, every other one with a hole in its run of columns. */
TEST(a_gap_is_the_plain_one)
{
    Random random = random_stream(6, 0);
    Triplets entries = {0};
    double x[MOST], gap[MOST];
    for (int i = 0; i < MOST; i++) {
        x[i] = random_normal(&random);
        for (int j = i / 3, hole = i % 2 ? j + random_below(&random, i) : -1; j < i; j++)
            if (j != hole)
                triplets_add(&entries, i, j, random_normal(&random));
    }
    Sparse matrix = triplets_compress(&entries, MOST, MOST);
    Repeats repeats = repeats_analyse(&matrix);
    for (Isa isa = ISA_SCALAR; isa <= isa_best(); isa++) {
        KERNEL_FOR(isa, sparse_gap)(x, &matrix, repeats.source, x, gap);
        for (int i = 0; i < MOST; i++)
            assert_near(gap[i], x[i] - sparse_dot(&matrix, i, x), 1e-12, isa_name(isa));
    }
    repeats_free(&repeats);
    sparse_free(&matrix);
}

/* The G of a VAR with two lags and an identity for its first periods. */
static Sparse var_matrix(int series, int lines)
{
    Triplets entries = {0};
    for (int i = 0; i < lines; i++) {
        for (int j = 0, first = (i / series - 2) * series; first >= 0 && j < 2 * series; j++)
            triplets_add(&entries, i, first + j, sin(i % series + 100.0 * j));
        triplets_add(&entries, i, i, 1);
    }
    return triplets_compress(&entries, lines, lines);
}

static int count_sources(Isa isa, const Sparse *given, Sparse *kept, Repeats *repeats)
{
    double x[MOST], gap[MOST];
    for (int i = 0; i < MOST; i++)
        x[i] = cos(i);
    assert_true(KERNEL_FOR(isa, copy_sources)(given, kept, repeats));
    KERNEL_FOR(isa, sparse_gap)(x, kept, repeats->source, x, gap);
    int sources = 0;
    for (int i = 0; i < given->lines; i++) {
        assert_near(gap[i], x[i] - sparse_dot(given, i, x), 1e-12, isa_name(isa));
        sources += repeats->source[i] == i;
    }
    return sources;
}

TEST(a_line_is_kept_once_until_any_entry_differs)
{
    for (Isa isa = ISA_SCALAR; isa <= isa_best(); isa++)
        for (int series = 1; series <= 12; series++) {
            Sparse given = var_matrix(series, 6 * series), kept = var_matrix(series, 6 * series);
            Repeats repeats = repeats_analyse(&kept);
            const int sources = count_sources(isa, &given, &kept, &repeats);
            assert_int_equal(sources, 2 * series);
            for (int k = given.indptr[4 * series]; k < given.indptr[4 * series + 1]; k++) {
                const double value = given.data[k];
                given.data[k] = nextafter(value, 9);
                assert_int_equal(count_sources(isa, &given, &kept, &repeats), sources + 2);
                given.data[k] = NAN;
                assert_false(KERNEL_FOR(isa, copy_sources)(&given, &kept, &repeats));
                given.data[k] = value;
                given.indices[k]++;
                assert_false(KERNEL_FOR(isa, copy_sources)(&given, &kept, &repeats));
                given.indices[k]--;
            }
            repeats_free(&repeats);
            sparse_free(&given);
            sparse_free(&kept);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_method_gives_the_dense_inverse),
        cmocka_unit_test(each_method_names_a_bad_line_and_then_recovers),
        cmocka_unit_test(each_method_refuses_a_singular_matrix),
        cmocka_unit_test(full_bands_go_to_the_kernels_and_the_rest_to_cholmod),
        cmocka_unit_test(whitening_gives_the_dense_products),
        cmocka_unit_test(a_copy_finds_a_value_that_is_not_finite_in_any_place),
        cmocka_unit_test(a_gap_is_the_plain_one),
        cmocka_unit_test(a_line_is_kept_once_until_any_entry_differs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
