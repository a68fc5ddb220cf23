#include "models/simulate/simulate.h"

#include "io/limits.h"
#include "io/month.h"
#include "io/origin.h"
#include "io/output.h"
#include "io/overwrite_guard.h"
#include "models/simulate/truth.h"
#include "panel/csv/sheet.h"
#include "panel/panel.h"

#include <stdlib.h>
#include <unistd.h>

enum { FEWEST_MONTHS = 24, MOST_MONTHS = 12000, MOST_FACTORS = 64, FIRST_YEAR = 1000 };

const Simulation simulation_defaults = {
    .series = 40, .factors = 8, .months = 240, .vintages = 6, .last = 12 * 2020 + 5};

const Option simulation_options[] = {
    {"series", NULL, OPTION_INTEGER, offsetof(Simulation, series), "N", .help = "number of series",
     .min = 1, .max = LIMIT_SERIES},
    {"factors", NULL, OPTION_INTEGER, offsetof(Simulation, factors), "K",
     .help = "number of factors, anchored on the first K series", .min = 1, .max = MOST_FACTORS},
    {"months", NULL, OPTION_INTEGER, offsetof(Simulation, months), "T",
     .help = "months in the last vintage's sample", .min = FEWEST_MONTHS, .max = MOST_MONTHS},
    {"vintages", NULL, OPTION_INTEGER, offsetof(Simulation, vintages), "V",
     .help = "number of monthly vintages", .min = 1, .max = MOST_MONTHS},
    {"last", NULL, OPTION_MONTH, offsetof(Simulation, last), "YYYY-MM",
     .help = "the last vintage, whose data end a month earlier"},
    {"robust", "dfm.shared_scale", OPTION_FLAG, offsetof(Simulation, robust),
     .help = "draw from the robust model, not the paper's; -c robust does the same",
     .borrowed = true},
    {0},
};

static int first_month(const Simulation *s)
{
    return s->last - s->months - PANEL_LEAD;
}

static int shortest_sample(const Simulation *s)
{
    return s->months - (s->vintages - 1);
}

bool simulation_check(const Simulation *s, Error *error)
{
    if (s->series < s->factors)
        return FAIL(error, "%d series cannot anchor %d factors; raise --series or lower --factors",
                    s->series, s->factors);
    if (shortest_sample(s) < FEWEST_MONTHS)
        return FAIL(error, "the first vintage needs %d months; raise --months or lower --vintages",
                    FEWEST_MONTHS);
    if (first_month(s) < 12 * FIRST_YEAR)
        return FAIL(error, "the data would start before the year %d; give a later --last",
                    FIRST_YEAR);
    return panel_check_size(s->months + PANEL_LEAD, s->series, error);
}

/* Simulated files bear real vintages' names, so they must never replace one. */
static bool check_replaceable(const char *path, Error *error)
{
    if (access(path, F_OK) != 0)
        return true;
    Table table;
    Sheet *sheet =
        table_read(&table, path, error) ? sheet_from_table(&table, DECIMAL_AUTO, error) : NULL;
    const bool simulated = sheet && sheet->simulated;
    sheet_free(sheet);
    table_free(&table);
    guard_withdraw(path);
    return simulated ||
           FAIL(error, "%s: exists and is not a simulated vintage; choose another folder", path);
}

static bool write_vintage(const Agency *agency, int n_time, const char *path, Error *error)
{
    Output *output = output_begin(path, error);
    if (!output)
        return false;
    Sheet *sheet = agency_release(agency, n_time);
    sheet_print(sheet, output_stream(output));
    sheet_free(sheet);
    const bool ok = output_commit(output, error);
    output_close(output);
    return ok;
}

static bool write_vintages(const Simulation *s, const Agency *agency, const char *folder,
                           Error *error)
{
    Names paths = {0};
    bool ok = true;
    for (int age = 0; ok && age < s->vintages; age++) {
        char *path = memory_format("%s/%s.csv", folder, month_text(s->last - age).text);
        names_add(&paths, path);
        ok = check_replaceable(path, error);
        free(path);
    }
    for (int age = 0; ok && age < s->vintages; age++)
        ok = write_vintage(agency, s->months - age, paths.items[age], error);
    names_free(&paths);
    return ok;
}

bool simulation_run(const Simulation *s, int seed, const char *folder, Store *truth, Error *error)
{
    Arena arena = {0};
    Random random = random_stream((uint64_t)seed, 0);
    const Economy economy =
        economy_draw(s->months, s->series, s->factors, s->robust, &random, &arena);
    const Agency agency = agency_new(&economy, first_month(s), shortest_sample(s), &random, &arena);
    DateText last = month_text(s->last);
    const bool ok =
        origin_write(&(Origin){.vintage = last.text, .simulated = true}, truth, error) &&
        truth_write(&agency, truth, error) && write_vintages(s, &agency, folder, error);
    arena_free(&arena);
    return ok;
}
