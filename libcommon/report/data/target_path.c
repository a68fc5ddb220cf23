#include "report/data/target_path.h"

#include "report/data/stage_files.h"
#include "results/summary/groups.h"

#include <math.h>
#include <stdlib.h>

Band period_band(const Panel *panel, const PeriodEstimate *period)
{
    const Units units = units_of(panel, period->series);
    return (Band){units_show(units, period->estimate->mean[period->quantity]),
                  units_show(units, period_quantile(period, Q16)),
                  units_show(units, period_quantile(period, Q84))};
}

Band period_level(const PeriodEstimate *period)
{
    const double *level = period->block->level.quantiles + period->quantity;
    const size_t n = period->block->count;
    return (Band){level[Q50 * n], level[Q16 * n], level[Q84 * n]};
}

int headline_digits(Units units, Band band)
{
    return units.to_log && band.high - band.low >= 0.5 ? 1 : units.digits;
}

bool period_is_recent(const Panel *panel, const PeriodEstimate *period)
{
    enum { LONGEST_DELAY = 6 }; /* months */
    const int latest = panel_latest_row(panel, panel->n_time);
    return period_last_month(panel, period->series, period->row) >=
           period_last_month(panel, period->series, latest) - LONGEST_DELAY;
}

static void split_by_group(TargetPath *path, TargetNowcast *nowcast, const News *news,
                           const Names *groups)
{
    const double slope = nowcast->move.slope;
    const int entry = nowcast->move.entry;
    nowcast->by_group = ARENA_NEW(&path->arena, double, groups->count);
    for (int g = 0; g < news->groups.count; g++) {
        const int group = names_find(groups, news->groups.items[g]);
        nowcast->by_group[group < 0 ? groups->count - 1 : group] +=
            slope * news->by_group[NEWS_RELEASE][entry * news->groups.count + g];
    }
}

static TargetNowcast *add_nowcast(TargetPath *path, const Run *run, const Panel *panel,
                                  const Pooling *pooling, const PeriodEstimate *period)
{
    const Units units = units_of(panel, period->series);
    path->items = memory_resize(path->items, path->count + 1, sizeof *path->items);
    TargetNowcast *nowcast = &path->items[path->count++];
    *nowcast = (TargetNowcast){.run = run,
                               .day = panel->time[period->row],
                               .date = period_text(panel, period->series, period->row),
                               .band = period_band(panel, period),
                               .level = period_level(period),
                               .q05 = units_show(units, period_quantile(period, Q05)),
                               .q95 = units_show(units, period_quantile(period, Q95)),
                               .converged = period->block->converged[period->quantity],
                               .bridge_share = pooling->share,
                               .outcome = NAN};
    for (Member member = 0; member < MEMBERS; member++)
        nowcast->member[member] = units_show(units, pooling_mean(pooling, member, period->cell));
    return nowcast;
}

static void note_outcomes(TargetPath *path, Vintage vintage, const Panel *panel, int series)
{
    for (TargetNowcast *nowcast = path->items; nowcast < path->items + path->count; nowcast++)
        for (int t = 0; isnan(nowcast->outcome) && t < panel->n_time; t++)
            if (panel->time[t] == nowcast->day) {
                nowcast->released = vintage;
                nowcast->outcome =
                    units_show(units_of(panel, series), period_published(panel, series, t));
            }
}

/* Takes over `news`, which may be NULL, and keeps it if this run has any nowcast. */
static void add_run(TargetPath *path, const Run *run, const Summary *summary,
                    const Pooling *pooling, News *news, const Panel *lead)
{
    const Panel *panel = summary->panel;
    const int series = panel_find_series(panel, lead->series.items[path->series]);
    const int count = path->count;
    if (series >= 0 && count > 0)
        note_outcomes(path, run->vintage, panel, series);
    for (PeriodEstimate period = {0}; periods_next_nowcast(summary, &period);) {
        if (period.series != series || !period_is_recent(panel, &period))
            continue;
        TargetNowcast *nowcast = add_nowcast(path, run, panel, pooling, &period);
        nowcast->move = move_of_period(news, panel, &period);
        if (!news || nowcast->move.entry < 0)
            continue;
        split_by_group(path, nowcast, news, &lead->groups);
        if (path->count == count + 1)
            past_causes_add(&path->causes, news, nowcast->move,
                            phrase("the nowcast of %s", nowcast->date.text));
    }
    news_free(path->count > count ? path->news : news);
    if (path->count > count)
        path->news = news;
}

static bool read_run(TargetPath *path, const Study *study, const Run *run, const Panel *lead,
                     Error *error)
{
    Store *store = stage_file_open(run->folder, "summary.h5", error);
    Summary *summary = store ? summary_read_periods(store, error) : NULL;
    const bool shared = run == study->lead && !file_exists_in(run->folder, "news.h5");
    News *news = NULL;
    Pooling pooling = {0};
    const bool ok =
        summary && (!summary->panel ||
                    (pooling_read(&pooling, store, summary->panel, summary->pattern, error) &&
                     stage_file_news(shared ? study->folder : run->folder, &news, error)));
    store_close(store);
    if (ok && summary->panel)
        add_run(path, run, summary, &pooling, news, lead);
    arena_free(&pooling.arena);
    summary_free(summary);
    return ok;
}

static int by_period_and_vintage(const void *a, const void *b)
{
    const TargetNowcast *first = a, *second = b;
    return first->day != second->day ? first->day - second->day : (int)(first->run - second->run);
}

bool target_path_read(TargetPath *path, const Study *study, const Summary *lead, Error *error)
{
    *path = (TargetPath){.series = lead->targets.count ? lead->targets.series[0] : -1};
    if (path->series < 0)
        return true;
    path->units = units_of(lead->panel, path->series);
    FOR_EACH_RUN (run, study)
        if (!run->failure && run->panel == study->lead->panel &&
            !read_run(path, study, run, lead->panel, error))
            return false;
    if (path->count == 0)
        return true;
    const Run *newest = path->items[path->count - 1].run;
    qsort(path->items, path->count, sizeof *path->items, by_period_and_vintage);
    for (path->headline = path->items; path->headline->run != newest;)
        path->headline++;
    if (path->headline->move.entry < 0) {
        news_free(path->news);
        path->news = NULL;
    }
    return true;
}

void target_path_free(TargetPath *path)
{
    free(path->items);
    news_free(path->news);
    past_causes_free(&path->causes);
    arena_free(&path->arena);
}
