/* Apart from memory.c, so that the installed library holds nothing that prints or exits. */
#include "base/memory.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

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
