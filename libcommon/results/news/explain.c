#include "results/news/explain.h"

#include "io/origin.h"
#include "models/chains/update_record.h"
#include "panel/calendar.h"
#include "results/news/recent.h"
#include "results/news/split.h"
#include "results/summary/periods.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    const Pair *pair;
    const Panel *panel; /* the new one */
    News *news;
    Parameters parameters;
    Evidence evidence;
    size_t *newest; /* [series] the item of its newest release, if it has any */
    Split *split;
    Recent *recent; /* NULL unless the runs are updates of one fit */
} Work;

static void name_targets(const Pair *pair, News *news)
{
    const Panel *panel = pair->new.run.panel;
    for (int j = 0; j < news->factors; j++) {
        char *name = memory_format("factor %d", j + 1);
        names_add(&news->targets, name);
        free(name);
    }
    for (int j = news->factors; j < pair->n_targets; j++) {
        const Target *target = &pair->targets[j];
        char *period =
            target->period ? period_label(panel, target->process, target_last_row(target)) : NULL;
        names_add(&news->targets, period ? period : panel->series.items[target->process]);
        free(period);
    }
}

static News *labelled_news(const Pair *pair)
{
    const StoredRun *old = &pair->old.run, *new = &pair->new.run;
    News *news = NEW(News, 1);
    *news = (News){.old_vintage = origin_vintage(old->store),
                   .new_vintage = origin_vintage(new->store),
                   .month = calendar_month_of(new->panel->time[pair->row]),
                   .simulated = origin_is_simulated(old->store) || origin_is_simulated(new->store),
                   .factors = pair->new.draws.factors};
    Origin origin = origin_read(new->store);
    news->pseudo_real_time = origin.pseudo_real_time;
    origin_free(&origin);
    name_targets(pair, news);
    for (int group = 0; group < new->panel->groups.count; group++)
        names_add(&news->groups, new->panel->groups.items[group]);
    for (int i = 0; i < new->panel->n_series; i++) {
        const int column = pair->match.column[i];
        names_add(&news->series, new->panel->series.items[i]);
        names_add(&news->old_names, column < 0 ? "" : old->panel->series.items[column]);
    }
    news_allocate(news);
    for (int i = 0; i < news->series.count; i++)
        news->group[i] = new->panel->group[i];
    for (int j = 0; j < pair->n_targets; j++)
        news->target_month[j] =
            calendar_month_of(new->panel->time[target_last_row(&pair->targets[j])]);
    return news;
}

/* Of a weighted sum of a series' standardised cells. */
static double transformed(const Panel *panel, int series, double sum, const double *weights,
                          int count)
{
    double value = sum * panel->scale[series];
    for (int k = 0; k < count; k++)
        value += weights[k] * panel->center[series];
    return value;
}

static double old_estimate(const Pair *pair, const Target *target, const double *means)
{
    const int n = pair->new.run.panel->n_series, old_n = pair->old.run.panel->n_series;
    const int i = target->process, process = i < n ? pair->match.column[i] : old_n + i - n;
    double sum = 0;
    for (int k = 0; k < target->weights.count; k++) {
        const size_t row = target->weights.first + k + pair->old_shift;
        const double mean = means[row * (old_n + pair->old.draws.factors) + process];
        sum += target->weights.weight[k] *
               (i < n ? vintage_match_restate(&pair->match, i, mean) : mean);
    }
    return sum;
}

/* The new run's pooled nowcast of a target, had it had the old run's estimates of the cells. */
static double pooled_anew(const Pair *pair, const Target *target, const double *means)
{
    const Panel *panel = pair->new.run.panel;
    const int width = pair->old.run.panel->n_series + pair->old.draws.factors;
    double sum = target->constant;
    for (const TargetTerm *term = target->terms; term < target->terms + target->n_terms; term++) {
        const int i = term->process, column = pair->match.column[i];
        const int row = target_last_row(target) - term->back + pair->old_shift;
        const double value =
            column < 0 || row < 0
                ? NAN
                : vintage_match_restate(&pair->match, i, means[(size_t)row * width + column]);
        sum += isnan(value) ? 0 : term->weight * (value - panel->center[i]) / panel->scale[i];
    }
    return transformed(panel, target->process, sum, target->weights.weight, target->weights.count);
}

/* From a grid of means as they are stored, to the factor model's own. */
static void unpool(const Posterior *posterior, double *means)
{
    const Pattern *pattern = posterior->run.pattern;
    const size_t width = posterior->run.panel->n_series + posterior->draws.factors;
    for (int cell = 0; cell < posterior->pooling.cells; cell++)
        means[pattern->cell_time[cell] * width + pattern->cell_series[cell]] -=
            posterior->pooling.shift[cell];
}

/*
 * The split weighs the old data by the new run's terms. Sets each target's `lesson`: how far that
 * alone moves it from the old run's pooled nowcast. A period beyond the old sample has none, since
 * its forecast is pooled by the new terms.
 */
static void set_lessons(const Pair *pair, News *news, double *means, double *lessons)
{
    const Posterior *old = &pair->old;
    unpool(old, means);
    for (int j = news->factors; j < pair->n_targets; j++) {
        const Target *target = &pair->targets[j];
        const int row = target_last_row(target) + pair->old_shift;
        const double anew = pooled_anew(pair, target, means);
        if (pooled_period(&old->pooling, old->run.pattern, pair->match.column[target->process],
                          row) >= 0)
            lessons[j] = anew - news->before[j];
        else if (target->pooled && row >= old->run.panel->n_time)
            news->before[j] = anew;
    }
}

static double own_sum(const Target *target, const double *grid, int processes)
{
    double sum = 0;
    for (int k = 0; k < target->weights.count; k++)
        sum += target->weights.weight[k] *
               grid[(size_t)(target->weights.first + k) * processes + target->process];
    return sum;
}

static bool set_estimates(const Pair *pair, News *news, double *lessons, Error *error)
{
    const int n = news->series.count;
    int ahead = 0;
    for (int j = 0; j < pair->n_targets; j++)
        ahead = (int)fmax(ahead, target_last_row(&pair->targets[j]) + pair->old_shift + 1 -
                                     pair->old.run.panel->n_time);
    double *old = posterior_means(&pair->old, ahead, error);
    double *new = old ? posterior_means(&pair->new, 0, error) : NULL;
    const bool ok = new != NULL;
    for (int j = 0; ok && j < pair->n_targets; j++) {
        const Target *target = &pair->targets[j];
        news->before[j] = old_estimate(pair, target, old);
        news->after[j] = own_sum(target, new, n + news->factors);
        if (target->process < n)
            news->after[j] = transformed(pair->new.run.panel, target->process, news->after[j],
                                         target->weights.weight, target->weights.count);
    }
    if (ok)
        set_lessons(pair, news, old, lessons);
    free(old);
    free(new);
    return ok;
}

static double transformed_item(const Work *work, size_t item, double value)
{
    const Evidence *evidence = &work->evidence;
    const int series = evidence_series(evidence, item);
    if (item < evidence->cells)
        return transformed(work->panel, series, value, (double[]){1}, 1);
    const int *span = evidence->statements.indptr + (item - evidence->cells);
    return transformed(work->panel, series, value, evidence->statements.data + span[0],
                       span[1] - span[0]);
}

/* A series' newest release is its last new cell or, if it has none, its last new statement. */
static void count_changes(const Work *work)
{
    News *news = work->news;
    const Evidence *evidence = &work->evidence;
    for (size_t item = 0; item < evidence->items; item++) {
        const double old = evidence->old[item], new = evidence->new[item];
        if (old == new || (isnan(old) && isnan(new)))
            continue;
        const int i = evidence_series(evidence, item);
        if (!isnan(old))
            news->cells[NEWS_REVISION][i]++;
        else if (news->cells[NEWS_RELEASE][i]++ == 0 || item < evidence->cells ||
                 work->newest[i] >= evidence->cells)
            work->newest[i] = item;
    }
    for (int i = 0; i < news->series.count; i++) {
        const size_t item = work->newest[i];
        const bool released = news->cells[NEWS_RELEASE][i] > 0;
        news->actual[i] = released ? transformed_item(work, item, evidence->new[item]) : NAN;
        news->expected[i] = released ? 0 : NAN;
    }
}

static int last_row_of(const Work *work, size_t item)
{
    const Evidence *evidence = &work->evidence;
    const Sparse *rows = &evidence->statements;
    if (item >= evidence->cells)
        item = rows->indices[rows->indptr[item - evidence->cells + 1] - 1];
    return (int)(item / evidence->processes);
}

static void add_impact(News *news, NewsPart part, int target, int series, double impact)
{
    news->by_series[part][(size_t)target * news->series.count + series] += impact;
    news->by_group[part][target * news->groups.count + news->group[series]] += impact;
    news->part[part][target] += impact;
}

static void add_impacts(News *news, NewsPart part, int target, const double *impacts, double weight)
{
    for (int i = 0; i < news->series.count; i++)
        add_impact(news, part, target, i, weight * impacts[i]);
}

/* A factor goes back to the signs of its draws, and a series to its transformed units. */
static void add_target(const Work *work, int target, double share)
{
    News *news = work->news;
    const Weights *weights = &work->pair->targets[target].weights;
    const int i = work->pair->targets[target].process, n = news->series.count;
    const double scale = i < n ? work->panel->scale[i] : work->parameters.sign[i - n];
    const double center =
        i < n ? transformed(work->panel, i, 0, weights->weight, weights->count) : 0;
    const Move move = split_move(work->split, target);
    add_impacts(news, NEWS_RELEASE, target, move.release, share * scale);
    add_impacts(news, NEWS_REVISION, target, move.revision, share * scale);
    const double reestimation = move.before * scale + center - news->before[target];
    news->part[NEWS_REESTIMATION][target] += share * reestimation;
    news->part[NEWS_REMAINDER][target] +=
        share * (news->after[target] - move.after * scale - center);
}

static bool add_split(Work *work, int chain, double share, Error *error)
{
    if (!split_update(work->split, error))
        return FAIL_IN(error, "%s: chain %d", store_name(work->pair->new.run.store), chain);
    for (int target = 0; target < work->pair->n_targets; target++)
        add_target(work, target, share);
    const size_t skipped = work->recent ? work->recent->skipped : 0;
    for (int i = 0; i < work->panel->n_series; i++)
        if (work->news->cells[NEWS_RELEASE][i] > 0)
            work->news->expected[i] +=
                share * transformed_item(work, work->newest[i],
                                         split_expected(work->split, work->newest[i] - skipped));
    return true;
}

static bool add_chain(Work *work, int chain, Error *error)
{
    const double share = 1.0 / work->pair->new.run.chains;
    Recent *recent = work->recent;
    if (!recent)
        return posterior_parameters(&work->pair->new, chain, &work->parameters, error) &&
               add_split(work, chain, share, error);
    bool ok = recent_take_chain(recent, chain, error);
    for (int variant = 0; ok && variant < recent->variants; variant++) {
        recent_take_variant(recent, variant);
        ok = add_split(work, chain, share / recent->variants, error);
    }
    return ok;
}

/*
 * Once a period is out, its surprise is counted from the pooled nowcast. Until then a lesson is
 * re-estimation. But between updates of one fit the regression changes only with the data, and is
 * credited to the target's own release, or failing one to its revision.
 */
static void credit_lesson(const Work *work, int j, double lesson)
{
    News *news = work->news;
    const Target *target = &work->pair->targets[j];
    const int i = target->process;
    const NewsPart part = news->cells[NEWS_RELEASE][i] > 0 ? NEWS_RELEASE : NEWS_REVISION;
    if (news->cells[part][i] == 0 || (target->pooled && !work->recent))
        return;
    add_impact(news, part, j, i, lesson);
    news->part[NEWS_REESTIMATION][j] -= lesson;
    if (part == NEWS_RELEASE && last_row_of(work, work->newest[i]) == target_last_row(target))
        news->expected[i] -= lesson;
}

/* Between updates, all that the data do not explain has one cause. */
static void give_rest_to(NewsPart part, News *news)
{
    for (int j = 0; j < news->targets.count; j++) {
        news->part[NEWS_REESTIMATION][j] = news->part[NEWS_REMAINDER][j] = 0;
        news->part[part][j] = news->after[j] - news->before[j] - news->part[NEWS_RELEASE][j] -
                              news->part[NEWS_REVISION][j];
    }
}

static bool set_parts(const Pair *pair, News *news, const double *lessons, Error *error)
{
    const Store *old = pair->old.run.store, *new = pair->new.run.store;
    Recent recent = {0};
    Work work = {.pair = pair,
                 .panel = pair->new.run.panel,
                 .news = news,
                 .parameters = posterior_new_parameters(&pair->new),
                 .evidence = evidence_gather(pair),
                 .newest = NEW(size_t, news->series.count),
                 .recent = update_records_share_fit(old, new) ? &recent : NULL};
    bool ok = !work.recent || recent_open(&recent, pair, &work.evidence, &work.parameters, error);
    if (ok)
        work.split = work.recent
                         ? split_new(&recent.earlier, &recent.later, &recent.evidence, &recent.pair)
                         : split_new(&work.parameters, &work.parameters, &work.evidence, pair);
    count_changes(&work);
    for (int chain = 0; ok && chain < pair->new.run.chains; chain++)
        ok = add_chain(&work, chain, error);
    for (int j = news->factors; ok && j < pair->n_targets; j++)
        if (lessons[j] != 0)
            credit_lesson(&work, j, lessons[j]);
    if (update_record_exists(old) && update_record_exists(new))
        give_rest_to(work.recent ? NEWS_REMAINDER : NEWS_REESTIMATION, news);
    split_free(work.split);
    recent_free(&recent);
    free(work.newest);
    evidence_free(&work.evidence);
    arena_free(&work.parameters.arena);
    return ok;
}

News *news_explain(const Store *old, const Store *new, const NewsRequest *request, Error *error)
{
    /* The products are too small to gain from threads, whose number would show in the rounding. */
    openblas_set_num_threads(1);
    Pair pair;
    News *news = pair_open(&pair, old, new, request, error) ? labelled_news(&pair) : NULL;
    double *lessons = NEW(double, pair.n_targets);
    if (news &&
        !(set_estimates(&pair, news, lessons, error) && set_parts(&pair, news, lessons, error))) {
        news_free(news);
        news = NULL;
    }
    free(lessons);
    pair_free(&pair);
    return news;
}
