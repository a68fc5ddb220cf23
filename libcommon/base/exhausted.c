/* Apart from memory.c, so that the installed library holds nothing that prints or exits. */
#include "base/memory.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

_Noreturn void memory_exhausted(void)
{
    /* Never unlocked: a second thread waits here for the end. */
    flockfile(stderr);
    (void)fprintf(stderr,
                  "%s: out of memory; allow more (ulimit -v, or the job's request), or use fewer "
                  "jobs, fewer threads or a smaller input\n",
                  program_invocation_short_name);
    (void)fflush(stderr);
    /* Not exit: OpenBLAS's destructor frees buffers that threads are using, and waits for others.
     */
    quick_exit(1);
}

void memory_require_room(size_t bytes)
{
    void *room = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (room == MAP_FAILED)
        memory_exhausted();
    (void)munmap(room, bytes);
}
