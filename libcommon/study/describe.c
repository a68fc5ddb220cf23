/* What each kind of study says of its results. They are read from its files, never from messages.
 */
#include "base/note.h"
#include "io/file.h"
#include "io/origin.h"
#include "models/chains/update_record.h"
#include "panel/calendar.h"
#include "panel/csv/table.h"
#include "report/history/headline.h"
#include "results/failure.h"
#include "results/summary/groups.h"
#include "results/summary/text.h"
#include "study/kinds.h"
#include "study/outcome.h"

#include <stdlib.h>
#include <string.h>

static bool is_set(const Table *table, int row, const char *heading)
{
    return strcmp(table_cell(table, row, table_find_column(table, heading)), "1") == 0;
}

static void describe_runs(const Outline *outline)
{
    char *path = outline_path(outline, ".", "realtime.csv");
    Table table;
    Names runs = {0}, unconverged = {0};
    bool simulated = false;
    const bool read = table_read(&table, path, &(Error){0});
    for (int row = 1; read && row < table.n_rows; row++) {
        char *run = memory_format("%s/%s", table_cell(&table, row, 0), table_cell(&table, row, 1));
        if (names_find(&runs, run) < 0)
            names_add(&runs, run);
        if (!is_set(&table, row, "converged") && names_find(&unconverged, run) < 0)
            names_add(&unconverged, run);
        simulated |= is_set(&table, row, "simulated");
        free(run);
    }
    printf("%s holds %d runs%s; the latest month converged in %d\n", path, runs.count,
           simulated ? " of SIMULATED data" : "", runs.count - unconverged.count);
    char *listed = names_join(&unconverged, " ");
    if (unconverged.count)
        printf("not converged (see summary.log in each): %s\n", listed);
    free(listed);
    names_free(&unconverged);
    names_free(&runs);
    table_free(&table);
    free(path);
}

static void describe_lacks(const Outline *outline)
{
    const Names results = NAMES("news", "scores", "outlook");
    for (int i = 0; i < results.count; i++) {
        char *cause = failure_of_stage(outline->out, results.items[i]);
        if (cause)
            note_print("the report has no %s: %s", results.items[i], cause);
        free(cause);
    }
    int count = 0, last = 0;
    char *last_cause = NULL;
    for (int i = outline->frozen; i < outline->runs.count; i++) {
        char *folder = outline_path(outline, ".", outline->runs.items[i]);
        char *cause = failure_of_stage(folder, "news");
        free(folder);
        if (!cause)
            continue;
        free(last_cause);
        last_cause = cause;
        last = i;
        count++;
    }
    if (count)
        note_print("%d runs have no news, as %s: %s", count, outline->runs.items[last], last_cause);
    free(last_cause);
}

void describe_real_time(const Outline *outline)
{
    describe_runs(outline);
    describe_lacks(outline);
    if (names_find(&outline->writes, "nowcasts.csv") >= 0)
        printf("%s/nowcasts.csv holds the target's unpublished periods\n", outline->out);
    printf("open %s/report.html\n", outline->out);
}

static Store *open_summary(const Outline *outline, const char *run)
{
    char *path = outline_path(outline, run, "summary.h5");
    Store *store = store_open(path, &(Error){0});
    free(path);
    return store;
}

static void warn_of_unusable_means(const Store *store)
{
    Error error;
    Summary *summary = summary_new(store, &error);
    Block missing = {0};
    if (summary && summary->pattern && block_stored_parts(store, "missing") & PART_SD &&
        block_read(&missing, store, "missing", &SHAPE(summary->pattern->n_cells), PART_SD,
                   &error)) {
        summary->missing = &missing;
        summary_print_unusable_means(summary, "", stderr);
    }
    block_free(&missing);
    summary_free(summary);
}

/* As "psi 3 of 40, phi 1 of 8". A new string, empty if everything has converged. */
static char *count_unconverged(const Store *store)
{
    Names groups = {0}, counts = {0};
    Error error;
    (void)store_list_groups(store, &groups, &error);
    for (int i = 0; i < groups.count; i++) {
        Block block = {0};
        if (block_stored_parts(store, groups.items[i]) & PART_CONVERGED &&
            block_read(&block, store, groups.items[i], NULL, PART_CONVERGED, &error) &&
            block_unconverged(&block))
            names_take(&counts, memory_format("%s %d of %d", block.name, block_unconverged(&block),
                                              block.count));
        block_free(&block);
    }
    char *text = names_join(&counts, ", ");
    names_free(&counts);
    names_free(&groups);
    return text;
}

/* Prints each factor that has not converged in some period. False if there is none. */
static bool list_unsettled(const Store *store)
{
    Summary *summary = summary_read_factors(store, &(Error){0});
    const Block *block = summary ? summary->factor : NULL;
    bool found = false;
    for (int j = 0; block && j < block->axes[1].length; j++) {
        const Axis *time = &block->axes[0];
        int count = 0, last = 0;
        for (int t = 0; t < time->length; t++)
            if (!block->converged[t * block->axes[1].length + j]) {
                count++;
                last = t;
            }
        if (count)
            (void)fprintf(stderr, "NOT CONVERGED: factor %d, in %d of %d periods, up to %s\n",
                          j + 1, count, time->length,
                          time->days ? calendar_month_text(time->days[last]).text
                                     : time->labels.items[last]);
        found |= count > 0;
    }
    summary_free(summary);
    return found;
}

/* Where the nowcast stands, and what moved it if the run has news. */
static void print_headline(const Outline *outline, const char *run)
{
    char *summary = outline_path(outline, run, "summary.h5");
    char *news = outline_path(outline, run, "news.h5");
    Error error;
    if (!headline_print(summary, file_is_regular(news) ? news : NULL, stdout, &error))
        note_print("%s", error.message);
    free(news);
    free(summary);
}

void describe_update(const Outline *outline)
{
    const char *run = outline->runs.items[outline->runs.count - 1];
    Store *store = open_summary(outline, run);
    if (!store)
        return;
    describe_lacks(outline);
    UpdateRecord record = update_record_read(store);
    if (record.refit_due)
        note_print("a refit is due, since %s; run this again with --refit", record.refit_due);
    update_record_free(&record);
    store_close(store);
    print_headline(outline, run);
}

void describe_backtest(const Outline *outline)
{
    Store *store = open_summary(outline, outline->runs.items[outline->runs.count - 1]);
    Origin origin = store ? origin_read(store) : (Origin){0};
    if (store)
        puts(origin.pseudo_real_time ? "this is PSEUDO real time: each series is cut by its delay, "
                                       "but has its later revisions"
                                     : "this is true real time: each vintage has the values that "
                                       "were published by then");
    origin_free(&origin);
    store_close(store);
    describe_runs(outline);
    describe_lacks(outline);
    printf("%s/history.csv holds each nowcast, and %s/scores the track record\n", outline->out,
           outline->out);
    printf("open %s/report.html\n", outline->out);
}

void describe_comparison(const Outline *outline)
{
    printf("open %s/report.html\n", outline->out);
}

void describe_fit(const Outline *outline)
{
    Store *store = open_summary(outline, ".");
    if (!store)
        return;
    warn_of_unusable_means(store);
    char *others = count_unconverged(store);
    if (list_unsettled(store))
        (void)fprintf(stderr,
                      "sample for longer, with --max-sweeps or --draws; or name --anchors without "
                      "that factor's. %s/summary.log has the details\n",
                      outline->out);
    else
        printf("the factors have converged in every period%s%s\n",
               *others ? "; some other quantities have not: " : "", others);
    free(others);
    store_close(store);
    if (names_find(&outline->writes, "nowcasts.csv") >= 0)
        print_headline(outline, ".");
    describe_lacks(outline);
    if (file_exists_in(outline->out, "outlook.csv"))
        printf("%s/outlook.csv holds the levels and growth rates to come\n", outline->out);
    printf("the tables are in %s/tables, and %s/settings.json repeats the run\n", outline->out,
           outline->out);
    printf("open %s/report.html\n", outline->out);
}

void describe_gdp_path(const Outline *outline)
{
    Store *store = open_summary(outline, ".");
    if (!store)
        return;
    warn_of_unusable_means(store);
    char *counts = count_unconverged(store);
    if (*counts)
        note_print("not converged: %s; raise --warmup and --draws, or report these as unsettled",
                   counts);
    free(counts);
    if (names_find(&outline->writes, "comparison.csv") >= 0)
        outcome_show_file(outline, ".", "comparison.csv", stdout);
    printf("open %s/gdp.svg%s\n", outline->out,
           origin_is_simulated(store) ? ", of SIMULATED data" : "");
    store_close(store);
}
