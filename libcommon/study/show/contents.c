#include "study/show/contents.h"

#include "io/file.h"
#include "panel/calendar.h"
#include "panel/csv/table.h"
#include "report/data/run.h"
#include "report/history/headline.h"
#include "results/outlook/text.h"

#include <stdlib.h>
#include <string.h>

const Option run_choice_options[] = {
    {"vintage", NULL, OPTION_VINTAGE, offsetof(RunChoice, vintage), "DATE",
     .help = "the vintage, if not the latest"},
    {"panel", NULL, OPTION_STRING, offsetof(RunChoice, panel), "NAME",
     .help = "unbalanced or balanced, in a study that has both"},
    {0},
};

const char *contents_file(Contents *contents, const char *name)
{
    const char *path = arena_format(&contents->arena, "%s/%s", contents->folder, name);
    return file_is_regular(path) ? path : NULL;
}

const char *contents_run_file(Contents *contents, const char *name)
{
    if (contents->vintages.count)
        name = arena_format(&contents->arena, "%s/%s/%s",
                            contents->vintages.items[contents->chosen], contents->panel, name);
    return contents_file(contents, name);
}

static void list_panel(Contents *contents, const Table *realtime, const char *panel)
{
    for (int row = 1; row < realtime->n_rows; row++)
        if (strcmp(table_cell(realtime, row, 1), panel) == 0 &&
            names_find(&contents->vintages, table_cell(realtime, row, 0)) < 0)
            names_add(&contents->vintages, table_cell(realtime, row, 0));
    contents->panel = panel;
}

/* A folder may keep runs that have left the study, so it is realtime.csv that says which count. */
static bool list_vintages(Contents *contents, const char *path, const char *panel, Error *error)
{
    Table realtime;
    bool ok = table_read(&realtime, path, error);
    for (PanelKind kind = 0; ok && !contents->vintages.count && kind < N_PANELS; kind++)
        if (!panel || strcmp(panel, PANEL_NAMES[kind]) == 0)
            list_panel(contents, &realtime, PANEL_NAMES[kind]);
    table_free(&realtime);
    return ok && (contents->vintages.count || !panel ||
                  FAIL(error, "%s: lists no %s run; see its column panel", path, panel));
}

static bool is_vintage(const char *text, Vintage wanted)
{
    Vintage vintage;
    return vintage_parse(text, &vintage) && vintage_compare(vintage, wanted) == 0;
}

static bool choose_vintage(Contents *contents, Vintage wanted, Error *error)
{
    const Names *vintages = &contents->vintages;
    for (contents->chosen = vintages->count - 1; contents->chosen >= 0; contents->chosen--)
        if (!wanted.month || is_vintage(vintages->items[contents->chosen], wanted))
            return true;
    return FAIL(error, "%s: has no vintage %s; give one of its %d, from %s to %s", contents->folder,
                vintage_text(wanted).text, vintages->count, vintages->items[0],
                vintages->items[vintages->count - 1]);
}

/* The news is the run's own, or the study's. Either is passed over if it is of another run. */
static bool read_run(Contents *contents, Error *error)
{
    const char *summary = contents_run_file(contents, "summary.h5");
    if (!summary)
        return FAIL(error, "%s: holds no results; name a folder that ragged wrote",
                    contents->folder);
    contents->summary = store_open(summary, error);
    if (!contents->summary)
        return false;
    const char *news = contents_run_file(contents, "news.h5");
    news = news ? news : contents_file(contents, "news.h5");
    if (news && standing_read(&contents->standing, contents->summary, news, error))
        return true;
    standing_free(&contents->standing);
    return standing_read(&contents->standing, contents->summary, NULL, error);
}

static bool check_lone_run(const Contents *contents, RunChoice choice, Error *error)
{
    const char *vintage = contents->standing.periods->vintage;
    return (!choice.panel && (!choice.vintage.month || is_vintage(vintage, choice.vintage))) ||
           FAIL(error, "%s: has only one run; leave out the vintage and the panel",
                contents->folder);
}

bool contents_read(Contents *contents, const char *folder, RunChoice choice, Error *error)
{
    *contents = (Contents){.folder = folder};
    if (!file_is_folder(folder))
        return FAIL(error, "%s: no such folder; name one that ragged wrote", folder);
    contents->verdict = contents_file(contents, "report-files/verdict.txt");
    if (contents->verdict)
        return true;
    if (contents_file(contents, "scenario.csv") && contents_file(contents, "baseline/summary.h5"))
        contents->scenario = contents_file(contents, "outlook.h5");
    const char *realtime = contents_file(contents, "realtime.csv");
    if (realtime && !list_vintages(contents, realtime, choice.panel, error))
        return false;
    const int count = contents->vintages.count;
    if (count && !choose_vintage(contents, choice.vintage, error))
        return false;
    contents->leads = count == 0 || (contents->chosen == count - 1 &&
                                     strcmp(contents->panel, PANEL_NAMES[PANEL_UNBALANCED]) == 0);
    return read_run(contents, error) && (count || check_lone_run(contents, choice, error));
}

void contents_free(Contents *contents)
{
    names_free(&contents->vintages);
    standing_free(&contents->standing);
    store_close(contents->summary);
    arena_free(&contents->arena);
}

static void describe_data(const Contents *contents, FILE *stream)
{
    const Panel *panel = contents->standing.periods->panel;
    const Names *vintages = &contents->vintages;
    fprintf(stream, "%d series from %s to %s", panel->series.count,
            calendar_month_text(panel->time[0]).text,
            calendar_month_text(panel->time[panel_latest_row(panel, panel->n_time)]).text);
    if (vintages->count > 1)
        fprintf(stream, "; %d vintages from %s to %s", vintages->count, vintages->items[0],
                vintages->items[vintages->count - 1]);
    Origin origin = origin_read(contents->summary);
    fputs(origin.pseudo_real_time ? ", in pseudo real time.\n" : ".\n", stream);
    origin_free(&origin);
}

static void describe_factors(const Contents *contents, const Block *factors, FILE *stream)
{
    Method method = method_read(contents->summary);
    char *anchors = names_join(&method.anchors, ", ");
    const int count = factors->axes[1].length, unconverged = block_unconverged(factors);
    fprintf(stream, "%d factor%s%s%s; ", count, count == 1 ? "" : "s",
            *anchors ? ", anchored on " : "", anchors);
    if (unconverged)
        fprintf(stream, "%d of %d values have NOT CONVERGED.\n", unconverged, factors->count);
    else
        fputs("converged in every period.\n", stream);
    free(anchors);
    method_free(&method);
}

void contents_describe(const Contents *contents, FILE *stream)
{
    if (contents->verdict) {
        Names lines = file_lines(contents->verdict);
        for (int i = 0; i < lines.count; i++)
            fprintf(stream, "%s\n", lines.items[i]);
        names_free(&lines);
        return;
    }
    const Standing *standing = &contents->standing;
    describe_data(contents, stream);
    if (standing->factors)
        describe_factors(contents, standing->factors->factor, stream);
    Error error;
    if (!contents->scenario)
        headline_print_standing(standing, stream);
    else if (!outlook_describe_scenario(contents->scenario, stream, &error))
        fprintf(stream, "%s\n", error.message);
    if (standing->update.refit_due)
        fprintf(stream, "A refit is due, since %s.\n", standing->update.refit_due);
}
