#include "study/show/tables.h"

#include "io/csv_write.h"
#include "io/file.h"
#include "io/output.h"
#include "report/history/rows.h"
#include "results/outlook/csv.h"
#include "results/score/group.h"
#include "results/score/text.h"
#include "results/summary/csv.h"
#include "results/summary/groups.h"
#include "study/show/rows.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Contents *contents;
    const char *folder;
    json_t *paths;
} Tables;

/* The first text that is given for a name stays. NULL is none. */
static void put(json_t *object, const char *name, const char *text)
{
    if (text && !json_object_get(object, name))
        json_object_set_new(object, name, json_string_nocheck(text));
}

static void list_written(Tables *tables, const char *name, const char *stem)
{
    put(tables->paths, name,
        arena_format(&tables->contents->arena, "%s/%s.csv", tables->folder, stem));
}

static bool write_table(Tables *tables, const char *name, void (*print)(const void *, FILE *),
                        const void *content, Error *error)
{
    list_written(tables, name, name);
    return csv_write_file(tables->folder, name, print, content, error);
}

/* Those that a study writes itself, if it has them. The scores are the target's, if it has one. */
static void list_stored(Tables *tables)
{
    static const struct {
        const char *name, *file;
    } STORED[] = {
        {"history", "history.csv"},
        {"realtime", "realtime.csv"},
        {"scores", "scores/quarterly_scores.csv"},
        {"scores", "scores/monthly_scores.csv"},
        {"outcomes", "scores/quarterly_nowcasts.csv"},
        {"outcomes", "scores/monthly_nowcasts.csv"},
        {"outcomes", "scores/nowcasts.csv"},
        {"difference", "scenario.csv"},
        {"gdp", "gdp.csv"},
    };
    for (size_t i = 0; i < COUNT_OF(STORED); i++)
        put(tables->paths, STORED[i].name, contents_file(tables->contents, STORED[i].file));
}

static void list_comparison(Tables *tables)
{
    Arena *arena = &tables->contents->arena;
    const char *folder = arena_format(arena, "%s/report-files", tables->contents->folder);
    Names files = {0};
    (void)file_list(folder, "*.csv", &files);
    for (int i = 0; i < files.count; i++)
        put(tables->paths,
            arena_format(arena, "%.*s", (int)strcspn(files.items[i], "."), files.items[i]),
            arena_format(arena, "%s/%s", folder, files.items[i]));
    names_free(&files);
}

static const struct {
    const char *name, *group, *axes[2];
} BLOCKS[] = {
    {"factors", "factor", {"time", "factor"}},
    {"loadings", "loading", {"series", "factor"}},
    {"missing", "missing", {"cell"}},
};

static bool read_block(Summary *summary, const Store *store, size_t which, Error *error)
{
    const unsigned diagnostics =
        PART_RHAT | PART_ESS_BULK | PART_ESS_TAIL | PART_INEFFICIENCY | PART_CONVERGED;
    const char *group = BLOCKS[which].group, *const *axes = BLOCKS[which].axes;
    unsigned parts = block_stored_parts(store, group);
    if ((parts & diagnostics) != diagnostics)
        parts &= ~diagnostics;
    Block *block = &summary->blocks[summary->n_blocks++];
    Shape shape = SHAPE(SHAPE_ANY, SHAPE_ANY);
    if (!axes[1]) {
        summary->missing = block;
        shape = SHAPE(summary->pattern ? summary->pattern->n_cells : 0);
    }
    if (!block_read(block, store, group, &shape, parts, error))
        return false;
    for (int i = 0; i < shape.rank; i++)
        block_add_axis(block, store, arena_format(&block->arena, "/%s", group), axes[i],
                       shape.size[i]);
    return true;
}

/* They come from the summary, so they need no draws. */
static bool write_blocks(Tables *tables, Error *error)
{
    const Store *store = tables->contents->summary;
    Summary *summary = summary_new(store, error);
    if (!summary)
        return false;
    summary->blocks = NEW(Block, COUNT_OF(BLOCKS));
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT_OF(BLOCKS); i++)
        if (block_stored_parts(store, BLOCKS[i].group) & PART_MEAN) {
            ok = read_block(summary, store, i, error);
            list_written(tables, BLOCKS[i].name, BLOCKS[i].group);
        }
    ok = ok && summary_write_csv(summary, tables->folder, error);
    summary_free(summary);
    return ok;
}

static void print_nowcast(const void *content, FILE *stream)
{
    const Contents *contents = content;
    history_print_rows(&contents->standing,
                       contents->vintages.count ? contents->vintages.items[contents->chosen]
                                                : contents->standing.periods->vintage,
                       stream);
}

static void print_news(const void *standing, FILE *stream)
{
    show_print_news(standing, stream);
}

static void print_published(const void *panel, FILE *stream)
{
    show_print_published(panel, stream);
}

static void print_text(const void *text, FILE *stream)
{
    fputs(text, stream);
}

/* Appends one vintage's nowcasts. Only the first keeps its header. */
static bool add_to_history(const Contents *contents, int at, FILE *history, Error *error)
{
    RunChoice choice = {.panel = contents->panel};
    (void)vintage_parse(contents->vintages.items[at], &choice.vintage);
    Contents run;
    size_t size;
    char *rows = NULL;
    const bool ok = contents_read(&run, contents->folder, choice, error);
    FILE *stream = ok ? open_memstream(&rows, &size) : NULL;
    if (stream) {
        print_nowcast(&run, stream);
        (void)fclose(stream);
        fputs(at ? strchr(rows, '\n') + 1 : rows, history);
    }
    free(rows);
    contents_free(&run);
    return ok;
}

/* For a study that keeps no history.csv. */
static bool write_history(Tables *tables, Error *error)
{
    const Contents *contents = tables->contents;
    if (contents->vintages.count == 0)
        return write_table(tables, "history", print_nowcast, contents, error);
    char *rows = NULL;
    size_t size;
    FILE *history = open_memstream(&rows, &size);
    if (!history)
        return FAIL(error, "not enough memory for the history");
    bool ok = true;
    for (int i = 0; ok && i < contents->vintages.count; i++)
        ok = add_to_history(contents, i, history, error);
    (void)fclose(history);
    ok = ok && write_table(tables, "history", print_text, rows, error);
    free(rows);
    return ok;
}

static bool write_scores(Tables *tables, const char *path, Error *error)
{
    Store *store = store_open(path, error);
    Scores *scores = store ? scores_read(store, error) : NULL;
    const bool ok = scores && scores_write_csv(scores, tables->folder, error);
    list_written(tables, "scores", "scores");
    scores_free(scores);
    store_close(store);
    return ok;
}

typedef struct {
    EdgeDraws draws;
    Outlook outlook;
} Forecasts;

static void print_outlook(const void *content, FILE *stream)
{
    const Forecasts *forecasts = content;
    outlook_print(&forecasts->outlook, forecasts->draws.panel, forecasts->draws.store, stream);
}

/* A study keeps only its leading run's. Any other is made anew, if its summary has the draws. */
static bool write_outlook(Tables *tables, Error *error)
{
    Contents *contents = tables->contents;
    const char *kept = contents->leads ? contents_file(contents, "outlook.csv") : NULL;
    put(tables->paths, "outlook", kept);
    if (kept)
        return true;
    Forecasts forecasts = {0};
    const bool made =
        edge_draws_are_kept(contents->summary) &&
        edge_draws_read(&forecasts.draws, contents->summary, error) &&
        outlook_compute(&forecasts.outlook, &forecasts.draws, &(OutlookSettings){0}, error);
    const bool ok = !made || write_table(tables, "outlook", print_outlook, &forecasts, error);
    outlook_free(&forecasts.outlook);
    edge_draws_free(&forecasts.draws);
    return ok;
}

static bool write_run(Tables *tables, Error *error)
{
    Contents *contents = tables->contents;
    if (!write_blocks(tables, error) ||
        !write_table(tables, "nowcast", print_nowcast, contents, error) ||
        !write_outlook(tables, error) ||
        !write_table(tables, "published", print_published, contents->standing.periods->panel,
                     error) ||
        !write_table(tables, "news", print_news, &contents->standing, error))
        return false;
    list_stored(tables);
    const char *scores = contents_file(contents, "scores.h5");
    return (json_object_get(tables->paths, "history") || write_history(tables, error)) &&
           (json_object_get(tables->paths, "scores") || !scores ||
            write_scores(tables, scores, error));
}

static bool write_summary(const Contents *contents, const char *path, Error *error)
{
    Output *output = output_begin(path, error);
    if (output)
        contents_describe(contents, output_stream(output));
    const bool ok = output && output_commit(output, error);
    output_close(output);
    return ok;
}

json_t *show_index(Contents *contents, const char *folder, Error *error)
{
    Tables tables = {contents, folder, json_object()};
    json_t *draws = json_object();
    json_t *index = json_pack("{so so}", "tables", tables.paths, "draws", draws);
    const char *summary = arena_format(&contents->arena, "%s/summary.txt", folder);
    const Summary *run = contents->standing.periods;
    put(index, "summary", summary);
    if (run && run->targets.count)
        put(index, "target", run->panel->series.items[run->targets.series[0]]);
    put(draws, "posterior", contents_run_file(contents, "posterior.h5"));
    if (contents->summary && edge_draws_are_kept(contents->summary))
        put(draws, "summary", contents_run_file(contents, "summary.h5"));
    if (contents->verdict)
        list_comparison(&tables);
    if (output_make_folder(folder, error) && write_summary(contents, summary, error) &&
        (contents->verdict || write_run(&tables, error)))
        return index;
    json_decref(index);
    return NULL;
}
