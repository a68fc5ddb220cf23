/* cmocka with the headers that it needs first, and checks of Monte Carlo estimates. */
#ifndef RAGGED_TESTS_TESTING_H
#define RAGGED_TESTS_TESTING_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#define TEST(name) static void name(__attribute__((unused)) void **unused)

/* A correct estimate is further off than this once in two million. */
#define MOST_ERRORS 5

static inline void assert_near(double actual, double expected, double tolerance, const char *what)
{
    if (!(fabs(actual - expected) <= tolerance))
        fail_msg("%s is %.9g, not %.9g +- %.3g", what, actual, expected, tolerance);
}

/* The mean of independent values, with its own standard error. Zeroed to begin with. */
typedef struct {
    double count, sum, squares;
} Average;

static inline void average_add(Average *average, double x)
{
    average->count++;
    average->sum += x;
    average->squares += x * x;
}

static inline double average_mean(const Average *average)
{
    return average->sum / average->count;
}

static inline double average_error(const Average *average)
{
    const double mean = average_mean(average);
    return sqrt((average->squares / average->count - mean * mean) / (average->count - 1));
}

static inline void assert_average(const Average *average, double expected, const char *what)
{
    assert_near(average_mean(average), expected, MOST_ERRORS * average_error(average), what);
}

#endif
