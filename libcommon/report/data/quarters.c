#include "report/data/quarters.h"

#include "panel/calendar.h"
#include "report/data/stage_files.h"
#include "results/summary/aggregates.h"
#include "results/summary/groups.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A quarter that is still unpublished after so many months belongs to a series that has ended. */
enum { LONGEST_DELAY = 6 };

int aggregate_series(const Summary *summary, int quantity)
{
    return summary->pattern->cell_series[summary->aggregate->cells[quantity]];
}

int aggregate_month(const Summary *summary, int quantity)
{
    const int row = summary->pattern->cell_time[summary->aggregate->cells[quantity]];
    return calendar_month_of(summary->panel->time[row]);
}

static double shown_quantile(const Summary *summary, int quantity, int level)
{
    const Block *block = summary->aggregate;
    return units_show(units_of(summary->panel, aggregate_series(summary, quantity)),
                      block->estimate.quantiles[level * block->count + quantity]);
}

Band aggregate_band(const Summary *summary, int quantity)
{
    return (Band){units_show(units_of(summary->panel, aggregate_series(summary, quantity)),
                             summary->aggregate->estimate.mean[quantity]),
                  shown_quantile(summary, quantity, Q16), shown_quantile(summary, quantity, Q84)};
}

static int choose_series(const Panel *panel)
{
    int count = 0, last = -1;
    for (int i = 0; i < panel->n_series; i++) {
        if (!panel_is_aggregated(panel, i) || panel->frequency[i] != QUARTERLY)
            continue;
        if (strcasestr(panel->series.items[i], "GDP"))
            return i;
        count++;
        last = i;
    }
    return count == 1 ? last : -1;
}

/* A news.h5 of another vintage, panel or sampler run ends at another mean. -1 if so. */
static int find_target(const News *news, const Block *block, int quantity)
{
    const int target = names_find(&news->targets, block->axes[0].labels.items[quantity]);
    const bool same = target >= 0 && fabs(news->after[target] - block->estimate.mean[quantity]) <=
                                         1e-3 * block->estimate.sd[quantity];
    return same ? target : -1;
}

static void explain(Quarters *quarters, QuarterNowcast *nowcast, const News *news, int target,
                    const Names *groups)
{
    const double slope = units_slope(quarters->units, news->before[target], news->after[target]);
    nowcast->before = units_show(quarters->units, news->before[target]);
    for (NewsPart part = 0; part < NEWS_PARTS; part++)
        nowcast->part[part] = slope * news->part[part][target];
    nowcast->by_group = ARENA_NEW(&quarters->arena, double, groups->count);
    for (int g = 0; g < news->groups.count; g++) {
        const int group = names_find(groups, news->groups.items[g]);
        nowcast->by_group[group < 0 ? groups->count - 1 : group] +=
            slope * news->by_group[NEWS_RELEASE][target * news->groups.count + g];
    }
}

static QuarterNowcast *add_nowcast(Quarters *quarters, const Run *run, const Summary *summary,
                                   int quantity)
{
    quarters->items = memory_resize(quarters->items, quarters->count + 1, sizeof *quarters->items);
    QuarterNowcast *nowcast = &quarters->items[quarters->count++];
    *nowcast = (QuarterNowcast){.run = run,
                                .quarter = aggregate_month(summary, quantity),
                                .band = aggregate_band(summary, quantity),
                                .q05 = shown_quantile(summary, quantity, Q05),
                                .q95 = shown_quantile(summary, quantity, Q95),
                                .converged = summary->aggregate->converged[quantity],
                                .outcome = NAN,
                                .before = NAN,
                                .part = {NAN, NAN, NAN, NAN}};
    return nowcast;
}

static void note_outcome(Quarters *quarters, int quarter, double published)
{
    for (int n = 0; n < quarters->count; n++)
        if (quarters->items[n].quarter == quarter && isnan(quarters->items[n].outcome))
            quarters->items[n].outcome = units_show(quarters->units, published);
}

/* Takes over `news`, which may be NULL, and keeps it if this run has any nowcast. */
static void add_run(Quarters *quarters, const Run *run, const Summary *summary, News *news,
                    const Panel *lead)
{
    const int series = panel_find_series(summary->panel, lead->series.items[quarters->series]);
    const int earliest = (int)run_position(run, run->period) - LONGEST_DELAY;
    const int count = quarters->count;
    const Block *block = summary->aggregate;
    for (int q = 0; q < block->count; q++) {
        if (aggregate_series(summary, q) != series)
            continue;
        note_outcome(quarters, aggregate_month(summary, q), aggregate_published(summary, block, q));
        if (!aggregate_is_nowcast(summary, q) || aggregate_month(summary, q) < earliest)
            continue;
        QuarterNowcast *nowcast = add_nowcast(quarters, run, summary, q);
        const int target = news ? find_target(news, block, q) : -1;
        if (target >= 0)
            explain(quarters, nowcast, news, target, &lead->groups);
        if (quarters->count == count + 1)
            quarters->target = target;
    }
    news_free(quarters->count > count ? quarters->news : news);
    if (quarters->count > count)
        quarters->news = news;
}

static bool read_run(Quarters *quarters, const Study *study, const Run *run, const Panel *lead,
                     Error *error)
{
    Store *store = stage_file_open(run->folder, "summary.h5", error);
    const bool wanted = store && summary_has_aggregates(store);
    Summary *summary = wanted ? summary_read_aggregates(store, error) : NULL;
    store_close(store);
    if (!summary)
        return store && !wanted;
    const bool shared = run == study->lead && !stage_file_exists(run->folder, "news.h5");
    News *news;
    const bool ok = stage_file_news(shared ? study->folder : run->folder, &news, error);
    if (ok)
        add_run(quarters, run, summary, news, lead);
    summary_free(summary);
    return ok;
}

static int by_quarter_and_vintage(const void *a, const void *b)
{
    const QuarterNowcast *first = a, *second = b;
    return first->quarter != second->quarter ? first->quarter - second->quarter
                                             : first->run->vintage - second->run->vintage;
}

bool quarters_read(Quarters *quarters, const Study *study, const Panel *panel, Error *error)
{
    *quarters = (Quarters){.series = choose_series(panel)};
    if (quarters->series < 0)
        return true;
    quarters->units = units_of(panel, quarters->series);
    FOR_EACH_RUN (run, study)
        if (!run->failure && run->panel == study->lead->panel &&
            !read_run(quarters, study, run, panel, error))
            return false;
    if (quarters->count == 0)
        return true;
    const Run *newest = quarters->items[quarters->count - 1].run;
    qsort(quarters->items, quarters->count, sizeof *quarters->items, by_quarter_and_vintage);
    for (quarters->headline = quarters->items; quarters->headline->run != newest;)
        quarters->headline++;
    if (quarters->target < 0) {
        news_free(quarters->news);
        quarters->news = NULL;
    }
    return true;
}

void quarters_free(Quarters *quarters)
{
    free(quarters->items);
    news_free(quarters->news);
    arena_free(&quarters->arena);
}
