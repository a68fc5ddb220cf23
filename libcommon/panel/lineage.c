#include "panel/lineage.h"

#include "base/memory.h"
#include "panel/tcode.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_OVERLAP = 24 };
static const double LEAST_CORRELATION = 0.9;

static void match_rows(const Lineage *lineage)
{
    const Panel *own = lineage->own, *other = lineage->other;
    for (int t = 0, row = 0; t < own->n_time; t++) {
        while (row < other->n_time - 1 && other->time[row] < own->time[t])
            row++;
        lineage->row[t] = other->time[row] == own->time[t] ? row : -1;
    }
}

static bool transformed_alike(const Lineage *lineage, int series, int column)
{
    const Panel *own = lineage->own, *other = lineage->other;
    return own->tcode[series] == other->tcode[column] && own->span[series] == other->span[column] &&
           own->multiplier[series] == other->multiplier[column];
}

/* 0 where the two cannot be compared. */
static double correlation(const Lineage *lineage, int series, int column)
{
    if (!transformed_alike(lineage, series, column))
        return 0;
    double n = 0, sx = 0, sy = 0, sxx = 0, syy = 0, sxy = 0;
    for (int t = 0; t < lineage->own->n_time; t++) {
        const int row = lineage->row[t];
        const double x = *panel_y(lineage->own, t, series);
        const double y = row < 0 ? NAN : *panel_y(lineage->other, row, column);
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
static bool match_renamed(const Lineage *lineage, bool *taken)
{
    double best = LEAST_CORRELATION;
    int series = -1, column = -1;
    for (int i = 0; i < lineage->own->n_series; i++)
        for (int j = 0; lineage->column[i] < 0 && j < lineage->other->n_series; j++) {
            const double likeness = taken[j] ? 0 : correlation(lineage, i, j);
            if (likeness >= best) {
                best = likeness;
                series = i;
                column = j;
            }
        }
    if (series < 0)
        return false;
    lineage->column[series] = column;
    taken[column] = true;
    return true;
}

static void match_columns(const Lineage *lineage)
{
    bool *taken = NEW(bool, lineage->other->n_series);
    for (int i = 0; i < lineage->own->n_series; i++) {
        const int column = panel_find_series(lineage->other, lineage->own->series.items[i]);
        lineage->column[i] = column;
        if (column >= 0)
            taken[column] = true;
    }
    while (match_renamed(lineage, taken))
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
static double rebasing(const Lineage *lineage, int series, double *ratios)
{
    int count = 0;
    for (int t = 0; t < lineage->own->n_time; t++) {
        if (lineage->row[t] < 0)
            continue;
        const double ratio = *panel_level(lineage->own, t, series) /
                             *panel_level(lineage->other, lineage->row[t], lineage->column[series]);
        if (isfinite(ratio) && ratio > 0)
            ratios[count++] = ratio;
    }
    if (count == 0)
        return 1;
    qsort(ratios, count, sizeof *ratios, ascending);
    const double median = ratios[count / 2], spread = ratios[3 * count / 4] - ratios[count / 4];
    return fabs(median - 1) > 4 * spread ? median : 1;
}

Lineage lineage_trace(const Panel *own, const Panel *other)
{
    const Lineage lineage = {.own = own,
                             .other = other,
                             .column = NEW(int, own->n_series),
                             .row = NEW(int, own->n_time),
                             .rebase = NEW(double, own->n_series)};
    match_rows(&lineage);
    match_columns(&lineage);
    double *ratios = NEW(double, own->n_time);
    for (int i = 0; i < own->n_series; i++)
        lineage.rebase[i] = lineage.column[i] < 0 ? 1 : rebasing(&lineage, i, ratios);
    free(ratios);
    return lineage;
}

void lineage_free(Lineage *lineage)
{
    free(lineage->column);
    free(lineage->row);
    free(lineage->rebase);
    *lineage = (Lineage){0};
}

double lineage_stretch(const Lineage *lineage, int series)
{
    return lineage->own->tcode[series] < TCODE_LOG ? lineage->rebase[series] : 1;
}

double lineage_restate(const Lineage *lineage, int series, double standardised)
{
    const Panel *other = lineage->other;
    const int column = lineage->column[series], code = lineage->own->tcode[series];
    if (column < 0 || !transformed_alike(lineage, series, column))
        return NAN;
    const double value = standardised * other->scale[column] + other->center[column];
    const double shift =
        code == TCODE_LOG ? other->multiplier[column] * log(lineage->rebase[series]) : 0;
    return value * lineage_stretch(lineage, series) + shift;
}

double lineage_published(const Lineage *lineage, int t, int series)
{
    const Panel *other = lineage->other;
    const int row = lineage->row[t], column = lineage->column[series];
    if (row < 0 || column < 0 || panel_is_aggregated(other, column))
        return NAN;
    const double restated = lineage_restate(lineage, series, *panel_y(other, row, column));
    if (!isnan(restated) || lineage->own->span[series] != 1)
        return restated;
    const double rebase = lineage->rebase[series];
    const double value =
        tcode_apply(lineage->own->tcode[series], rebase * *panel_level(other, row, column),
                    rebase * *panel_level(other, row - 1, column),
                    rebase * *panel_level(other, row - 2, column));
    return isfinite(value) ? lineage->own->multiplier[series] * value : NAN;
}
