#include "study/progress.h"

#include "base/memory.h"
#include "io/file.h"
#include "study/stages.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>

/* Its lines are the time of the start, the number of runs due, and then each run that has ended. */
#define TALLY "ended"
enum { HEAD_LINES = 2 };

static double time_of(const Outline *outline, const char *folder, const char *name)
{
    char *path = outline_path(outline, folder, name);
    const double time = file_time(path);
    free(path);
    return time;
}

/* Near enough for a count: it is Make that decides. */
static bool is_due(const Outline *outline, const char *run)
{
    char *vintage = outline_vintage(run);
    char *copy = memory_format("%s.csv", vintage), *added = memory_format("added-%s", vintage);
    double changed = fmax(time_of(outline, vintage, copy), time_of(outline, RECORDS, added));
    FOR_EACH_STAGE(stage)
    if (stage->traits & STAGE_IN_RUN)
        changed = fmax(changed, time_of(outline, RECORDS, stage->name));
    free(added);
    free(copy);
    free(vintage);
    return time_of(outline, run, "latest.csv") < changed;
}

/* A full disk is for the stages to report. */
void progress_begin(const Outline *outline)
{
    int due = 0;
    for (int i = outline->frozen; i < outline->runs.count; i++)
        due += is_due(outline, outline->runs.items[i]);
    char *path = outline_path(outline, RECORDS, TALLY);
    FILE *tally = fopen(path, "w");
    if (tally) {
        (void)fprintf(tally, "%lld\n%d\n", (long long)time(NULL), due);
        (void)fclose(tally);
    }
    free(path);
}

static void print_line(const char *run, long long started, long total, long ended)
{
    const int vintage = (int)strcspn(run, "/");
    printf("%.*s %s: %ld of %ld", vintage, run, run + vintage + (run[vintage] != '\0'), ended,
           total);
    const long long seconds = (time(NULL) - started) * (total - ended) / ended;
    if (ended < total)
        printf(seconds < 60 ? ", %lld s left" : ", %lld min left",
               seconds < 60 ? seconds : (seconds + 59) / 60);
    printf("\n");
}

void progress_count(const char *run)
{
    FILE *tally = fopen(RECORDS "/" TALLY, "a");
    if (!tally)
        return;
    (void)flock(fileno(tally), LOCK_EX);
    (void)fprintf(tally, "%s\n", run);
    (void)fflush(tally);
    Names lines = file_lines(RECORDS "/" TALLY);
    const long ended = lines.count - HEAD_LINES;
    const long total = ended > 0 ? strtol(lines.items[1], NULL, 10) : 0;
    if (total > 1)
        print_line(run, strtoll(lines.items[0], NULL, 10), total > ended ? total : ended, ended);
    (void)fflush(stdout);
    names_free(&lines);
    (void)fclose(tally);
}
