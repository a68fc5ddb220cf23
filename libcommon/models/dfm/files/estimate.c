#include "models/dfm/files/estimate.h"

#include "gauss/groups/imputed.h"
#include "gauss/groups/precision.h"
#include "models/dfm/files/modes.h"
#include "models/dfm/files/posterior.h"
#include "models/dfm/files/start_from.h"
#include "models/dfm/modes/restriction.h"
#include "models/dfm/start.h"

#include <math.h>
#include <stdlib.h>

DfmJob dfm_default_job(void)
{
    return (DfmJob){
        .model.spec = dfm_default_spec(),
        .sampler = dfm_default_sampler(),
        .chains = {.chains = 4,
                   .warmup = 200,
                   .draws = 200,
                   .thin = 8,
                   .max_sweeps = 32000,
                   .checkpoint_seconds = CHECKPOINT_SECONDS},
        .convergence = CONVERGENCE_DEFAULTS,
    };
}

typedef struct {
    const Tool *tool;
    const ChainSettings *settings;
    const Imputed *imputed;
    DfmEnsemble *ensemble;
    DfmRecord record;
    DfmRunning *running; /* of each chain */
} Run;

static bool in_several_modes(void *context)
{
    const Run *run = context;
    return run->ensemble->modes.mode[1].has_chains;
}

static void note_heavier_mode(const Tool *tool, const DfmEnsemble *ensemble)
{
    for (int m = 1; m < ensemble->modes.count; m++) {
        const DfmMode *mode = &ensemble->modes.mode[m];
        for (int j = 0; mode->log_mass >= 1 && j < ensemble->plan.search.kept_anchors; j++)
            if (ensemble->modes.mode[0].follows_anchor[j] && !mode->follows_anchor[j]) {
                tool_note(tool,
                          "%s: passed over a mode, about %.0f nats heavier, in which factor %d "
                          "leaves its anchor; "
                          "--keep-anchors 0 would take it",
                          store_name(tool->input), mode->log_mass, j + 1);
                return;
            }
    }
}

static void note_reading(const Tool *tool, const DfmEnsemble *ensemble)
{
    const char *name = store_name(tool->input),
               *planned = DFM_READING_NAMES[ensemble->plan.reading];
    const bool restricted = ensemble->chain[0].restricted;
    if (ensemble->other.pair.count == 2 && ensemble->other.log_odds > 0)
        tool_note(
            tool,
            "%s: kept to the %s reading of the largest shock, though another is heavier by log "
            "odds of about %.0f; --reading weighed would count both",
            name, planned, ensemble->other.log_odds);
    else if (!restricted &&
             (ensemble->shocked.count || ensemble->plan.reading == READING_IDIOSYNCRATIC))
        tool_note(
            tool,
            "%s: found no %s reading of the largest shock, so the draws are not restricted to one",
            name, planned);
}

static bool warm_up(void *context, Error *error)
{
    const Run *run = context;
    const Tool *tool = run->tool;
    Progress progress = progress_start(tool->name, "stages of warm-up",
                                       dfm_warm_up_steps(run->ensemble), tool->quiet);
    const bool ok = dfm_warm_up(run->ensemble, run->imputed, run->settings->warmup,
                                chains_claim_threads(run->settings), &progress, error);
    progress_finish(&progress);
    note_heavier_mode(tool, run->ensemble);
    if (ok)
        note_reading(tool, run->ensemble);
    if (ok && in_several_modes(context))
        tool_note(tool,
                  "%s: the search could not choose one mode, so chains run in several; see /modes",
                  store_name(tool->input));
    return ok || FAIL_IN(error, "%s", store_name(tool->input));
}

static bool advance(void *context, int chain, int draw, int thin, float *const *values,
                    Error *error)
{
    const Run *run = context;
    const DfmState *state = run->ensemble->chain[chain].state;
    const bool ok = dfm_tracks_modes(&run->ensemble->plan)
                        ? dfm_next_draw(run->ensemble, chain, thin, error)
                        : dfm_advance(run->ensemble, chain, thin, PACE_EXACT, error);
    if (!ok)
        return false;
    for (int q = 0; q < run->record.count; q++)
        run->record.fill[q](state, values[q]);
    dfm_running_add(&run->running[chain], state, draw);
    return true;
}

static void add_regions(void *context, Regions *regions)
{
    const Run *run = context;
    const size_t bytes = dfm_cells_length(run->ensemble->model) * sizeof(Lanes);
    dfm_ensemble_regions(run->ensemble, regions);
    for (int c = 0; c < run->ensemble->chains; c++) {
        regions_add(regions, run->running[c].mean, bytes);
        regions_add(regions, run->running[c].variance, bytes);
        regions_add(regions, run->running[c].log_shrink, bytes);
    }
}

static bool estimate(Tool *tool, const DfmJob *job, const DfmProblem *problem,
                     const Imputed *imputed, Error *error)
{
    const DfmModel *model = problem->model;
    DfmPlan plan = job->sampler.plan;
    if (model->data.pattern.loads && plan.search.rounds > 0) {
        tool_note(tool,
                  "no search for the leading mode, since dfm.blocks fixes what each factor is");
        plan.search.rounds = 0;
    }
    DfmEnsemble *ensemble =
        dfm_ensemble_new(model, &plan, job->chains.chains, (uint64_t)tool->seed, error);
    if (!ensemble)
        return FAIL_IN(error, "%s", store_name(tool->input));
    Arena arena = {0};
    Run run = {tool,
               &job->chains,
               imputed,
               ensemble,
               dfm_record_plan(model, job->sampler.keep_volatility),
               ARENA_NEW(&arena, DfmRunning, ensemble->chains)};
    for (int c = 0; c < ensemble->chains; c++)
        run.running[c] = (DfmRunning){dfm_cells_new(model, &arena), dfm_cells_new(model, &arena),
                                      dfm_cells_new(model, &arena)};
    const Sampler sampler = {.tool = tool->name,
                             .input = store_name(tool->input),
                             .quantities = run.record.quantity,
                             .count = run.record.count,
                             .context = &run,
                             .advance = advance,
                             .warm_up = warm_up,
                             .regions = add_regions,
                             .split_for_good = in_several_modes};
    const bool ok =
        (!job->sampler.start_from ||
         dfm_start_from_file(tool, job->sampler.start_from, problem, ensemble, error)) &&
        tool_create_output(tool, EXCEPT("/posterior", "/modes", "/bridge"), error) &&
        dfm_posterior_begin(problem, job->sampler.plan.kind, tool->output, error) &&
        draws_run(&sampler, &job->chains, &job->convergence, tool->quiet, tool->output, error) &&
        dfm_posterior_finish(ensemble, run.running, tool->output, error) &&
        dfm_modes_write(ensemble, problem->panel, tool->output, error);
    arena_free(&arena);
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

/* With the density of the data given the factors, from which the likelihood follows. */
static bool write_precision(DfmState *state, bool fitted, Store *store, Error *error)
{
    const DfmModel *model = state->model;
    Precision precision = *dfm_missing_precision(state);
    double *cells = NEW(double, model->data.cells), log_density = 0;
    for (int c = 0; c < model->data.cells; c++)
        cells[c] = dfm_missing_value(state, c);
    for (int i = 0; i < model->series; i++)
        for (int t = 0; t < model->months; t++) {
            const double root = CELL(state, root, i, t), z = root * CELL(state, u, i, t);
            log_density += log(root) - (z * z + log(2 * M_PI)) / 2;
        }
    precision_set_density(&precision, cells, log_density);
    free(cells);
    precision.has_density = fitted;
    return precision_write(&precision, store, error);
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
    ok = ok &&
         tool_create_output(
             tool, EXCEPT("/precision", "/imputed", "/posterior", "/modes", "/bridge"), error) &&
         write_precision(state, parameters->posterior || problem->pattern->n_cells > 0,
                         tool->output, error);
    dfm_state_free(state);
    dfm_problem_free(problem);
    return ok;
}
