/* Scores a study's nowcasts against later releases, beside an AR(2) and rivals. */
#include "io/month.h"
#include "io/tables.h"
#include "results/score/group.h"
#include "results/score/settings.h"
#include "results/score/text.h"

#include <stdlib.h>

typedef struct {
    ScoreSettings score;
    Tables tables;
} Settings;

typedef struct {
    Scores *months[SCORE_KEYS];
    PeriodScores *periods[N_CADENCES * N_CLOCKS];
    int n_periods;
} Results;

static bool write_store(Tool *tool, const Results *results, Error *error)
{
    bool ok = tool_create_output(tool, NULL, error);
    for (ScoreKey key = 0; ok && key < SCORE_KEYS; key++)
        ok = scores_write(results->months[key], tool->output, error);
    for (int k = 0; ok && k < results->n_periods; k++)
        ok = period_scores_write(results->periods[k], tool->output, error);
    return ok;
}

static bool write_csv(const Results *results, const Record *record, const char *folder,
                      Error *error)
{
    bool ok = record_write_csv(record, folder, error);
    for (ScoreKey key = 0; ok && key < SCORE_KEYS; key++)
        ok = scores_write_csv(results->months[key], folder, error);
    for (int k = 0; ok && k < results->n_periods; k++)
        ok = period_scores_write_csv(results->periods[k], record, folder, error);
    return ok;
}

static bool write_outputs(Tool *tool, const Settings *settings, const Record *record, Error *error)
{
    const Tables *tables = &settings->tables;
    Results results = {0};
    for (ScoreKey key = 0; key < SCORE_KEYS; key++)
        results.months[key] = record_tally(record, settings->score.without, key);
    for (Cadence cadence = 0; cadence < N_CADENCES; cadence++)
        for (Clock clock = 0; clock < N_CLOCKS; clock++) {
            PeriodScores *scores =
                period_scores_tally(record, cadence, clock, &settings->score.study.rules.rivals,
                                    settings->score.without);
            if (scores)
                results.periods[results.n_periods++] = scores;
        }
    const bool ok = (!tables_want_store(tables, tool) || write_store(tool, &results, error)) &&
                    (!tables->csv_folder || write_csv(&results, record, tables->csv_folder, error));
    if (ok && tables_want_text(tables, tool)) {
        scores_print_table(results.months[SCORE_BY_SERIES], results.months[SCORE_BY_HORIZON],
                           stdout);
        for (int k = 0; k < results.n_periods; k++)
            period_scores_print_table(results.periods[k], stdout);
    }
    for (ScoreKey key = 0; key < SCORE_KEYS; key++)
        scores_free(results.months[key]);
    for (int k = 0; k < results.n_periods; k++)
        period_scores_free(results.periods[k]);
    return ok;
}

static bool check_order(const char *flag, int from, int to, Error *error)
{
    return !to || from <= to ||
           FAIL(error, "--%s-from %s is after --%s-to %s; give both, the earlier first", flag,
                month_text(from).text, flag, month_text(to).text);
}

static bool check_usage(const Settings *settings, Error *error)
{
    if (!settings->score.study.folder)
        return FAIL(error, "no study was named; give the results folder of make vintages");
    return check_order("without", settings->score.without.from, settings->score.without.to,
                       error) &&
           check_order("period", settings->score.study.rules.from, settings->score.study.rules.to,
                       error);
}

static bool run(Tool *tool, Settings *settings, Error *error)
{
    if (!check_usage(settings, error))
        return tool_misused(tool);
    Rivals *rivals = &settings->score.study.rules.rivals;
    Record record = {0};
    Names passed_over = {0};
    bool ok = true;
    for (int k = 0; ok && k < settings->score.rivals.count; k++)
        ok = rivals_read(rivals, settings->score.rivals.items[k], error);
    ok = ok && study_nowcasts(&settings->score.study, &record, &passed_over, error) &&
         write_outputs(tool, settings, &record, error);
    if (ok && record.pseudo_real_time)
        tool_note(tool,
                  "these scores are in pseudo real time: the vintages were cut from later data");
    if (ok && passed_over.count) {
        char *vintages = names_join(&passed_over, ", ");
        tool_note(tool, "not scored, for want of an up-to-date posterior: %s", vintages);
        free(vintages);
    }
    names_free(&passed_over);
    record_free(&record);
    rivals_free(rivals);
    return ok;
}

int main(int argc, char **argv)
{
    Settings settings = {.score = SCORE_DEFAULTS};
    Tool tool = {
        .name = "score",
        .summary = "Scores each vintage's nowcasts of its ragged edge against the first later "
                   "release: RMSE, CRPS and band coverage, beside those of an AR(2) and, for "
                   "quarterly series, of rival forecasters.",
        .synopsis = "STUDY [-o OUTPUT]",
        .example = "score vintages/results --csv tables -o scores.h5\n"
                   "score gdp-study --rivals professionals.csv --period-from 2015-01 --table",
        .groups = {{score_options, &settings.score}, {tables_options, &settings.tables}},
    };
    tool_start(&tool, argc, argv);
    settings.score.study.folder = tool.input_path;
    Error error;
    return tool_finish(&tool, run(&tool, &settings, &error), &error);
}
