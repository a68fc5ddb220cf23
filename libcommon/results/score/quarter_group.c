/* The group /quarterly_scores. */
#include "results/score/group.h"

#include "io/attribute.h"
#include "io/fields.h"
#include "io/limits.h"
#include "io/origin.h"
#include "panel/calendar.h"

#include <stdlib.h>

#define GROUP "/quarterly_scores"
#define TABLE_AXES "sample,series,months_to_release,method"

enum { OTHER_FIELDS = 8 };

typedef struct {
    Field list[OTHER_FIELDS + QUARTER_MEASURES + 1];
} Fields;

static Fields fields_of(const QuarterScores *scores)
{
    const int nowcasts = scores->nowcasts, methods = scores->methods.count;
    const Shape table = SHAPE(SCORE_SAMPLES, scores->series.count, scores->horizons, methods);
    Fields fields = {{
        {"nowcast_series", "nowcast", SHAPE(nowcasts), .ints = scores->series_of},
        {"vintage", "nowcast", SHAPE(nowcasts), .ints = scores->vintage},
        {"quarter", "nowcast", SHAPE(nowcasts), .ints = scores->quarter},
        {"actual", "nowcast", SHAPE(nowcasts), .doubles = scores->actual},
        {"forecast", "nowcast,method", SHAPE(nowcasts, methods), .doubles = scores->forecast},
        {"quantiles", "nowcast,quantile", SHAPE(nowcasts, N_QUANTILES),
         .doubles = scores->quantiles},
        {"count", TABLE_AXES, table, .ints = scores->count},
        {"unconverged", TABLE_AXES, table, .ints = scores->unconverged},
    }};
    for (int m = 0; m < QUARTER_MEASURES; m++)
        fields.list[OTHER_FIELDS + m] =
            (Field){QUARTER_MEASURE_NAMES[m], TABLE_AXES, table, .doubles = scores->measure[m]};
    return fields;
}

bool quarter_scores_write(const QuarterScores *scores, Store *store, Error *error)
{
    const Fields fields = fields_of(scores);
    const Names *series = &scores->series, *methods = &scores->methods;
    return store_axis_strings(store, GROUP "/sample", scores->samples.items, SCORE_SAMPLES,
                              error) &&
           store_axis_strings(store, GROUP "/series", series->items, series->count, error) &&
           store_axis_index(store, GROUP "/months_to_release", scores->nearest, scores->horizons,
                            error) &&
           store_axis_strings(store, GROUP "/method", methods->items, methods->count, error) &&
           store_axis_index(store, GROUP "/nowcast", 0, scores->nowcasts, error) &&
           store_axis_doubles(store, GROUP "/quantile", QUANTILE_LEVELS, N_QUANTILES, error) &&
           store_write_strings(store, GROUP "/units", "series", scores->units.items, error) &&
           fields_write(store, GROUP, fields.list, error) &&
           store_set_text(store, GROUP, "outcome", scores->outcome, error);
}

static bool read_axes(QuarterScores *scores, const Store *store, Error *error)
{
    Shape horizons = SHAPE(SHAPE_ANY), nowcasts = {0};
    int *months = NULL;
    if (!store_require(store, GROUP, "score", error) ||
        !store_read_strings(store, GROUP "/sample", SCORE_SAMPLES, &scores->samples, error) ||
        !store_read_strings(store, GROUP "/series", SHAPE_ANY, &scores->series, error) ||
        !store_read_strings(store, GROUP "/units", scores->series.count, &scores->units, error) ||
        !store_read_strings(store, GROUP "/method", SHAPE_ANY, &scores->methods, error) ||
        !store_shape(store, GROUP "/actual", &nowcasts, error) ||
        !(months = store_read_ints(store, GROUP "/months_to_release", &horizons, error)))
        return false;
    scores->nowcasts = nowcasts.size[0];
    scores->horizons = horizons.size[0];
    scores->nearest = scores->horizons ? months[0] : 0;
    free(months);
    scores->outcome = store_get_text(store, GROUP, "outcome");
    const double rows = (double)SCORE_SAMPLES * scores->series.count * scores->horizons;
    return (scores->outcome && rows > 0 && scores->methods.count >= SCORE_METHODS &&
            (rows + scores->nowcasts) * scores->methods.count <= LIMIT_PANEL_CELLS) ||
           FAIL(error, "%s: " GROUP " is empty, too large or without its outcome" FIX_THE_WRITER,
                store_name(store));
}

static bool is_month(int month)
{
    return month >= calendar_month_of(CALENDAR_FIRST_DAY) &&
           month <= calendar_month_of(CALENDAR_LAST_DAY);
}

static bool read_into(QuarterScores *scores, const Store *store, Error *error)
{
    if (!read_axes(scores, store, error))
        return false;
    scores->simulated = origin_is_simulated(store);
    quarter_scores_allocate(scores);
    const Fields fields = fields_of(scores);
    if (!fields_read(store, GROUP, fields.list, error))
        return false;
    for (int n = 0; n < scores->nowcasts; n++)
        if (scores->series_of[n] < 0 || scores->series_of[n] >= scores->series.count ||
            !is_month(scores->vintage[n]) || !is_month(scores->quarter[n]))
            return FAIL(error, "%s: nowcast %d of " GROUP " has no series or date" FIX_THE_WRITER,
                        store_name(store), n);
    return true;
}

bool scores_have_quarters(const Store *store)
{
    return store_has(store, GROUP);
}

QuarterScores *quarter_scores_read(const Store *store, Error *error)
{
    QuarterScores *scores = NEW(QuarterScores, 1);
    if (read_into(scores, store, error))
        return scores;
    quarter_scores_free(scores);
    return NULL;
}
