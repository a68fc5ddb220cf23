/* The readers of /news and the scores, and the AR(2) benchmark on histories with gaps. */
#include "panel/calendar.h"
#include "results/news/group.h"
#include "results/score/ar2.h"
#include "results/score/group.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static Error error;

static News *small_news(void)
{
    News *news = NEW(News, 1);
    *news = (News){.old_vintage = memory_format("2020-04"),
                   .new_vintage = memory_format("2020-05"),
                   .month = 12 * 2020 + 3,
                   .simulated = true,
                   .factors = 1};
    names_add(&news->targets, "factor 1");
    names_add(&news->targets, "B");
    names_add(&news->groups, "Other");
    for (const char *const *name = (const char *const[]){"A", "B", "C", NULL}; *name; name++) {
        names_add(&news->series, *name);
        names_add(&news->old_names, **name == 'C' ? "" : *name);
    }
    news_allocate(news);
    return news;
}

/* Stores are read back before they are committed, so nothing reaches standard output. */
static void news_is_read_as_written(void **state)
{
    (void)state;
    News *news = small_news();
    news->by_series[NEWS_REVISION][5] = 0.25;
    news->cells[NEWS_RELEASE][2] = 7;
    Store *store = store_create(NULL, &error);
    assert_true(news_write(news, store, &error));
    News *read = news_read(store, &error);
    assert_true(read && read->month == news->month && read->simulated && read->factors == 1 &&
                read->by_series[NEWS_REVISION][5] == 0.25 && read->cells[NEWS_RELEASE][2] == 7 &&
                strcmp(read->old_vintage, "2020-04") == 0 && !*read->old_names.items[2]);
    news_free(read);
    news_free(news);
    store_close(store);
}

static void a_series_outside_the_groups_is_refused(void **state)
{
    (void)state;
    News *news = small_news();
    news->group[1] = 1;
    Store *store = store_create(NULL, &error);
    assert_true(news_write(news, store, &error));
    assert_null(news_read(store, &error));
    assert_non_null(strstr(error.message, "series_group of B"));
    news_free(news);
    store_close(store);
}

static void scores_are_read_as_written(void **state)
{
    (void)state;
    Scores *scores = NEW(Scores, 1);
    names_add(&scores->samples, "all months");
    names_add(&scores->samples, "fewer");
    names_add(&scores->series, "all series");
    scores_allocate(scores);
    scores->count[1] = 12;
    scores->measure[SCORE_COVERAGE90][3] = 0.75;
    Store *store = store_create(NULL, &error);
    assert_true(scores_write(scores, store, &error));
    Scores *read = scores_read(store, &error);
    assert_true(read && read->count[1] == 12 && read->measure[SCORE_COVERAGE90][3] == 0.75 &&
                strcmp(read->samples.items[1], "fewer") == 0);
    scores_free(read);
    scores_free(scores);
    store_close(store);
}

static void quarterly_scores_are_read_as_written(void **state)
{
    (void)state;
    const int march = 12 * 2020 + 2;
    Record record = {0};
    Nowcast *nowcast = nowcasts_add(&record.periods[CADENCE_QUARTERLY], "GDP");
    record.periods[CADENCE_QUARTERLY].units = NEW(Units, 1);
    record.periods[CADENCE_QUARTERLY].units->scale = 1;
    nowcast->vintage = vintage_of_month(march - 1);
    nowcast->day = calendar_first_day(march);
    nowcast->last_month = march;
    nowcast->forecast[SCORE_MODEL].mean = 0.5;
    PeriodScores *scores = period_scores_tally(&record, CADENCE_QUARTERLY, CLOCK_MONTHS,
                                               &(Rivals){0}, (Window){march, march});
    Store *store = store_create(NULL, &error);
    assert_true(period_scores_write(scores, store, &error));
    PeriodScores *read = period_scores_read(store, CADENCE_QUARTERLY, CLOCK_MONTHS, &error);
    assert_true(read && read->nearest == 2 && read->period[0] == march &&
                read->measure[PERIOD_BIAS][SCORE_MODEL] == 0.5 &&
                read->count[period_scores_place(read, SCORE_WITHOUT_WINDOW, 0, 0, 0)] == 0 &&
                strcmp(read->outcome, "the first later vintage") == 0);
    period_scores_free(read);
    period_scores_free(scores);
    record_free(&record);
    store_close(store);
}

/* A sinusoid about a constant is an AR(2) without noise. */
static void the_benchmark_continues_a_sinusoid_across_gaps(void **state)
{
    (void)state;
    enum { COUNT = 40 };
    double x[COUNT], mean, sd;
    for (int t = 0; t < COUNT; t++)
        x[t] = t == 9 || t == COUNT - 2 ? NAN : 2 + sin(0.7 * t);
    assert_true(ar2_forecast(x, COUNT, 3, &mean, &sd));
    assert_true(fabs(mean - 2 - sin(0.7 * (COUNT + 2))) < 1e-10 && sd < 1e-10);
    assert_false(ar2_forecast(x, 16, 1, &mean, &sd));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(news_is_read_as_written),
        cmocka_unit_test(a_series_outside_the_groups_is_refused),
        cmocka_unit_test(scores_are_read_as_written),
        cmocka_unit_test(quarterly_scores_are_read_as_written),
        cmocka_unit_test(the_benchmark_continues_a_sinusoid_across_gaps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
