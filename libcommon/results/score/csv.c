/* Scores and nowcasts as CSV. */
#include "results/score/text.h"

#include "io/csv_write.h"
#include "panel/calendar.h"

#include <math.h>
#include <stdlib.h>

static void print_scores(const void *content, FILE *stream)
{
    const Scores *scores = content;
    fprintf(stream, "sample,%s,method,count,unconverged,", SCORE_KEY_NAMES[scores->key]);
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

bool scores_write_csv(const Scores *scores, const char *folder, Error *error)
{
    return csv_write_file(folder, SCORE_TABLE_NAMES[scores->key], print_scores, scores, error);
}

static void print_forecasts_header(FILE *stream)
{
    for (int method = 0; method < SCORE_METHODS; method++) {
        const char *name = SCORE_METHOD_NAMES[method];
        fprintf(stream, "%s_mean,", name);
        for (int q = 0; q < N_QUANTILES; q++)
            fprintf(stream, "%s_q%02.0f,", name, 100 * QUANTILE_LEVELS[q]);
        fprintf(stream, "%s_crps,", name);
    }
    fputs("rhat,", stream);
}

static void print_forecasts(const Nowcast *nowcast, FILE *stream)
{
    for (int method = 0; method < SCORE_METHODS; method++) {
        const Predictive *forecast = &nowcast->forecast[method];
        csv_print_number(forecast->mean, stream);
        for (int q = 0; q < N_QUANTILES; q++)
            csv_print_number(forecast->quantiles[q], stream);
        csv_print_number(forecast->crps, stream);
    }
    csv_print_number(nowcast->rhat, stream);
}

/* The columns vintage, series, date, steps, released and actual. */
static void print_outcome(const Nowcasts *nowcasts, const Nowcast *nowcast, FILE *stream)
{
    fprintf(stream, "%s,", vintage_text(nowcast->vintage).text);
    csv_print_text(nowcasts->series.items[nowcast->series], stream);
    fprintf(stream, "%s,%d,%s,", calendar_day_text(nowcast->day).text, nowcast->steps,
            nowcast->released.month ? vintage_text(nowcast->released).text : "");
    csv_print_number(nowcast->actual, stream);
}

static void print_months(const void *content, FILE *stream)
{
    const Record *record = content;
    fputs("vintage,series,date,steps,released,actual,unit,", stream);
    print_forecasts_header(stream);
    fputs("simulated,ahead\n", stream);
    for (int n = 0; n < record->months.count; n++) {
        const Nowcast *nowcast = &record->months.items[n];
        print_outcome(&record->months, nowcast, stream);
        csv_print_number(nowcast->unit, stream);
        print_forecasts(nowcast, stream);
        fprintf(stream, "%d,%d\n", record->simulated, nowcast->ahead);
    }
}

bool record_write_csv(const Record *record, const char *folder, Error *error)
{
    return csv_write_file(folder, "nowcasts", print_months, record, error);
}

typedef struct {
    const PeriodScores *scores;
    const Nowcasts *nowcasts;
} Periods;

static void end_line(const PeriodScores *scores, int series, FILE *stream)
{
    fprintf(stream, "\"%s\"\n", scores->quoted_units.items[series]);
}

static void print_quoted(const Nowcasts *nowcasts, const Nowcast *nowcast, FILE *stream)
{
    const Predictive *model = &nowcast->forecast[SCORE_MODEL];
    csv_print_number(nowcast_quote(nowcasts, nowcast, nowcast->actual), stream);
    csv_print_number(nowcast_quote(nowcasts, nowcast, model->mean), stream);
    for (int q = 0; q < N_QUANTILES; q++)
        csv_print_number(nowcast_quote(nowcasts, nowcast, model->quantiles[q]), stream);
}

static void print_periods(const void *content, FILE *stream)
{
    const Periods *periods = content;
    const PeriodScores *scores = periods->scores;
    const int methods = scores->methods.count;
    fprintf(stream,
            "vintage,series,date,steps,released,actual,first_release,%s,months_to_release,units,",
            CADENCES[scores->cadence].period);
    print_forecasts_header(stream);
    for (int method = SCORE_METHODS; method < methods; method++) {
        char *heading = memory_format("%s_mean", scores->methods.items[method]);
        csv_print_text(heading, stream);
        free(heading);
    }
    fputs("simulated,days_to_release,model_log_score,ar2_log_score,model_pit,model_below_zero,"
          "ar2_below_zero,quoted_actual,quoted,quoted_q05,quoted_q16,quoted_q50,quoted_q84,"
          "quoted_q95,unit\n",
          stream);
    for (int n = 0; n < scores->nowcasts; n++) {
        const Nowcast *nowcast = &periods->nowcasts->items[n];
        const int month = scores->period[n];
        print_outcome(periods->nowcasts, nowcast, stream);
        csv_print_number(nowcast->first_release, stream);
        if (scores->cadence == CADENCE_QUARTERLY)
            fprintf(stream, "%dQ%d,", month / 12, month % 12 / 3 + 1);
        else
            fprintf(stream, "%s,", month_text(month).text);
        fprintf(stream, "%d,", months_to_release(month, nowcast->vintage.month));
        csv_print_text(scores->units.items[nowcast->series], stream);
        print_forecasts(nowcast, stream);
        for (int method = SCORE_METHODS; method < methods; method++)
            csv_print_number(scores->forecast[n * methods + method], stream);
        fprintf(stream, "%d,", scores->simulated);
        csv_print_number(nowcast->release_day - vintage_day(nowcast->vintage), stream);
        for (int method = 0; method < SCORE_METHODS; method++)
            csv_print_number(nowcast->forecast[method].log_score, stream);
        csv_print_number(scores->pit[n], stream);
        for (int method = 0; method < SCORE_METHODS; method++)
            csv_print_number(nowcast->forecast[method].below_zero, stream);
        print_quoted(periods->nowcasts, nowcast, stream);
        end_line(scores, nowcast->series, stream);
    }
}

/* A row for each method that has a scored period. */
static void print_period_scores(const void *content, FILE *stream)
{
    const PeriodScores *scores = content;
    fprintf(stream, "sample,series,%s,method,count,unconverged,", CLOCK_AXES[scores->clock]);
    for (int m = 0; m < PERIOD_LOG_SCORE; m++)
        csv_print_text(PERIOD_MEASURE_NAMES[m], stream);
    fputs("units,outcome,simulated,log_score,quoted_rmse,quoted_bias,quoted_crps,unit\n", stream);
    for (int place = 0; place < period_scores_place(scores, SCORE_SAMPLES, 0, 0, 0); place++) {
        const int row = place / scores->methods.count, block = row / scores->horizons;
        if (scores->count[place] == 0)
            continue;
        csv_print_text(scores->samples.items[block / scores->series.count], stream);
        csv_print_text(scores->series.items[block % scores->series.count], stream);
        fprintf(stream, "%d,", period_scores_distance(scores, row % scores->horizons));
        csv_print_text(scores->methods.items[place % scores->methods.count], stream);
        fprintf(stream, "%d,%d,", scores->count[place], scores->unconverged[place]);
        for (int m = 0; m < PERIOD_LOG_SCORE; m++)
            csv_print_number(scores->measure[m][place], stream);
        csv_print_text(scores->units.items[block % scores->series.count], stream);
        csv_print_text(scores->outcome, stream);
        fprintf(stream, "%d,", scores->simulated);
        csv_print_number(scores->measure[PERIOD_LOG_SCORE][place], stream);
        for (int m = PERIOD_RMSE; m <= PERIOD_CRPS; m++)
            csv_print_number(period_scores_quote(scores, m, place), stream);
        end_line(scores, block % scores->series.count, stream);
    }
}

bool period_scores_write_csv(const PeriodScores *scores, const Record *record, const char *folder,
                             Error *error)
{
    static const char *const LISTS[N_CADENCES] = {"quarterly_nowcasts", "monthly_nowcasts"};
    const Cadence cadence = scores->cadence;
    return csv_write_file(folder, period_scores_name(cadence, scores->clock), print_period_scores,
                          scores, error) &&
           (scores->clock == CLOCK_DAYS ||
            csv_write_file(folder, LISTS[cadence], print_periods,
                           &(Periods){scores, &record->periods[cadence]}, error));
}
