#include "panel/seasons.h"

#include "base/memory.h"
#include "panel/statistics.h"
#include "panel/workdays.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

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
    double unknown[UNKNOWNS];
} Fit;

/* Normal equations: a row for each unknown, and then the right-hand side. */
typedef struct {
    double row[UNKNOWNS + 1][UNKNOWNS];
} Normal;

typedef struct {
    int frequency, count, years;
    int last;            /* the period of the last level */
    Change *changes;     /* newest first */
    double *errors;      /* [count] */
    Fit *fits;           /* [year] */
    Normal *own, *total; /* [year] workspace: of its changes, and of its fit */
} History;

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
    history.fits = NEW(Fit, history.years);
    history.own = NEW(Normal, history.years);
    history.total = NEW(Normal, history.years);
    return history;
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

static void find_terms(const Change *change, const Model *model, Terms *terms)
{
    *terms = (Terms){model->seasonal ? 3 : 1,
                     {DRIFT, SEASONS + change->to, SEASONS + change->from},
                     {change->periods, 1, -1}};
    for (int k = 0; k < WORKDAYS_TERMS; k++)
        if (model->has_effect[k]) {
            terms->unknown[terms->count] = EFFECTS + k;
            terms->factor[terms->count++] = change->workdays.term[k];
        }
}

static void add_change(Normal *normal, const Change *change, const Model *model)
{
    Terms terms;
    find_terms(change, model, &terms);
    for (int j = 0; j < terms.count; j++) {
        const double weighted = change->weight * terms.factor[j];
        normal->row[UNKNOWNS][terms.unknown[j]] += weighted * change->size;
        for (int k = 0; k < terms.count; k++)
            normal->row[terms.unknown[j]][terms.unknown[k]] += weighted * terms.factor[k];
    }
}

/* sum = kept * sum + weight * term */
static void blend(Normal *sum, double kept, double weight, const Normal *term)
{
    for (int j = 0; j <= UNKNOWNS; j++)
#pragma omp simd
        for (int k = 0; k < UNKNOWNS; k++)
            sum->row[j][k] = kept * sum->row[j][k] + weight * term->row[j][k];
}

/* Adds to each year's total the years on one side of it, by a running sum that walks from there. */
static void add_neighbours(const History *history, double discount, int direction)
{
    const double farthest = pow(discount, FARTHEST_YEARS + 1);
    Normal running = {0};
    for (int walked = 0; walked < history->years; walked++) {
        const int year = direction > 0 ? walked : history->years - 1 - walked;
        blend(&history->total[year], 1, 1, &running);
        blend(&running, discount, discount, &history->own[year]);
        if (walked >= FARTHEST_YEARS)
            blend(&running, 1, -farthest, &history->own[year - direction * FARTHEST_YEARS]);
    }
}

static Fit solve(Normal *normal, int unknowns)
{
    Fit found = {0};
    for (int j = 0; j < unknowns; j++) {
        normal->row[j][j] += RIDGE;
        found.unknown[j] = normal->row[UNKNOWNS][j];
    }
    const bool solved = LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', unknowns, 1, normal->row[0],
                                           UNKNOWNS, found.unknown, UNKNOWNS) == 0;
    return solved ? found : (Fit){0};
}

/* Sets the history's fits, by weighted least squares. */
static void fit(const History *history, Model model)
{
    memset(history->own, 0, history->years * sizeof *history->own);
    for (const Change *c = history->changes; c < history->changes + history->count; c++)
        add_change(&history->own[c->year], c, &model);
    for (int year = 0; year < history->years; year++)
        history->total[year] = model.held_out ? (Normal){0} : history->own[year];
    add_neighbours(history, model.discount, 1);
    add_neighbours(history, model.discount, -1);
    const int unknowns = model.seasonal ? SEASONS + history->frequency : DRIFT + 1;
    for (int year = 0; year < history->years; year++)
        history->fits[year] = solve(&history->total[year], unknowns);
}

/* Sets the history's absolute errors. */
static void find_errors(const History *history, Model model)
{
    fit(history, model);
    for (int k = 0; k < history->count; k++) {
        const Change *c = &history->changes[k];
        Terms terms;
        find_terms(c, &model, &terms);
        double error = c->size;
        for (int j = 0; j < terms.count; j++)
            error -= terms.factor[j] * history->fits[c->year].unknown[terms.unknown[j]];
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
    fit(history, model);
    for (int k = 0; k < WORKDAYS_TERMS; k++) {
        effects[k] = history->fits[0].unknown[EFFECTS + k];
        for (Change *c = history->changes; c < history->changes + history->count; c++)
            c->size -= effects[k] * c->workdays.term[k];
    }
}

/* A season that is never published takes the next one's value. The year's mean is then 0. */
static void seasons_of_year(const History *history, int year, double *seasons)
{
    const int n = history->frequency;
    bool seen[MONTHLY] = {0};
    for (const Change *c = history->changes; c < history->changes + history->count; c++)
        seen[c->from] = seen[c->to] = true;
    double mean = 0;
    for (int season = 0; season < n; season++) {
        int next = season;
        while (!seen[next])
            next = (next + 1) % n;
        seasons[season] = history->fits[year].unknown[SEASONS + next];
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
    fit(history, model);
    const int n = history->frequency;
    double seasons[MONTHLY] = {0};
    for (int t = 0, fitted = -1; t < levels->count; t++) {
        const int year = (int)fmin(fmax(history->last - t, 0) / n, history->years - 1);
        if (year != fitted)
            seasons_of_year(history, year, seasons);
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
    free(history.fits);
    free(history.own);
    free(history.total);
    return found;
}
