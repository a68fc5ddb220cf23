#include "study/show/rows.h"

#include "io/csv_write.h"
#include "results/outlook/measure.h"

#include <math.h>
#include <stdlib.h>

enum { DAYS_PUBLISHED = 5 * 365 };

/* The series' newest value and what was expected of it, in units of its own. */
static void print_release(const News *news, const Panel *panel, int i, FILE *stream)
{
    const int series = names_find(&panel->series, news->series.items[i]);
    const Units units = series < 0 ? (Units){.scale = NAN} : units_of(panel, series);
    csv_print_number(units_show(units, news->actual[i]), stream);
    csv_print_number(units_show(units, news->expected[i]), stream);
    csv_print_text(units.words, stream);
}

static void print_move(const News *news, const Panel *panel, NowcastMove move, const char *target,
                       const char *period, const char *units, FILE *stream)
{
    const int count = news->series.count;
    for (int i = 0; move.entry >= 0 && i < count; i++) {
        csv_print_text(news->old_vintage, stream);
        csv_print_text(news->new_vintage, stream);
        csv_print_text(target, stream);
        csv_print_text(period, stream);
        csv_print_text(news->series.items[i], stream);
        csv_print_text(news->groups.items[news->group[i]], stream);
        for (int part = 0; part < NEWS_DATA_PARTS; part++)
            csv_print_number(move.slope * news->by_series[part][(size_t)move.entry * count + i],
                             stream);
        csv_print_text(units, stream);
        print_release(news, panel, i, stream);
        fprintf(stream, "%d\n", news->simulated);
    }
}

void show_print_news(const Standing *standing, FILE *stream)
{
    fputs("old_vintage,vintage,target,period,series,group,release,revision,units,actual,expected,"
          "series_units,simulated\n",
          stream);
    const News *news = standing->news;
    const Panel *panel = standing->periods->panel;
    const bool has_target = standing->periods->targets.count > 0;
    for (int j = 0; news && !has_target && j < news->factors; j++)
        print_move(news, panel, move_of_entry(news, j, (Units){.scale = 1}), news->targets.items[j],
                   month_text(news->month).text, "", stream);
    for (PeriodEstimate period = {0}; news && has_target && standing_next(standing, &period);)
        print_move(news, panel, move_of_period(news, panel, &period),
                   panel->series.items[period.series],
                   period_text(panel, period.series, period.row).text,
                   units_of(panel, period.series).words, stream);
}

static void print_measure(const Panel *panel, int series, Measure measure, FILE *stream)
{
    const int first_day = panel->time[panel_latest_row(panel, panel->n_time)] - DAYS_PUBLISHED;
    double *values = measure_history(panel, series, measure);
    for (int t = 0; t < panel->n_time; t++)
        if (panel->time[t] > first_day && isfinite(values[t])) {
            csv_print_text(panel->series.items[series], stream);
            fprintf(stream, "%s,%s,%.8g\n", period_text(panel, series, t).text,
                    measure_name(panel, series, measure), values[t]);
        }
    free(values);
}

void show_print_published(const Panel *panel, FILE *stream)
{
    fputs("series,period,measure,value\n", stream);
    for (int series = 0; series < panel->n_series; series++)
        for (Measure measure = 0; measure < N_MEASURES; measure++)
            print_measure(panel, series, measure, stream);
}
