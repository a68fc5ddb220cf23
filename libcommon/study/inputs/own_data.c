/* The files of `fit`, and the folders of `compare`. */
#include "io/file.h"
#include "results/outlook/threshold.h"
#include "study/kinds.h"
#include "study/shared_settings.h"

/* The settings would hand a faulty one on to every update. Faulty data are transform's to report.
 */
static bool check_thresholds(Plan *plan, Error *error)
{
    const Names *asked = &plan_command(plan, "outlook")->tool->settings.outlook.thresholds;
    const StageSettings *given = &plan_command(plan, "transform")->tool->settings;
    Sources sources = {0};
    Names notes = {0};
    Panel *panel = NULL;
    if (asked->count && sources_read(&sources, plan->source, &given->source, &given->transform,
                                     &notes, &(Error){0}))
        panel =
            transform_inputs(sources.inputs, sources.count, &given->transform, &notes, &(Error){0});
    const bool ok = !panel || thresholds_check(asked, panel, error);
    panel_free(panel);
    sources_free(&sources);
    names_free(&notes);
    return ok;
}

bool inputs_of_fit(Plan *plan, Error *error)
{
    if (!plan_take_files(plan, &plan->request->files, error))
        return false;
    if (!shared_settings_complete(plan, error) || !check_thresholds(plan, error))
        return false;
    const bool found = plan_source_has_target(plan);
    plan_assign(plan, "HAS_TARGET", found ? "yes" : "");
    if (found)
        names_split(&plan->outline.writes, "nowcasts.csv nowcasts.log nowcasts.failed", " ");
    names_add(&plan->outline.runs, ".");
    return true;
}

bool inputs_of_comparison(Plan *plan, Error *error)
{
    const Names *folders = &plan->request->files;
    for (int i = 0; i < folders->count; i++) {
        if (!file_is_folder(folders->items[i]))
            return FAIL(error, "%s: no such folder; name one that a study wrote",
                        folders->items[i]);
    }
    if (file_exists_in(plan->outline.out, RECORDS "/summarize"))
        return FAIL(error,
                    "%s: holds a study, whose report this would replace; choose another folder",
                    plan->outline.out);
    plan_assign_words(plan, "compared", folders);
    names_add(&plan->outline.runs, ".");
    return true;
}
