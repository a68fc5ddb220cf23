/* Adds /posterior: draws from the vector autoregression. */
#include "models/var/files/estimate.h"
#include "study/tool_options.h"

int main(int argc, char **argv)
{
    VarJob job = var_default_job();
    int model = 0;
    Tool tool = {
        .name = "gibbs-var",
        .summary = "Draws from the posterior of a vector autoregression with gaps and mixed "
                   "frequencies. The chains start from /imputed, and redraw every missing cell in "
                   "each sweep.",
        .example = "gibbs-var imputed.h5 -o posterior.h5\n"
                   "gibbs-var --lags 12 --volatility common-student imputed.h5 -o posterior.h5",
        .random = true,
        .groups = {{var_model_option, &model},
                   {var_options, &job.spec},
                   {chain_options, &job.chains},
                   {convergence_options, &job.convergence}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    const bool ok = tool_open_input(&tool, &error) && var_estimate(&tool, &job, &error);
    return draws_finish(&tool, &job.chains, ok, &error);
}
