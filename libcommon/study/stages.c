#include "study/stages.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#define AT(field) offsetof(StageSettings, field)

/* clang-format off */
const Stage STAGES[] = {
    {"transform", "TRANSFORM", IN_ALL, STAGE_IN_RUN, 1,
     {{transform_options, AT(transform)}, {source_options, AT(source)}}},
    {"choose-factors", "CHOOSE_FACTORS", IN_FACTOR_MODEL, STAGE_CHOOSES | STAGE_IN_RUN, 2,
     {{choice_options, AT(choice)}}},
    {"merge-settings", .studies = IN_FACTOR_MODEL, .traits = STAGE_CHOOSES},
    {"pattern", "PATTERN", IN_ALL, STAGE_CHOSEN | STAGE_IN_RUN, 4,
     {{selection_options, AT(selection)}, {information_options, AT(information)}}},
    {"build-precision", "BUILD_PRECISION", IN_ALL, STAGE_CHOSEN | STAGE_IN_RUN, 0,
     {{precision_options, AT(precision)}, {dfm_options, AT(dfm.model)},
      {var_options, AT(var.spec)}}},
    {"sample-missing", "SAMPLE_MISSING", IN_ALL, STAGE_SEEDED | STAGE_IN_RUN, 0,
     {{impute_options, AT(impute)}}},
    {"gibbs-dfm", "GIBBS_DFM", IN_FACTOR_MODEL,
     STAGE_SEEDED | STAGE_SAMPLES | STAGE_THREADED | STAGE_CHOSEN | STAGE_IN_RUN, 3,
     {{dfm_options, AT(dfm.model)}, {chain_options, AT(dfm.chains)},
      {dfm_sampler_options, AT(dfm.sampler)}, {convergence_options, AT(dfm.convergence)}}},
    {"gibbs-var", "GIBBS_VAR", IN_VAR,
     STAGE_SEEDED | STAGE_SAMPLES | STAGE_THREADED | STAGE_IN_RUN, 0,
     {{var_model_option, AT(var_model)}, {var_options, AT(var.spec)},
      {chain_options, AT(var.chains)}, {convergence_options, AT(var.convergence)}}},
    {"condition", NULL, IN_SCENARIO, 0, 10, {{scenario_options, AT(scenario)}}},
    {"update-posterior", "UPDATE_POSTERIOR", IN_DESK | IN_SCENARIO,
     STAGE_SEEDED | STAGE_THREADED | STAGE_IN_RUN, 0, {{update_options, AT(update)}}},
    {"bridge", "BRIDGE", IN_FACTOR_MODEL | IN_SCENARIO,
     STAGE_SEEDED | STAGE_IN_RUN | STAGE_SWITCHED, 7,
     {{bridge_options, AT(bridge)}}},
    {"summarize", "SUMMARIZE", IN_ALL | IN_SCENARIO, STAGE_IN_RUN, 5,
     {{summary_output_options, AT(outputs)}, {convergence_options, AT(convergence)}}},
    {"realtime", .studies = IN_FACTOR_MODEL, .traits = STAGE_IN_RUN},
    {"news", .studies = IN_REAL_TIME | IN_DESK, .traits = STAGE_OPTIONAL},
    {"history", .studies = IN_DESK},
    {"score", .studies = IN_REAL_TIME | IN_BACKTEST, .traits = STAGE_OPTIONAL},
    {"outlook", NULL, IN_FACTOR_MODEL | IN_SCENARIO, STAGE_OPTIONAL, 9, {{outlook_options, AT(outlook)}}},
    {"gdp-path", .studies = IN_VAR},
    {"report", NULL, IN_FACTOR_MODEL | IN_SCENARIO, 0, 6, {{report_options, AT(report)}}},
    {"compare-runs", .studies = IN_COMPARISON},
    {0},
};
/* clang-format on */

_Static_assert(COUNT_OF(STAGES) <= MOST_STAGES, "raise MOST_STAGES");

const Stage *stage_named(const char *name)
{
    FOR_EACH_STAGE(stage)
    if (strcmp(stage->name, name) == 0)
        return stage;
    abort();
}

StageTool *stage_tool_new(const Stage *stage)
{
    StageTool *made = NEW(StageTool, 1);
    made->settings = (StageSettings){
        .choice = CHOICE_DEFAULTS,
        .precision = PRECISION_DEFAULTS,
        .impute = IMPUTE_DEFAULTS,
        .dfm = dfm_default_job(),
        .var = var_default_job(),
        .update = UPDATE_DEFAULTS,
        .bridge = BRIDGE_DEFAULTS,
        .convergence = CONVERGENCE_DEFAULTS,
    };
    made->tool =
        (Tool){.name = stage->name, .no_input = true, .random = stage->traits & STAGE_SEEDED};
    for (int i = 0; i < TOOL_MAX_GROUPS && stage->tables[i].options; i++)
        made->tool.groups[i] = (OptionGroup){stage->tables[i].options,
                                             (char *)&made->settings + stage->tables[i].offset};
    return made;
}

void stage_tool_free(StageTool *tool)
{
    if (tool)
        tool_release(&tool->tool);
    free(tool);
}
