#include "models/simulate/mixed.h"

#include "io/array.h"
#include "io/origin.h"
#include "models/simulate/var_economy.h"
#include "panel/aggregation.h"
#include "panel/calendar.h"

#include <math.h>
#include <stdlib.h>

/* Beyond about 50 series the design is explosive. */
enum { MOST_SERIES = 50, MOST_VAR_LAGS = 24, FEWEST_PERIODS = 52, MOST_PERIODS = 30000 };
enum { FIRST_YEAR = 2000, FIRST_FRIDAY = 7, CODE_DIFFERENCE = 2 };

/* Far from the streams of a sampler that is given the same seed. */
static const uint64_t SIMULATION_STREAM = UINT64_C(1) << 61;

const MixedSimulation mixed_defaults = {.monthly = 10, .quarterly = 5, .periods = 300, .lags = 5};

#define FIELD(name) offsetof(MixedSimulation, name)

const Option mixed_options[] = {
    {"weekly", NULL, OPTION_INTEGER, FIELD(weekly), "N",
     "VAR: weekly series; any make the calendar weekly", .max = MOST_SERIES},
    {"monthly", NULL, OPTION_INTEGER, FIELD(monthly), "N", "VAR: monthly series",
     .max = MOST_SERIES},
    {"quarterly", NULL, OPTION_INTEGER, FIELD(quarterly), "N", "VAR: quarterly series",
     .max = MOST_SERIES},
    {"periods", NULL, OPTION_INTEGER, FIELD(periods), "T", "VAR: weeks or months",
     .min = FEWEST_PERIODS, .max = MOST_PERIODS},
    {"lags", NULL, OPTION_INTEGER, FIELD(lags), "P", "VAR: lags", .min = 1, .max = MOST_VAR_LAGS},
    {"volatility-sd", NULL, OPTION_REAL, FIELD(volatility), "X",
     "VAR: the sd of the shocks to a common log-volatility", .max = 1},
    {0},
};

static int count_series(const MixedSimulation *s)
{
    return s->weekly + s->monthly + s->quarterly;
}

bool mixed_check(const MixedSimulation *s, Error *error)
{
    if (s->weekly + s->monthly == 0)
        return FAIL(error, "the calendar needs a series; raise --weekly or --monthly");
    return count_series(s) <= MOST_SERIES ||
           FAIL(error, "%d series are too many for a stationary VAR; ask for %d or fewer in all",
                count_series(s), MOST_SERIES);
}

/* A series slower than the calendar is the growth of a flow: the change in its average level. */
static void add_series(Panel *panel, int count, char letter, int frequency)
{
    for (int number = 1; number <= count; number++) {
        const int i = panel->series.count;
        char *name = memory_format("%c%d", letter, number);
        names_add(&panel->series, name);
        free(name);
        if (frequency < panel_frequency(panel)) {
            panel->tcode[i] = CODE_DIFFERENCE;
            panel->aggregation[i] = AGGREGATION_AVERAGE;
            panel->frequency[i] = frequency;
        }
    }
}

/* Every value whose weights lie within the sample. */
static void publish(Panel *panel, int i, const double *y)
{
    for (int t = aggregation_period(panel, i, 0).last; t < panel->n_time;
         t = aggregation_period(panel, i, t + 1).last) {
        const Weights weights = aggregation_weights(panel, i, t);
        double value = weights.first < 0 ? NAN : 0;
        for (int k = 0; weights.first >= 0 && k < weights.count; k++)
            value += weights.weight[k] * y[(weights.first + k) * panel->n_series + i];
        free(weights.weight);
        if (panel_is_aggregated(panel, i))
            *panel_published(panel, t, i) = value;
        else
            *panel_y(panel, t, i) = *panel_level(panel, t, i) = value;
    }
}

static Panel *observe(const MixedSimulation *s, const VarEconomy *economy)
{
    Panel *panel = panel_new(s->periods, economy->series);
    panel->standardised = false;
    for (int t = 0; t < s->periods; t++)
        panel->time[t] = s->weekly ? calendar_day(FIRST_YEAR, 1, FIRST_FRIDAY) + 7 * t
                                   : calendar_first_day(12 * FIRST_YEAR + t);
    add_series(panel, s->weekly, 'W', WEEKLY);
    add_series(panel, s->monthly, 'M', MONTHLY);
    add_series(panel, s->quarterly, 'Q', QUARTERLY);
    for (int i = 0; i < panel->n_series; i++)
        publish(panel, i, economy->y);
    return panel;
}

static bool write_truth(const VarEconomy *economy, const Panel *panel, Store *store, Error *error)
{
    const Names *names = &panel->series;
    return store_axis_times(store, "/truth/time", panel->time, panel->n_time, error) &&
           store_axis_strings(store, "/truth/series", names->items, names->count, error) &&
           store_axis_strings(store, "/truth/other", names->items, names->count, error) &&
           store_axis_index(store, "/truth/lag", 1, economy->lags, error) &&
           store_write_doubles(store, "/truth/coefficient", "series,lag,other",
                               economy->coefficient, error) &&
           store_write_doubles(store, "/truth/intercept", "series", economy->intercept, error) &&
           store_write_doubles(store, "/truth/sigma", "series,other", economy->sigma, error) &&
           store_write_doubles(store, "/truth/h", "time", economy->h, error) &&
           store_write_doubles(store, "/truth/y", "time,series", economy->y, error);
}

/* The vintage is the month after the data. */
static bool label(Store *store, const Panel *panel, Error *error)
{
    const int vintage = calendar_month_of(panel->time[panel->n_time - 1]) + 1;
    DateText text = month_text(vintage);
    return origin_write(&(Origin){.vintage = text.text, .simulated = true}, store, error);
}

bool mixed_run(const MixedSimulation *s, int seed, Store *data, Store *truth, Error *error)
{
    Arena arena = {0};
    Random random = random_stream((uint64_t)seed, SIMULATION_STREAM);
    VarEconomy economy = {.periods = s->periods,
                          .series = count_series(s),
                          .lags = s->lags,
                          .volatility = s->volatility};
    Panel *panel = var_economy_draw(&economy, &random, &arena, error) ? observe(s, &economy) : NULL;
    const bool ok = panel && label(data, panel, error) && panel_write(panel, data, error) &&
                    label(truth, panel, error) && write_truth(&economy, panel, truth, error);
    panel_free(panel);
    arena_free(&arena);
    return ok;
}
