/* Times the steps of a sweep on a warmed-up chain. Prints JSON: milliseconds by variant and step.
 */
#include "gauss/groups/imputed.h"
#include "models/dfm/files/estimate.h"
#include "models/dfm/files/problem.h"
#include "models/dfm/sweep.h"

#include <stdio.h>

static json_t *time_sweeps(const DfmState *warm, const DfmModel *model, Isa isa, bool plain,
                           Error *error)
{
    const int sweeps = isa == ISA_SCALAR ? 30 : isa == ISA_PORTABLE ? 100 : 300;
    double seconds[MOST_BLOCKS] = {0};
    DfmState *state = dfm_state_new(model, isa, random_stream(1, 0), error);
    const DfmSweep how = {.plain = plain, .seconds = seconds};
    dfm_state_copy(state, warm);
    json_t *times = json_object();
    for (int sweep = 0; times && sweep < sweeps; sweep++)
        if (!dfm_sweep(state, &how, error))
            times = NULL;
    for (int b = 0; times && dfm_block_name(b); b++)
        json_object_set_new(times, dfm_block_name(b), json_real(1e3 * seconds[b] / sweeps));
    dfm_state_free(state);
    return times;
}

static bool run(Tool *tool, DfmJob *job, Error *error)
{
    Imputed imputed = {0};
    DfmProblem *problem = dfm_problem_read(tool->input, &job->model, DFM_TUNED, error);
    if (!problem || !imputed_read(tool->input, problem->pattern->n_cells, &imputed, error))
        return false;
    DfmEnsemble *ensemble = dfm_ensemble_new(problem->model, &job->sampler.plan, 1, 1, error);
    Progress quiet = progress_start("", "", 1, true);
    bool ok = ensemble && dfm_warm_up(ensemble, &imputed, job->chains.warmup,
                                      chains_claim_threads(&job->chains), &quiet, error);
    DfmModel *textbook = dfm_model_new(&problem->model->spec, &problem->model->data, false);
    json_t *all = json_object();
    for (int isa = isa_best(); ok && isa >= 0; isa--)
        ok = json_object_set_new(
                 all, isa_name(isa),
                 time_sweeps(ensemble->chain->state, problem->model, isa, false, error)) == 0;
    ok = ok && json_object_set_new(
                   all, "plain",
                   time_sweeps(ensemble->chain->state, textbook, isa_best(), true, error)) == 0;
    json_dumpf(all, stdout, 0);
    json_decref(all);
    dfm_model_free(textbook);
    dfm_ensemble_free(ensemble);
    imputed_free(&imputed);
    dfm_problem_free(problem);
    return ok;
}

int main(int argc, char **argv)
{
    DfmJob job = dfm_default_job();
    Tool tool = {.name = "sweeps",
                 .summary = "Times the steps of a sweep.",
                 .example = "sweeps imputed.h5",
                 .groups = {{dfm_options, &job.model},
                            {chain_options, &job.chains},
                            {dfm_sampler_options, &job.sampler}}};
    tool_start(&tool, argc, argv);
    job.chains.threads = 1;
    Error error;
    const bool ok = dfm_choose_kernels(&job.sampler, &error) && tool_open_input(&tool, &error) &&
                    run(&tool, &job, &error);
    return tool_finish(&tool, ok, &error);
}
