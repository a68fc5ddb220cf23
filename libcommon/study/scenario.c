/* The study `scenario`: which fit it conditions, and what it says of the result. */
#include "information/scenario.h"

#include "base/note.h"
#include "io/file.h"
#include "io/origin.h"
#include "io/settings_merge.h"
#include "results/outlook/group.h"
#include "study/inputs/update.h"
#include "study/kinds.h"

#include <stdlib.h>
#include <string.h>

static bool lay_settings(Plan *plan, const char *folder, Error *error)
{
    const char *config = plan->variables->config;
    return settings_merge(plan->settings, arena_format(plan->arena, "%s/settings.json", folder),
                          error) &&
           (!*config || settings_merge(plan->settings, config, error));
}

static bool note_target(Plan *plan, const char *posterior, Error *error)
{
    Store *store = store_open(posterior, error);
    Panel *panel = store ? panel_read(store, error) : NULL;
    plan_assign(plan, "HAS_TARGET", panel && targets_read(panel, store).count ? "yes" : "");
    store_close(store);
    panel_free(panel);
    return panel != NULL;
}

bool inputs_of_scenario(Plan *plan, Error *error)
{
    const Names *files = &plan->request->files;
    if (files->count != 2)
        return FAIL(error, "name the folder of a fit, and then the scenario's file");
    const char *folder = files->items[0], *path = files->items[1], *out = plan->outline.out;
    if (!file_exists_in(folder, "settings.json") || !file_exists_in(folder, "posterior.h5"))
        return FAIL(error, "%s: holds no fit; name a folder that ragged fit wrote", folder);
    if (!file_is_regular(path))
        return FAIL(error, "%s: no such file; name the scenario's", path);
    if (file_exists_in(out, RECORDS "/pattern"))
        return FAIL(error, "%s: holds a study, which this would replace; choose another folder",
                    out);
    const LatestDraws latest = update_find_latest(folder, plan->arena);
    plan_assign_words(plan, "fitted", &NAMES(latest.fit));
    plan_assign_words(plan, "known", &NAMES(latest.run));
    plan_record_files(plan, "fitted", &NAMES(latest.fit, latest.run));
    names_extend(&plan_command(plan, "condition")->added, &NAMES("--scenario", path));
    names_add(&plan->outline.runs, ".");
    return lay_settings(plan, folder, error) && note_target(plan, latest.run, error);
}

/* The leading target's own periods, as its headline would quote them. */
static void print_target(const Outlook *sides, const Panel *panel, int series)
{
    const int own = panel_series_frequency(panel, series);
    const Measure measure = !measure_is_relative(panel, series) ? MEASURE_LEVEL
                            : panel->span[series] > 1 || panel->form[series] == FORM_YEARLY_GROWTH
                                ? MEASURE_YEARLY
                                : MEASURE_GROWTH;
    printf("%s: %s\n%-10s %9s %9s %10s  68%% band\n", panel->series.items[series],
           measure_units(panel, series, own, measure).words, "", "baseline", "scenario",
           "difference");
    for (int k = 0; k < sides[SIDE_DIFFERENCE].count; k++) {
        const OutlookRow *row = &sides[SIDE_DIFFERENCE].rows[k];
        if (row->series == series && row->frequency == own && row->measure == measure)
            printf("%-10s %9.2f %9.2f %+10.2f  %+.2f to %+.2f\n", outlook_period_text(row).text,
                   sides[SIDE_BASELINE].rows[k].mean, sides[SIDE_SCENARIO].rows[k].mean, row->mean,
                   row->quantiles[1], row->quantiles[3]);
    }
}

static void print_assumptions(const Store *store)
{
    char *name;
    Names lines = {0};
    if (scenario_label_read(store, &name, &lines))
        printf("%sScenario %s assumes:\n", origin_is_simulated(store) ? "SIMULATED DATA. " : "",
               name);
    for (int k = 0; k < lines.count; k++)
        printf("  %s\n", lines.items[k]);
    names_free(&lines);
    free(name);
}

void describe_scenario(const Outline *outline)
{
    char *path = outline_path(outline, ".", "outlook.h5");
    Error error;
    Store *store = store_open(path, &error);
    Panel *panel = store ? panel_read(store, &error) : NULL;
    Outlook sides[N_SIDES] = {0};
    if (panel && outlook_read_sides(sides, N_SIDES, store, panel, &error)) {
        const Targets targets = targets_read(panel, store);
        print_assumptions(store);
        if (targets.count)
            print_target(sides, panel, targets.series[0]);
        printf("this is what tends to go with the assumptions, not what they would cause\n"
               "%s/scenario.csv has every series\nopen %s/report.html\n",
               outline->out, outline->out);
    } else {
        note_print("%s", error.message);
    }
    for (Side side = 0; side < N_SIDES; side++)
        outlook_free(&sides[side]);
    panel_free(panel);
    store_close(store);
    free(path);
}
