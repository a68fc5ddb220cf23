#include "io/progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static const double SCREEN_INTERVAL = 0.25, LOG_INTERVAL = 30; /* seconds between lines */

/* Holds the descriptor that a tool has inherited for its live line. */
#define SCREEN_VARIABLE "RAGGED_PROGRESS_DESCRIPTOR"

enum { LINE_WIDTH = 79 };

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void progress_watch_tools(void)
{
    const bool watched = isatty(STDOUT_FILENO) || getenv("RAGGED_PROGRESS");
    const int screen = watched ? dup(STDOUT_FILENO) : -1;
    char number[16];
    (void)snprintf(number, sizeof number, "%d", screen);
    (void)setenv(SCREEN_VARIABLE, number, true);
}

static int find_screen(void)
{
    const char *inherited = getenv(SCREEN_VARIABLE);
    if (isatty(STDERR_FILENO))
        return STDERR_FILENO;
    return inherited ? (int)strtol(inherited, NULL, 10) : -1;
}

Progress progress_start(const char *label, const char *unit, long total, bool quiet)
{
    const double now = seconds_now();
    return (Progress){.label = label,
                      .unit = unit,
                      .total = total,
                      .started = now,
                      .shown = now,
                      .logged = now,
                      .screen = find_screen(),
                      .quiet = quiet};
}

/* A notebook knows the carriage return, but not a terminal's escapes. */
static void clear_line(int screen)
{
    if (isatty(screen))
        (void)dprintf(screen, "\r\033[K");
    else
        (void)dprintf(screen, "\r%*s\r", LINE_WIDTH, "");
}

static void print_line(const Progress *progress, long done, double now, int file, const char *end)
{
    const double left = (now - progress->started) * (double)(progress->total - done) / (double)done;
    const bool in_minutes = left >= 120;
    (void)dprintf(file, "%s: %ld of %ld %s, %.0f %s left%s", progress->label, done, progress->total,
                  progress->unit, ceil(in_minutes ? left / 60 : left), in_minutes ? "min" : "s",
                  end);
}

void progress_update(Progress *progress, long done)
{
    const double now = seconds_now();
    if (progress->quiet || done <= 0)
        return;
    if (progress->screen >= 0 && now - progress->shown >= SCREEN_INTERVAL) {
        clear_line(progress->screen);
        print_line(progress, done, now, progress->screen, "");
        progress->shown = now;
        progress->visible = true;
    }
    if (progress->screen != STDERR_FILENO && now - progress->logged >= LOG_INTERVAL) {
        print_line(progress, done, now, STDERR_FILENO, "\n");
        progress->logged = now;
    }
}

void progress_finish(Progress *progress)
{
    if (progress->visible)
        clear_line(progress->screen);
    progress->visible = false;
}
