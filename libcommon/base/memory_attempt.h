/*
 * Work that survives a lack of memory, for a caller that must not exit. During an attempt the
 * functions of memory.h record their blocks, and one that fails releases them all and leaves the
 * work at once. So the work itself checks no allocation, but it must
 *   - release with memory_free, not free;
 *   - resize only its own blocks, and hand them to an older object only after its last allocation.
 * Attempts belong to their thread, and do not nest.
 */
#ifndef RAGGED_BASE_MEMORY_ATTEMPT_H
#define RAGGED_BASE_MEMORY_ATTEMPT_H

#include "base/memory.h"

#include <stdbool.h>

/* Runs work(context). False if memory ran out. */
bool memory_attempt(void (*work)(void *), void *context);

/* As free. */
void memory_free(void *block);

/* If the attempt fails, release(block) first lets go of what another library allocated for it. */
void memory_on_failure(void *block, void (*release)(void *));

/* An allocation has failed: leaves the attempt, or without one calls memory_exhausted. */
_Noreturn void memory_fail(void);

#endif
