#include "models/dfm/files/refit_due.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/notes.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_MONTHS = 12, MOST_NAMES = 3 };

/* Of a period's shocks, against the size that the fit expected. */
static const double LARGEST_SHOCK = 1.6;

/* The root mean square of a series' revisions, in its standard deviations. */
static const double LARGEST_REVISION = 0.5;

double *refit_log_variances(const DfmHeld *held, int months)
{
    const size_t processes = held->size[HELD_SIGMA2];
    double *mean = NEW(double, months);
    for (HeldDraw at = {held, 0, 0}; at.chain < held->chains; at.chain++) {
        const float *h = held_array(at, HELD_H_MEAN), *scale = held_optional(at, HELD_LOG_SCALE);
        for (size_t i = 0; i < months * processes; i++)
            mean[i / processes] +=
                (h[i] + (scale ? scale[i] : 0)) / (double)(processes * held->chains);
    }
    return mean;
}

static void judge_shocks(const Panel *panel, const DfmHeld *held, const double *before,
                         Names *reasons)
{
    double *after = refit_log_variances(held, panel->n_time);
    int worst = 0;
    for (int t = 1; t < panel->n_time; t++)
        if (after[t] - before[t] > after[worst] - before[worst])
            worst = t;
    const double size = exp((after[worst] - before[worst]) / 2);
    if (size > LARGEST_SHOCK)
        notes_add(reasons, "the shocks of %s are %.1f times the size that the fit expected",
                  (panel_frequency(panel) == WEEKLY ? calendar_day_text
                                                    : calendar_month_text)(panel->time[worst])
                      .text,
                  size);
    free(after);
}

static double value_at(const Panel *panel, int t, int i)
{
    return panel_is_aggregated(panel, i) ? *panel_published(panel, t, i) / panel->scale[i]
                                         : *panel_y(panel, t, i);
}

/* Both panels have the same center and scale, but for a new base. */
static bool is_rewritten(const VintageMatch *match, int i)
{
    const Panel *own = match->own;
    const int column = match->column[i];
    const double shift = panel_is_aggregated(own, i)
                             ? own->center[i] / own->scale[i] -
                                   match->other->center[column] / match->other->scale[column]
                             : 0;
    double count = 0, revisions = 0, sum = 0, squares = 0;
    for (int t = 0; t < own->n_time && match->row[t] >= 0; t++) {
        const double old = value_at(match->other, match->row[t], column);
        const double revision = value_at(own, t, i) - shift - old;
        if (isnan(revision))
            continue;
        count++;
        revisions += revision * revision;
        sum += old;
        squares += old * old;
    }
    const double spread = squares - sum * sum / count;
    return spread > 0 && revisions > LARGEST_REVISION * LARGEST_REVISION * spread;
}

static void name_series(const Names *series, const char *what, Names *reasons)
{
    if (series->count == 0)
        return;
    const Names first = {series->items, series->count < MOST_NAMES ? series->count : MOST_NAMES};
    char *list = names_join(&first, ", ");
    if (first.count < series->count)
        notes_add(reasons, "%s %s and %d more", what, list, series->count - first.count);
    else
        notes_add(reasons, "%s %s", what, list);
    free(list);
}

char *refit_reasons(const Restated *data, const DfmHeld *held, const double *before, int fit_latest)
{
    const Panel *panel = data->panel;
    Names reasons = {0}, rewritten = {0};
    judge_shocks(panel, held, before, &reasons);
    const int latest = panel->time[panel_latest_row(panel, panel->n_time)];
    const int months = calendar_month_of(latest) - calendar_month_of(fit_latest);
    if (months > MOST_MONTHS)
        notes_add(&reasons, "%d months of data have come since the fit", months);
    name_series(&data->unknown, "the update leaves out the new or recoded series", &reasons);
    for (int i = 0; i < panel->n_series; i++)
        if (is_rewritten(&data->match, i))
            names_add(&rewritten, panel->series.items[i]);
    name_series(&rewritten, "revisions have rewritten the history of", &reasons);
    char *text = reasons.count ? names_join(&reasons, "; ") : NULL;
    names_free(&rewritten);
    names_free(&reasons);
    return text;
}
