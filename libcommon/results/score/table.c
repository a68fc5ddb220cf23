/* Scores as tables for a terminal. */
#include "results/score/text.h"

#include <math.h>
#include <string.h>

static void print_methods(const Scores *scores, int row, FILE *stream)
{
    fprintf(stream, ": %d nowcasts, %d of them not converged\n", scores->count[row],
            scores->unconverged[row]);
    for (int method = 0; scores->count[row] && method < SCORE_METHODS; method++) {
        fprintf(stream, "  %-6s", SCORE_METHOD_NAMES[method]);
        for (int m = 0; m < SCORE_MEASURES; m++)
            fprintf(stream, "  %s %.3f", SCORE_MEASURE_NAMES[m],
                    scores->measure[m][row * SCORE_METHODS + method]);
        fputc('\n', stream);
    }
}

void scores_print_table(const Scores *by_series, const Scores *by_horizon, FILE *stream)
{
    fprintf(stream, "%sErrors against the first release, in each series' standard deviations\n",
            by_series->simulated ? "SIMULATED DATA. " : "");
    const Names *horizons = &by_horizon->series;
    for (int sample = 0; sample < SCORE_SAMPLES; sample++) {
        const char *name = by_series->samples.items[sample];
        fputs(name, stream);
        print_methods(by_series, scores_row(by_series, sample, 0), stream);
        for (int horizon = 0; horizons->count > 1 && horizon < horizons->count; horizon++) {
            fprintf(stream, "%s, %s", name, horizons->items[horizon]);
            print_methods(by_horizon, scores_row(by_horizon, sample, horizon), stream);
        }
    }
}

static void print_period_rows(const PeriodScores *scores, int first, int count, FILE *stream)
{
    fprintf(stream, "%17s  %-10s %5s", CLOCK_AXES[scores->clock], "method", "count");
    for (int m = 0; m < PERIOD_MEASURES; m++)
        fprintf(stream, " %7s", PERIOD_MEASURE_NAMES[m]);
    fputc('\n', stream);
    const int methods = scores->methods.count;
    for (int place = first; place < first + count; place++) {
        if (scores->count[place] == 0)
            continue;
        fprintf(stream, "%17d  %-10s %5d",
                period_scores_distance(scores, (place - first) / methods),
                scores->methods.items[place % methods], scores->count[place]);
        for (int m = 0; m < PERIOD_MEASURES; m++) {
            const int width = (int)fmax(7, (double)strlen(PERIOD_MEASURE_NAMES[m]));
            if (isnan(scores->measure[m][place]))
                fprintf(stream, " %*s", width, "-");
            else
                fprintf(stream, " %*.3f", width, period_scores_quote(scores, m, place));
        }
        fputc('\n', stream);
    }
}

void period_scores_print_table(const PeriodScores *scores, FILE *stream)
{
    const int count = scores->horizons * scores->methods.count;
    for (int series = 0; series < scores->series.count; series++)
        for (int sample = 0; sample < SCORE_SAMPLES; sample++) {
            const int first = period_scores_place(scores, sample, series, 0, 0);
            const int *all = scores->count + period_scores_place(scores, 0, series, 0, 0);
            if (sample > 0 && memcmp(scores->count + first, all, count * sizeof *all) == 0)
                continue;
            fprintf(stream, "\n%s (%s) against %s; %s\n", scores->series.items[series],
                    scores->quoted_units.items[series], scores->outcome,
                    scores->samples.items[sample]);
            print_period_rows(scores, first, count, stream);
        }
}
