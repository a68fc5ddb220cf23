#include "models/score/group.h"

#include "io/attribute.h"
#include "io/fields.h"

typedef struct {
    Field list[SCORE_MEASURES + 3];
} Fields;

static Fields fields_of(const Scores *scores)
{
    const int series = scores->series.count;
    Fields fields = {{
        {"count", "sample,series", SHAPE(SCORE_SAMPLES, series), .ints = scores->count},
        {"unconverged", "sample,series", SHAPE(SCORE_SAMPLES, series), .ints = scores->unconverged},
    }};
    for (int m = 0; m < SCORE_MEASURES; m++)
        fields.list[2 + m] =
            (Field){SCORE_MEASURE_NAMES[m], "sample,series,method",
                    SHAPE(SCORE_SAMPLES, series, SCORE_METHODS), .doubles = scores->measure[m]};
    return fields;
}

bool scores_write(const Scores *scores, Store *store, Error *error)
{
    const Fields fields = fields_of(scores);
    const Names *series = &scores->series;
    return store_axis_strings(store, "/scores/sample", scores->samples.items, SCORE_SAMPLES,
                              error) &&
           store_axis_strings(store, "/scores/series", series->items, series->count, error) &&
           store_axis_strings(store, "/scores/method", (char *const *)SCORE_METHOD_NAMES,
                              SCORE_METHODS, error) &&
           fields_write(store, "/scores", fields.list, error) &&
           store_set_int(store, "/", "simulated", scores->simulated, error);
}

static bool read_into(Scores *scores, const Store *store, Error *error)
{
    if (!store_require(store, "/scores", "score", error) ||
        !store_read_strings(store, "/scores/sample", SCORE_SAMPLES, &scores->samples, error) ||
        !store_read_strings(store, "/scores/series", SHAPE_ANY, &scores->series, error))
        return false;
    if (scores->series.count == 0)
        return FAIL(error, "%s: /scores/series is empty" FIX_THE_WRITER, store_name(store));
    scores->simulated = store_get_int(store, "/", "simulated", 0) != 0;
    scores_allocate(scores);
    const Fields fields = fields_of(scores);
    return fields_read(store, "/scores", fields.list, error);
}

Scores *scores_read(const Store *store, Error *error)
{
    Scores *scores = NEW(Scores, 1);
    if (read_into(scores, store, error))
        return scores;
    scores_free(scores);
    return NULL;
}
