/* Weighs the finalists of a search. Prints JSON: their weights and the anchors they follow. */
#include "gauss/groups/imputed.h"
#include "models/dfm/files/estimate.h"
#include "models/dfm/files/problem.h"
#include "models/dfm/modes/search.h"
#include "statistical/weighing.h"

#include <stdio.h>

enum { SWEEPS = 600 };

static json_t *weigh(Pilot *pilot)
{
    pilot_run(pilot, 0, SWEEPS / 2, PACE_TUNING);
    const int anchors = pilot_anchors_followed(pilot);
    const bool eligible = pilot_is_eligible(pilot);
    const Weights weights = weigh_mode(pilot->state, SWEEPS);
    return json_pack("{s:i, s:b, s:f, s:f}", "anchors", anchors, "eligible", eligible, "rough",
                     weights.rough, "fine", weights.fine);
}

static bool run(Tool *tool, const DfmJob *job, Error *error)
{
    Imputed imputed = {0};
    DfmFinalists finalists = {0};
    DfmProblem *problem = dfm_problem_read(tool->input, &job->model, DFM_TUNED, error);
    if (!problem || !imputed_read(tool->input, problem->pattern->n_cells, &imputed, error))
        return false;
    const DfmPlan *plan = &job->sampler.plan;
    Progress quiet = progress_start("", "", 1, true);
    DfmSearch search = {.model = problem->model,
                        .isa = plan->isa,
                        .missing = imputed.mean,
                        .plan = plan->search,
                        .threads = 1,
                        .random = random_stream((uint64_t)tool->seed, 0),
                        .progress = &quiet};
    bool ok = dfm_search(&search, &finalists, error);
    json_t *all = json_array();
    for (int m = 0; ok && m < finalists.count; m++)
        ok = json_array_append_new(all, weigh(finalists.pilot[m])) == 0 ||
             FAIL(error, "a sweep failed in mode %d", m);
    json_dumpf(all, stdout, 0);
    json_decref(all);
    dfm_finalists_free(&finalists);
    imputed_free(&imputed);
    dfm_problem_free(problem);
    return ok;
}

int main(int argc, char **argv)
{
    DfmJob job = dfm_default_job();
    Tool tool = {.name = "masses",
                 .summary = "Weighs the finalists of a search.",
                 .example = "masses imputed.h5"};
    tool_start(&tool, argc, argv);
    Error error;
    const bool ok = dfm_choose_kernels(&job.sampler, &error) && tool_open_input(&tool, &error) &&
                    run(&tool, &job, &error);
    return tool_finish(&tool, ok, &error);
}
