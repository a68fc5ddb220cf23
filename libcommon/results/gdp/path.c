#include "results/gdp/path.h"

#include "base/memory.h"
#include "panel/target.h"

#include <stdlib.h>
#include <string.h>

/* As a new string; or NULL. */
static char *read_target(const char *folder, Error *error)
{
    char *path = memory_format("%s/summary.h5", folder), *name = NULL;
    Store *store = store_open(path, error);
    Panel *panel = store ? panel_read(store, error) : NULL;
    const Targets targets = panel ? targets_read(panel, store) : (Targets){0};
    if (targets.count)
        name = memory_format("%s", panel->series.items[targets.series[0]]);
    else if (panel)
        error_set(error, "%s: has no target; keep GDP in transform.series, or give TARGET=", path);
    panel_free(panel);
    store_close(store);
    free(path);
    return name;
}

static const char *cell_under(const Table *table, int row, const char *prefix, const char *heading)
{
    char *name = memory_format("%s%s", prefix, heading);
    const char *cell = table_cell(table, row, table_find_column(table, name));
    free(name);
    return cell;
}

/* `prefix` is that of the table's columns in transformed units. */
static int print_rows(const Table *table, const char *series, const char *prefix, FILE *stream)
{
    static const struct {
        const char *heading;
        bool has_units;
    } columns[] = {{"date", false}, {"published", false}, {"mean", true},
                   {"q05", true},   {"q16", true},        {"q84", true},
                   {"q95", true},   {"converged", false}, {"simulated", false}};
    int printed = 0;
    for (int row = 0; row < table->n_rows; row++) {
        if (row > 0 && strcmp(cell_under(table, row, "", "series"), series) != 0)
            continue;
        for (size_t i = 0; i < COUNT_OF(columns); i++) {
            const char *heading = columns[i].heading;
            (void)fputs(row ? cell_under(table, row, columns[i].has_units ? prefix : "", heading)
                            : heading,
                        stream);
            (void)fputc(i + 1 < COUNT_OF(columns) ? ',' : '\n', stream);
        }
        printed += row > 0;
    }
    return printed;
}

bool gdp_path_print(const char *folder, bool by_period, FILE *stream, Error *error)
{
    char *series = read_target(folder, error);
    char *path = memory_format("%s/tables/%s.csv", folder, by_period ? "missing" : "rolling");
    Table table = {0};
    const bool ok =
        series && table_read(&table, path, error) &&
        (print_rows(&table, series, by_period ? "transformed_" : "", stream) ||
         FAIL(error, "%s: has no %s; the target must be of a lower frequency than the calendar",
              path, series));
    table_free(&table);
    free(path);
    free(series);
    return ok;
}

bool gdp_path_compare(const Table *path, const char *published, FILE *stream, Error *error)
{
    Table theirs;
    const bool ok = table_read(&theirs, published, error);
    (void)fputs("date,mean,q05,q95,published_mean,published_q05,published_q95,simulated\n", stream);
    for (int row = 1; ok && row < path->n_rows; row++)
        for (int other = 1; other < theirs.n_rows; other++) {
            if (strcmp(table_cell(path, row, 0), table_cell(&theirs, other, 0)) != 0)
                continue;
            (void)fprintf(stream, "%s,%.2f,%.2f,%.2f,%s,%s,%s,%s\n", table_cell(path, row, 0),
                          strtod(cell_under(path, row, "", "mean"), NULL),
                          strtod(cell_under(path, row, "", "q05"), NULL),
                          strtod(cell_under(path, row, "", "q95"), NULL),
                          table_cell(&theirs, other, 1), table_cell(&theirs, other, 2),
                          table_cell(&theirs, other, 3), cell_under(path, row, "", "simulated"));
        }
    table_free(&theirs);
    return ok;
}
