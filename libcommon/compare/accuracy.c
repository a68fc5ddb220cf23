#include "compare/accuracy.h"

#include "compare/records.h"
#include "io/file.h"
#include "results/score/period_scores.h"
#include "results/score/settings.h"
#include "results/vintage_folders.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ALL_HORIZONS = INT_MIN, ALL_SERIES = -1 };

static const ScoreSettings DEFAULTS = SCORE_DEFAULTS;

/* A nowcast that both sides made, of one outcome. */
typedef struct {
    const Nowcast *of[N_SIDES];
    double unit;
    int horizon; /* months to the release; in the pool, rows ahead */
    int steps;   /* as for diebold_mariano */
} Common;

/* Those of one cadence, in order of their periods. N_CADENCES stands for the pool. */
typedef struct {
    Cadence cadence;
    const Names *series; /* A's */
    Common *items;
    int count;
} Commons;

static int by_period_series_and_vintage(const Nowcast *a, const Names *of_a, const Nowcast *b,
                                        const Names *of_b)
{
    const int period = a->day - b->day;
    const int series = strcmp(of_a->items[a->series], of_b->items[b->series]);
    return period ? period : series ? series : vintage_folder_compare(a->vintage, b->vintage);
}

static int by_period_in(const void *a, const void *b, void *series)
{
    return by_period_series_and_vintage(a, series, b, series);
}

static bool is_scored(const Nowcast *nowcast, bool pooled)
{
    return !isnan(nowcast->actual) && !(pooled && isnan(nowcast->forecast[SCORE_AR2].mean));
}

static Common common_of(const Nowcast *a, const Nowcast *b, Cadence cadence)
{
    if (cadence == N_CADENCES)
        return (Common){{a, b}, sqrt(a->unit * b->unit), a->ahead, a->ahead + 1};
    const int months = months_to_release(a->last_month, a->vintage.month);
    const int length = CADENCES[cadence].months;
    return (Common){{a, b}, 1, months, months > length ? (months + length - 1) / length : 1};
}

/* Sorts both lists, and walks them together. */
static Commons find_commons(Accuracy *accuracy, Record records[N_SIDES], Cadence cadence)
{
    const bool pooled = cadence == N_CADENCES;
    Nowcasts *lists[N_SIDES];
    for (Side side = 0; side < N_SIDES; side++) {
        Nowcasts *list = pooled ? &records[side].months : &records[side].periods[cadence];
        if (list->count)
            qsort_r(list->items, list->count, sizeof *list->items, by_period_in, &list->series);
        lists[side] = list;
    }
    const Nowcasts *own = lists[SIDE_A], *other = lists[SIDE_B];
    Commons commons = {cadence, &own->series, NEW(Common, own->count), 0};
    for (int i = 0, j = 0; i < own->count && j < other->count;) {
        const Nowcast *a = &own->items[i], *b = &other->items[j];
        const int order = by_period_series_and_vintage(a, &own->series, b, &other->series);
        i += order <= 0;
        j += order >= 0;
        if (order != 0 || !is_scored(a, pooled) || !is_scored(b, pooled))
            continue;
        if (fabs(a->actual - b->actual) <= 1e-6 * a->unit)
            commons.items[commons.count++] = common_of(a, b, cadence);
        else
            accuracy->unlike++;
    }
    return commons;
}

/* Which of the common nowcasts a contest is of. */
typedef struct {
    int series, horizon;
    ScoreSample sample;
} Choice;

static bool is_chosen(const Common *common, Choice choice)
{
    const Nowcast *nowcast = common->of[SIDE_A];
    return (choice.series == ALL_SERIES || nowcast->series == choice.series) &&
           (choice.horizon == ALL_HORIZONS || common->horizon == choice.horizon) &&
           window_keeps(DEFAULTS.without, choice.sample, nowcast);
}

/* Adds to the contest's sums, and to the differences in loss of its latest period. */
static void add_losses(Contest *contest, const Common *common, double *differences[N_LOSSES])
{
    double loss[N_SIDES][N_LOSSES];
    for (Side side = 0; side < N_SIDES; side++) {
        const Nowcast *nowcast = common->of[side];
        const Predictive *forecast = &nowcast->forecast[SCORE_MODEL];
        const double miss = (forecast->mean - nowcast->actual) / common->unit;
        contest->rmse[side] += loss[side][LOSS_SQUARED] = miss * miss;
        contest->crps[side] += loss[side][LOSS_CRPS] = forecast->crps / common->unit;
        contest->coverage68[side] += predictive_covers(forecast, BAND_68, nowcast->actual);
    }
    for (Loss kind = 0; kind < N_LOSSES; kind++)
        differences[kind][contest->periods - 1] += loss[SIDE_B][kind] - loss[SIDE_A][kind];
    contest->nowcasts++;
}

/* Nowcasts of one period share its shocks, so their losses are summed into one observation. */
static Contest hold_contest(const Commons *commons, Choice choice)
{
    Contest contest = {.is_total = choice.horizon == ALL_HORIZONS};
    double *differences[N_LOSSES] = {NEW(double, commons->count), NEW(double, commons->count)};
    int period = INT_MIN, steps = 1;
    for (const Common *common = commons->items; common < commons->items + commons->count;
         common++) {
        if (!is_chosen(common, choice))
            continue;
        contest.periods += common->of[SIDE_A]->day != period;
        period = common->of[SIDE_A]->day;
        steps = common->steps > steps ? common->steps : steps;
        add_losses(&contest, common, differences);
    }
    for (Side side = 0; contest.nowcasts && side < N_SIDES; side++) {
        contest.rmse[side] = sqrt(contest.rmse[side] / contest.nowcasts);
        contest.crps[side] /= contest.nowcasts;
        contest.coverage68[side] /= contest.nowcasts;
    }
    for (Loss kind = 0; kind < N_LOSSES; kind++) {
        contest.test[kind] = diebold_mariano(differences[kind], contest.periods, steps);
        free(differences[kind]);
    }
    return contest;
}

static const char *name_horizon(Arena *arena, Cadence cadence, int horizon)
{
    if (horizon == ALL_HORIZONS)
        return "all";
    if (cadence == N_CADENCES)
        return horizon ? arena_format(arena, "%d ahead", horizon) : "edge";
    return arena_format(arena, "months to release: %d", horizon);
}

/* The second sample is left out where it equals the first. Returns the first's count. */
static int add_samples(Accuracy *accuracy, const Commons *commons, Choice choice, int redundant)
{
    Names samples = {0};
    window_name_samples(DEFAULTS.without, &samples);
    Arena *arena = &accuracy->arena;
    int whole = 0;
    for (choice.sample = 0; choice.sample < SCORE_SAMPLES; choice.sample++) {
        Contest contest = hold_contest(commons, choice);
        if (contest.nowcasts == 0 || contest.nowcasts == (whole ? whole : redundant))
            break;
        whole = whole ? whole : contest.nowcasts;
        if (choice.series != ALL_SERIES)
            contest.series = arena_format(arena, "%s", commons->series->items[choice.series]);
        contest.sample = arena_format(arena, "%s", samples.items[choice.sample]);
        contest.horizon = name_horizon(arena, commons->cadence, choice.horizon);
        accuracy->items = memory_resize(accuracy->items, accuracy->count + 1, sizeof contest);
        accuracy->items[accuracy->count++] = contest;
    }
    names_free(&samples);
    return whole;
}

static void add_series(Accuracy *accuracy, const Commons *commons, int series)
{
    int nearest = INT_MAX, farthest = INT_MIN;
    for (int i = 0; i < commons->count; i++) {
        const int horizon = commons->items[i].horizon;
        nearest = horizon < nearest ? horizon : nearest;
        farthest = horizon > farthest ? horizon : farthest;
    }
    const int all = add_samples(accuracy, commons, (Choice){series, ALL_HORIZONS, 0}, 0);
    for (int horizon = nearest; horizon <= farthest; horizon++)
        add_samples(accuracy, commons, (Choice){series, horizon, 0}, all);
}

static void add_cadence(Accuracy *accuracy, Record records[N_SIDES], Cadence cadence)
{
    const Commons commons = find_commons(accuracy, records, cadence);
    if (cadence == N_CADENCES)
        add_series(accuracy, &commons, ALL_SERIES);
    else
        for (int series = 0; series < commons.series->count; series++)
            add_series(accuracy, &commons, series);
    free(commons.items);
}

Accuracy accuracy_find(const char *const folders[N_SIDES], const Names vintages[N_SIDES])
{
    Accuracy accuracy = {0};
    for (Side side = 0; side < N_SIDES; side++)
        if (!file_exists_in(folders[side], "scores.h5")) {
            accuracy.absence = arena_format(
                &accuracy.arena, "%s has no scores: they need a study of several vintages.",
                folders[side]);
            return accuracy;
        }
    Record records[N_SIDES] = {0};
    Error error;
    const bool ok = records_read(records, folders, vintages, &error);
    for (Cadence cadence = 0; ok && cadence <= N_CADENCES; cadence++)
        add_cadence(&accuracy, records, cadence);
    if (!ok)
        accuracy.absence =
            arena_format(&accuracy.arena, "The scores could not be compared: %s.", error.message);
    else if (accuracy.count == 0)
        accuracy.absence = "No outcome is known yet of a nowcast that both made.";
    for (Side side = 0; side < N_SIDES; side++)
        record_free(&records[side]);
    return accuracy;
}

void accuracy_free(Accuracy *accuracy)
{
    free(accuracy->items);
    arena_free(&accuracy->arena);
}

const Contest *accuracy_of(const Accuracy *accuracy, const char *series)
{
    for (int i = 0; i < accuracy->count; i++) {
        const Contest *contest = &accuracy->items[i];
        if (!contest->series || (series && strcmp(contest->series, series) == 0))
            return contest;
    }
    return NULL;
}
