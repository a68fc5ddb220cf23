#include "models/var/files/estimate.h"

#include "base/note.h"
#include "gauss/groups/imputed.h"
#include "io/progress.h"
#include "models/chains/parallel.h"
#include "models/var/chain.h"
#include "models/var/files/posterior.h"

#include <stdlib.h>

enum { WARM_UP_STAGE = 100 };

VarJob var_default_job(void)
{
    return (VarJob){
        .spec = var_default_spec(),
        .chains = {.chains = 4,
                   .warmup = 1000,
                   .draws = 500,
                   .thin = 5,
                   .max_sweeps = 40000,
                   .checkpoint_seconds = CHECKPOINT_SECONDS},
        .convergence = CONVERGENCE_DEFAULTS,
    };
}

typedef struct {
    const Tool *tool;
    const ChainSettings *settings;
    VarChain **chain;
    int first, end; /* the sweeps in the stage of warm-up under way */
} Run;

static bool warm_up_chain(void *context, int chain, Error *error)
{
    const Run *run = context;
    return var_warm_up(run->chain[chain], run->first, run->end, run->settings->warmup, error) ||
           FAIL_IN(error, "%s: chain %d", store_name(run->tool->input), chain);
}

static bool warm_up(void *context, Error *error)
{
    Run *run = context;
    const int sweeps = run->settings->warmup, threads = chains_claim_threads(run->settings);
    Progress progress =
        progress_start(run->tool->name, "sweeps of warm-up", sweeps, run->tool->quiet);
    bool ok = true;
    for (run->first = 0; ok && run->first < sweeps; run->first = run->end) {
        run->end = sweeps - run->first < WARM_UP_STAGE ? sweeps : run->first + WARM_UP_STAGE;
        ok = parallel_run(warm_up_chain, run, run->settings->chains, threads, error);
        progress_update(&progress, run->end);
    }
    progress_finish(&progress);
    for (int c = 0; ok && c < run->settings->chains; c++)
        if (run->chain[c]->latent && var_latent_sampler(run->chain[c]->latent)->measurements == 0)
            note_print("the warm-up did not tune the Hamiltonian move, so the draws go without it; "
                       "raise --warmup to a few hundred");
    return ok;
}

static bool advance(void *context, int chain, int draw, int thin, float *const *values,
                    Error *error)
{
    (void)draw;
    const Run *run = context;
    if (!var_advance(run->chain[chain], thin, error))
        return FAIL_IN(error, "%s", store_name(run->tool->input));
    var_record(run->chain[chain]->state, values);
    return true;
}

static void add_tuning(Hamiltonian *sampler, Regions *regions)
{
    const size_t dimension = sampler->dimension;
    regions_add(regions, sampler->mass_root, dimension * dimension * sizeof *sampler->mass_root);
    regions_add(regions, &sampler->step, sizeof sampler->step);
    regions_add(regions, &sampler->measurements, sizeof sampler->measurements);
}

static void add_regions(void *context, Regions *regions)
{
    const Run *run = context;
    for (int c = 0; c < run->settings->chains; c++) {
        VarState *state = run->chain[c]->state;
        const VarModel *model = state->model;
        const size_t row = model->series * sizeof(double);
        regions_add(regions, &state->random, sizeof state->random);
        regions_add(regions, state->y, model->periods * row);
        regions_add(regions, state->coefficient, model->regressors * row);
        regions_add(regions, state->sigma, model->series * row);
        regions_add(regions, state->h, model->rows * sizeof *state->h);
        regions_add(regions, state->scale, model->rows * sizeof *state->scale);
        regions_add(regions, &state->phi, sizeof state->phi);
        regions_add(regions, &state->sigma2_h, sizeof state->sigma2_h);
        regions_add(regions, &state->outlier_probability, sizeof state->outlier_probability);
        if (run->chain[c]->latent)
            add_tuning(var_latent_sampler(run->chain[c]->latent), regions);
    }
}

/*
 * Each chain takes a draw of its own from /imputed, while there are enough. All but the first
 * are then scattered, so that R-hat sees a chain that remembers its start.
 */
static bool start_chains(const Run *run, const VarModel *model, Error *error)
{
    const Tool *tool = run->tool;
    Imputed imputed = {0};
    bool ok = imputed_read(tool->input, model->cells, &imputed, error);
    for (int c = 0; ok && c < run->settings->chains; c++) {
        VarChain *chain = run->chain[c] = var_chain_new(model, random_stream(tool->seed, c), error);
        ok = chain || FAIL_IN(error, "%s", store_name(tool->input));
        if (ok)
            var_set_missing(chain->state,
                            imputed.n_draws
                                ? imputed.draws + (size_t)(c % imputed.n_draws) * model->cells
                                : imputed.mean);
        if (ok && c > 0)
            var_scatter_start(chain);
    }
    imputed_free(&imputed);
    return ok;
}

bool var_estimate(Tool *tool, const VarJob *job, Error *error)
{
    if (job->convergence.scope != SCOPE_ALL)
        return FAIL(error, "a VAR has no factors; use --scope all");
    VarProblem *problem = var_problem_read(tool->input, &job->spec, error);
    if (!problem)
        return false;
    Run run = {
        .tool = tool, .settings = &job->chains, .chain = NEW(VarChain *, job->chains.chains)};
    Quantity quantities[VAR_QUANTITIES];
    const Sampler sampler = {.tool = tool->name,
                             .input = store_name(tool->input),
                             .quantities = quantities,
                             .count = var_quantities(problem->model, quantities),
                             .context = &run,
                             .advance = advance,
                             .warm_up = warm_up,
                             .regions = add_regions};
    const bool ok =
        start_chains(&run, problem->model, error) &&
        tool_create_output(tool, EXCEPT("/posterior", "/modes", "/bridge"), error) &&
        var_posterior_begin(problem, tool->output, error) &&
        draws_run(&sampler, &job->chains, &job->convergence, tool->quiet, tool->output, error);
    for (int c = 0; c < job->chains.chains; c++)
        var_chain_free(run.chain[c]);
    free(run.chain);
    var_problem_free(problem);
    return ok;
}
