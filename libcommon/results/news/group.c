#include "results/news/group.h"

#include "io/attribute.h"
#include "io/fields.h"
#include "io/limits.h"
#include "io/month.h"
#include "io/origin.h"

#include <stdlib.h>

typedef struct {
    Field list[17];
} Fields;

static Fields fields_of(const News *news)
{
    const Shape targets = SHAPE(news->targets.count), series = SHAPE(news->series.count);
    const Shape by_series = SHAPE(news->targets.count, news->series.count);
    const Shape by_group = SHAPE(news->targets.count, news->groups.count);
    return (Fields){{
        {"target_month", "target", targets, .ints = news->target_month},
        {"before", "target", targets, .doubles = news->before},
        {"after", "target", targets, .doubles = news->after},
        {"release", "target", targets, .doubles = news->part[NEWS_RELEASE]},
        {"revision", "target", targets, .doubles = news->part[NEWS_REVISION]},
        {"reestimation", "target", targets, .doubles = news->part[NEWS_REESTIMATION]},
        {"remainder", "target", targets, .doubles = news->part[NEWS_REMAINDER]},
        {"release_by_series", "target,series", by_series, .doubles = news->by_series[NEWS_RELEASE]},
        {"revision_by_series", "target,series", by_series,
         .doubles = news->by_series[NEWS_REVISION]},
        {"release_by_group", "target,group", by_group, .doubles = news->by_group[NEWS_RELEASE]},
        {"revision_by_group", "target,group", by_group, .doubles = news->by_group[NEWS_REVISION]},
        {"series_group", "series", series, .ints = news->group},
        {"released", "series", series, .ints = news->cells[NEWS_RELEASE]},
        {"revised", "series", series, .ints = news->cells[NEWS_REVISION]},
        {"actual", "series", series, .doubles = news->actual},
        {"expected", "series", series, .doubles = news->expected},
    }};
}

static bool write_axis(Store *store, const char *path, const Names *names, Error *error)
{
    return store_axis_strings(store, path, names->items, names->count, error);
}

bool news_write(const News *news, Store *store, Error *error)
{
    const Fields fields = fields_of(news);
    return write_axis(store, "/news/target", &news->targets, error) &&
           write_axis(store, "/news/series", &news->series, error) &&
           write_axis(store, "/news/group", &news->groups, error) &&
           fields_write(store, "/news", fields.list, error) &&
           store_write_strings(store, "/news/old_name", "series", news->old_names.items, error) &&
           store_set_text(store, "/news", "month", month_text(news->month).text, error) &&
           store_set_int(store, "/news", "factors", news->factors, error) &&
           store_set_text(store, "/news", "old_vintage", news->old_vintage, error) &&
           origin_write(&(Origin){.vintage = news->new_vintage,
                                  .simulated = news->simulated,
                                  .pseudo_real_time = news->pseudo_real_time},
                        store, error);
}

static bool read_attributes(News *news, const Store *store, Error *error)
{
    news->old_vintage = store_get_text(store, "/news", "old_vintage");
    news->new_vintage = origin_vintage(store);
    news->factors = store_get_int(store, "/news", "factors", -1);
    news->simulated = origin_is_simulated(store);
    char *month = store_get_text(store, "/news", "month");
    const bool ok = month && month_parse(month, &news->month) && news->old_vintage &&
                    news->factors >= 0 && news->factors <= news->targets.count;
    free(month);
    return ok || FAIL(error, "%s: /news lacks its month, vintages or factors" FIX_THE_WRITER,
                      store_name(store));
}

static bool read_into(News *news, const Store *store, Error *error)
{
    if (!store_require(store, "/news", "news", error) ||
        !store_read_strings(store, "/news/target", SHAPE_ANY, &news->targets, error) ||
        !store_read_strings(store, "/news/series", SHAPE_ANY, &news->series, error) ||
        !store_read_strings(store, "/news/group", SHAPE_ANY, &news->groups, error) ||
        !store_read_strings(store, "/news/old_name", news->series.count, &news->old_names, error) ||
        !read_attributes(news, store, error))
        return false;
    if ((long)news->targets.count * (news->series.count + news->groups.count) > LIMIT_ARRAY_VALUES)
        return FAIL(error, "%s: /news is too large" FIX_THE_WRITER, store_name(store));
    news_allocate(news);
    const Fields fields = fields_of(news);
    /* Older files lack the first field: all their targets are of one month. */
    for (int target = 0; target < news->targets.count; target++)
        news->target_month[target] = news->month;
    if (!fields_read(store, "/news", fields.list + !store_has(store, "/news/target_month"), error))
        return false;
    for (int i = 0; i < news->series.count; i++)
        if (news->group[i] < 0 || news->group[i] >= news->groups.count)
            return FAIL(error, "%s: /news/series_group of %s is not a group" FIX_THE_WRITER,
                        store_name(store), news->series.items[i]);
    return true;
}

News *news_read(const Store *store, Error *error)
{
    News *news = NEW(News, 1);
    if (read_into(news, store, error))
        return news;
    news_free(news);
    return NULL;
}
