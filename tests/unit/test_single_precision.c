/* The single-precision product and band against dense algebra in double precision. */
#include "gauss/lane_product.h"
#include "gauss/single_band.h"
#include "gauss/small.h"
#include "unit/testing.h"

#include <string.h>

static float *normals(int count, Random *random, Arena *arena)
{
    float *values = ARENA_NEW(arena, float, count);
    for (int i = 0; i < count; i++)
        values[i] = (float)random_normal(random);
    return values;
}

static void check_product(Isa isa, int rows, int inner, int columns)
{
    enum { ROOM = 96 };
    Arena arena = {0};
    Random random = random_stream(5, 0);
    LaneMatrix right = lane_matrix_new(inner, columns, &arena);
    const Lanes *left = (const Lanes *)normals(right.tiles * ROOM * LANES, &random, &arena);
    for (int c = 0; c < columns; c++)
        for (int i = 0; i < inner; i++)
            if (random_below(&random, 3) == 0)
                ((float *)lane_matrix_column(&right, c))[i] = (float)random_normal(&random);
    lane_matrix_pack(&right);
    float *product = ARENA_NEW(&arena, float, (columns + LANE_GROUP) * ROOM);
    KERNEL_FOR(isa, lane_product)(rows, ROOM, left, &right, product);
    for (int c = 0; c < columns; c++)
        for (int r = 0; r < rows; r++) {
            double exact = 0;
            for (int i = 0; i < inner; i++)
                exact += (double)left[i / LANES * ROOM + r].lane[i % LANES] *
                         ((float *)lane_matrix_column(&right, c))[i];
            assert_near(product[c * ROOM + r], exact, 1e-5, isa_name(isa));
        }
    arena_free(&arena);
}

TEST(a_lane_product_is_the_dense_one)
{
    for (Isa isa = ISA_SCALAR; isa <= isa_best(); isa++)
        for (int rows = 1; rows <= 96; rows += 5)
            check_product(isa, rows, 1 + rows % 41, 1 + rows % 7);
}

/* Places random blocks, a few periods at a time, and copies them to the dense matrix. */
static void fill_band(Isa isa, SingleBand *band, double *dense, Random *random, Arena *arena)
{
    enum { STEP = 11 };
    const int k = band->k, periods = band->order / k, stride = STEP * (band->lags + 1);
    single_band_clear(band);
    for (int first = 0; first < periods; first += STEP) {
        const int count = periods - first < STEP ? periods - first : STEP;
        float *blocks = normals(k * (k + 1) / 2 * stride + BLOCK, random, arena);
        for (int row = 0; row < count * (band->lags + 1); row++) {
            const int t = first + row % count, s = t - row / count;
            for (int a = 0; s >= 0 && a < k; a++)
                for (int b = 0; b <= a; b++) {
                    float *value = &blocks[(a * (a + 1) / 2 + b) * stride + row];
                    if (s == t && a == b)
                        *value += (float)(4 * sqrt(k * (2 * band->lags + 1)) + 2);
                    dense[(t * k + a) * band->order + s * k + b] = *value;
                    dense[(t * k + b) * band->order + s * k + a] = *value;
                }
        }
        KERNEL_FOR(isa, single_band_place)(band, first, count, blocks, stride);
    }
}

static void check_band(Isa isa, int k, int lags, int periods)
{
    Arena arena = {0};
    Random random = random_stream(6, 0);
    SingleBand band = single_band_shape(k, lags, periods);
    const int n = band.order, room = band.rows * BLOCK;
    band.values = normals((int)single_band_length(&band), &random, &arena);
    double *dense = ARENA_NEW(&arena, double, n *n), *exact = ARENA_NEW(&arena, double, 2 * n);
    fill_band(isa, &band, dense, &random, &arena);
    float *x = normals(room, &random, &arena), *noise = normals(room, &random, &arena);
    double *diagonal = exact + n, least = 1, log_determinant = 0;
    for (int i = 0; i < n; i++) {
        exact[i] = x[i];
        diagonal[i] = dense[i * n + i];
    }
    assert_true(small_factor(n, dense));
    small_solve(n, dense, exact);
    for (int i = 0; i < n; i++) {
        exact[i] += noise[i];
        least = fmin(least, pow(dense[i * n + i], 2) / diagonal[i]);
        log_determinant += 2 * log(dense[i * n + i]);
    }
    small_solve_transposed(n, dense, exact);

    assert_near(KERNEL_FOR(isa, single_band_factor)(&band, x), least, 1e-5, "the least pivot");
    assert_near(single_band_log_determinant(&band), log_determinant, 1e-6 * n, "the determinant");
    KERNEL_FOR(isa, single_band_backward)(&band, noise, x);
    for (int i = 0; i < n; i++)
        assert_near(x[i], exact[i], 1e-5, isa_name(isa));
    arena_free(&arena);
}

TEST(a_single_band_draws_as_the_dense_matrix_does)
{
    const int sizes[] = {1, 3, 8, 9, 16};
    for (Isa isa = ISA_SCALAR; isa <= isa_best(); isa++)
        for (size_t s = 0; s < COUNT_OF(sizes); s++)
            for (int lags = 0; lags <= 4; lags++) {
                check_band(isa, sizes[s], lags, 2);
                check_band(isa, sizes[s], lags, sizes[s] > 8 ? 13 : 23);
            }
}

TEST(a_single_band_that_is_not_positive_definite_is_reported)
{
    _Alignas(64) float values[BLOCK * BLOCK] = {0}, x[BLOCK] = {0};
    SingleBand band = single_band_shape(BLOCK, 0, 1);
    band.values = values;
    const float faults[] = {1.5F, NAN};
    for (size_t f = 0; f < COUNT_OF(faults); f++) {
        memset(values, 0, sizeof values);
        for (int i = 0; i < BLOCK; i++)
            *single_band_at(&band, i, i) = 1;
        *single_band_at(&band, 5, 2) = faults[f];
        assert_true(KERNEL_FOR(isa_best(), single_band_factor)(&band, x) == 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lane_product_is_the_dense_one),
        cmocka_unit_test(a_single_band_draws_as_the_dense_matrix_does),
        cmocka_unit_test(a_single_band_that_is_not_positive_definite_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
