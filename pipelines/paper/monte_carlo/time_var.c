/* Prints the CPU milliseconds of one draw of a VAR's missing cells, from parameters to values. */
#include "io/tool.h"
#include "models/chains/settings.h"
#include "models/var/chain.h"
#include "models/var/files/problem.h"
#include "models/var/files/settings.h"

#include <stdio.h>
#include <time.h>

enum { SETTLING_SWEEPS = 3, DRAWS_A_ROUND = 20 };

static const double SECONDS = 0.25;

static double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool time_draws(VarChain *chain, Error *error)
{
    const double start = cpu_seconds();
    int draws = 0;
    while (cpu_seconds() - start < SECONDS)
        for (int i = 0; i < DRAWS_A_ROUND; i++, draws++)
            if (!var_draw_missing(chain->state, chain->missing))
                return FAIL(error, "a draw failed; try another seed");
    printf("%.6f\n", 1e3 * (cpu_seconds() - start) / draws);
    return true;
}

int main(int argc, char **argv)
{
    VarSpec spec = var_default_spec();
    Tool tool = {.name = "time-var",
                 .summary = "Prints the CPU milliseconds of one draw of a VAR's missing cells.",
                 .example = "time-var --lags 5 pattern.h5",
                 .random = true,
                 .groups = {{var_options, &spec}}};
    tool_start(&tool, argc, argv);
    chains_claim_threads(&(ChainSettings){.chains = 1});
    Error error;
    VarProblem *problem =
        tool_open_input(&tool, &error) ? var_problem_read(tool.input, &spec, &error) : NULL;
    VarChain *chain =
        problem ? var_chain_new(problem->model, random_stream(tool.seed, 0), &error) : NULL;
    const bool ok =
        chain && var_advance(chain, SETTLING_SWEEPS, &error) && time_draws(chain, &error);
    var_chain_free(chain);
    var_problem_free(problem);
    return tool_finish(&tool, ok, &error);
}
