/* /precision for a VAR. */
#include "models/var/files/estimate.h"

#include "gauss/groups/precision.h"
#include "models/var/chain.h"
#include "models/var/files/posterior.h"

#include <math.h>

/* From white noise, enough for the coefficients to fit the data and the cells to follow them. */
enum { STARTING_SWEEPS = 30 };

static bool fit_starting_values(VarChain *chain, Error *error)
{
    /* If this draw fails, so does the first sweep's, with a message. */
    (void)var_draw_missing(chain->state, chain->missing);
    return var_advance(chain, STARTING_SWEEPS, error);
}

static bool read_parameters(const char *path, const VarProblem *problem, int chain, int draw,
                            VarState *state, Error *error)
{
    Store *store = store_open(path, error);
    const bool ok = store && var_posterior_read_draw(store, problem, chain, draw, state, error);
    store_close(store);
    return ok;
}

/* With the cells ordered by series, as in /pattern. */
static Precision renumber(const VarModel *model, const Precision *in_time)
{
    const Sparse *matrix = &in_time->matrix;
    Precision by_series = *in_time;
    by_series.rhs = NEW(double, model->cells);
    Triplets entries = {0};
    for (int cell = 0; cell < model->cells; cell++) {
        by_series.rhs[model->by_series[cell]] = in_time->rhs[cell];
        for (int k = matrix->indptr[cell]; k < matrix->indptr[cell + 1]; k++)
            triplets_add_symmetric(&entries, model->by_series[cell],
                                   model->by_series[matrix->indices[k]], matrix->data[k]);
    }
    by_series.matrix = triplets_compress(&entries, model->cells, model->cells);
    return by_series;
}

static bool write_precision(Tool *tool, VarChain *chain, const char *source, Error *error)
{
    Precision in_time;
    if (!var_missing_precision(chain->state, chain->missing, &in_time) ||
        !isfinite(in_time.log_density_at_zero)) {
        precision_free(&in_time);
        return FAIL(error, "%s: the errors' covariance is not positive definite" FIX_THE_WRITER,
                    source);
    }
    Precision precision = renumber(chain->state->model, &in_time);
    precision_free(&in_time);
    const bool ok =
        tool_create_output(
            tool, EXCEPT("/precision", "/imputed", "/posterior", "/modes", "/bridge"), error) &&
        precision_write(&precision, tool->output, error);
    precision_free(&precision);
    return ok;
}

bool var_build_precision(Tool *tool, const VarSpec *spec, const char *posterior, int chain,
                         int draw, Error *error)
{
    const char *input = store_name(tool->input);
    VarProblem *problem = var_problem_read(tool->input, spec, error);
    if (!problem)
        return false;
    chains_claim_threads(&(ChainSettings){.chains = 1});
    /* A fixed stream: starting values follow from the data alone. */
    VarChain *sampler = var_chain_new(problem->model, random_stream(0, 0), error);
    bool ok = (sampler && (posterior || fit_starting_values(sampler, error))) ||
              FAIL_IN(error, "%s", input);
    ok = ok &&
         (!posterior || read_parameters(posterior, problem, chain, draw, sampler->state, error)) &&
         write_precision(tool, sampler, posterior ? posterior : input, error);
    var_chain_free(sampler);
    var_problem_free(problem);
    return ok;
}
