#include "models/chains/settings.h"

#include "base/blas_guard.h"
#include "io/limits.h"

#include <cblas.h>
#include <omp.h>

enum { MOST_THIN = 100000, MOST_SWEEPS = 1000000000 };

const Option chain_options[] = {
    {"chains", "sampler.chains", OPTION_INTEGER, offsetof(ChainSettings, chains), "N",
     "chains, from different starts", .min = 1, .max = LIMIT_CHAINS},
    {"warmup", "sampler.warmup", OPTION_INTEGER, offsetof(ChainSettings, warmup), "N",
     "sweeps of each chain before any is kept", .min = 0, .max = MOST_SWEEPS},
    {"draws", "sampler.draws", OPTION_INTEGER, offsetof(ChainSettings, draws), "N",
     "draws kept from each chain", .min = 1, .max = LIMIT_DRAWS},
    {"thin", "sampler.thin", OPTION_INTEGER, offsetof(ChainSettings, thin), "N",
     "sweeps for each kept draw", .min = 1, .max = MOST_THIN},
    {"threads", "sampler.threads", OPTION_INTEGER, offsetof(ChainSettings, threads), "N",
     "threads, or 0 for one on each core; the numbers do not depend on it", .min = 0,
     .max = LIMIT_CHAINS, .incidental = true},
    {"until-converged", "sampler.until_converged", OPTION_FLAG,
     offsetof(ChainSettings, until_converged),
     .help =
         "while R-hat is too high in --scope and falling, go on to twice the sweeps and thinning"},
    {"max-sweeps", "sampler.max_sweeps", OPTION_INTEGER, offsetof(ChainSettings, max_sweeps), "N",
     "the cap on each chain's sweeps after warm-up, under --until-converged", .min = 1,
     .max = MOST_SWEEPS},
    {"checkpoint", NULL, OPTION_STRING, offsetof(ChainSettings, checkpoint), "FILE",
     .help = "save progress here, and go on from it if it is of the same run", .incidental = true},
    {"checkpoint-seconds", NULL, OPTION_REAL, offsetof(ChainSettings, checkpoint_seconds), "S",
     "the time between saves", .min = 0, .max = 1e9, .incidental = true},
    {0},
};

int chains_claim_threads(const ChainSettings *settings)
{
    openblas_set_num_threads(1);
    const int allowed = settings->threads ? settings->threads : omp_get_num_procs();
    const int threads = allowed < settings->chains ? allowed : settings->chains;
    blas_guard_reserve(threads);
    return threads;
}
