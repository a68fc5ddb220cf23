#include "panel/seasons.h"

#include "base/memory.h"
#include "panel/statistics.h"
#include "panel/workdays.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

enum { FEWEST_YEARS = 4, FARTHEST_YEARS = 30, REWEIGHTINGS = 5 };

/* The unknowns of a fit. The seasons come last, since quarters have fewer. */
enum { DRIFT, EFFECTS, SEASONS = EFFECTS + WORKDAYS_TERMS, UNKNOWNS = SEASONS + MONTHLY };

/* The weight that a year has in its neighbour's pattern. The first keeps the pattern fixed. */
static const double DISCOUNTS[] = {1, 0.85, 0.7};

/* In median absolute errors: a larger one has Huber's weight, and counts as no more in a loss. */
static const double HUBER_BOUND = 2, LOSS_BOUND = 4;

/*
 * A pattern must cut the loss to this share, and by this much in count * log(ratio), which normal
 * noise passes about once in 2,000 series. To move, or to have an effect of the calendar, it must
 * cut the simpler pattern's loss too.
 */
static const double SEASONAL_LOSS = 0.9, LEAST_EVIDENCE = 12, RICHER_LOSS = 0.95;

/* It settles what no change reveals: the pattern's mean, and unknowns that are not in use. */
static const double RIDGE = 1e-9;

/*
 * From one known level to the next. But for an error, its size is periods * drift +
 * season[to] - season[from], plus the effects of the change in workdays.
 */
typedef struct {
    int from, to, periods;
    int year; /* counted back from the last level */
    double size, weight;
    Workdays workdays;
} Change;

typedef struct {
    int frequency, count, years;
    int last;        /* the period of the last level */
    Change *changes; /* newest first */
    double *errors;  /* [count] */
} History;

typedef struct {
    double unknown[UNKNOWNS];
} Fit;

static History history_of(const TimeSeries *series)
{
    const double *levels = series->level;
    const int count = series->count, frequency = series->frequency;
    Workdays own, of_later = {0};
    History history = {frequency, .last = -1, .changes = NEW(Change, count),
                       .errors = NEW(double, count)};
    for (int t = count - 1, later = -1; t >= 0; t--) {
        if (isnan(levels[t]))
            continue;
        own = workdays_of(frequency, series->first + t);
        if (later < 0) {
            history.last = t;
        } else if (later - t < frequency / 2) {
            const int year = (history.last - later) / frequency;
            for (int k = 0; k < WORKDAYS_TERMS; k++)
                of_later.term[k] -= own.term[k];
            history.changes[history.count++] = (Change){
                t % frequency, later % frequency, later - t, year, levels[later] - levels[t], 1,
                of_later};
            history.years = year + 1;
        }
        later = t;
        of_later = own;
    }
    return history;
}

/* The first change of that year or an earlier one. */
static const Change *changes_from(const History *history, int year)
{
    int low = 0, high = history->count;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (history->changes[middle].year < year)
            low = middle + 1;
        else
            high = middle;
    }
    return history->changes + low;
}

typedef struct {
    bool seasonal; /* if not, there is only the drift */
    double discount;
    bool held_out; /* a year's own changes have no weight in its pattern */
    bool has_effect[WORKDAYS_TERMS];
} Model;

/* The unknowns that a change weighs, and by how much. */
typedef struct {
    int count, unknown[SEASONS + 2];
    double factor[SEASONS + 2];
} Terms;

static Terms terms_of(const Change *change, Model model)
{
    Terms terms = {model.seasonal ? 3 : 1,
                   {DRIFT, SEASONS + change->to, SEASONS + change->from},
                   {change->periods, 1, -1}};
    for (int k = 0; k < WORKDAYS_TERMS; k++)
        if (model.has_effect[k]) {
            terms.unknown[terms.count] = EFFECTS + k;
            terms.factor[terms.count++] = change->workdays.term[k];
        }
    return terms;
}

/* Weighted least squares. */
static Fit fit(const History *history, Model model, int year)
{
    const int unknowns = SEASONS + history->frequency;
    double normal[UNKNOWNS][UNKNOWNS] = {0};
    Fit pattern = {0};
    double discounts[FARTHEST_YEARS + 1] = {1};
    for (int years = 1; years <= FARTHEST_YEARS; years++)
        discounts[years] = discounts[years - 1] * model.discount;
    const Change *end = changes_from(history, year + FARTHEST_YEARS + 1);
    for (const Change *c = changes_from(history, year - FARTHEST_YEARS); c < end; c++) {
        if (model.held_out && c->year == year)
            continue;
        const double weight = c->weight * discounts[abs(c->year - year)];
        const Terms terms = terms_of(c, model);
        for (int j = 0; j < terms.count; j++) {
            const double weighted = weight * terms.factor[j];
            pattern.unknown[terms.unknown[j]] += weighted * c->size;
            for (int k = 0; k < terms.count; k++)
                normal[terms.unknown[j]][terms.unknown[k]] += weighted * terms.factor[k];
        }
    }
    for (int j = 0; j < unknowns; j++)
        normal[j][j] += RIDGE;
    const bool solved = LAPACKE_dposv(LAPACK_COL_MAJOR, 'L', unknowns, 1, normal[0], UNKNOWNS,
                                      pattern.unknown, UNKNOWNS) == 0;
    return solved ? pattern : (Fit){0};
}

/* Sets the history's absolute errors. */
static void find_errors(const History *history, Model model)
{
    Fit pattern = {0};
    for (int k = 0; k < history->count; k++) {
        const Change *c = &history->changes[k];
        if (k == 0 || c->year != c[-1].year)
            pattern = fit(history, model, c->year);
        const Terms terms = terms_of(c, model);
        double error = c->size;
        for (int j = 0; j < terms.count; j++)
            error -= terms.factor[j] * pattern.unknown[terms.unknown[j]];
        history->errors[k] = fabs(error);
    }
}

static double median_error(const History *history, Model model)
{
    find_errors(history, model);
    return statistics_quantile(history->errors, history->count, 0.5);
}

/* So that a strike or a pandemic does not enter the pattern. */
static void reweigh(const History *history)
{
    const Model fixed = {.seasonal = true, .discount = 1};
    for (int pass = 0; pass < REWEIGHTINGS; pass++) {
        const double bound = HUBER_BOUND * median_error(history, fixed);
        for (int k = 0; bound > 0 && k < history->count; k++)
            history->changes[k].weight = bound / fmax(history->errors[k], bound);
    }
}

static double loss_of(const History *history, Model model, double bound)
{
    find_errors(history, model);
    double loss = 0;
    for (int k = 0; k < history->count; k++)
        loss += pow(fmin(history->errors[k], bound), 2);
    return loss;
}

/* Of a fixed pattern and those that move, the one that best foretells each year from the rest. */
static Model choose_discount(const History *history, double bound)
{
    Model best = {0};
    double least = INFINITY;
    for (size_t k = 0; k < COUNT_OF(DISCOUNTS); k++) {
        const Model model = {.seasonal = true, .discount = DISCOUNTS[k], .held_out = true};
        const double loss = loss_of(history, model, bound);
        if (loss < RICHER_LOSS * least) {
            best = model;
            least = loss;
        }
    }
    return best;
}

static bool is_seasonal(const History *history)
{
    Model none = {.discount = 1, .held_out = true};
    const double bound = LOSS_BOUND * median_error(history, none);
    const Model best = choose_discount(history, bound);
    none.discount = best.discount;
    const double ratio = loss_of(history, best, bound) / loss_of(history, none, bound);
    return ratio < SEASONAL_LOSS && -history->count * log(ratio) > LEAST_EVIDENCE;
}

/* Finds the effects of the calendar that help to foretell the changes, and takes them out. */
static void remove_effects(const History *history, double bound, double *effects)
{
    Model model = {.seasonal = true, .discount = 1, .held_out = true};
    double least = loss_of(history, model, bound);
    for (int k = 0; k < WORKDAYS_TERMS; k++) {
        model.has_effect[k] = true;
        const double loss = loss_of(history, model, bound);
        model.has_effect[k] = loss < RICHER_LOSS * least;
        least = model.has_effect[k] ? loss : least;
    }
    model.held_out = false;
    const Fit found = fit(history, model, 0);
    for (int k = 0; k < WORKDAYS_TERMS; k++) {
        effects[k] = found.unknown[EFFECTS + k];
        for (Change *c = history->changes; c < history->changes + history->count; c++)
            c->size -= effects[k] * c->workdays.term[k];
    }
}

/* A season that is never published takes the next one's value. The year's mean is then 0. */
static void seasons_of_year(const History *history, Model model, int year, double *seasons)
{
    const int n = history->frequency;
    const Fit found = fit(history, model, year);
    bool seen[MONTHLY] = {0};
    for (const Change *c = history->changes; c < history->changes + history->count; c++)
        seen[c->from] = seen[c->to] = true;
    double mean = 0;
    for (int season = 0; season < n; season++) {
        int next = season;
        while (!seen[next])
            next = (next + 1) % n;
        seasons[season] = found.unknown[SEASONS + next];
        mean += seasons[season] / n;
    }
    for (int season = 0; season < n; season++)
        seasons[season] -= mean;
}

/* A series that mostly stands still, as a policy rate does, has steps and not seasons. */
static bool is_worth_testing(const History *history)
{
    int moves = 0;
    for (int k = 0; k < history->count; k++)
        moves += history->changes[k].size != 0;
    return history->years >= FEWEST_YEARS &&
           history->count >= (FEWEST_YEARS - 1) * history->frequency && 2 * moves > history->count;
}

static void estimate(const History *history, const TimeSeries *levels, double *pattern,
                     double *effects)
{
    const Model fixed = {.seasonal = true, .discount = 1, .held_out = true};
    const double bound = LOSS_BOUND * median_error(history, fixed);
    remove_effects(history, bound, effects);
    reweigh(history);
    Model model = choose_discount(history, bound);
    model.held_out = false;
    const int n = history->frequency;
    double seasons[MONTHLY] = {0};
    for (int t = 0, fitted = -1; t < levels->count; t++) {
        const int year = (int)fmin(fmax(history->last - t, 0) / n, history->years - 1);
        if (year != fitted)
            seasons_of_year(history, model, year, seasons);
        fitted = year;
        pattern[t] = seasons[t % n] + workdays_effect(effects, n, levels->first + t);
    }
}

bool seasons_find(const TimeSeries *levels, double *pattern, double *effects)
{
    const History history = history_of(levels);
    bool found = is_worth_testing(&history);
    if (found) {
        reweigh(&history);
        found = is_seasonal(&history);
    }
    if (found)
        estimate(&history, levels, pattern, effects);
    free(history.changes);
    free(history.errors);
    return found;
}
