#include "models/simulate/simulate.h"
#include "base/memory.h"
#include "io/origin.h"
#include "io/output.h"
#include "io/settings.h"
#include "io/tool.h"
#include "models/simulate/mixed.h"

#include <stdlib.h>
#include <unistd.h>

typedef struct {
    Model model;
    Simulation factors;
    MixedSimulation mixed;
} Settings;

static const Option model_option[] = {
    {"model", NULL, OPTION_CHOICE, 0, "MODEL", "the factor model, or a VAR of mixed frequencies",
     .choices = MODEL_NAMES},
    {0},
};

/* The other model's options must be at their defaults, since they would do nothing. */
static bool check_unused(const Option *options, const void *given, const void *defaults,
                         Model model, Error *error)
{
    bool same = true;
    for (const Option *option = options; same && option->help; option++) {
        json_t *value = option_get(option, given), *usual = option_get(option, defaults);
        same = json_equal(value, usual) ||
               FAIL(error, "--%s is for --model %s; give that too, or see --help", option->flag,
                    MODEL_NAMES[model]);
        json_decref(value);
        json_decref(usual);
    }
    return same;
}

static bool check(const Settings *s, Error *error)
{
    if (s->model == MODEL_VAR)
        return check_unused(simulation_options, &s->factors, &simulation_defaults, MODEL_DFM,
                            error) &&
               mixed_check(&s->mixed, error);
    return check_unused(mixed_options, &s->mixed, &mixed_defaults, MODEL_VAR, error) &&
           simulation_check(&s->factors, error);
}

/* A study's real panel has this name too, and must never be replaced. */
static bool check_replaceable(const char *path, Error *error)
{
    if (access(path, F_OK) != 0)
        return true;
    Store *store = store_peek(path, error);
    const bool simulated = store && origin_is_simulated(store);
    store_close(store);
    return simulated || FAIL(error, "%s: exists and is not simulated; choose another folder", path);
}

static bool run_mixed(const Tool *tool, const MixedSimulation *simulation, Error *error)
{
    char *path = memory_format("%s/panel.h5", tool->output_path);
    Store *data = check_replaceable(path, error) ? store_create(path, error) : NULL;
    free(path);
    const bool ok = data && tool_record(tool, data, error) &&
                    mixed_run(simulation, tool->seed, data, tool->output, error) &&
                    store_commit(data, error);
    store_close(data);
    return ok;
}

static bool run(Tool *tool, const Settings *settings, Error *error)
{
    const char *folder = tool->output_path;
    if (!folder)
        error_set(error, "no folder to write to; give -o FOLDER");
    if (!folder || !check(settings, error))
        return tool_misused(tool);
    if (!output_make_folder(folder, error))
        return false;
    char *truth_path = memory_format("%s/truth.h5", folder);
    tool->output_path = truth_path;
    const bool created = tool_create_output(tool, NULL, error);
    tool->output_path = folder;
    free(truth_path);
    if (!created)
        return false;
    return settings->model == MODEL_VAR
               ? run_mixed(tool, &settings->mixed, error)
               : simulation_run(&settings->factors, tool->seed, folder, tool->output, error);
}

int main(int argc, char **argv)
{
    Settings settings = {MODEL_DFM, simulation_defaults, mixed_defaults};
    Tool tool = {
        .name = "simulate",
        .synopsis = "-o FOLDER",
        .summary = "Writes vintages YYYY-MM.csv in FRED-MD's form, drawn from the factor model, or "
                   "a panel.h5 of mixed frequencies, drawn from a VAR. The true paths and "
                   "parameters go in truth.h5.",
        .example =
            "simulate --series 30 --factors 2 --vintages 12 --last 2021-12 -o simulated\n"
            "simulate --model var --weekly 16 --monthly 5 --quarterly 1 --periods 500 -o weekly",
        .no_input = true,
        .random = true,
        .groups = {{model_option, &settings.model},
                   {simulation_options, &settings.factors},
                   {mixed_options, &settings.mixed}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &settings, &error), &error);
}
