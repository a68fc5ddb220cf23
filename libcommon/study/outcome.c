#include "study/outcome.h"

#include "base/note.h"
#include "io/file.h"
#include "study/kinds.h"

#include <stdlib.h>
#include <string.h>

/* Past this many notes, those of the latest vintage stand for all. */
enum { MOST_NOTES = 12 };

#define NO_MESSAGE "no message; check that the disk has room"

/* The last line of the first stage that failed, as a new string; or NULL. */
static char *find_cause(const Outline *outline, const char *run)
{
    Names folders = outline_folders(outline, run);
    char *cause = NULL;
    for (int i = 0; !cause && i < folders.count; i++) {
        Names marks = outline_failures(outline, folders.items[i]);
        for (int k = 0; !cause && k < marks.count; k++) {
            if (strcmp(basename(marks.items[k]), "news.failed") == 0)
                continue;
            Names lines = file_lines(marks.items[k]);
            cause = memory_format("%s", lines.count ? lines.items[lines.count - 1] : NO_MESSAGE);
            names_free(&lines);
        }
        names_free(&marks);
    }
    names_free(&folders);
    return cause;
}

void outcome_find_failures(Outcome *outcome, const Outline *outline)
{
    for (int i = 0; i < outline->runs.count; i++) {
        const char *run = outline->runs.items[i];
        const bool sound = outcome->whole || i < outline->frozen;
        char *cause = sound ? NULL : find_cause(outline, run);
        char *summary = outline_path(outline, run, "summary.h5");
        if (!sound && !cause && outline->kind->family & IN_ALL && !file_is_regular(summary))
            cause = memory_format(NO_MESSAGE);
        names_add(cause ? &outcome->failed : &outcome->finished, run);
        if (cause)
            names_take(&outcome->causes, cause);
        free(summary);
    }
}

/* Each different note, with the last folder that has it and how many have. */
typedef struct {
    Names heard; /* those of the fit, which an update does not repeat */
    Names texts;
    struct {
        char *place;
        int count;
    } * seen;
} Notes;

static Names read_log(const Outline *outline, const char *folder, const char *name)
{
    char *path = outline_path(outline, folder, name);
    Names lines = file_lines(path);
    free(path);
    return lines;
}

static void gather_notes(Notes *notes, const Outline *outline, const char *folder, const char *log)
{
    Names lines = read_log(outline, folder, log);
    for (int i = 0; i < lines.count; i++) {
        if (names_find(&notes->heard, lines.items[i]) >= 0)
            continue;
        int at = names_find(&notes->texts, lines.items[i]);
        if (at < 0) {
            at = notes->texts.count;
            names_add(&notes->texts, lines.items[i]);
            notes->seen = memory_resize(notes->seen, at + 1, sizeof *notes->seen);
            memset(notes->seen + at, 0, sizeof *notes->seen);
        }
        free(notes->seen[at].place);
        notes->seen[at].place = memory_format("%s", folder);
        notes->seen[at].count++;
    }
    names_free(&lines);
}

/* What happened to the data on the way to the sampler. */
static void print_notes(const Outline *outline, const Names *runs)
{
    Notes notes = {.seen = memory_array(1, sizeof *notes.seen)};
    if (outline->kind->family == IN_UPDATE)
        notes.heard = read_log(outline, ".", "panel.log");
    char *latest = memory_format("%s", "");
    for (int i = 0; i < runs->count; i++) {
        char *vintage = outline_vintage(runs->items[i]);
        if (strcmp(vintage, latest) != 0)
            gather_notes(&notes, outline, vintage, "panel.log");
        free(latest);
        latest = vintage;
        gather_notes(&notes, outline, runs->items[i], "pattern.log");
        gather_notes(&notes, outline, runs->items[i], "precision.log");
        gather_notes(&notes, outline, runs->items[i], "imputed.log");
    }
    int hidden = 0;
    for (int i = 0; i < notes.texts.count; i++) {
        char *place = notes.seen[i].place, *text = notes.texts.items[i];
        if (notes.texts.count > MOST_NOTES && strncmp(place, latest, strlen(latest)) != 0)
            hidden++;
        else if (strcmp(place, ".") == 0)
            (void)fprintf(stderr, "%s\n", text);
        else if (notes.seen[i].count == 1)
            (void)fprintf(stderr, "%s: %s\n", place, text);
        else
            (void)fprintf(stderr, "%s and %d more: %s\n", place, notes.seen[i].count - 1, text);
        free(place);
    }
    if (hidden)
        (void)fprintf(stderr, "%d notes on earlier vintages are in their .log files\n", hidden);
    free(latest);
    free(notes.seen);
    names_free(&notes.texts);
    names_free(&notes.heard);
}

static void print_lines(const Names *lines, FILE *stream)
{
    for (int i = 0; i < lines->count; i++)
        (void)fprintf(stream, "%s\n", lines->items[i]);
}

void outcome_show_file(const Outline *outline, const char *folder, const char *name, FILE *stream)
{
    Names lines = read_log(outline, folder, name);
    print_lines(&lines, stream);
    names_free(&lines);
}

static void print_failures(const Outcome *outcome, const Outline *outline)
{
    const Names *failed = &outcome->failed;
    const bool alone = strcmp(outline->runs.items[0], ".") == 0;
    if (failed->count == 0 || strcmp(outcome->causes.items[0], NO_MESSAGE) == 0)
        print_lines(&outcome->held, stderr);
    for (int i = 0; i < failed->count; i++)
        if (outcome->terse && alone)
            (void)fprintf(stderr, "%s\n", outcome->causes.items[i]);
        else if (i < MOST_NOTES)
            note_print("%s failed: %s", alone ? outline->kind->name : failed->items[i],
                       outcome->causes.items[i]);
    if (failed->count && !alone && outline->kind->family != IN_UPDATE)
        note_print("%d of %d runs failed; mend them and run this again, which keeps the rest",
                   failed->count, outline->runs.count);
    if (!outcome->renewed &&
        (file_exists_in(outline->out, "report.html") || file_exists_in(outline->out, "gdp.svg")))
        note_print("the earlier results in %s are kept until there are new ones", outline->out);
}

void outcome_print(const Outcome *outcome, const Outline *outline)
{
    const Names *finished = &outcome->finished;
    if (finished->count > outline->frozen) {
        print_notes(outline,
                    &(Names){finished->items + outline->frozen, finished->count - outline->frozen});
        /* Never cut short, as the other notes may be. */
        if (outline->chooses)
            outcome_show_file(outline, "choice", "choice.log", stdout);
    } else if (outline->runs.count == 1) {
        /* These may explain the failure; those of later stages may be of an earlier run. */
        outcome_show_file(outline, ".", "panel.log", stderr);
    }
    if (outcome->renewed)
        outline->kind->describe(outline);
    if (!outcome->whole)
        print_failures(outcome, outline);
}

void outcome_free(Outcome *outcome)
{
    names_free(&outcome->held);
    names_free(&outcome->finished);
    names_free(&outcome->failed);
    names_free(&outcome->causes);
}
