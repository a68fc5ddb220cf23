/* Protection from faults of OpenBLAS. These functions do nothing in a tool that lacks it. */
#ifndef RAGGED_BASE_BLAS_GUARD_H
#define RAGGED_BASE_BLAS_GUARD_H

#include <stdbool.h>

/*
 * An OpenBLAS built without threads gives two callers one buffer, and so wrong numbers. If that is
 * the one loaded, makes every later parallel region run on one thread, and returns true.
 */
bool blas_guard_threads(void);

/*
 * OpenBLAS maps a buffer for each thread that calls it, and retries without end if it is refused.
 * This has it map those of so many callers now, or stops with "out of memory" if they do not fit.
 */
void blas_guard_reserve(int callers);

/* Ends the threads that OpenBLAS starts as it loads, which spin. It starts them again if need be.
 */
void blas_guard_rest(void);

#endif
