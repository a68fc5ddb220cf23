#include "study/drive.h"

#include "base/note.h"
#include "io/file.h"
#include "io/output.h"
#include "io/progress.h"
#include "study/kinds.h"
#include "study/outcome.h"
#include "study/ownership.h"
#include "study/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <unistd.h>

/* Every job inherits the lock, so the folder is held until all of them have ended. */
static bool lock_folder(const char *out, Error *error)
{
    static int lock = -1;
    if (lock >= 0)
        return true;
    if (!output_make_folder(out, error))
        return false;
    char *path = memory_format("%s/.lock", out);
    lock = open(path, O_WRONLY | O_CREAT | O_APPEND, 0666);
    free(path);
    if (lock >= 0 && flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        note_print("another run is using %s; waiting for it", out);
    return (lock >= 0 && flock(lock, LOCK_EX) == 0) ||
           FAIL(error, "%s: cannot lock the folder: %s; choose another", out, strerror(errno));
}

/* What failed last time is tried again. */
static void forget_failures(const Outline *outline)
{
    Names folders = {0};
    names_extend(&folders, &NAMES("."));
    for (int i = outline->frozen; i < outline->runs.count; i++) {
        Names of_run = outline_folders(outline, outline->runs.items[i]);
        names_extend(&folders, &of_run);
        names_free(&of_run);
    }
    for (int i = 0; i < folders.count; i++) {
        Names marks = outline_failures(outline, folders.items[i]);
        for (int k = 0; k < marks.count; k++)
            (void)unlink(marks.items[k]);
        names_free(&marks);
    }
    names_free(&folders);
}

/* Make's own lines add nothing to a stage's message, so `fit` shows them only for want of one. */
static int run_make(const Outline *outline, const Make *make, const Names *words, Outcome *outcome)
{
    const int held = outcome->terse ? memfd_create("messages", MFD_CLOEXEC) : 0;
    const int status = make_run(make, outline->out, outline->plan, words, held < 0 ? 0 : held);
    if (held > 0) {
        char *path = memory_format("/proc/self/fd/%d", held);
        names_free(&outcome->held);
        outcome->held = file_lines(path);
        free(path);
        (void)close(held);
    }
    return status;
}

/* Make makes nothing from a failed run, so it is asked again for the results of the others. */
static bool run_plan(const Outline *outline, const Make *make, bool terse)
{
    Outcome outcome = {.terse = terse};
    progress_begin(outline);
    outcome.whole = outcome.renewed = run_make(outline, make, &(Names){0}, &outcome) == 0;
    outcome_find_failures(&outcome, outline);
    if (outcome.finished.count > outline->frozen && outcome.failed.count) {
        char *runs = names_join(&outcome.finished, " "), *word = memory_format("FINISHED=%s", runs);
        Make again = *make;
        again.renews = false;
        outcome.renewed = run_make(outline, &again, &NAMES(word), &outcome) == 0;
        free(word);
        free(runs);
    }
    outcome_print(&outcome, outline);
    outcome_free(&outcome);
    return outcome.whole;
}

static int failure(const Error *error, int status)
{
    if (*error->message)
        note_print("%s", error->message);
    return status;
}

/* `make fit` takes the files as DATA, one or several, and the rest of the words as OPTIONS. */
static bool read_fit_variables(Request *request, Error *error)
{
    Variables *variables = &request->variables;
    const char *out = variables->out, *data = variables->data;
    Names words = {0};
    if (*data && variable_check_path("DATA", &data, &request->arena, error))
        names_add(&words, data);
    else
        names_split(&words, data, " \t");
    bool ok = (shell_split(variables->options, &words, error) || FAIL_IN(error, "OPTIONS")) &&
              request_read_flags(request, &words, error);
    names_free(&words);
    ok = ok && (request->files.count ||
                FAIL(error, "no data; give a CSV file, as make fit DATA=panel.csv"));
    return ok && (strcmp(out, variables->out) == 0 ||
                  FAIL(error, "OPTIONS has -o; write OUT=%s", variables->out));
}

/* Whether the fits have converged, as summarize --strict judges it. */
static int judge(Plan *plan, Error *error)
{
    const Outline *outline = &plan->outline;
    const StageTool *summarize = plan_command(plan, "summarize")->tool;
    if (!summarize || !summarize->settings.outputs.strict)
        return STATUS_DONE;
    const Convergence *wanted = &summarize->settings.convergence;
    const Names *fits = outline->fits.count ? &outline->fits : &outline->runs;
    for (int i = fits->count - 1; i >= outline->frozen; i--) {
        if (i > outline->frozen && strcmp(fits->items[i], fits->items[i - 1]) == 0)
            continue;
        char *path = outline_path(outline, fits->items[i], "posterior.h5");
        Store *store = store_open(path, error);
        double worst = 0;
        const bool ok = store && posterior_worst_rhat(store, wanted->scope, &worst, error);
        store_close(store);
        free(path);
        if (!ok)
            return failure(error, STATUS_FAILED);
        if (!(worst < wanted->rhat_limit))
            return STATUS_NOT_CONVERGED;
    }
    return STATUS_DONE;
}

static int carry_out(Plan *plan, bool as_tool, Error *error)
{
    const Outline *outline = &plan->outline;
    const Make *make = &plan->request->make;
    const int failed = as_tool ? STATUS_FAILED : STATUS_OF_MAKE;
    if (make->dry_run)
        return plan_preview(plan, error) ? STATUS_DONE : failure(error, failed);
    if (!lock_folder(outline->out, error) || !plan_write(plan, error))
        return failure(error, failed);
    plan_drop_scratch(plan);
    forget_failures(outline);
    /* A backtest has several samplers at once, and counts its runs instead. */
    if (as_tool && outline->kind->family != IN_BACKTEST)
        progress_watch_tools();
    const bool whole = run_plan(outline, make, as_tool);
    ownership_settle(outline->out);
    return !whole ? failed : as_tool ? judge(plan, error) : STATUS_DONE;
}

/* An update's plan depends on what its folder holds, so it is made under the lock. */
static bool prepare(Plan *plan, Request *request, bool as_tool, Error *error)
{
    const StudyKind *kind = request->kind;
    Variables *given = &request->variables;
    if (!given->panels && given->config && strcmp(given->config, "robust") == 0)
        given->panels = kind->robust_panels;
    variables_fill(given, &kind->defaults, &request->arena);
    if (kind->read_words && !as_tool && !read_fit_variables(request, error))
        return false;
    const bool continues = kind->family == IN_UPDATE && file_is_folder(given->out);
    return (!continues || lock_folder(given->out, error)) && plan_make(plan, request, error);
}

int drive_request(Request *request)
{
    const bool as_tool = request->files.count > 0;
    Error error = {0};
    Plan plan = {0};
    if (request->make.quiet && !freopen("/dev/null", "w", stdout))
        return STATUS_FAILED;
    int status;
    if (prepare(&plan, request, as_tool, &error))
        status = carry_out(&plan, as_tool, &error);
    else if (as_tool)
        status = failure(&error, request->misused ? STATUS_USAGE : STATUS_FAILED);
    else
        status = failure(&error, STATUS_OF_MAKE);
    plan_free(&plan);
    return status;
}

int drive_again(const Make *make, const Names *goals)
{
    Outline outline = {0};
    Error error;
    /* A study that holds the lock may yet change the outline. */
    bool ok = lock_folder(".", &error) && outline_read(&outline, ".", &error) &&
              ownership_claim(".", &outline.writes, &error);
    if (ok) {
        forget_failures(&outline);
        ok = goals->count ? make_run(make, ".", outline.plan, goals, 0) == 0
                          : run_plan(&outline, make, false);
        ownership_settle(".");
    } else {
        note_print("%s", error.message);
    }
    outline_free(&outline);
    return ok ? STATUS_DONE : STATUS_OF_MAKE;
}
