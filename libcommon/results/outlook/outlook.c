#include "results/outlook/outlook.h"

#include "panel/frequency.h"
#include "panel/tcode.h"
#include "results/outlook/paths.h"
#include "results/outlook/threshold.h"
#include "results/summary/periods.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const Option outlook_options[] = {
    {"threshold", "outlook.thresholds", OPTION_LIST, offsetof(OutlookSettings, thresholds), "TEST",
     .help = "add the probability of the like of 'GDP:growth<1' or 'UNRATE:level>5'"},
    {0},
};

enum { DAYS_SHOWN_BACK = 366 };

/* One run's part in the series that is in hand. */
typedef struct {
    const EdgeDraws *run;
    LevelPaths paths;
    double *values, *before; /* [draw] of the row in hand, and of the period before it */
    bool *fell_twice;        /* [draw] so far */
} Source;

typedef struct {
    const Panel *panel;
    Outlook *sides;
    Source sources[2];
    int n_sources;
    size_t length;
    LevelPaths published; /* of the series in hand */
    Threshold *thresholds;
    Diagnostics *diagnostics;
    Arena arena;
} Work;

/*
 * How far a draw must pass a bound to count. That is 0, unless the draws agree to within what
 * rounding or a tight constraint leaves: a rate that is held constant has no chance of a fall.
 */
static double margin_of(const Work *work, const OutlookRow *row, const double *values)
{
    const Panel *panel = work->panel;
    const bool proportional =
        row->measure == MEASURE_LEVEL && measure_is_relative(panel, row->series);
    const double noise = 0.02 * fabs(panel->scale[row->series] / panel->multiplier[row->series] *
                                     (proportional ? *values : 1));
    for (size_t d = 1; d < work->length; d++)
        if (fabs(values[d] - *values) > noise)
            return 0;
    return noise;
}

static double share_beyond(const Work *work, const OutlookRow *row, const double *values,
                           double bound, bool above)
{
    const double margin = margin_of(work, row, values);
    size_t count = 0;
    for (size_t d = 0; d < work->length; d++)
        count += above ? values[d] > bound + margin : values[d] < bound - margin;
    return (double)count / (double)work->length;
}

static void answer_thresholds(const Work *work, Outlook *outlook, Units units, const double *values)
{
    const int count = outlook->thresholds.count;
    const OutlookRow *row = &outlook->rows[outlook->count - 1];
    for (int k = 0; k < count; k++) {
        const Threshold *asked = &work->thresholds[k];
        const double bound =
            units.to_log ? log1p(fmax(asked->bound / 100, -1)) / units.to_log : asked->bound;
        outlook->probability[(outlook->count - 1) * count + k] =
            asked->series == row->series && asked->measure == row->measure
                ? share_beyond(work, row, values, bound, asked->above)
                : NAN;
    }
}

/* Appends a row with the place of `key`. It moves at the next call. */
static OutlookRow *add_row(const Work *work, Outlook *outlook, OutlookRow key, Units units,
                           const double *values)
{
    if ((outlook->count & (outlook->count + 1)) == 0) {
        const size_t room = 2 * (size_t)outlook->count + 1;
        outlook->rows = memory_resize(outlook->rows, room, sizeof key);
        outlook->probability = memory_resize(outlook->probability,
                                             room * outlook->thresholds.count + 1, sizeof(double));
    }
    OutlookRow *row = &outlook->rows[outlook->count++];
    const DrawSummary summary =
        units_show_summary(units, diagnostics_describe(work->diagnostics, values, NULL));
    *row = key;
    row->mean = summary.mean;
    memcpy(row->quantiles, summary.quantiles, sizeof row->quantiles);
    row->below_zero = share_beyond(work, row, values, 0, false);
    row->two_falls = row->two_falls_by_then = NAN;
    answer_thresholds(work, outlook, units, values);
    if (panel_series_frequency(work->panel, key.series) == QUARTERLY &&
        key.frequency == QUARTERLY) {
        row->draws = NEW(float, work->length);
        for (size_t d = 0; d < work->length; d++)
            row->draws[d] = (float)units_show(units, values[d]);
    }
    return row;
}

static void count_falls(const Work *work, Source *source, int period, OutlookRow *row)
{
    if (!paths_measure(&source->paths, QUARTERLY, period - 1, MEASURE_GROWTH, source->before))
        return;
    const double zero = -margin_of(work, row, source->values);
    const double zero_before = -margin_of(work, row, source->before);
    size_t now = 0, so_far = 0;
    for (size_t d = 0; d < work->length; d++) {
        const bool twice = source->values[d] < zero && source->before[d] < zero_before;
        source->fell_twice[d] |= twice;
        now += twice;
        so_far += source->fell_twice[d];
    }
    row->two_falls = (double)now / (double)work->length;
    row->two_falls_by_then = (double)so_far / (double)work->length;
}

/* Its mean is that of the scenario less that of the baseline, as they are quoted. */
static void add_difference(Work *work, OutlookRow key, Units units)
{
    double *values = work->sources[SIDE_SCENARIO].values;
    for (size_t d = 0; d < work->length; d++)
        values[d] = units_show(units, values[d]) -
                    units_show(units, work->sources[SIDE_BASELINE].values[d]);
    Outlook *sides = work->sides;
    const int last = sides[SIDE_SCENARIO].count - 1;
    add_row(work, &sides[SIDE_DIFFERENCE], key, (Units){.scale = 1}, values)->mean =
        sides[SIDE_SCENARIO].rows[last].mean - sides[SIDE_BASELINE].rows[last].mean;
}

/* It agrees with the mean of growth, and a few huge draws of a distant month do not decide it. */
static double geometric_mean(const double *values, size_t count)
{
    double sum = 0;
    for (size_t d = 0; d < count; d++)
        sum += log(values[d]);
    return exp(sum / (double)count);
}

static void add_period(Work *work, OutlookRow key, int period)
{
    if (paths_measure(&work->published, key.frequency, period, key.measure, &(double){0}))
        return;
    for (Source *source = work->sources; source < work->sources + work->n_sources; source++)
        if (!paths_measure(&source->paths, key.frequency, period, key.measure, source->values))
            return;
    key.day = period_last_day(key.frequency, period);
    const Units units = measure_units(work->panel, key.series, key.frequency, key.measure);
    for (int side = 0; side < work->n_sources; side++) {
        Source *source = &work->sources[side];
        OutlookRow *row = add_row(work, &work->sides[side], key, units, source->values);
        if (key.measure == MEASURE_LEVEL && tcode_takes_log(work->panel->tcode[key.series]))
            row->mean = geometric_mean(source->values, work->length);
        if (key.frequency == QUARTERLY && key.measure == MEASURE_GROWTH && units.to_log)
            count_falls(work, source, period, row);
    }
    if (work->n_sources > 1)
        add_difference(work, key, units);
}

/* The last day of the series' first period to show: the first after its last transformed value. */
static int first_day_shown(const Panel *panel, int series)
{
    const int frequency = panel_series_frequency(panel, series);
    const int recent = panel->time[panel_latest_row(panel, panel->n_time)] - DAYS_SHOWN_BACK;
    const int row = (int)fmax(0, panel_last_value_row(panel, series));
    const int last = period_of(frequency, panel->time[row]);
    return period_last_day(frequency, (int)fmax(last + 1, period_of(frequency, recent)));
}

static int next_lower(int frequency)
{
    return frequency > QUARTERLY ? QUARTERLY : frequency > YEARLY ? YEARLY : 0;
}

static void add_series(Work *work, int series)
{
    const Panel *panel = work->panel;
    const int own = panel_series_frequency(panel, series), from = first_day_shown(panel, series);
    for (Source *source = work->sources; source < work->sources + work->n_sources; source++) {
        source->paths = paths_new(panel, source->run, series, from);
        memset(source->fell_twice, 0, work->length * sizeof(bool));
    }
    work->published = paths_new(panel, NULL, series, from);
    for (int frequency = own; frequency; frequency = next_lower(frequency))
        for (Measure measure = 0; measure < N_MEASURES; measure++)
            for (int period = period_of(frequency, from);
                 measure_applies(panel, series, frequency, measure) &&
                 period <= period_of(frequency, panel->time[panel->n_time - 1]);
                 period++)
                add_period(work, (OutlookRow){series, frequency, .measure = measure}, period);
    for (int side = 0; side < work->n_sources; side++)
        paths_free(&work->sources[side].paths);
    paths_free(&work->published);
}

static bool read_thresholds(Work *work, const Names *texts, Error *error)
{
    work->thresholds = ARENA_NEW(&work->arena, Threshold, texts->count);
    Names *kept = &work->sides->thresholds;
    for (int k = 0; k < texts->count; k++) {
        if (names_find(kept, texts->items[k]) >= 0)
            continue;
        if (!threshold_parse(&work->thresholds[kept->count], texts->items[k], work->panel, error))
            return false;
        for (int side = 0; side < work->n_sources; side++)
            names_add(&work->sides[side].thresholds, texts->items[k]);
    }
    return true;
}

static bool compute(Outlook *sides, const EdgeDraws *run, const EdgeDraws *baseline,
                    const OutlookSettings *settings, Error *error)
{
    Work work = {run->panel,
                 sides,
                 {{.run = run}, {.run = baseline}},
                 baseline ? 2 : 1,
                 edge_draws_length(run),
                 .diagnostics = diagnostics_new(run->chains, run->draws)};
    for (Source *source = work.sources; source < work.sources + work.n_sources; source++) {
        source->values = ARENA_NEW(&work.arena, double, work.length);
        source->before = ARENA_NEW(&work.arena, double, work.length);
        source->fell_twice = ARENA_NEW(&work.arena, bool, work.length);
    }
    const bool ok = read_thresholds(&work, &settings->thresholds, error);
    for (int series = 0; ok && series < run->panel->n_series; series++)
        add_series(&work, series);
    diagnostics_free(work.diagnostics);
    arena_free(&work.arena);
    return ok;
}

bool outlook_compute(Outlook *outlook, const EdgeDraws *run, const OutlookSettings *settings,
                     Error *error)
{
    *outlook = (Outlook){0};
    return compute(outlook, run, NULL, settings, error);
}

static bool are_alike(const EdgeDraws *a, const EdgeDraws *b)
{
    const Panel *panel = a->panel;
    bool alike = a->chains == b->chains && a->draws == b->draws &&
                 panel->n_time == b->panel->n_time && panel->time[0] == b->panel->time[0] &&
                 panel->n_series == b->panel->n_series &&
                 a->pattern->n_cells == b->pattern->n_cells;
    for (int i = 0; alike && i < panel->n_series; i++)
        alike = strcmp(panel->series.items[i], b->panel->series.items[i]) == 0 &&
                panel->tcode[i] == b->panel->tcode[i] && panel->scale[i] == b->panel->scale[i] &&
                a->pattern->first_cell[i] == b->pattern->first_cell[i];
    return alike && memcmp(a->pattern->cell_time, b->pattern->cell_time,
                           a->pattern->n_cells * sizeof(int)) == 0;
}

bool outlook_compare(Outlook sides[N_SIDES], const EdgeDraws *scenario, const EdgeDraws *baseline,
                     const OutlookSettings *settings, Error *error)
{
    memset(sides, 0, N_SIDES * sizeof *sides);
    if (!are_alike(scenario, baseline))
        return FAIL(error,
                    "%s: has other data, periods or numbers of draws than %s; update one fit twice "
                    "with the same --horizon, or use ragged scenario",
                    store_name(baseline->store), store_name(scenario->store));
    return compute(sides, scenario, baseline, settings, error);
}

void outlook_free(Outlook *outlook)
{
    for (int k = 0; k < outlook->count; k++)
        free(outlook->rows[k].draws);
    free(outlook->rows);
    free(outlook->probability);
    names_free(&outlook->thresholds);
    *outlook = (Outlook){0};
}

DateText outlook_period_text(const OutlookRow *row)
{
    return period_text_of_day(row->frequency, row->day);
}
