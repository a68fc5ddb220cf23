/* Adds /posterior: draws from the dynamic factor model. */
#include "models/dfm/files/estimate.h"

int main(int argc, char **argv)
{
    DfmJob job = dfm_default_job();
    Tool tool = {
        .name = "gibbs-dfm",
        .summary =
            "Draws from the posterior of the dynamic factor model with stochastic volatility. "
            "The chains start from /imputed, and redraw every missing cell in each sweep.",
        .example = "gibbs-dfm imputed.h5 -o posterior.h5\n"
                   "gibbs-dfm --errors student --until-converged --scope latest imputed.h5 -o "
                   "posterior.h5",
        .random = true,
        .groups = {{dfm_options, &job.model},
                   {chain_options, &job.chains},
                   {dfm_sampler_options, &job.sampler},
                   {convergence_options, &job.convergence}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    const bool ok = dfm_choose_kernels(&job.sampler, &error) && tool_open_input(&tool, &error) &&
                    dfm_estimate(&tool, &job, &error);
    return draws_finish(&tool, &job.chains, ok, &error);
}
