/* Brings a factor model's /posterior up to date with a newer pattern, holding its parameters. */
#include "models/dfm/files/update.h"

typedef struct {
    const char *fit_path;
    UpdateSettings update;
} Settings;

static const Option options[] = {
    {"fit", NULL, OPTION_STRING, offsetof(Settings, fit_path), "FILE",
     .help = "OLD_POSTERIOR, if it is not the first argument"},
    {0},
};

static bool run(Tool *tool, const Settings *settings, Error *error)
{
    if (!settings->fit_path) {
        error_set(error, "a posterior is needed; run update-posterior OLD_POSTERIOR NEW_PATTERN, "
                         "or see --help");
        return tool_misused(tool);
    }
    Store *fit = store_open(settings->fit_path, error);
    const bool ok = fit && tool_open_input(tool, error) &&
                    dfm_update_posterior(tool, fit, &settings->update, error);
    store_close(fit);
    return ok;
}

int main(int argc, char **argv)
{
    Settings settings = {.update = UPDATE_DEFAULTS};
    Tool tool = {
        .name = "update-posterior",
        .summary = "Brings a factor model's posterior up to date with newer data. It holds each "
                   "draw's parameters, redraws the end of the sample, and says if a refit is due.",
        .synopsis = "OLD_POSTERIOR [NEW_PATTERN] [-o OUTPUT]",
        .example = "update-posterior posterior.h5 newer-pattern.h5 -o newer-posterior.h5\n"
                   "transform 2020-02.csv | pattern -c robust | update-posterior posterior.h5 | "
                   "summarize --table",
        .random = true,
        .first_operand = &settings.fit_path,
        .groups = {{options, &settings}, {update_options, &settings.update}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &settings, &error), &error);
}
