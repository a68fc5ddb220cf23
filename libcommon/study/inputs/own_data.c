/* The files of `fit`. */
#include "io/file.h"
#include "study/kinds.h"
#include "study/shared_settings.h"

#include <unistd.h>

static bool has_target(Plan *plan)
{
    const StageSettings *settings = &plan_command(plan, "transform")->tool->settings;
    Sources sources;
    Names notes = {0};
    const bool read = sources_read(&sources, plan->source, &settings->source, &settings->transform,
                                   &notes, &(Error){0});
    const bool found = plan_has_target(plan, read ? &sources : NULL);
    sources_free(&sources);
    names_free(&notes);
    return found;
}

bool inputs_of_fit(Plan *plan, Error *error)
{
    const Names *files = &plan->request->files;
    for (int i = 0; i < files->count; i++)
        if (!file_is_regular(files->items[i]))
            return FAIL(error, "%s: %s; name each file of data", files->items[i],
                        access(files->items[i], F_OK) == 0 ? "is not an ordinary file"
                                                           : "no such file");
    plan_add_files(plan, files);
    names_add(&plan_command(plan, "choose-factors")->words, "--all-anchors");
    if (!shared_settings_complete(plan, error))
        return false;
    const bool found = has_target(plan);
    plan_assign(plan, "HAS_TARGET", found ? "yes" : "");
    if (found)
        names_split(&plan->outline.writes, "nowcasts.csv nowcasts.log nowcasts.failed", " ");
    names_add(&plan->outline.runs, ".");
    return true;
}
