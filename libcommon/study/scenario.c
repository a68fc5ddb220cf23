/* The study `scenario`: which fit it conditions, and what it says of the result. */
#include "base/note.h"
#include "io/file.h"
#include "io/settings_merge.h"
#include "results/outlook/text.h"
#include "study/inputs/update.h"
#include "study/kinds.h"

#include <stdlib.h>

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

void describe_scenario(const Outline *outline)
{
    char *path = outline_path(outline, ".", "outlook.h5");
    Error error;
    if (outlook_describe_scenario(path, stdout, &error))
        printf("%s/scenario.csv has every series\nopen %s/report.html\n", outline->out,
               outline->out);
    else
        note_print("%s", error.message);
    free(path);
}
