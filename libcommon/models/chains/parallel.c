#include "models/chains/parallel.h"

#include "base/memory.h"

#include <pthread.h>

/* OpenMP keeps its threads, and stops with an obscure message if a new one's stack is refused. */
static void check_room_for(int threads)
{
    static int started = 1;
    pthread_attr_t defaults;
    size_t stack = 0;
    if (threads <= started || pthread_getattr_default_np(&defaults) != 0)
        return;
    (void)pthread_attr_getstacksize(&defaults, &stack);
    (void)pthread_attr_destroy(&defaults);
    memory_require_room((size_t)(threads - started) * (stack + (1 << 20)));
    started = threads;
}

bool parallel_run(Job *job, void *context, int count, int threads, Error *error)
{
    check_room_for(threads);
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
