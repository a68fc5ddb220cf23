/* The band's law against the general Gaussian's, which the unit tests hold to dense algebra. */
#include "base/memory.h"
#include "gauss/band/band.h"
#include "unit/gaussian_cases.h"
#include "unit/testing.h"

#include <string.h>

enum { SERIES = 3, TIMES = 31, CELLS = SERIES * TIMES, DRAWS = 5000 };

typedef struct {
    Random random;
    Precision precision;
    Constraints constraints;
    Gaussian *exact;
    BandRows rows;
    Band *band;
} Case;

static BandRows rows_of(const Sparse *matrix, int width)
{
    int first[CELLS], end[CELLS], original[CELLS];
    for (int i = 0; i < CELLS; i++) {
        first[i] = i > width ? i - width : 0;
        end[i] = i + width < CELLS ? i + width + 1 : CELLS;
        original[i] = i;
    }
    const BandRows rows = band_rows_new(CELLS, first, end, original);
    for (int i = 0; i < CELLS; i++)
        for (int k = matrix->indptr[i]; k < matrix->indptr[i + 1]; k++) {
            const int j = matrix->indices[k];
            rows.row[i].values[j - first[i]] = rows.row[j].values[i - first[j]] = matrix->data[k];
        }
    return rows;
}

/* A soft row and a hard one tie distant cells, so the reduced matrix has rows of unequal depth. */
static Case case_new(int width, Isa isa, uint64_t seed)
{
    Case c = {.random = random_stream(seed, 0)};
    c.precision = case_precision(CELLS, width, 0, &c.random);
    CaseRows rows = {0};
    case_add_row(&rows, 5, 40, NULL, 2);
    case_add_row(&rows, 31, 50, NULL, 2);
    case_add_quarters(&rows, TIMES, SERIES, 3);
    c.constraints = case_constraints(&rows, CELLS, 4, &c.random);
    Error error;
    int bad_cell;
    c.exact = gaussian_analyse(&c.precision.matrix, &c.constraints, &error);
    assert_true(gaussian_update(c.exact, &c.precision.matrix, c.precision.rhs, &bad_cell));

    c.rows = rows_of(&c.precision.matrix, width);
    c.band = band_analyse(&c.rows, &c.constraints, isa, &error);
    double gradient[CELLS];
    memcpy(gradient, c.precision.rhs, sizeof gradient);
    sparse_add_symmetric_product(&c.precision.matrix, -1, band_origin(c.band), gradient);
    assert_true(band_update(c.band, &c.rows, gradient));
    return c;
}

static void case_free(Case *c)
{
    band_free(c->band);
    band_rows_free(&c->rows);
    gaussian_free(c->exact);
    constraints_free(&c->constraints);
    precision_free(&c->precision);
}

static void check_draws(int width, uint64_t seed)
{
    Case c = case_new(width, isa_best(), seed);
    const double *exact_mean = gaussian_mean(c.exact);
    Average mean[CELLS] = {0}, variance[CELLS] = {0};
    double x[CELLS];
    for (int draw = 0; draw < DRAWS; draw++) {
        band_draw(c.band, &c.random, x);
        for (int i = 0; i < CELLS; i++) {
            average_add(&mean[i], x[i]);
            average_add(&variance[i], pow(x[i] - exact_mean[i], 2));
        }
        for (int row = 0; row < c.constraints.rows.lines; row++)
            if (c.constraints.variance[row] == 0)
                assert_near(sparse_dot(&c.constraints.rows, row, x), c.constraints.z[row], 1e-10,
                            "a hard row");
    }
    gaussian_variances(c.exact, x);
    for (int i = 0; i < CELLS; i++) {
        assert_average(&mean[i], exact_mean[i], "a mean");
        assert_average(&variance[i], x[i], "a variance");
    }
    c.rows.row[0].values[0] = -1e6;
    assert_false(band_update(c.band, &c.rows, x));
    case_free(&c);
}

TEST(draws_have_the_exact_moments)
{
    check_draws(14, 1);
    check_draws(1, 2);
}

/* Column j of the covariance is what a unit of rhs in cell j adds to the mean. */
static void check_moments(int width, Isa isa, uint64_t seed)
{
    Case c = case_new(width, isa, seed);
    double mean[CELLS];
    band_mean(c.band, mean);
    for (int i = 0; i < CELLS; i++)
        assert_near(mean[i], gaussian_mean(c.exact)[i], 1e-9, "a mean");
    band_covariances(c.band, &c.rows);
    const BandRow *half = c.rows.row;
    for (int j = 0, bad_cell; j < CELLS; j++) {
        c.precision.rhs[j] += 1;
        assert_true(gaussian_update(c.exact, &c.precision.matrix, c.precision.rhs, &bad_cell));
        c.precision.rhs[j] -= 1;
        for (int i = half[j].first; i < half[j].end; i++)
            assert_near(half[j].values[i - half[j].first] + half[i].values[j - half[i].first],
                        gaussian_mean(c.exact)[i] - mean[i], 1e-9, "a covariance");
    }
    case_free(&c);
}

TEST(means_and_covariances_are_exact)
{
    for (Isa isa = ISA_SCALAR; isa <= isa_best(); isa++) {
        check_moments(14, isa, 3);
        check_moments(1, isa, 4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(draws_have_the_exact_moments),
        cmocka_unit_test(means_and_covariances_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
