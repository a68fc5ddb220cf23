#include "results/score/group.h"

#include "io/fields.h"
#include "io/origin.h"
#include "io/path.h"

typedef struct {
    Field list[SCORE_MEASURES + 3];
} Fields;

static Fields fields_of(const Scores *scores)
{
    const bool by_series = scores->key == SCORE_BY_SERIES;
    const char *row_axes = by_series ? "sample,series" : "sample,horizon";
    const char *axes = by_series ? "sample,series,method" : "sample,horizon,method";
    const int series = scores->series.count;
    Fields fields = {{
        {"count", row_axes, SHAPE(SCORE_SAMPLES, series), .ints = scores->count},
        {"unconverged", row_axes, SHAPE(SCORE_SAMPLES, series), .ints = scores->unconverged},
    }};
    for (int m = 0; m < SCORE_MEASURES; m++)
        fields.list[2 + m] =
            (Field){SCORE_MEASURE_NAMES[m], axes, SHAPE(SCORE_SAMPLES, series, SCORE_METHODS),
                    .doubles = scores->measure[m]};
    return fields;
}

bool scores_write(const Scores *scores, Store *store, Error *error)
{
    const Fields fields = fields_of(scores);
    const Path group = path_in("", SCORE_TABLE_NAMES[scores->key]);
    return store_axis_strings(store, path_in(group.text, "sample").text, scores->samples.items,
                              SCORE_SAMPLES, error) &&
           store_axis_strings(store, path_in(group.text, SCORE_KEY_NAMES[scores->key]).text,
                              scores->series.items, scores->series.count, error) &&
           store_axis_strings(store, path_in(group.text, "method").text,
                              (char *const *)SCORE_METHOD_NAMES, SCORE_METHODS, error) &&
           fields_write(store, group.text, fields.list, error) &&
           origin_write(&(Origin){.simulated = scores->simulated,
                                  .pseudo_real_time = scores->pseudo_real_time},
                        store, error);
}

static bool read_into(Scores *scores, const Store *store, Error *error)
{
    const Path group = path_in("", SCORE_TABLE_NAMES[scores->key]);
    const Path labels = path_in(group.text, SCORE_KEY_NAMES[scores->key]);
    if (!store_require(store, group.text, "score", error) ||
        !store_read_strings(store, path_in(group.text, "sample").text, SCORE_SAMPLES,
                            &scores->samples, error) ||
        !store_read_strings(store, labels.text, SHAPE_ANY, &scores->series, error))
        return false;
    if (scores->series.count == 0)
        return FAIL(error, "%s: %s is empty" FIX_THE_WRITER, store_name(store), labels.text);
    scores->simulated = origin_is_simulated(store);
    scores_allocate(scores);
    const Fields fields = fields_of(scores);
    return fields_read(store, group.text, fields.list, error);
}

static Scores *read_by(const Store *store, ScoreKey key, Error *error)
{
    Scores *scores = NEW(Scores, 1);
    scores->key = key;
    if (read_into(scores, store, error))
        return scores;
    scores_free(scores);
    return NULL;
}

Scores *scores_read(const Store *store, Error *error)
{
    return read_by(store, SCORE_BY_SERIES, error);
}

bool scores_have_horizons(const Store *store)
{
    return store_has(store, path_in("", SCORE_TABLE_NAMES[SCORE_BY_HORIZON]).text);
}

Scores *scores_read_by_horizon(const Store *store, Error *error)
{
    return read_by(store, SCORE_BY_HORIZON, error);
}
