#include "models/score/text.h"

#include "io/csv_write.h"
#include "panel/calendar.h"

static void print_scores(const void *content, FILE *stream)
{
    const Scores *scores = content;
    fputs("sample,series,method,count,unconverged,", stream);
    for (int m = 0; m < SCORE_MEASURES; m++)
        csv_print_text(SCORE_MEASURE_NAMES[m], stream);
    fputs("simulated\n", stream);
    for (int place = 0; place < SCORE_SAMPLES * scores->series.count * SCORE_METHODS; place++) {
        const int row = place / SCORE_METHODS, method = place % SCORE_METHODS;
        csv_print_text(scores->samples.items[row / scores->series.count], stream);
        csv_print_text(scores->series.items[row % scores->series.count], stream);
        fprintf(stream, "%s,%d,%d,", SCORE_METHOD_NAMES[method], scores->count[row],
                method == SCORE_MODEL ? scores->unconverged[row] : 0);
        for (int m = 0; m < SCORE_MEASURES; m++)
            csv_print_number(scores->measure[m][place], stream);
        fprintf(stream, "%d\n", scores->simulated);
    }
}

static void print_nowcast(const Nowcasts *nowcasts, const Nowcast *nowcast, FILE *stream)
{
    fprintf(stream, "%s,", month_text(nowcast->vintage).text);
    csv_print_text(nowcasts->series.items[nowcast->series], stream);
    fprintf(stream, "%s,%d,%s,", calendar_day_text(nowcast->day).text, nowcast->steps,
            nowcast->released ? month_text(nowcast->released).text : "");
    csv_print_number(nowcast->actual, stream);
    csv_print_number(nowcast->unit, stream);
    for (int method = 0; method < SCORE_METHODS; method++) {
        const Predictive *forecast = &nowcast->forecast[method];
        csv_print_number(forecast->mean, stream);
        for (int q = 0; q < N_QUANTILES; q++)
            csv_print_number(forecast->quantiles[q], stream);
        csv_print_number(forecast->crps, stream);
    }
    csv_print_number(nowcast->rhat, stream);
    fprintf(stream, "%d\n", nowcasts->simulated);
}

static void print_nowcasts(const void *content, FILE *stream)
{
    const Nowcasts *nowcasts = content;
    fputs("vintage,series,date,steps,released,actual,unit,", stream);
    for (int method = 0; method < SCORE_METHODS; method++) {
        const char *name = SCORE_METHOD_NAMES[method];
        fprintf(stream, "%s_mean,", name);
        for (int q = 0; q < N_QUANTILES; q++)
            fprintf(stream, "%s_q%02.0f,", name, 100 * QUANTILE_LEVELS[q]);
        fprintf(stream, "%s_crps,", name);
    }
    fputs("rhat,simulated\n", stream);
    for (int n = 0; n < nowcasts->count; n++)
        print_nowcast(nowcasts, &nowcasts->items[n], stream);
}

bool scores_write_csv(const Scores *scores, const Nowcasts *nowcasts, const char *folder,
                      Error *error)
{
    return csv_write_file(folder, "scores", print_scores, scores, error) &&
           csv_write_file(folder, "nowcasts", print_nowcasts, nowcasts, error);
}

static void print_sample(const Scores *scores, int sample, FILE *stream)
{
    const int row = scores_row(scores, sample, 0);
    fprintf(stream, "%s: %d nowcasts, %d of them not converged\n", scores->samples.items[sample],
            scores->count[row], scores->unconverged[row]);
    for (int method = 0; scores->count[row] && method < SCORE_METHODS; method++) {
        fprintf(stream, "  %-6s", SCORE_METHOD_NAMES[method]);
        for (int m = 0; m < SCORE_MEASURES; m++)
            fprintf(stream, "  %s %.3f", SCORE_MEASURE_NAMES[m],
                    scores->measure[m][row * SCORE_METHODS + method]);
        fputc('\n', stream);
    }
}

void scores_print_table(const Scores *scores, FILE *stream)
{
    fprintf(stream, "%sErrors against the first release, in each series' standard deviations\n",
            scores->simulated ? "SIMULATED DATA. " : "");
    for (int sample = 0; sample < SCORE_SAMPLES; sample++)
        print_sample(scores, sample, stream);
}
