/* The groups /quarterly_scores and /monthly_scores. */
#include "results/score/group.h"

#include "io/attribute.h"
#include "io/fields.h"
#include "io/limits.h"
#include "io/origin.h"
#include "io/path.h"
#include "panel/calendar.h"

#include <stdlib.h>

#define TABLE_AXES "sample,series,months_to_release,method"

enum { OTHER_FIELDS = 8 };

static const char *const GROUPS[N_CADENCES] = {"/quarterly_scores", "/monthly_scores"};

static Path path_of(const PeriodScores *scores, const char *name)
{
    return path_in(GROUPS[scores->cadence], name);
}

typedef struct {
    Field list[OTHER_FIELDS + PERIOD_MEASURES + 1];
} Fields;

static Fields fields_of(const PeriodScores *scores)
{
    const int nowcasts = scores->nowcasts, methods = scores->methods.count;
    const Shape table = SHAPE(SCORE_SAMPLES, scores->series.count, scores->horizons, methods);
    Fields fields = {{
        {"nowcast_series", "nowcast", SHAPE(nowcasts), .ints = scores->series_of},
        {"vintage", "nowcast", SHAPE(nowcasts), .ints = scores->vintage},
        {CADENCES[scores->cadence].period, "nowcast", SHAPE(nowcasts), .ints = scores->period},
        {"actual", "nowcast", SHAPE(nowcasts), .doubles = scores->actual},
        {"forecast", "nowcast,method", SHAPE(nowcasts, methods), .doubles = scores->forecast},
        {"quantiles", "nowcast,quantile", SHAPE(nowcasts, N_QUANTILES),
         .doubles = scores->quantiles},
        {"count", TABLE_AXES, table, .ints = scores->count},
        {"unconverged", TABLE_AXES, table, .ints = scores->unconverged},
    }};
    for (int m = 0; m < PERIOD_MEASURES; m++)
        fields.list[OTHER_FIELDS + m] =
            (Field){PERIOD_MEASURE_NAMES[m], TABLE_AXES, table, .doubles = scores->measure[m]};
    return fields;
}

bool period_scores_write(const PeriodScores *scores, Store *store, Error *error)
{
    const Fields fields = fields_of(scores);
    const Names *series = &scores->series, *methods = &scores->methods;
    return store_axis_strings(store, path_of(scores, "sample").text, scores->samples.items,
                              SCORE_SAMPLES, error) &&
           store_axis_strings(store, path_of(scores, "series").text, series->items, series->count,
                              error) &&
           store_axis_index(store, path_of(scores, "months_to_release").text, scores->nearest,
                            scores->horizons, error) &&
           store_axis_strings(store, path_of(scores, "method").text, methods->items, methods->count,
                              error) &&
           store_axis_index(store, path_of(scores, "nowcast").text, 0, scores->nowcasts, error) &&
           store_axis_doubles(store, path_of(scores, "quantile").text, QUANTILE_LEVELS, N_QUANTILES,
                              error) &&
           store_write_strings(store, path_of(scores, "units").text, "series", scores->units.items,
                               error) &&
           fields_write(store, GROUPS[scores->cadence], fields.list, error) &&
           store_set_text(store, GROUPS[scores->cadence], "outcome", scores->outcome, error);
}

static bool read_axes(PeriodScores *scores, const Store *store, Error *error)
{
    Shape horizons = SHAPE(SHAPE_ANY), nowcasts = {0};
    int *months = NULL;
    if (!store_require(store, GROUPS[scores->cadence], "score", error) ||
        !store_read_strings(store, path_of(scores, "sample").text, SCORE_SAMPLES, &scores->samples,
                            error) ||
        !store_read_strings(store, path_of(scores, "series").text, SHAPE_ANY, &scores->series,
                            error) ||
        !store_read_strings(store, path_of(scores, "units").text, scores->series.count,
                            &scores->units, error) ||
        !store_read_strings(store, path_of(scores, "method").text, SHAPE_ANY, &scores->methods,
                            error) ||
        !store_shape(store, path_of(scores, "actual").text, &nowcasts, error) ||
        !(months =
              store_read_ints(store, path_of(scores, "months_to_release").text, &horizons, error)))
        return false;
    scores->nowcasts = nowcasts.size[0];
    scores->horizons = horizons.size[0];
    scores->nearest = scores->horizons ? months[0] : 0;
    free(months);
    scores->outcome = store_get_text(store, GROUPS[scores->cadence], "outcome");
    const double rows = (double)SCORE_SAMPLES * scores->series.count * scores->horizons;
    return (scores->outcome && rows > 0 && scores->methods.count >= SCORE_METHODS &&
            (rows + scores->nowcasts) * scores->methods.count <= LIMIT_PANEL_CELLS) ||
           FAIL(error, "%s: %s is empty, too large or without its outcome" FIX_THE_WRITER,
                store_name(store), GROUPS[scores->cadence]);
}

static bool is_month(int month)
{
    return month >= calendar_month_of(CALENDAR_FIRST_DAY) &&
           month <= calendar_month_of(CALENDAR_LAST_DAY);
}

static bool read_into(PeriodScores *scores, const Store *store, Error *error)
{
    if (!read_axes(scores, store, error))
        return false;
    scores->simulated = origin_is_simulated(store);
    period_scores_allocate(scores);
    const Fields fields = fields_of(scores);
    if (!fields_read(store, GROUPS[scores->cadence], fields.list, error))
        return false;
    for (int n = 0; n < scores->nowcasts; n++)
        if (scores->series_of[n] < 0 || scores->series_of[n] >= scores->series.count ||
            !is_month(scores->vintage[n]) || !is_month(scores->period[n]))
            return FAIL(error, "%s: nowcast %d of %s has no series or date" FIX_THE_WRITER,
                        store_name(store), n, GROUPS[scores->cadence]);
    return true;
}

bool scores_have_periods(const Store *store, Cadence cadence)
{
    return store_has(store, GROUPS[cadence]);
}

PeriodScores *period_scores_read(const Store *store, Cadence cadence, Error *error)
{
    PeriodScores *scores = NEW(PeriodScores, 1);
    scores->cadence = cadence;
    if (read_into(scores, store, error))
        return scores;
    period_scores_free(scores);
    return NULL;
}
