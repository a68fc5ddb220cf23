#include "compare/records.h"

#include "report/data/stage_files.h"
#include "results/score/group.h"
#include "results/score/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* *quarters is NULL if the folder has no quarterly scores. */
static bool read_quarters(PeriodScores **quarters, const char *folder, Error *error)
{
    Store *store = stage_file_open(folder, "scores.h5", error);
    const bool has = store && scores_have_periods(store, CADENCE_QUARTERLY, CLOCK_MONTHS);
    *quarters = has ? period_scores_read(store, CADENCE_QUARTERLY, CLOCK_MONTHS, error) : NULL;
    const bool ok = store && (!has || *quarters);
    store_close(store);
    return ok;
}

/* The outcomes in `given`, of the series that `own` has too. The rules borrow from `given`. */
static void adopt_outcomes(Rules *rules, const PeriodScores *given, const PeriodScores *own)
{
    Rivals *rivals = &rules->rivals;
    rivals->lines = NEW(RivalsLine, given->nowcasts);
    for (int n = 0; n < given->nowcasts; n++) {
        const char *series = given->series.items[given->series_of[n]];
        if (!isnan(given->actual[n]) && names_find(&own->series, series) >= 0 &&
            isnan(rivals_outcome(rivals, series, given->period[n])))
            rivals->lines[rivals->count++] = (RivalsLine){.file = "scores.h5",
                                                          .released = NAN,
                                                          .series = series,
                                                          .quarter = given->period[n],
                                                          .outcome = given->actual[n]};
    }
    rules->log_growth = true;
    for (int i = 0; i < given->units.count; i++)
        rules->log_growth &= strcmp(given->units.items[i], PERIOD_TRANSFORMED_UNITS) == 0;
}

bool records_read(Record records[N_SIDES], const char *const folders[N_SIDES],
                  const Names vintages[N_SIDES], Error *error)
{
    PeriodScores *quarters[N_SIDES] = {0};
    bool ok = read_quarters(&quarters[SIDE_A], folders[SIDE_A], error) &&
              read_quarters(&quarters[SIDE_B], folders[SIDE_B], error);
    const PeriodScores *given =
        quarters[period_scores_have_given_outcomes(quarters[SIDE_A]) ? SIDE_A : SIDE_B];
    for (Side side = 0; ok && side < N_SIDES; side++) {
        ScoreSettings settings = SCORE_DEFAULTS;
        settings.study.folder = folders[side];
        settings.study.vintages = vintages[side];
        if (given && period_scores_have_given_outcomes(given) && quarters[side])
            adopt_outcomes(&settings.study.rules, given, quarters[side]);
        Names passed_over = {0};
        ok = study_nowcasts(&settings.study, &records[side], &passed_over, error);
        names_free(&passed_over);
        rivals_free(&settings.study.rules.rivals);
    }
    for (Side side = 0; side < N_SIDES; side++)
        period_scores_free(quarters[side]);
    return ok;
}
