#include "results/news/news.h"

#include <stdlib.h>

const char *const NEWS_PART_NAMES[NEWS_PARTS] = {"release", "revision", "reestimation",
                                                 "remainder"};

void news_allocate(News *news)
{
    const size_t targets = news->targets.count, series = news->series.count;
    Arena *arena = &news->arena;
    news->target_month = ARENA_NEW(arena, int, targets);
    news->before = ARENA_NEW(arena, double, targets);
    news->after = ARENA_NEW(arena, double, targets);
    for (int part = 0; part < NEWS_PARTS; part++)
        news->part[part] = ARENA_NEW(arena, double, targets);
    for (int part = 0; part < NEWS_DATA_PARTS; part++) {
        news->by_series[part] = arena_array(arena, targets * series, sizeof(double));
        news->by_group[part] = arena_array(arena, targets * news->groups.count, sizeof(double));
        news->cells[part] = ARENA_NEW(arena, int, series);
    }
    news->group = ARENA_NEW(arena, int, series);
    news->actual = ARENA_NEW(arena, double, series);
    news->expected = ARENA_NEW(arena, double, series);
}

void news_free(News *news)
{
    if (!news)
        return;
    free(news->old_vintage);
    free(news->new_vintage);
    names_free(&news->targets);
    names_free(&news->series);
    names_free(&news->groups);
    names_free(&news->old_names);
    arena_free(&news->arena);
    free(news);
}
