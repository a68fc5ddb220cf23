/* Turns /posterior into means, quantiles and convergence diagnostics. */
#include "io/tool.h"
#include "results/news/digest.h"
#include "results/summary/csv.h"
#include "results/summary/edge_draws.h"
#include "results/summary/groups.h"
#include "results/summary/text.h"
#include "study/tool_options.h"

#include <stdlib.h>
#include <unistd.h>

typedef struct {
    Convergence convergence;
    SummaryOutputs outputs;
} Settings;

static void print_headlines(const Tool *tool, const Settings *settings, const Summary *summary)
{
    if (settings->outputs.json)
        summary_print_json(summary, stdout);
    else if (settings->outputs.table || (isatty(STDOUT_FILENO) && !(tool->quiet && tool->output)))
        summary_print_table(summary, stdout);
    if (tool->quiet && !settings->outputs.strict)
        return;
    char *prefix = memory_format("%s: %s: ", tool->name, store_name(tool->input));
    (void)fflush(stdout);
    summary_print_warnings(summary, prefix, stderr);
    free(prefix);
}

/* Without -o, the store goes to standard output only if nothing else was asked for. */
static bool wants_store(const Tool *tool, const Settings *settings)
{
    return tool->output_path || !(settings->outputs.csv_folder || settings->outputs.json ||
                                  settings->outputs.table || isatty(STDOUT_FILENO));
}

/* With what score and news need of the draws, so that the posterior may be deleted. */
static bool write_store(const Tool *tool, const Summary *summary, Error *error)
{
    return summary_write(summary, tool->input, tool->output, error) &&
           edge_draws_keep(summary, tool->input, tool->output, error) &&
           digest_keep(tool->input, tool->output, error);
}

static bool run(Tool *tool, const Settings *settings, bool *converged, Error *error)
{
    if (!tool_open_input(tool, error) ||
        (wants_store(tool, settings) &&
         !tool_create_output(tool, EXCEPT("/precision", "/imputed", "/posterior"), error)))
        return false;
    Summary *summary = summary_compute(tool->input, &settings->convergence, error);
    const bool ok = summary && (!tool->output || write_store(tool, summary, error)) &&
                    (!settings->outputs.csv_folder ||
                     summary_write_csv(summary, settings->outputs.csv_folder, error));
    if (ok) {
        print_headlines(tool, settings, summary);
        *converged = summary_converged(summary, settings->convergence.scope);
    }
    summary_free(summary);
    return ok;
}

int main(int argc, char **argv)
{
    Settings settings = {.convergence = CONVERGENCE_DEFAULTS};
    Tool tool = {
        .name = "summarize",
        .summary = "Gives the mean, quantiles, R-hat and effective sample sizes of everything in "
                   "a posterior, and says what did not converge.",
        .example = "summarize posterior.h5 --csv tables --strict --scope latest -o summary.h5",
        .groups = {{summary_output_options, &settings.outputs},
                   {convergence_options, &settings.convergence}},
    };
    /* Whole lines, so that the warnings of parallel runs do not mingle. */
    (void)setvbuf(stderr, NULL, _IOLBF, 0);
    tool_start(&tool, argc, argv);
    Error error;
    bool converged = false;
    const int status = tool_finish(&tool, run(&tool, &settings, &converged, &error), &error);
    return status == STATUS_DONE && settings.outputs.strict && !converged ? STATUS_NOT_CONVERGED
                                                                          : status;
}
