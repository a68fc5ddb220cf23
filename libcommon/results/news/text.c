#include "results/news/text.h"

#include "io/csv_write.h"
#include "io/month.h"

#include <math.h>
#include <string.h>

#define KEY_COLUMNS "old_vintage,vintage,date,target,"

static void print_key(const News *news, int target, FILE *stream)
{
    csv_print_text(news->old_vintage, stream);
    csv_print_text(news->new_vintage, stream);
    fprintf(stream, "%s-01,", month_text(news->target_month[target]).text);
    csv_print_text(news->targets.items[target], stream);
}

static void print_totals(const void *content, FILE *stream)
{
    const News *news = content;
    fputs(KEY_COLUMNS "before,after,", stream);
    for (int part = 0; part < NEWS_PARTS; part++)
        csv_print_text(NEWS_PART_NAMES[part], stream);
    fputs("simulated\n", stream);
    for (int target = 0; target < news->targets.count; target++) {
        print_key(news, target, stream);
        csv_print_number(news->before[target], stream);
        csv_print_number(news->after[target], stream);
        for (int part = 0; part < NEWS_PARTS; part++)
            csv_print_number(news->part[part][target], stream);
        fprintf(stream, "%d\n", news->simulated);
    }
}

static void print_groups(const void *content, FILE *stream)
{
    const News *news = content;
    const int groups = news->groups.count;
    fputs(KEY_COLUMNS "group,release,revision,simulated\n", stream);
    for (int row = 0; row < news->targets.count * groups; row++) {
        print_key(news, row / groups, stream);
        csv_print_text(news->groups.items[row % groups], stream);
        for (int part = 0; part < NEWS_DATA_PARTS; part++)
            csv_print_number(news->by_group[part][row], stream);
        fprintf(stream, "%d\n", news->simulated);
    }
}

static void print_series(const void *content, FILE *stream)
{
    const News *news = content;
    fputs(KEY_COLUMNS
          "series,old_name,group,release,revision,released,revised,actual,expected,simulated\n",
          stream);
    for (int row = 0; row < news->targets.count * news->series.count; row++) {
        const int i = row % news->series.count;
        print_key(news, row / news->series.count, stream);
        csv_print_text(news->series.items[i], stream);
        csv_print_text(news->old_names.items[i], stream);
        csv_print_text(news->groups.items[news->group[i]], stream);
        for (int part = 0; part < NEWS_DATA_PARTS; part++)
            csv_print_number(news->by_series[part][row], stream);
        fprintf(stream, "%d,%d,", news->cells[NEWS_RELEASE][i], news->cells[NEWS_REVISION][i]);
        csv_print_number(news->actual[i], stream);
        csv_print_number(news->expected[i], stream);
        fprintf(stream, "%d\n", news->simulated);
    }
}

bool news_write_csv(const News *news, const char *folder, Error *error)
{
    return csv_write_file(folder, "news", print_totals, news, error) &&
           csv_write_file(folder, "news_by_group", print_groups, news, error) &&
           csv_write_file(folder, "news_by_series", print_series, news, error);
}

static void print_target(const News *news, int target, FILE *stream)
{
    fprintf(stream, "%-16s %10.3g %10.3g", news->targets.items[target], news->before[target],
            news->after[target]);
    for (int part = 0; part < NEWS_PARTS; part++)
        fprintf(stream, " %12.3g", news->part[part][target]);
    const double *release = news->by_series[NEWS_RELEASE] + (size_t)target * news->series.count;
    int largest = 0;
    for (int i = 0; i < news->series.count; i++)
        if (fabs(release[i]) > fabs(release[largest]))
            largest = i;
    if (release[largest] != 0)
        fprintf(stream, "  %s %.3g", news->series.items[largest], release[largest]);
    fputc('\n', stream);
}

static int total(const News *news, NewsPart part)
{
    int cells = 0;
    for (int i = 0; i < news->series.count; i++)
        cells += news->cells[part][i];
    return cells;
}

void news_print_table(const News *news, FILE *stream)
{
    fprintf(stream, "%s%s, from vintage %s to %s: %d values released, %d revised\n",
            news->simulated ? "SIMULATED DATA. " : "", month_text(news->month).text,
            news->old_vintage, news->new_vintage, total(news, NEWS_RELEASE),
            total(news, NEWS_REVISION));
    fprintf(stream, "%-16s %10s %10s", "", "before", "after");
    for (int part = 0; part < NEWS_PARTS; part++)
        fprintf(stream, " %12s", NEWS_PART_NAMES[part]);
    fputs("  largest release\n", stream);
    for (int target = 0; target < news->targets.count; target++)
        print_target(news, target, stream);
    for (int i = 0; i < news->series.count; i++) {
        const char *name = news->series.items[i], *old = news->old_names.items[i];
        if (!*old)
            fprintf(stream, "%s is new\n", name);
        else if (strcmp(name, old) != 0)
            fprintf(stream, "%s was %s\n", name, old);
    }
}
