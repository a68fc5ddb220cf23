#include "panel/vintage_match.h"

#include "base/memory.h"
#include "panel/tcode.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_OVERLAP = 24 };
static const double LEAST_CORRELATION = 0.9;

static void match_rows(const VintageMatch *match)
{
    const Panel *own = match->own, *other = match->other;
    for (int t = 0, row = 0; t < own->n_time; t++) {
        while (row < other->n_time - 1 && other->time[row] < own->time[t])
            row++;
        match->row[t] = other->time[row] == own->time[t] ? row : -1;
    }
}

static bool transformed_alike(const VintageMatch *match, int series, int column)
{
    const Panel *own = match->own, *other = match->other;
    return own->tcode[series] == other->tcode[column] && own->span[series] == other->span[column] &&
           own->multiplier[series] == other->multiplier[column];
}

/* 0 where the two cannot be compared. */
static double correlation(const VintageMatch *match, int series, int column)
{
    if (!transformed_alike(match, series, column))
        return 0;
    double n = 0, sx = 0, sy = 0, sxx = 0, syy = 0, sxy = 0;
    for (int t = 0; t < match->own->n_time; t++) {
        const int row = match->row[t];
        const double x = *panel_y(match->own, t, series);
        const double y = row < 0 ? NAN : *panel_y(match->other, row, column);
        if (isnan(x) || isnan(y))
            continue;
        n++;
        sx += x;
        sy += y;
        sxx += x * x;
        syy += y * y;
        sxy += x * y;
    }
    const double spread = (n * sxx - sx * sx) * (n * syy - sy * sy);
    return n >= LEAST_OVERLAP && spread > 0 ? (n * sxy - sx * sy) / sqrt(spread) : 0;
}

/* Pairs the two most alike of the series left over. False if none are alike enough. */
static bool match_renamed(const VintageMatch *match, bool *taken)
{
    double best = LEAST_CORRELATION;
    int series = -1, column = -1;
    for (int i = 0; i < match->own->n_series; i++)
        for (int j = 0; match->column[i] < 0 && j < match->other->n_series; j++) {
            const double likeness = taken[j] ? 0 : correlation(match, i, j);
            if (likeness >= best) {
                best = likeness;
                series = i;
                column = j;
            }
        }
    if (series < 0)
        return false;
    match->column[series] = column;
    taken[column] = true;
    return true;
}

static void match_columns(const VintageMatch *match)
{
    bool *taken = NEW(bool, match->other->n_series);
    for (int i = 0; i < match->own->n_series; i++) {
        const int column = panel_find_series(match->other, match->own->series.items[i]);
        match->column[i] = column;
        if (column >= 0)
            taken[column] = true;
    }
    while (match_renamed(match, taken))
        continue;
    free(taken);
}

static int ascending(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/*
 * A new base multiplies the whole history by one number, whereas revisions leave most of it alone
 * or scatter it. So the median ratio of levels counts only if it stands well clear of their spread.
 */
static double rebasing(const VintageMatch *match, int series, double *ratios)
{
    int count = 0, below = 0, above = 0;
    for (int t = 0; t < match->own->n_time; t++) {
        if (match->row[t] < 0)
            continue;
        const double ratio = *panel_level(match->own, t, series) /
                             *panel_level(match->other, match->row[t], match->column[series]);
        if (!isfinite(ratio) || ratio <= 0)
            continue;
        ratios[count++] = ratio;
        below += ratio < 1;
        above += ratio > 1;
    }
    /* Mostly 1 lies between the quartiles, which spares the sort. */
    if (count == 0 || (below <= 3 * count / 4 && count - above > count / 4))
        return 1;
    qsort(ratios, count, sizeof *ratios, ascending);
    const double median = ratios[count / 2], spread = ratios[3 * count / 4] - ratios[count / 4];
    return fabs(median - 1) > 4 * spread ? median : 1;
}

VintageMatch vintage_match_find(const Panel *own, const Panel *other)
{
    const VintageMatch match = {.own = own,
                                .other = other,
                                .column = NEW(int, own->n_series),
                                .row = NEW(int, own->n_time),
                                .rebase = NEW(double, own->n_series)};
    match_rows(&match);
    match_columns(&match);
    double *ratios = NEW(double, own->n_time);
    for (int i = 0; i < own->n_series; i++)
        match.rebase[i] = match.column[i] < 0 ? 1 : rebasing(&match, i, ratios);
    free(ratios);
    return match;
}

void vintage_match_free(VintageMatch *match)
{
    free(match->column);
    free(match->row);
    free(match->rebase);
    *match = (VintageMatch){0};
}

double vintage_match_scale(const VintageMatch *match, int series)
{
    return match->own->tcode[series] < TCODE_LOG ? match->rebase[series] : 1;
}

double vintage_match_restate(const VintageMatch *match, int series, double standardised)
{
    const Panel *other = match->other;
    const int column = match->column[series], code = match->own->tcode[series];
    if (column < 0 || !transformed_alike(match, series, column))
        return NAN;
    const double value = standardised * other->scale[column] + other->center[column];
    const double shift =
        code == TCODE_LOG ? other->multiplier[column] * log(match->rebase[series]) : 0;
    return value * vintage_match_scale(match, series) + shift;
}

double vintage_match_published(const VintageMatch *match, int t, int series)
{
    const Panel *other = match->other;
    const int row = match->row[t], column = match->column[series];
    if (row < 0 || column < 0 || panel_is_aggregated(other, column))
        return NAN;
    const double restated = vintage_match_restate(match, series, *panel_y(other, row, column));
    if (!isnan(restated) || match->own->span[series] != 1)
        return restated;
    const double rebase = match->rebase[series];
    const double value =
        tcode_apply(match->own->tcode[series], rebase * *panel_level(other, row, column),
                    rebase * *panel_level(other, row - 1, column),
                    rebase * *panel_level(other, row - 2, column));
    return isfinite(value) ? match->own->multiplier[series] * value : NAN;
}
