#include "report/data/run.h"

#include "io/attribute.h"
#include "io/path.h"
#include "panel/calendar.h"
#include "report/data/stage_files.h"
#include "results/summary/groups.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const PANEL_NAMES[N_PANELS] = {"unbalanced", "balanced"};

const BlockName BLOCK_NAMES[N_BLOCKS] = {
    {"missing", "missing"}, {"factor", "f"}, {"loading", "A"}, {"h_probe", "h"},
    {"sigma2_h", "σ²"},     {"psi", "ψ"},    {"phi", "φ"},
};

/* An array of any shape; an absent one is empty. */
static bool read_sample(const Store *store, const char *path, Sample *sample, Error *error)
{
    Shape shape;
    *sample = (Sample){0};
    if (!store_has(store, path))
        return true;
    if (store_shape(store, path, &shape, error))
        sample->values = store_read_doubles(store, path, &shape, error);
    sample->count = sample->values ? (int)shape_count(&shape) : 0;
    return sample->values != NULL;
}

/* Adds an array of ones and zeros to the counts of all and of ones. */
static bool count_flags(const Store *store, const char *path, int *all, int *set, Error *error)
{
    Sample flags;
    const bool ok = read_sample(store, path, &flags, error);
    *all += flags.count;
    for (int i = 0; i < flags.count; i++)
        *set += flags.values[i] == 1;
    free(flags.values);
    return ok;
}

static bool read_mixing(Run *run, const Store *store, Error *error)
{
    int converged = 0;
    for (int b = 0; b < N_BLOCKS; b++) {
        const Path group = path_in("", BLOCK_NAMES[b].group);
        if (!read_sample(store, path_in(group.text, "inefficiency").text, &run->inefficiency[b],
                         error) ||
            !count_flags(store, path_in(group.text, "converged").text, &run->quantities, &converged,
                         error))
            return false;
    }
    run->unconverged = run->quantities - converged;
    run->thin = store_get_int(store, "/summary", "thin", 0);
    run->rhat_limit =
        store_get_double(store, "/summary", "rhat_limit", CONVERGENCE_DEFAULTS.rhat_limit);
    return true;
}

static bool read_chain_means(Run *run, const Store *store, Error *error)
{
    if (!store_has(store, "/factor/chain_mean"))
        return true;
    const int k = run->n_factors;
    Shape shape = SHAPE(SHAPE_ANY, run->n_periods, k);
    double *all = store_read_finite(store, "/factor/chain_mean", &shape, error);
    if (!all)
        return false;
    run->chains = shape.size[0];
    run->chain_mean = NEW(double, run->chains *k);
    for (int i = 0; i < run->chains * k; i++)
        run->chain_mean[i] = all[(i / k * run->n_periods + run->summary->latest) * k + i % k];
    free(all);
    return true;
}

static void read_model(Run *run, const Store *store)
{
    char *model = store_get_text(store, "/summary", "model");
    run->factor_model = model && strcmp(model, "dfm") == 0;
    free(model);
    run->preset = store_get_text(store, "/summary", "preset");
    run->departures = store_get_text(store, "/summary", "departures");
    char *text = store_get_text(store, "/summary", "anchors");
    json_t *list = text ? json_loads(text, 0, NULL) : NULL;
    for (size_t j = 0; j < json_array_size(list); j++)
        if (json_is_string(json_array_get(list, j)))
            names_add(&run->anchors, json_string_value(json_array_get(list, j)));
    if (run->anchors.count != run->n_factors)
        names_free(&run->anchors);
    json_decref(list);
    free(text);
}

static int period_of(const Run *run, int day)
{
    const int month = calendar_month_of(day);
    return run->frequency == WEEKLY ? day : run->frequency == MONTHLY ? month : month / 3 * 3 + 2;
}

/* False unless the factors have the panel's rows, evenly spaced. */
static bool adopt_calendar(Run *run, const Panel *panel, const int *days)
{
    if (!days || run->n_periods != panel->n_time)
        return false;
    run->frequency = panel_frequency(panel);
    run->step = run->frequency == WEEKLY ? 7 : MONTHLY / run->frequency;
    run->unit = run->frequency == WEEKLY ? "week" : run->frequency == MONTHLY ? "month" : "quarter";
    run->first = period_of(run, days[0]);
    run->period = run_period_at(run, run->summary->latest);
    bool even = true;
    for (int t = 0; even && t < run->n_periods; t++)
        even = period_of(run, days[t]) == run_period_at(run, t);
    return even;
}

static bool read_factors(Run *run, const Store *store, Error *error)
{
    if (!store_require(store, "/panel", "transform", error))
        return false;
    Summary *summary = run->summary = summary_read_factors(store, error);
    if (!summary)
        return false;
    const Axis *time = &summary->factor->axes[0];
    run->n_periods = time->length;
    run->n_factors = summary->factor->axes[1].length;
    run->n_series = summary->panel->n_series;
    if (run->n_factors == 0 || !adopt_calendar(run, summary->panel, time->days))
        return FAIL(error, "%s: /factor does not cover the panel period by period" FIX_THE_WRITER,
                    store_name(store));
    /* A study of hundreds of vintages would not fit in memory with its panels. */
    pattern_free(summary->pattern);
    panel_free(summary->panel);
    summary->pattern = NULL;
    summary->panel = NULL;
    return true;
}

bool run_read(Run *run, Error *error)
{
    Store *store = stage_file_open(run->folder, "summary.h5", error);
    const bool ok = store && read_factors(run, store, error) && read_mixing(run, store, error) &&
                    read_chain_means(run, store, error) &&
                    stored_modes_read(&run->modes, store, run->n_factors, error);
    if (ok) {
        read_model(run, store);
        run->checksum = store_get_text(store, "/", "source_checksum");
    }
    store_close(store);
    return ok;
}

void run_free(Run *run)
{
    free(run->folder);
    free(run->failure);
    summary_free(run->summary);
    free(run->chain_mean);
    for (int b = 0; b < N_BLOCKS; b++)
        free(run->inefficiency[b].values);
    free(run->checksum);
    free(run->preset);
    free(run->departures);
    names_free(&run->anchors);
    stored_modes_free(&run->modes);
}

int run_period_at(const Run *run, int row)
{
    return run->first + row * run->step;
}

double run_position(const Run *run, int period)
{
    if (run->frequency != WEEKLY)
        return period - 0.5 * (run->step - 1);
    const int month = calendar_month_of(period), start = calendar_first_day(month);
    return month - 0.5 + (period - start + 0.5) / (calendar_first_day(month + 1) - start);
}

Phrase run_date(const Run *run, int period)
{
    if (run->frequency == QUARTERLY)
        return phrase_quarter(period);
    return phrase("%s", (run->frequency == WEEKLY ? calendar_day_text : month_text)(period).text);
}

Phrase run_date_in_words(const Run *run, int period)
{
    if (run->frequency == MONTHLY)
        return phrase_month(period);
    return phrase("%s%s", run->frequency == WEEKLY ? "the week ending " : "",
                  run_date(run, period).text);
}

Reading run_reading(const Run *run, int period, int factor)
{
    const int row = run->failure ? -1 : (period - run->first) / run->step;
    if (row < 0 || row >= run->n_periods || run_period_at(run, row) != period)
        return (Reading){NAN, NAN, NAN, NAN, NAN, NAN, true};
    const Block *block = run->summary->factor;
    const int i = row * run->n_factors + factor;
    return (Reading){.mean = block->estimate.mean[i],
                     .sd = block->estimate.sd[i],
                     .low = block->estimate.quantiles[Q16 * block->count + i],
                     .high = block->estimate.quantiles[Q84 * block->count + i],
                     .rhat = block->rhat[i],
                     .ess = block->ess_bulk[i],
                     .converged = block->converged[i]};
}

bool run_converged(const Run *run)
{
    return summary_converged(run->summary, SCOPE_LATEST);
}
