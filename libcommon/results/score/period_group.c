/* The groups /quarterly_scores and /monthly_scores, and the same by day. */
#include "results/score/group.h"

#include "io/attribute.h"
#include "io/fields.h"
#include "io/limits.h"
#include "io/origin.h"
#include "io/path.h"
#include "panel/calendar.h"

#include <math.h>
#include <stdlib.h>

enum { OTHER_FIELDS = 13 };

static Path group_of(const PeriodScores *scores)
{
    return path_in("", period_scores_name(scores->cadence, scores->clock));
}

static Path path_of(const PeriodScores *scores, const char *name)
{
    return path_in(group_of(scores).text, name);
}

typedef struct {
    Field list[OTHER_FIELDS + PERIOD_MEASURES + 1];
} Fields;

static Fields fields_of(const PeriodScores *scores)
{
    const int nowcasts = scores->nowcasts, methods = scores->methods.count;
    const Shape table = SHAPE(SCORE_SAMPLES, scores->series.count, scores->horizons, methods);
    const char *axes = scores->clock == CLOCK_DAYS ? "sample,series,days_to_release,method"
                                                   : "sample,series,months_to_release,method";
    Fields fields = {{
        {"vintage_day_of_month", "nowcast", SHAPE(nowcasts), .ints = scores->day_of_month},
        {"release_day", "nowcast", SHAPE(nowcasts), .ints = scores->release_day},
        {"nowcast_crps", "nowcast", SHAPE(nowcasts), .doubles = scores->crps},
        {"nowcast_log_score", "nowcast", SHAPE(nowcasts), .doubles = scores->log_score},
        {"pit", "nowcast", SHAPE(nowcasts), .doubles = scores->pit},
        {"nowcast_series", "nowcast", SHAPE(nowcasts), .ints = scores->series_of},
        {"vintage", "nowcast", SHAPE(nowcasts), .ints = scores->vintage},
        {CADENCES[scores->cadence].period, "nowcast", SHAPE(nowcasts), .ints = scores->period},
        {"actual", "nowcast", SHAPE(nowcasts), .doubles = scores->actual},
        {"forecast", "nowcast,method", SHAPE(nowcasts, methods), .doubles = scores->forecast},
        {"quantiles", "nowcast,quantile", SHAPE(nowcasts, N_QUANTILES),
         .doubles = scores->quantiles},
        {"count", axes, table, .ints = scores->count},
        {"unconverged", axes, table, .ints = scores->unconverged},
    }};
    for (int m = 0; m < PERIOD_MEASURES; m++)
        fields.list[OTHER_FIELDS + m] =
            (Field){PERIOD_MEASURE_NAMES[m], axes, table, .doubles = scores->measure[m]};
    return fields;
}

static bool write_horizons(const PeriodScores *scores, Store *store, Error *error)
{
    const Path path = path_of(scores, CLOCK_AXES[scores->clock]);
    if (scores->clock == CLOCK_MONTHS)
        return store_axis_index(store, path.text, scores->nearest, scores->horizons, error);
    double *days = NEW(double, scores->horizons);
    for (int horizon = 0; horizon < scores->horizons; horizon++)
        days[horizon] = period_scores_distance(scores, horizon);
    const bool ok = store_axis_doubles(store, path.text, days, scores->horizons, error);
    free(days);
    return ok;
}

bool period_scores_write(const PeriodScores *scores, Store *store, Error *error)
{
    const Fields fields = fields_of(scores);
    const Names *series = &scores->series, *methods = &scores->methods;
    return store_axis_strings(store, path_of(scores, "sample").text, scores->samples.items,
                              SCORE_SAMPLES, error) &&
           store_axis_strings(store, path_of(scores, "series").text, series->items, series->count,
                              error) &&
           write_horizons(scores, store, error) &&
           store_axis_strings(store, path_of(scores, "method").text, methods->items, methods->count,
                              error) &&
           store_axis_index(store, path_of(scores, "nowcast").text, 0, scores->nowcasts, error) &&
           store_axis_doubles(store, path_of(scores, "quantile").text, QUANTILE_LEVELS, N_QUANTILES,
                              error) &&
           store_write_strings(store, path_of(scores, "units").text, "series", scores->units.items,
                               error) &&
           fields_write(store, group_of(scores).text, fields.list, error) &&
           store_set_text(store, group_of(scores).text, "outcome", scores->outcome, error);
}

static bool read_axes(PeriodScores *scores, const Store *store, Error *error)
{
    Shape horizons = SHAPE(SHAPE_ANY), nowcasts = {0};
    double *months = NULL;
    if (!store_require(store, group_of(scores).text, "score", error) ||
        !store_read_strings(store, path_of(scores, "sample").text, SCORE_SAMPLES, &scores->samples,
                            error) ||
        !store_read_strings(store, path_of(scores, "series").text, SHAPE_ANY, &scores->series,
                            error) ||
        !store_read_strings(store, path_of(scores, "units").text, scores->series.count,
                            &scores->units, error) ||
        !store_read_strings(store, path_of(scores, "method").text, SHAPE_ANY, &scores->methods,
                            error) ||
        !store_shape(store, path_of(scores, "actual").text, &nowcasts, error) ||
        !(months = store_read_finite(store, path_of(scores, CLOCK_AXES[scores->clock]).text,
                                     &horizons, error)))
        return false;
    scores->nowcasts = nowcasts.size[0];
    scores->horizons = horizons.size[0];
    scores->nearest = scores->horizons && fabs(months[0]) < 1e6 ? (int)months[0] : 0;
    free(months);
    scores->outcome = store_get_text(store, group_of(scores).text, "outcome");
    const double rows = (double)SCORE_SAMPLES * scores->series.count * scores->horizons;
    return (scores->outcome && rows > 0 && scores->methods.count >= SCORE_METHODS &&
            (rows + scores->nowcasts) * scores->methods.count <= LIMIT_PANEL_CELLS) ||
           FAIL(error, "%s: %s is empty, too large or without its outcome" FIX_THE_WRITER,
                store_name(store), group_of(scores).text);
}

static bool is_month(int month)
{
    return month >= calendar_month_of(CALENDAR_FIRST_DAY) &&
           month <= calendar_month_of(CALENDAR_LAST_DAY);
}

/* Older files lack the fields before nowcast_series, and the last measure. */
static bool read_fields(PeriodScores *scores, const Store *store, Error *error)
{
    enum { LATER_FIELDS = 5 };
    Fields fields = fields_of(scores);
    if (store_has(store, path_of(scores, fields.list[0].name).text))
        return fields_read(store, group_of(scores).text, fields.list, error);
    for (int n = 0; n < scores->nowcasts; n++) {
        scores->release_day[n] = NO_RELEASE_DAY;
        scores->crps[n] = scores->log_score[n] = scores->pit[n] = NAN;
    }
    for (int place = 0; place < period_scores_place(scores, SCORE_SAMPLES, 0, 0, 0); place++)
        scores->measure[PERIOD_LOG_SCORE][place] = NAN;
    fields.list[OTHER_FIELDS + PERIOD_LOG_SCORE] = (Field){0};
    return fields_read(store, group_of(scores).text, fields.list + LATER_FIELDS, error);
}

static bool read_into(PeriodScores *scores, const Store *store, Error *error)
{
    if (!read_axes(scores, store, error))
        return false;
    scores->simulated = origin_is_simulated(store);
    period_scores_allocate(scores);
    if (!read_fields(scores, store, error))
        return false;
    for (int n = 0; n < scores->nowcasts; n++)
        if (scores->series_of[n] < 0 || scores->series_of[n] >= scores->series.count ||
            !is_month(scores->vintage[n]) || !is_month(scores->period[n]) ||
            scores->day_of_month[n] < 0 || scores->day_of_month[n] > 31)
            return FAIL(error, "%s: nowcast %d of %s has no series or date" FIX_THE_WRITER,
                        store_name(store), n, group_of(scores).text);
    return true;
}

bool scores_have_periods(const Store *store, Cadence cadence, Clock clock)
{
    return store_has(store, path_in("", period_scores_name(cadence, clock)).text);
}

PeriodScores *period_scores_read(const Store *store, Cadence cadence, Clock clock, Error *error)
{
    PeriodScores *scores = NEW(PeriodScores, 1);
    scores->cadence = cadence;
    scores->clock = clock;
    if (read_into(scores, store, error))
        return scores;
    period_scores_free(scores);
    return NULL;
}
