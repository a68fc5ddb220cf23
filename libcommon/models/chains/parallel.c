#include "models/chains/parallel.h"

bool parallel_run(Job *job, void *context, int count, int threads, Error *error)
{
    int first_failure = count;
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (int i = 0; i < count; i++) {
        Error own;
        if (job(context, i, &own))
            continue;
#pragma omp critical
        if (i < first_failure) {
            first_failure = i;
            *error = own;
        }
    }
    return first_failure == count;
}
