#include "report/data/run.h"

#include "panel/calendar.h"
#include "report/data/stage_files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const PANEL_NAMES[N_PANELS] = {"unbalanced", "balanced"};

const BlockName BLOCK_NAMES[N_BLOCKS] = {
    {"missing", "missing"}, {"factor", "f"}, {"loading", "A"}, {"h_probe", "h"},
    {"sigma2_h", "σ²"},     {"psi", "ψ"},    {"phi", "φ"},
};

static bool read_mixing(Run *run, const Store *store, int b, Error *error)
{
    const char *name = BLOCK_NAMES[b].group;
    const unsigned parts = block_stored_parts(store, name) & (PART_INEFFICIENCY | PART_CONVERGED);
    Block block = {0};
    const bool ok = block_read(&block, store, name, NULL, parts, error);
    if (ok && block.inefficiency) {
        run->inefficiency[b] = (Sample){NEW(double, block.count), block.count};
        memcpy(run->inefficiency[b].values, block.inefficiency, block.count * sizeof(double));
    }
    if (ok && block.converged) {
        run->quantities += block.count;
        run->unconverged += block_unconverged(&block);
    }
    block_free(&block);
    return ok;
}

static bool read_chain_means(Run *run, const Store *store, Error *error)
{
    const int k = run->n_factors;
    Block block = {0};
    const bool ok =
        block_read(&block, store, "factor", &SHAPE(run->n_periods, k),
                   (block_stored_parts(store, "factor") & PART_CHAIN_MEAN) | PARTS_FINITE, error);
    run->chains = block.chains;
    run->chain_mean = NEW(double, run->chains *k);
    for (int i = 0; i < run->chains * k; i++)
        run->chain_mean[i] =
            block.chain_mean[i / k * block.count + run->summary->latest * k + i % k];
    block_free(&block);
    return ok;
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
    bool ok = store && read_factors(run, store, error) && read_chain_means(run, store, error) &&
              stored_modes_read(&run->modes, store, run->n_factors, error);
    for (int b = 0; ok && b < N_BLOCKS; b++)
        ok = read_mixing(run, store, b, error);
    if (ok) {
        run->origin = origin_read(store);
        run->update = update_record_read(store);
        run->method = method_read(store);
        if (run->method.anchors.count != run->n_factors)
            names_free(&run->method.anchors);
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
    origin_free(&run->origin);
    update_record_free(&run->update);
    method_free(&run->method);
    stored_modes_free(&run->modes);
}

int run_period_at(const Run *run, int row)
{
    return run->first + row * run->step;
}

int run_period_of_month(const Run *run, int month)
{
    if (run->frequency != WEEKLY)
        return period_of(run, calendar_first_day(month));
    int period = run->period;
    while (period > run->first && calendar_month_of(period) > month)
        period -= run->step;
    return period;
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

FactorEstimate run_factor(const Run *run, int period, int factor)
{
    const int row = run->failure ? -1 : (period - run->first) / run->step;
    if (row < 0 || row >= run->n_periods || run_period_at(run, row) != period)
        return (FactorEstimate){NAN, NAN, NAN, NAN, NAN, NAN, true};
    const Block *block = run->summary->factor;
    const int i = row * run->n_factors + factor;
    return (FactorEstimate){.mean = block->estimate.mean[i],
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
