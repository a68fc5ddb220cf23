/* Runs one stage for the rules of pipelines/graph. */
#include "io/tool.h"
#include "study/stage_run.h"

int main(int argc, char **argv)
{
    StageManner manner = {0};
    Tool tool = {
        .name = "run-stage",
        .synopsis = "STAGE -- COMMAND... -o OUTPUT [OPTION...]",
        .summary = "Runs one stage of a study, and replaces its last result only by a whole one. "
                   "Its messages are kept beside OUTPUT, in NAME.log or NAME.failed.",
        .example = "run-stage pattern -- pattern panel.h5 -o pattern.h5 --balanced",
        .no_input = true,
        .takes_command = true,
        .groups = {{stage_manner_options, &manner}},
    };
    tool_start(&tool, argc, argv);
    const Names *words = &tool.operands;
    Error error;
    tool.misused = words->count < 2;
    const bool ok = tool.misused
                        ? FAIL(&error, "no stage and command; see --help")
                        : stage_run(words->items[0], &(Names){words->items + 1, words->count - 1},
                                    &manner, &error);
    return tool_finish(&tool, ok, &error);
}
