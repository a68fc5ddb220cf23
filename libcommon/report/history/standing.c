#include "report/history/standing.h"

#include "panel/calendar.h"
#include "report/data/target_path.h"
#include "results/news/group.h"

#include <math.h>
#include <string.h>

/* Another run's news ends at other factors. */
static bool ends_at(const News *news, const Summary *summary)
{
    const Block *block = summary ? summary->factor : NULL;
    if (!block || block->axes[1].length != news->factors ||
        strcmp(news->new_vintage, summary->vintage) != 0)
        return false;
    for (int t = 0; block->axes[0].days && t < block->axes[0].length; t++) {
        bool same = calendar_month_of(block->axes[0].days[t]) == news->month;
        for (int j = 0; same && j < news->factors; j++)
            same = fabs(news->after[j] - block->estimate.mean[t * news->factors + j]) < 1e-4;
        if (same)
            return true;
    }
    return false;
}

static bool read_news(Standing *standing, const Store *summary, const char *path, Error *error)
{
    Store *store = store_open(path, error);
    standing->news = store ? news_read(store, error) : NULL;
    store_close(store);
    return standing->news &&
           (ends_at(standing->news, standing->factors) ||
            FAIL(error, "%s: explains another run than %s; give what news wrote with that as NEW",
                 path, store_name(summary)));
}

bool standing_read(Standing *standing, const Store *summary, const char *news_path, Error *error)
{
    *standing = (Standing){.update = update_record_read(summary)};
    if (!summary_require(summary, error) || !store_require(summary, "/panel", "transform", error))
        return false;
    standing->periods = summary_read_edge(summary, error);
    if (!standing->periods || !pooling_read(&standing->pooling, summary, standing->periods->panel,
                                            standing->periods->pattern, error))
        return false;
    if (block_stored_parts(summary, "factor")) {
        standing->factors = summary_read_factors(summary, error);
        if (!standing->factors)
            return false;
    }
    return !news_path || read_news(standing, summary, news_path, error);
}

void standing_free(Standing *standing)
{
    summary_free(standing->periods);
    summary_free(standing->factors);
    arena_free(&standing->pooling.arena);
    news_free(standing->news);
    update_record_free(&standing->update);
}

bool standing_next(const Standing *standing, PeriodEstimate *period)
{
    const Summary *summary = standing->periods;
    period->of_any_series = summary->targets.count == 0 && !standing->targets_only;
    while (periods_next_nowcast(summary, period))
        if ((period->of_any_series || period->target >= 0) &&
            period_is_recent(summary->panel, period))
            return true;
    return false;
}
