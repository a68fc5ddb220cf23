#include "models/dfm/files/estimate.h"

#include "gauss/groups/imputed.h"
#include "gauss/groups/precision.h"
#include "models/dfm/files/modes.h"
#include "models/dfm/files/posterior.h"
#include "models/dfm/modes/start.h"

DfmJob dfm_default_job(void)
{
    return (DfmJob){
        .model.spec = dfm_default_spec(),
        .sampler = dfm_default_sampler(),
        .chains = {.chains = 4, .warmup = 200, .draws = 200, .thin = 10, .max_sweeps = 15000},
        .convergence = CONVERGENCE_DEFAULTS,
    };
}

typedef struct {
    DfmEnsemble *ensemble;
    const ChainSettings *settings;
    DfmRecord record;
    DfmRunning *running; /* of each chain */
} Recorder;

/* Each pass has one try at a crossing, halfway, as long in proportion as the pass itself. */
static bool advance(void *context, int chain, int draw, int thin, float *const *values,
                    Error *error)
{
    const Recorder *recorder = context;
    const DfmState *state = recorder->ensemble->chain[chain].state;
    if (draw == recorder->settings->draws / 2)
        dfm_try_crossing(recorder->ensemble, chain, thin / recorder->settings->thin);
    if (!dfm_advance(recorder->ensemble, chain, thin, error))
        return false;
    for (int q = 0; q < recorder->record.count; q++)
        recorder->record.fill[q](state, values[q]);
    dfm_running_add(&recorder->running[chain], state, draw);
    return true;
}

static bool sample(const Tool *tool, const DfmJob *job, DfmEnsemble *ensemble, Error *error)
{
    Arena arena = {0};
    Recorder recorder = {
        .ensemble = ensemble,
        .settings = &job->chains,
        .record = dfm_record_plan(ensemble->model, job->sampler.keep_volatility),
        .running = ARENA_NEW(&arena, DfmRunning, ensemble->chains),
    };
    for (int c = 0; c < ensemble->chains; c++)
        recorder.running[c] = (DfmRunning){dfm_cells_new(ensemble->model, &arena),
                                           dfm_cells_new(ensemble->model, &arena)};
    const Sampler sampler = {tool->name, recorder.record.quantity, recorder.record.count, &recorder,
                             advance};
    const bool ok =
        draws_run(&sampler, &job->chains, &job->convergence, tool->quiet, tool->output, error) &&
        dfm_posterior_finish(ensemble, recorder.running, job->chains.draws, tool->output, error);
    arena_free(&arena);
    return ok;
}

static bool warm_up(const Tool *tool, const DfmJob *job, DfmEnsemble *ensemble,
                    const Imputed *imputed, Error *error)
{
    Progress progress =
        progress_start(tool->name, "stages of warm-up", dfm_warm_up_steps(ensemble), tool->quiet);
    const bool ok = dfm_warm_up(ensemble, imputed, job->chains.warmup,
                                chains_claim_threads(&job->chains), &progress, error);
    progress_finish(&progress);
    if (ok && ensemble->finalists.contenders > 1)
        tool_note(
            tool,
            "%s: the search could not choose among %d modes, so chains run in each; see /modes",
            store_name(tool->input), ensemble->finalists.contenders);
    return ok || FAIL_IN(error, "%s", store_name(tool->input));
}

static bool estimate(Tool *tool, const DfmJob *job, const DfmProblem *problem,
                     const Imputed *imputed, Error *error)
{
    const DfmPlan *plan = &job->sampler.plan;
    DfmEnsemble *ensemble =
        dfm_ensemble_new(problem->model, plan, job->chains.chains, (uint64_t)tool->seed, error);
    if (!ensemble)
        return FAIL_IN(error, "%s", store_name(tool->input));
    const bool ok = tool_create_output(tool, EXCEPT("/posterior", "/modes"), error) &&
                    dfm_posterior_begin(problem, plan->kind, tool->output, error) &&
                    warm_up(tool, job, ensemble, imputed, error) &&
                    sample(tool, job, ensemble, error) &&
                    dfm_modes_write(ensemble, problem->panel, tool->output, error);
    dfm_ensemble_free(ensemble);
    return ok;
}

bool dfm_estimate(Tool *tool, const DfmJob *job, Error *error)
{
    DfmProblem *problem = dfm_problem_read(tool->input, &job->model, job->sampler.plan.kind, error);
    Imputed imputed = {0};
    const bool ok = problem &&
                    imputed_read(tool->input, problem->pattern->n_cells, &imputed, error) &&
                    estimate(tool, job, problem, &imputed, error);
    imputed_free(&imputed);
    dfm_problem_free(problem);
    return ok;
}

static bool set_parameters(const Tool *tool, const DfmProblem *problem,
                           const DfmParameters *parameters, DfmState *state, Error *error)
{
    if (!parameters->posterior)
        return problem->pattern->n_cells == 0 || dfm_start_at_anchors(state, NULL, error) ||
               FAIL_IN(error, "%s", store_name(tool->input));
    Store *store = store_open(parameters->posterior, error);
    const bool ok = store && dfm_posterior_read_draw(store, problem, parameters->chain,
                                                     parameters->draw, state, error);
    store_close(store);
    return ok;
}

bool dfm_build_precision(Tool *tool, const DfmSettings *settings, const DfmParameters *parameters,
                         Error *error)
{
    DfmProblem *problem = dfm_problem_read(tool->input, settings, DFM_TUNED, error);
    if (!problem)
        return false;
    chains_claim_threads(&(ChainSettings){.chains = 1});
    /* A fixed stream: starting values follow from the data alone. */
    DfmState *state = dfm_state_new(problem->model, isa_best(), random_stream(0, 0), error);
    bool ok = state ? set_parameters(tool, problem, parameters, state, error)
                    : FAIL_IN(error, "%s", store_name(tool->input));
    ok =
        ok &&
        tool_create_output(tool, EXCEPT("/precision", "/imputed", "/posterior", "/modes"), error) &&
        precision_write(dfm_missing_precision(state), tool->output, error);
    dfm_state_free(state);
    dfm_problem_free(problem);
    return ok;
}
