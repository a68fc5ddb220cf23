#include "base/blas_guard.h"

#include "base/memory.h"

#include <cblas.h>
#include <omp.h>
#include <stdlib.h>

/* OpenBLAS exports these without a header. A freed buffer stays mapped, for the next caller. */
void *blas_memory_alloc(int position);
void blas_memory_free(void *buffer);
int blas_thread_shutdown_(void);

/* Weak, so that a tool that does no algebra need not load these libraries. */
#pragma weak blas_memory_alloc
#pragma weak blas_memory_free
#pragma weak blas_thread_shutdown_
#pragma weak openblas_get_num_threads
#pragma weak openblas_get_parallel
#pragma weak omp_set_max_active_levels

static const size_t BUFFER_BYTES = 129 << 20;

bool blas_guard_threads(void)
{
    if (!openblas_get_parallel || !omp_set_max_active_levels ||
        openblas_get_parallel() != OPENBLAS_SEQUENTIAL)
        return false;
    omp_set_max_active_levels(0);
    return true;
}

void blas_guard_reserve(int callers)
{
    static int reserved;
    if (callers <= reserved || !blas_memory_alloc || !blas_memory_free)
        return;
    /* The threads that it started as it loaded may yet map buffers, or take some of these. */
    const int its_own = openblas_get_num_threads() - 1, count = callers + its_own;
    void **buffers = NEW(void *, count);
    memory_require_room((size_t)(count - reserved + its_own) * BUFFER_BYTES);
    for (int i = 0; i < count; i++)
        buffers[i] = blas_memory_alloc(0);
    for (int i = 0; i < count; i++)
        blas_memory_free(buffers[i]);
    free(buffers);
    reserved = callers;
}

void blas_guard_rest(void)
{
    if (blas_thread_shutdown_)
        (void)blas_thread_shutdown_();
}
