#include "models/news/explain.h"

#include "io/attribute.h"
#include "models/news/split.h"
#include "panel/calendar.h"
#include "panel/fred_groups.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    const Pair *pair;
    const Panel *panel; /* the new one */
    News *news;
    Parameters parameters;
    double *old, *new; /* grids */
    int *newest;       /* [series] the row of its newest release, or -1 */
    Split *split;
} Work;

static char *vintage_of(const Store *store)
{
    char *vintage = store_get_text(store, "/", "vintage");
    return vintage ? vintage : NEW(char, 1);
}

static void name_targets(const Pair *pair, News *news)
{
    const Panel *panel = pair->new.run.panel;
    for (int j = 0; j < news->factors; j++) {
        char *name = memory_format("factor %d", j + 1);
        names_add(&news->targets, name);
        free(name);
    }
    for (int target = news->factors; target < pair->targets; target++)
        names_add(&news->targets, panel->series.items[pair->process[target]]);
}

static News *labelled_news(const Pair *pair)
{
    const StoredRun *old = &pair->old.run, *new = &pair->new.run;
    News *news = NEW(News, 1);
    *news = (News){.old_vintage = vintage_of(old->store),
                   .new_vintage = vintage_of(new->store),
                   .month = calendar_month_of(new->panel->time[pair->row]),
                   .simulated = store_get_int(old->store, "/", "simulated", 0) ||
                                store_get_int(new->store, "/", "simulated", 0),
                   .factors = pair->new.factors};
    name_targets(pair, news);
    for (int group = 0; group < FRED_GROUPS; group++)
        names_add(&news->groups, fred_group_name(group));
    for (int i = 0; i < new->panel->n_series; i++) {
        const int column = pair->lineage.column[i];
        names_add(&news->series, new->panel->series.items[i]);
        names_add(&news->old_names, column < 0 ? "" : old->panel->series.items[column]);
    }
    news_allocate(news);
    for (int i = 0; i < news->series.count; i++)
        news->group[i] = fred_group_of(news->series.items[i]);
    return news;
}

static double transformed(const Panel *panel, int series, double standardised)
{
    return standardised * panel->scale[series] + panel->center[series];
}

static bool set_estimates(const Pair *pair, News *news, Error *error)
{
    const int n = news->series.count, old_n = pair->old.run.panel->n_series;
    double *old = NEW(double, old_n + news->factors), *new = NEW(double, n + news->factors);
    const bool ok = posterior_means(&pair->old, pair->old_row, old, error) &&
                    posterior_means(&pair->new, pair->row, new, error);
    for (int target = 0; target < pair->targets; target++) {
        const int i = pair->process[target];
        news->before[target] =
            i < n ? lineage_restate(&pair->lineage, i, old[pair->lineage.column[i]])
                  : old[old_n + i - n];
        news->after[target] = i < n ? transformed(pair->new.run.panel, i, new[i]) : new[i];
    }
    free(old);
    free(new);
    return ok;
}

static size_t cell_of(const Work *work, int row, int process)
{
    return (size_t)row * work->parameters.processes + process;
}

static void count_changes(const Work *work, int series)
{
    News *news = work->news;
    work->newest[series] = -1;
    news->actual[series] = news->expected[series] = NAN;
    for (int t = 0; t < work->panel->n_time; t++) {
        const double old = work->old[cell_of(work, t, series)];
        const double new = work->new[cell_of(work, t, series)];
        if (!isnan(old)) {
            news->cells[NEWS_REVISION][series] += old != new;
        } else if (!isnan(new)) {
            news->cells[NEWS_RELEASE][series]++;
            news->actual[series] = transformed(work->panel, series, new);
            news->expected[series] = 0;
            work->newest[series] = t;
        }
    }
}

static void add_impacts(News *news, NewsPart part, int target, const double *impacts, double weight)
{
    for (int i = 0; i < news->series.count; i++) {
        const double impact = weight * impacts[i];
        news->by_series[part][(size_t)target * news->series.count + i] += impact;
        news->by_group[part][target * news->groups.count + news->group[i]] += impact;
        news->part[part][target] += impact;
    }
}

/* A factor goes back to the signs of its draws, and a series to its transformed units. */
static void add_target(const Work *work, int target, double share)
{
    News *news = work->news;
    const int i = work->pair->process[target], n = news->series.count;
    const double scale = i < n ? work->panel->scale[i] : work->parameters.sign[i - n];
    const double center = i < n ? work->panel->center[i] : 0;
    const Move move = split_move(work->split, cell_of(work, work->pair->row, i));
    add_impacts(news, NEWS_RELEASE, target, move.release, share * scale);
    add_impacts(news, NEWS_REVISION, target, move.revision, share * scale);
    news->part[NEWS_REESTIMATION][target] +=
        share * (move.before * scale + center - news->before[target]);
    news->part[NEWS_REMAINDER][target] +=
        share * (news->after[target] - move.after * scale - center);
}

static bool add_chain(Work *work, int chain, Error *error)
{
    const Posterior *posterior = &work->pair->new;
    if (!posterior_parameters(posterior, chain, &work->parameters, error))
        return false;
    if (!split_update(work->split, &work->parameters, error))
        return FAIL_IN(error, "%s: chain %d", store_name(posterior->run.store), chain);
    const double share = 1.0 / posterior->run.chains, *expected = split_expected(work->split);
    for (int target = 0; target < work->pair->targets; target++)
        add_target(work, target, share);
    for (int i = 0; i < work->panel->n_series; i++)
        if (work->newest[i] >= 0)
            work->news->expected[i] +=
                share * transformed(work->panel, i, expected[cell_of(work, work->newest[i], i)]);
    return true;
}

static bool set_parts(const Pair *pair, News *news, Error *error)
{
    Work work = {.pair = pair,
                 .panel = pair->new.run.panel,
                 .news = news,
                 .parameters = posterior_new_parameters(&pair->new),
                 .old = pair_old_grid(pair),
                 .new = pair_new_grid(pair),
                 .newest = NEW(int, news->series.count)};
    work.split = split_new(&work.parameters, work.old, work.new);
    for (int i = 0; i < news->series.count; i++)
        count_changes(&work, i);
    bool ok = true;
    for (int chain = 0; ok && chain < pair->new.run.chains; chain++)
        ok = add_chain(&work, chain, error);
    split_free(work.split);
    free(work.newest);
    free(work.new);
    free(work.old);
    arena_free(&work.parameters.arena);
    return ok;
}

News *news_explain(const Store *old, const Store *new, const NewsRequest *request, Error *error)
{
    /* The products are too small to gain from threads, whose number would show in the rounding. */
    openblas_set_num_threads(1);
    Pair pair;
    News *news = pair_open(&pair, old, new, request, error) ? labelled_news(&pair) : NULL;
    if (news && !(set_estimates(&pair, news, error) && set_parts(&pair, news, error))) {
        news_free(news);
        news = NULL;
    }
    pair_free(&pair);
    return news;
}
