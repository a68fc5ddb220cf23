/* The library's failures: bad arguments, calls out of order, and each allocation in turn. */
#include "gauss/library/ragged.h"
#include "unit/testing.h"

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* These definitions replace glibc's in every library of this program, CHOLMOD among them. */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t nmemb, size_t size);
void *__libc_realloc(void *ptr, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *ptr);

/* Requests from `first_refused` to `last_refused` fail. */
static volatile long requests, live, first_refused = -1, last_refused = -1;

static bool refused(void)
{
    const long request = requests++;
    return request >= first_refused && request <= last_refused;
}

static void *counted(void *block)
{
    live += block != NULL;
    return block;
}

void *malloc(size_t size)
{
    return refused() ? NULL : counted(__libc_malloc(size));
}

void *calloc(size_t nmemb, size_t size)
{
    return refused() ? NULL : counted(__libc_calloc(nmemb, size));
}

void *realloc(void *ptr, size_t size)
{
    if (!ptr)
        return malloc(size);
    return refused() ? NULL : __libc_realloc(ptr, size);
}

int posix_memalign(void **memptr, size_t alignment, size_t size)
{
    *memptr = refused() ? NULL : counted(__libc_memalign(alignment, size));
    return *memptr ? 0 : ENOMEM;
}

void free(void *ptr)
{
    live -= ptr != NULL;
    __libc_free(ptr);
}

#define INTS(...) ((const int[]){__VA_ARGS__})
#define REALS(...) ((const double[]){__VA_ARGS__})

/* Three cells, the last observed, with a hard row and a soft one. A serves as Q, G and Sigma. */
enum { N = 3 };
static const int INDPTR[] = {0, 2, 5, 7}, INDICES[] = {0, 1, 0, 1, 2, 1, 2}, MISSING[] = {1, 1, 0};
static const double DATA[] = {2, -1, -1, 2, -1, -1, 2}, B[] = {1, 0, 1}, Y[] = {NAN, NAN, 3};
static const double Z[] = {4, 1}, VARIANCE[] = {0, 0.5};
static const ragged_matrix A = {N, N, INDPTR, INDICES, DATA}, M = {2, N, INDPTR, INDICES, DATA};

static ragged_law *law;
static double result[N];

static ragged_status analyse(void)
{
    return ragged_analyse_equations(law, &A, &A, MISSING, &M, VARIANCE);
}

static ragged_status update(void)
{
    return ragged_update_equations(law, &A, &A, &A, B, Y, Z);
}

static double first_mean(void)
{
    assert_int_equal(ragged_mean(law, result), RAGGED_OK);
    assert_string_equal(ragged_message(law), "");
    return result[0];
}

static int set_up(__attribute__((unused)) void **unused)
{
    law = ragged_new();
    return analyse() || update();
}

static int tear_down(__attribute__((unused)) void **unused)
{
    ragged_free(law);
    return 0;
}

static void expect(ragged_status status, ragged_status expected, const char *words)
{
    if (status != expected || !strstr(ragged_message(law), words))
        fail_msg("status %d, \"%s\"; expected %d, \"%s\"", status, ragged_message(law), expected,
                 words);
}

static const struct {
    ragged_matrix matrix;
    const char *words;
} BAD_PATTERNS[] = {
    {{-1, N, INDPTR, INDICES, DATA}, "is -1 by 3"},
    {{N, 4, INDPTR, INDICES, DATA}, "must be 3 by 3"},
    {{N, N, NULL, INDICES, DATA}, "indptr is NULL"},
    {{N, N, INDPTR, NULL, DATA}, "indices are NULL"},
    {{N, N, INTS(1, 2, 5, 7), INDICES, DATA}, "runs from 1"},
    {{N, N, INTS(0, 900, 5, 7), INDICES, DATA}, "falls after position 1"},
    {{N, N, INDPTR, INTS(1, 0, 0, 1, 2, 1, 2), DATA}, "column 0 after 1 in row 0"},
    {{N, N, INDPTR, INTS(0, 1, 0, 1, 1, 1, 2), DATA}, "column 1 twice in row 1"},
    {{N, N, INDPTR, INTS(0, 1, 0, 1, 2, 1, 3), DATA}, "column 3 in row 2"},
    {{N, N, INDPTR, INTS(-1, 1, 0, 1, 2, 1, 2), DATA}, "column -1 in row 0"},
};

TEST(a_refused_analysis_changes_nothing)
{
    const double before = first_mean();
    for (size_t i = 0; i < sizeof BAD_PATTERNS / sizeof *BAD_PATTERNS; i++) {
        const ragged_matrix *bad = &BAD_PATTERNS[i].matrix;
        const char *words = BAD_PATTERNS[i].words;
        expect(ragged_analyse_precision(law, bad, MISSING, NULL, NULL), RAGGED_INVALID, words);
        expect(ragged_analyse_precision(law, &A, MISSING, bad, NULL), RAGGED_INVALID, words);
        expect(ragged_analyse_equations(law, bad, &A, NULL, NULL, NULL), RAGGED_INVALID, words);
    }
    expect(ragged_analyse_precision(law, NULL, NULL, NULL, NULL), RAGGED_INVALID, "Q is NULL");
    expect(ragged_analyse_equations(law, NULL, &A, NULL, NULL, NULL), RAGGED_INVALID, "G is NULL");
    expect(ragged_analyse_precision(law, &A, NULL, &M, REALS(0, -1)), RAGGED_INVALID,
           "variance[1]");
    expect(ragged_analyse_precision(law, &A, NULL, &M, REALS(NAN, 0)), RAGGED_INVALID,
           "variance[0]");
    const ragged_matrix parallel = {2, N, INDPTR, INDICES, REALS(1, 1, 1, 1, 1e-9)};
    expect(ragged_analyse_precision(law, &A, NULL, &parallel, NULL), RAGGED_INVALID, "combination");
    assert_true(first_mean() == before);
}

/* Also that the law refuses to be read, and that the next update mends it. */
static void expect_of_update(ragged_status status, ragged_status expected, const char *words,
                             double mean)
{
    expect(status, expected, words);
    expect(ragged_mean(law, result), RAGGED_INVALID, "no values");
    assert_int_equal(update(), RAGGED_OK);
    assert_true(first_mean() == mean);
}

#define REFUSED(status, words, ...)                                                                \
    expect_of_update(ragged_update_equations(law, __VA_ARGS__), status, words, mean)
#define A_WITH(...) (&(ragged_matrix){N, N, INDPTR, INDICES, REALS(__VA_ARGS__)})

TEST(a_refused_update_is_mended_by_the_next)
{
    const double mean = first_mean();
    for (size_t i = 0; i < sizeof BAD_PATTERNS / sizeof *BAD_PATTERNS; i++) {
        REFUSED(RAGGED_INVALID, BAD_PATTERNS[i].words, &BAD_PATTERNS[i].matrix, &A, &A, B, Y, Z);
        REFUSED(RAGGED_INVALID, BAD_PATTERNS[i].words, &A, &BAD_PATTERNS[i].matrix, &A, B, Y, Z);
    }
    REFUSED(RAGGED_INVALID, "Sigma is NULL", &A, NULL, &A, B, Y, Z);
    REFUSED(RAGGED_INVALID, "G's data", &(ragged_matrix){N, N, INDPTR, INDICES, NULL}, &A, &A, B, Y,
            Z);
    REFUSED(RAGGED_INVALID, "X is 2 by 3", &A, &A, &M, B, Y, Z);
    REFUSED(RAGGED_INVALID, "beta is NULL", &A, &A, &A, NULL, Y, Z);
    REFUSED(RAGGED_INVALID, "y is NULL", &A, &A, &A, B, NULL, Z);
    REFUSED(RAGGED_INVALID, "z is NULL", &A, &A, &A, B, Y, NULL);
    REFUSED(RAGGED_INVALID, "G[1,2]", A_WITH(2, -1, -1, 2, NAN, -1, 2), &A, &A, B, Y, Z);
    REFUSED(RAGGED_INVALID, "beta[1]", &A, &A, &A, REALS(0, INFINITY, 0), Y, Z);
    REFUSED(RAGGED_INVALID, "y[2]", &A, &A, &A, B, REALS(0, 0, NAN), Z);
    REFUSED(RAGGED_INVALID, "z[0]", &A, &A, &A, B, Y, REALS(NAN, 0));
    REFUSED(RAGGED_INVALID, "overflows", &A, &A, &A, REALS(1e308, -1e308, 0), Y, Z);
    REFUSED(RAGGED_INVALID, "not symmetric", &A, A_WITH(2, -1, 1, 2, -1, -1, 2), &A, B, Y, Z);
    REFUSED(RAGGED_NOT_POSITIVE_DEFINITE, "Sigma", &A, A_WITH(1, 2, 2, 1, 0, 0, 1), &A, B, Y, Z);
    expect_of_update(ragged_update_precision(law, &A, B, Y, Z), RAGGED_INVALID, "other form", mean);
}

TEST(an_indefinite_precision_is_reported_without_printing)
{
    assert_int_equal(ragged_analyse_precision(law, &A, INTS(0, 0, 1), NULL, NULL), RAGGED_OK);
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    (void)fflush(NULL);
    const int out = dup(STDOUT_FILENO), err = dup(STDERR_FILENO);
    dup2(ends[1], STDOUT_FILENO);
    dup2(ends[1], STDERR_FILENO);
    const ragged_status status =
        ragged_update_precision(law, A_WITH(2, -1, -1, 2, -1, -1, -2), B, B, NULL);
    (void)fflush(NULL);
    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    close(ends[1]);
    char printed;
    assert_int_equal(read(ends[0], &printed, 1), 0);
    expect(status, RAGGED_NOT_POSITIVE_DEFINITE, "at cell 2");
    assert_int_equal(ragged_update_precision(law, &A, B, B, NULL), RAGGED_OK);
}

TEST(calls_out_of_order_and_null_results_are_refused)
{
    expect(ragged_draw(law, NULL, result), RAGGED_INVALID, "no seed");
    expect(ragged_draw(law, REALS(0, NAN), result), RAGGED_INVALID, "normals[1]");
    expect(ragged_draw(law, B, NULL), RAGGED_INVALID, "y is NULL");
    expect(ragged_mean(law, NULL), RAGGED_INVALID, "mean is NULL");
    expect(ragged_variances(law, NULL), RAGGED_INVALID, "variances is NULL");
    expect(ragged_log_likelihood(law, NULL), RAGGED_INVALID, "log_likelihood is NULL");
    assert_int_equal(analyse(), RAGGED_OK);
    expect(ragged_draw(law, B, result), RAGGED_INVALID, "no values");

    ragged_free(law);
    law = NULL;
    expect(analyse(), RAGGED_INVALID, "NULL");
    expect(update(), RAGGED_INVALID, "NULL");
    expect(ragged_seed(law, 1, 0), RAGGED_INVALID, "NULL");
    expect(ragged_variances(law, result), RAGGED_INVALID, "NULL");
    ragged_free(law);
    law = ragged_new();
    expect(update(), RAGGED_INVALID, "analyse it first");
    expect(ragged_log_likelihood(law, result), RAGGED_INVALID, "no values");
}

TEST(a_sweep_allocates_nothing)
{
    const long before = requests;
    const ragged_status status = ragged_seed(law, 1, 0) |
                                 ragged_update_equations(law, &A, &A, NULL, B, Y, B) |
                                 ragged_draw(law, NULL, result) | ragged_mean(law, result);
    assert_int_equal(requests, before);
    assert_int_equal(status, RAGGED_OK);
}

/* A goes to CHOLMOD, and this full matrix to the band kernels. */
static ragged_status use_a_band(void)
{
    enum { SIZE = 16 };
    int indptr[SIZE + 1] = {0}, indices[SIZE * SIZE];
    double data[SIZE * SIZE], variances[SIZE];
    for (int k = 0; k < SIZE * SIZE; k++) {
        indptr[k / SIZE + 1] = k + 1;
        indices[k] = k % SIZE;
        data[k] = 1 + (k / SIZE == k % SIZE);
    }
    const ragged_matrix full = {SIZE, SIZE, indptr, indices, data};
    ragged_status status = ragged_analyse_precision(law, &full, NULL, NULL, NULL);
    const long before = requests;
    status = status ? status : ragged_update_precision(law, &full, data, NULL, NULL);
    status = status ? status : ragged_draw(law, data, variances);
    assert_int_equal(requests, before);
    return status ? status : ragged_variances(law, variances);
}

/* Everything that allocates. The results are the likelihood and a variance. */
static ragged_status use_fully(double *likelihood)
{
    ragged_status status = use_a_band();
    status = status ? status : ragged_analyse_precision(law, &A, MISSING, &M, VARIANCE);
    status = status ? status : analyse();
    status = status ? status : update();
    status = status ? status : ragged_variances(law, result);
    return status ? status : ragged_log_likelihood(law, likelihood);
}

TEST(any_allocation_may_fail_without_a_leak)
{
    double expected = 0, likelihood = 0;
    requests = 0;
    assert_int_equal(use_fully(&expected), RAGGED_OK);
    const long needed = requests, blocks = live;
    long failures = 0;
    /* One request alone, and all from that one on. */
    for (long trial = 0; trial < 2 * needed; trial++) {
        requests = 0;
        first_refused = trial / 2;
        last_refused = first_refused + trial % 2 * needed;
        const ragged_status status = use_fully(&likelihood);
        first_refused = last_refused = -1;
        if (status != RAGGED_OK) {
            failures++;
            expect(status, RAGGED_NO_MEMORY, "out of memory");
            assert_int_equal(use_fully(&likelihood), RAGGED_OK);
        }
        assert_near(likelihood, expected, 1e-12, "the log-likelihood");
        assert_int_equal(live, blocks);
    }
    assert_true(failures > needed);
}

#define WITH_LAW(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_LAW(a_refused_analysis_changes_nothing),
        WITH_LAW(a_refused_update_is_mended_by_the_next),
        WITH_LAW(an_indefinite_precision_is_reported_without_printing),
        WITH_LAW(calls_out_of_order_and_null_results_are_refused),
        WITH_LAW(a_sweep_allocates_nothing),
        WITH_LAW(any_allocation_may_fail_without_a_leak),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
