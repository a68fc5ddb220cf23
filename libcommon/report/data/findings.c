#include "report/data/findings.h"

#include "panel/calendar.h"
#include "panel/series.h"
#include "report/data/slice.h"
#include "report/data/stage_files.h"
#include "results/failure.h"
#include "results/score/group.h"

#include <math.h>
#include <stdlib.h>

/* A news.h5 of another vintage, panel or sampler run ends at other means. */
static bool explains(const News *news, const Run *run)
{
    bool same = news->factors == run->n_factors;
    for (int j = 0; same && j < news->factors; j++)
        same = fabs(news->after[j] -
                    run_factor(run, run_period_of_month(run, news->month), j).mean) < 1e-4;
    return same;
}

static bool read_news(Findings *findings, const char *folder, Error *error)
{
    if (!findings->news_failure)
        findings->news_failure = failure_of_stage(folder, "news");
    News *news;
    if (!stage_file_news(folder, &news, error))
        return false;
    if (news && explains(news, findings->study.lead))
        findings->news = news;
    else
        news_free(news);
    return true;
}

static void add_factor_causes(Findings *findings, const Run *run, const News *news)
{
    past_causes_add(&findings->factor_causes, news, move_of_entry(news, 0, FACTOR_UNITS),
                    phrase("factor 1 in %s",
                           run_date_in_words(run, run_period_of_month(run, news->month)).text));
}

static bool read_factor_causes(Findings *findings, Error *error)
{
    const Run *lead = findings->study.lead;
    if (!findings->news)
        return true;
    for (const Run *run = findings->study.runs; !findings->path.headline && run < lead; run++) {
        News *news = NULL;
        if (!run->failure && run->panel == lead->panel &&
            !stage_file_news(run->folder, &news, error))
            return false;
        if (news && explains(news, run))
            add_factor_causes(findings, run, news);
        news_free(news);
    }
    add_factor_causes(findings, lead, findings->news);
    return true;
}

/* A file of rivals may have outcomes that no vintage has, or other ones. */
static void adopt_scored_outcomes(Findings *findings)
{
    const Panel *panel = findings->detail.panel;
    TargetPath *path = &findings->path;
    const PeriodScores *scores = findings->period_scores[CADENCE_QUARTERLY][CLOCK_MONTHS];
    const int series = scores && path->count
                           ? series_find(&scores->series, panel->series.items[path->series])
                           : -1;
    for (TargetNowcast *nowcast = path->items; nowcast < path->items + path->count; nowcast++) {
        nowcast->scored = nowcast->outcome;
        for (int n = 0; series >= 0 && n < scores->nowcasts; n++)
            if (scores->series_of[n] == series && !isnan(scores->actual[n]) &&
                scores->period[n] / 3 == calendar_month_of(nowcast->day) / 3)
                nowcast->scored =
                    units_show(slice_of(panel, scores, series).units, scores->actual[n]);
    }
}

static bool read_scores(Findings *findings, const char *folder, Error *error)
{
    findings->scores_failure = failure_of_stage(folder, "scores");
    if (!findings->study.has_panel[PANEL_UNBALANCED] || !file_exists_in(folder, "scores.h5"))
        return true;
    Store *store = stage_file_open(folder, "scores.h5", error);
    findings->scores = store ? scores_read(store, error) : NULL;
    bool ok = findings->scores != NULL;
    if (ok && scores_have_horizons(store)) {
        findings->scores_by_horizon = scores_read_by_horizon(store, error);
        ok = findings->scores_by_horizon != NULL;
    }
    for (Cadence cadence = 0; cadence < N_CADENCES; cadence++)
        for (Clock clock = 0; clock < N_CLOCKS; clock++)
            if (ok && scores_have_periods(store, cadence, clock)) {
                findings->period_scores[cadence][clock] =
                    period_scores_read(store, cadence, clock, error);
                ok = findings->period_scores[cadence][clock] != NULL;
            }
    store_close(store);
    return ok;
}

bool findings_read(Findings *findings, const char *folder, const Names *runs,
                   const char *recessions, Error *error)
{
    *findings = (Findings){0};
    const Study *study = &findings->study;
    const bool ok =
        study_read(&findings->study, folder, runs, error) &&
        detail_read(&findings->detail, study->lead, error) &&
        structure_read(&findings->structure, study->lead, findings->detail.panel, error) &&
        prospects_read(&findings->prospects, study, findings->detail.panel, error) &&
        recessions_read(&findings->recessions, recessions, findings->detail.panel, error) &&
        target_path_read(&findings->path, study, findings->detail.periods, error) &&
        changes_read(&findings->changes, study, error) && read_news(findings, folder, error) &&
        (findings->news || read_news(findings, study->lead->folder, error)) &&
        read_factor_causes(findings, error) && read_scores(findings, folder, error);
    if (ok)
        adopt_scored_outcomes(findings);
    return ok;
}

void findings_free(Findings *findings)
{
    study_free(&findings->study);
    detail_free(&findings->detail);
    structure_free(&findings->structure);
    prospects_free(&findings->prospects);
    changes_free(&findings->changes);
    news_free(findings->news);
    past_causes_free(&findings->factor_causes);
    target_path_free(&findings->path);
    recessions_free(&findings->recessions);
    scores_free(findings->scores);
    scores_free(findings->scores_by_horizon);
    for (Cadence cadence = 0; cadence < N_CADENCES; cadence++)
        for (Clock clock = 0; clock < N_CLOCKS; clock++)
            period_scores_free(findings->period_scores[cadence][clock]);
    free(findings->news_failure);
    free(findings->scores_failure);
}
