#include "models/dfm/files/update.h"

#include "gauss/groups/constraints.h"
#include "io/limits.h"
#include "io/origin.h"
#include "models/chains/settings.h"
#include "models/chains/update_record.h"
#include "models/dfm/files/held_draws.h"
#include "models/dfm/files/refit_due.h"
#include "models/dfm/update/update.h"
#include "panel/calendar.h"
#include "panel/notes.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const Option update_options[] = {
    {"window", NULL, OPTION_INTEGER, offsetof(UpdateSettings, window), "N",
     "redraw the last N periods of the fit's data, and all later ones", .min = 1,
     .max = LIMIT_ROWS},
    {"draws", NULL, OPTION_INTEGER, offsetof(UpdateSettings, draws), "N",
     "draws taken from each of the fit's chains, at most", .min = 1, .max = LIMIT_DRAWS},
    {"sweeps", NULL, OPTION_INTEGER, offsetof(UpdateSettings, sweeps), "N",
     "sweeps over those periods for each draw", .min = 1, .max = 100000},
    {"threads", NULL, OPTION_INTEGER, offsetof(UpdateSettings, threads), "N",
     "threads, or 0 for one on each core; the numbers do not depend on it", .min = 0,
     .max = LIMIT_CHAINS, .incidental = true},
    {0},
};

/* The sampler holds the data in single precision. */
static const double LARGEST_VALUE = 1e4;

/* Of a month and a day in it, neither is the later. */
static bool check_order(const Store *fitted, const Store *newer, Error *error)
{
    char *old = origin_vintage(fitted), *new = origin_vintage(newer);
    const bool ok = strncmp(old, new, strnlen(old, strlen(new))) <= 0 ||
                    FAIL(error,
                         "%s is of vintage %s, and so has seen later data than %s, of %s; give the "
                         "fit first, and then newer data",
                         store_name(fitted), old, store_name(newer), new);
    free(old);
    free(new);
    return ok;
}

static bool check_size(const Panel *panel, const Store *newer, Error *error)
{
    for (int t = 0; t < panel->n_time; t++)
        for (int i = 0; i < panel->n_series; i++)
            if (fabs(*panel_y(panel, t, i)) > LARGEST_VALUE)
                return FAIL(error,
                            "%s: %s of %s is %.2g of the fit's standard deviations from its mean; "
                            "correct it, or fit again",
                            store_name(newer), panel->series.items[i],
                            calendar_day_text(panel->time[t]).text, fabs(*panel_y(panel, t, i)));
    return true;
}

/* The FNV-1a hash of the last draw's sigma2_h of the factors, which every update of a fit keeps. */
static char *identify(const DfmHeld *held, const DfmModel *model)
{
    const HeldDraw last = {held, held->chains - 1, held->draws - 1};
    const unsigned char *bytes =
        (const unsigned char *)(held_array(last, HELD_SIGMA2) + model->series);
    uint64_t hash = 0xcbf29ce484222325;
    for (size_t i = 0; i < (size_t)model->factors * sizeof(float); i++)
        hash = (hash ^ bytes[i]) * 0x100000001b3;
    return memory_format("%016" PRIx64, hash);
}

/* An update of an update still holds the first fit's parameters. */
static UpdateRecord describe_fit(const DfmFit *fit, const DfmHeld *held, const DfmModel *model)
{
    UpdateRecord record = update_record_read(fit->run.store);
    if (record.fit_id)
        return record;
    update_record_free(&record);
    const Panel *panel = fit->run.panel;
    return (UpdateRecord){.fit_vintage = origin_vintage(fit->run.store),
                          .fit_id = identify(held, model),
                          .fit_latest = panel->time[panel_latest_row(panel, panel->n_time)],
                          .fit_draws = fit->run.draws};
}

/* A new array. */
static bool *find_stale(const VintageMatch *match, int start)
{
    bool *stale = NEW(bool, match->own->n_series);
    for (int t = 0; t < start; t++)
        for (int i = 0; i < match->own->n_series; i++)
            stale[i] |= !isnan(*panel_y(match->own, t, i)) !=
                        !isnan(*panel_y(match->other, match->row[t], match->column[i]));
    return stale;
}

static bool redraw(const Tool *tool, const UpdateSettings *settings, const Restated *data,
                   const DfmModel *model, const DfmHeld *held, Error *error)
{
    const int start = held->seen > settings->window ? held->seen - settings->window : 1;
    bool *stale = find_stale(&data->match, start);
    const ChainSettings chains = {.chains = held->chains, .threads = settings->threads};
    const DfmUpdatePlan plan = {start, stale, settings->sweeps, chains_claim_threads(&chains),
                                (uint64_t)tool->seed};
    const bool ok = dfm_update(model, held, &plan, error);
    free(stale);
    return ok || FAIL_IN(error, "%s", store_name(tool->input));
}

static bool update_draws(Tool *tool, const UpdateSettings *settings, const DfmFit *fit,
                         const Restated *data, Error *error)
{
    DfmProblem problem = dfm_fit_problem(fit, data);
    DfmHeld held;
    bool ok = dfm_held_read(&held, fit, data, problem.model, settings->draws, error);
    double *before = ok ? refit_log_variances(&held, data->panel->n_time) : NULL;
    ok = ok && redraw(tool, settings, data, problem.model, &held, error) &&
         dfm_held_write(&held, fit, &problem, tool->output, error);
    if (ok) {
        UpdateRecord record = describe_fit(fit, &held, problem.model);
        if (!record.refit_due)
            record.refit_due = refit_reasons(data, &held, before, record.fit_latest);
        if (record.refit_due)
            tool_note(tool, "%s: a refit is due: %s", store_name(tool->input), record.refit_due);
        ok = update_record_write(&record, tool->output, POSTERIOR_GROUP, error);
        update_record_free(&record);
    }
    free(before);
    dfm_held_free(&held);
    dfm_model_free(problem.model);
    arena_free(&problem.arena);
    return ok;
}

static bool write_data(Tool *tool, const DfmFit *fit, const Restated *data, Error *error)
{
    json_object_update_recursive(tool->settings, fit->settings);
    return tool_create_output(tool,
                              EXCEPT("/panel", "/pattern", "/constraints", "/precision", "/imputed",
                                     "/posterior", "/modes"),
                              error) &&
           panel_write(data->panel, tool->output, error) &&
           targets_write(&data->targets, data->panel, tool->output, error) &&
           pattern_write(data->pattern, tool->output, error) &&
           (data->constraints.rows.lines == 0 ||
            constraints_write(&data->constraints, tool->output, error));
}

static void note_absent(const Tool *tool, const VintageMatch *match)
{
    bool *present = NEW(bool, match->other->n_series);
    for (int i = 0; i < match->own->n_series; i++)
        present[match->column[i]] = true;
    Names absent = {0}, notes = {0};
    for (int column = 0; column < match->other->n_series; column++)
        if (!present[column])
            names_add(&absent, match->other->series.items[column]);
    notes_list(&notes, "the update does without these series of the fit", &absent,
               "check the download if you meant to keep them");
    if (notes.count)
        tool_note(tool, "%s: %s", store_name(tool->input), notes.items[0]);
    names_free(&notes);
    free(present);
}

bool dfm_update_posterior(Tool *tool, const Store *fitted, const UpdateSettings *settings,
                          Error *error)
{
    DfmFit fit;
    Restated data = {0};
    const bool ok = dfm_fit_open(&fit, fitted, error) && check_order(fitted, tool->input, error) &&
                    restated_read(&data, tool->input, fit.run.panel, error) &&
                    check_size(data.panel, tool->input, error) &&
                    write_data(tool, &fit, &data, error) &&
                    update_draws(tool, settings, &fit, &data, error);
    if (ok)
        note_absent(tool, &data.match);
    restated_free(&data);
    dfm_fit_free(&fit);
    return ok;
}
