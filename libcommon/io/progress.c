#include "io/progress.h"

#include <math.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const double TERMINAL_INTERVAL = 0.25, LOG_INTERVAL = 30; /* seconds between lines */

#define CLEAR_LINE "\r\033[K"

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Progress progress_start(const char *label, const char *unit, long total, bool quiet)
{
    const double now = seconds_now();
    return (Progress){.label = label,
                      .unit = unit,
                      .total = total,
                      .started = now,
                      .reported = now,
                      .quiet = quiet,
                      .terminal = isatty(STDERR_FILENO)};
}

void progress_update(Progress *progress, long done)
{
    const double now = seconds_now();
    const double interval = progress->terminal ? TERMINAL_INTERVAL : LOG_INTERVAL;
    if (progress->quiet || done <= 0 || now - progress->reported < interval)
        return;
    const double left = (now - progress->started) * (double)(progress->total - done) / (double)done;
    const bool in_minutes = left >= 120;
    (void)fprintf(stderr, "%s%s: %ld of %ld %s, %.0f %s left%s",
                  progress->terminal ? CLEAR_LINE : "", progress->label, done, progress->total,
                  progress->unit, ceil(in_minutes ? left / 60 : left), in_minutes ? "min" : "s",
                  progress->terminal ? "" : "\n");
    progress->reported = now;
    progress->visible = progress->terminal;
}

void progress_finish(Progress *progress)
{
    if (progress->visible)
        (void)fputs(CLEAR_LINE, stderr);
    progress->visible = false;
}
