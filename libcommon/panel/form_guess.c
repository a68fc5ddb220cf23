#include "panel/form_guess.h"

#include "base/memory.h"
#include "panel/statistics.h"
#include "panel/tcode.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_YEARS = 2, FEWEST_VALUES = 16 };

/* Most years of a sum must look like one; profits have a bad year now and then. */
static const double MOST = 0.75;

/* Three in four growth rates are smaller than this, in per cent. */
static const double USUAL_RATE = 25;

/* The least share of falls in a growth rate that is known by its values alone. */
static const double LEAST_FALLS = 0.04;

/* Growth on the period before is less persistent than this; a spread or a balance is more so. */
static const double PERSISTENCE = 0.6;

/*
 * A shock enters yearly growth, and leaves it a year later: its changes have a correlation of -0.5
 * at that lag. Seasonal adjustment gives other series up to half as much.
 */
static const double YEARLY_PERSISTENCE = 0.3, YEARLY_ECHO = -0.3, ECHO_STANDARD_ERRORS = 3.5;

/* Typical growth above this, in per cent a quarter, is more likely at an annual rate. */
static const double FASTEST_QUARTER = 2;

/*
 * Autocorrelations at a year's distance. A cycle's is below the first; a series that is often
 * negative, which can hardly be a growing quantity, may come up to the second.
 */
static const double CYCLE_MEMORY = 0.6, BALANCE_MEMORY = 0.8;

/* A diffusion index, as of purchasing managers, lies between 0 and 100 and swings about 50. */
static const double NO_CHANGE = 50, NEAR_NO_CHANGE = 15;

/* The year's first sum is far below the last, and most of those between them rise. */
static bool year_accumulates(const TimeSeries *levels, int year)
{
    const int n = levels->frequency;
    double first = NAN, before = NAN;
    int steps = 0, rises = 0;
    for (int period = year * n; period < (year + 1) * n; period++) {
        const double sum = time_series_level(levels, period);
        if (isnan(sum))
            continue;
        if (isnan(first))
            first = sum;
        steps += !isnan(before);
        rises += sum > before;
        before = sum;
    }
    return 2 * steps >= n && rises >= 0.9 * steps && fabs(first) < 0.4 * before;
}

static bool is_year_to_date(const TimeSeries *levels)
{
    const int n = levels->frequency;
    int years = 0, accumulating = 0;
    for (int year = levels->first / n; year * n < levels->first + levels->count; year++) {
        int known = 0;
        for (int k = 0; k < n; k++)
            known += !isnan(time_series_level(levels, year * n + k));
        if (known < MOST * n)
            continue;
        years++;
        accumulating += year_accumulates(levels, year);
    }
    return years >= FEWEST_YEARS && accumulating >= MOST * years;
}

/* Whether the text has one of the words, or runs of words, whatever its case and punctuation. */
static bool mentions(const char *text, const char *const *words)
{
    char *plain = memory_format(" %s ", text);
    for (char *c = plain; *c; c++)
        *c = isalnum((unsigned char)*c) ? (char)tolower((unsigned char)*c) : ' ';
    while (*words && !strstr(plain, *words))
        words++;
    free(plain);
    return *words != NULL;
}

static Form form_named(const char *text)
{
    static const char *const yearly[] = {
        " yoy ", " y y ", " y o y ", " year on year ", " year over year ", NULL};
    static const char *const periodic[] = {
        " qoq ", " q q ", " q o q ", " mom ", " m o m ", " quarter on quarter ", " month on month ",
        NULL};
    if (mentions(text, yearly))
        return FORM_YEARLY_GROWTH;
    return mentions(text, periodic) ? FORM_GROWTH : FORM_LEVEL;
}

/* Of the values, or of their changes. */
static double autocorrelation(const TimeSeries *levels, bool changes, int lag)
{
    double *x = NEW(double, levels->count);
    for (int t = 0; t < levels->count; t++)
        x[t] = levels->level[t] - (changes ? time_series_level(levels, levels->first + t - 1) : 0);
    statistics_clip(x, levels->count);
    const double correlation =
        statistics_correlation(x, x + lag, levels->count - lag, FEWEST_VALUES - lag);
    free(x);
    return correlation;
}

static double quantile(const TimeSeries *levels, double probability)
{
    return statistics_quantile(levels->level, levels->count, probability);
}

static bool is_often_negative(const TimeSeries *levels)
{
    return quantile(levels, LEAST_FALLS) < 0;
}

static Form form_by_values(const TimeSeries *levels)
{
    const int count = statistics_count(levels->level, levels->count);
    if (count < FEWEST_VALUES)
        return FORM_LEVEL;
    const double persistence = autocorrelation(levels, false, 1);
    const double echo = fmin(YEARLY_ECHO, -ECHO_STANDARD_ERRORS / sqrt(count));
    if (persistence > YEARLY_PERSISTENCE && autocorrelation(levels, true, levels->frequency) < echo)
        return FORM_YEARLY_GROWTH;
    const bool both_signs = is_often_negative(levels) && quantile(levels, 0.6) > 0;
    return both_signs && persistence < PERSISTENCE ? FORM_GROWTH : FORM_LEVEL;
}

static bool is_annualised(const TimeSeries *levels, const char *words)
{
    static const char *const annual[] = {" saar ", " annualised ", " annualized ", " annual rate ",
                                         NULL};
    return mentions(words, annual) ||
           (levels->frequency == QUARTERLY && quantile(levels, 0.5) > FASTEST_QUARTER);
}

Form form_guess(const TimeSeries *levels, const char *words)
{
    if (levels->frequency > MONTHLY)
        return FORM_LEVEL;
    if (is_year_to_date(levels))
        return FORM_YEAR_TO_DATE;
    if (!(quantile(levels, 0) > -100 && quantile(levels, 0.25) > -USUAL_RATE &&
          quantile(levels, 0.75) < USUAL_RATE))
        return FORM_LEVEL;
    const Form named = form_named(words), form = named ? named : form_by_values(levels);
    return form == FORM_GROWTH && is_annualised(levels, words) ? FORM_ANNUALISED_GROWTH : form;
}

static bool is_diffusion_index(const TimeSeries *levels)
{
    return quantile(levels, 0) > 0 && quantile(levels, 0) < NO_CHANGE &&
           quantile(levels, 1) > NO_CHANGE && quantile(levels, 1) < 2 * NO_CHANGE &&
           fabs(quantile(levels, 0.5) - NO_CHANGE) < NEAR_NO_CHANGE;
}

/* In doubt it differences: that costs a stationary series little, and a trend would do harm. */
int form_guess_code(const TimeSeries *levels)
{
    const double memory = autocorrelation(levels, false, levels->frequency);
    const bool is_rate = quantile(levels, 0.25) > -USUAL_RATE && quantile(levels, 0.9) < USUAL_RATE;
    const bool is_fleeting = is_rate && autocorrelation(levels, false, 1) < PERSISTENCE;
    if (is_often_negative(levels)
            ? memory < BALANCE_MEMORY
            : memory < CYCLE_MEMORY && (is_fleeting || is_diffusion_index(levels)))
        return TCODE_LEVEL;
    return is_rate || !(quantile(levels, 0) > 0) ? TCODE_DIFFERENCE : TCODE_GROWTH;
}
