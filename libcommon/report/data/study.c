#include "report/data/study.h"

#include "report/data/stage_files.h"
#include "results/failure.h"
#include "results/vintage_folders.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* NULL for a run that has finished. */
static char *explain_failure(const Study *study, const Run *run)
{
    char *message = study->lone ? NULL : failure_of_run(run->folder);
    if (message || file_exists_in(run->folder, "summary.h5"))
        return message;
    return memory_format("there is no summary.h5; run the study again");
}

static void add_run(Study *study, Vintage vintage, PanelKind panel)
{
    FOR_EACH_RUN (run, study)
        if (vintage_folder_compare(run->vintage, vintage) == 0 && run->panel == panel)
            return;
    study->runs = memory_resize(study->runs, study->n_runs + 1, sizeof *study->runs);
    study->runs[study->n_runs++] = (Run){
        .vintage = vintage,
        .panel = panel,
        .folder = memory_format("%s/%s/%s", study->folder, vintage_text(vintage).text,
                                PANEL_NAMES[panel]),
    };
}

static void add_lone(Study *study)
{
    study->runs = NEW(Run, 1);
    study->runs->folder = memory_format("%s", study->folder);
    study->n_runs = 1;
    study->lone = true;
}

static bool add_named(Study *study, const char *name, Error *error)
{
    const size_t length = strcspn(name, "/");
    Vintage vintage;
    if (name[length] && vintage_parse(phrase("%.*s", (int)length, name).text, &vintage))
        for (PanelKind panel = 0; panel < N_PANELS; panel++)
            if (strcmp(name + length + 1, PANEL_NAMES[panel]) == 0) {
                add_run(study, vintage, panel);
                return true;
            }
    return FAIL(error, "--run %s: not a run; name it as 2020-05-08/unbalanced or 2020-05/balanced",
                name);
}

/* Every vintage is expected to have each panel that any has. */
static void add_all(Study *study, const Vintage *vintages, int count)
{
    for (PanelKind panel = 0; panel < N_PANELS; panel++) {
        bool used = false;
        for (int i = 0; !used && i < count; i++) {
            char *name = memory_format("%s/%s", vintage_text(vintages[i]).text, PANEL_NAMES[panel]);
            used = file_exists_in(study->folder, name);
            free(name);
        }
        for (int i = 0; used && i < count; i++)
            add_run(study, vintages[i], panel);
    }
}

static int by_vintage_and_panel(const void *a, const void *b)
{
    const Run *first = a, *second = b;
    const int order = vintage_folder_compare(first->vintage, second->vintage);
    return order ? order : (int)first->panel - (int)second->panel;
}

static bool list_runs(Study *study, const Names *wanted, Error *error)
{
    int count;
    Vintage *vintages = vintage_folders_list(study->folder, &count);
    bool ok =
        vintages || FAIL(error, "%s: %s; name the folder that `make vintages` or `make fit` wrote",
                         study->folder, strerror(errno));
    if (vintages && wanted->count == 0)
        add_all(study, vintages, count);
    const bool itself = wanted->count == 1 && strcmp(wanted->items[0], ".") == 0;
    if ((itself || wanted->count + study->n_runs == 0) &&
        file_exists_in(study->folder, "summary.h5"))
        add_lone(study);
    for (int i = 0; ok && !itself && i < wanted->count; i++)
        ok = add_named(study, wanted->items[i], error);
    free(vintages);
    if (study->n_runs)
        qsort(study->runs, study->n_runs, sizeof *study->runs, by_vintage_and_panel);
    return ok;
}

/* Why two runs cannot be shown together, or NULL. */
static const char *find_clash(const Run *first, const Run *second)
{
    if (first->n_factors != second->n_factors)
        return "their numbers of factors differ";
    if (first->frequency != second->frequency)
        return "their frequencies differ";
    return first->summary->simulated != second->summary->simulated ? "only one is simulated" : NULL;
}

static bool adopt(Study *study, const Run *run, Error *error)
{
    const Run *lead = study->lead;
    if (lead && find_clash(lead, run))
        return FAIL(error, "%s and %s are of different studies: %s; choose the runs with --run",
                    lead->folder, run->folder, find_clash(lead, run));
    if (!lead || vintage_folder_compare(run->vintage, lead->vintage) > 0)
        study->lead = run;
    study->n_finished++;
    study->searched |= run->modes.found > 0;
    study->n_factors = run->n_factors;
    study->simulated = run->summary->simulated;
    study->pseudo_real_time |= run->origin.pseudo_real_time;
    study->by_day |= run->vintage.day_of_month > 0;
    study->has_panel[run->panel] = true;
    return true;
}

static void mark_ends_of_months(Study *study)
{
    int later[N_PANELS] = {0};
    for (int i = study->n_runs - 1; i >= 0; i--) {
        Run *run = &study->runs[i];
        run->ends_month = !run->failure && run->vintage.month != later[run->panel];
        if (run->ends_month)
            later[run->panel] = run->vintage.month;
    }
}

bool study_read(Study *study, const char *folder, const Names *wanted, Error *error)
{
    *study = (Study){.folder = folder};
    if (!list_runs(study, wanted, error))
        return false;
    for (int i = 0; i < study->n_runs; i++) {
        Run *run = &study->runs[i];
        run->failure = explain_failure(study, run);
        if (!run->failure && !(run_read(run, error) && adopt(study, run, error)))
            return false;
    }
    if (study->lone && !vintage_parse(study->lead->summary->vintage, &study->runs->vintage))
        study->runs->vintage =
            vintage_of_month((int)ceil(run_position(study->lead, study->lead->period)));
    mark_ends_of_months(study);
    return study->lead || FAIL(error,
                               "%s: holds neither summary.h5 nor YYYY-MM/PANEL/summary.h5; run "
                               "`make vintages` or `make fit` first",
                               folder);
}

void study_free(Study *study)
{
    for (int i = 0; i < study->n_runs; i++)
        run_free(&study->runs[i]);
    free(study->runs);
}

const Run *study_find_vintage(const Study *study, Vintage vintage, PanelKind panel)
{
    FOR_EACH_RUN (run, study)
        if (run->vintage.month == vintage.month &&
            run->vintage.day_of_month == vintage.day_of_month && run->panel == panel &&
            !run->failure)
            return run;
    return NULL;
}

const Run *study_find(const Study *study, int month, PanelKind panel)
{
    FOR_EACH_RUN (run, study)
        if (run->vintage.month == month && run->panel == panel && run->ends_month)
            return run;
    return NULL;
}

const Run *study_previous(const Study *study, const Run *run)
{
    for (const Run *earlier = run; earlier-- > study->runs;)
        if (earlier->panel == run->panel && !earlier->failure)
            return earlier;
    return NULL;
}

const Run *study_first_of(const Study *study, Vintage vintage)
{
    const Run *unbalanced = study_find_vintage(study, vintage, PANEL_UNBALANCED);
    return unbalanced ? unbalanced : study_find_vintage(study, vintage, PANEL_BALANCED);
}

bool study_has_past(const Study *study)
{
    FOR_EACH_RUN (run, study)
        if (!run->failure && run->vintage.month < study->lead->vintage.month)
            return true;
    return false;
}

Phrase study_dateline(const Study *study, const Run *run)
{
    if (study->lone && !*run->summary->vintage)
        return phrase("Data to %s", run_date_in_words(run, run->period).text);
    return phrase("Vintage %s", vintage_text(run->vintage).text);
}

bool study_hides(const Study *study, const Run *run)
{
    enum { DAYS_LISTED = 12 };
    return run->vintage.day_of_month && study->runs + study->n_runs - run > DAYS_LISTED;
}
