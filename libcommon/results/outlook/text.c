#include "results/outlook/text.h"

#include "information/scenario.h"
#include "io/origin.h"
#include "panel/tcode.h"
#include "results/outlook/group.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SERIES_NAMED = 4 };

/* In standard deviations. The Monte Carlo error of a difference is far less. */
static const double LEAST_MOVE = 0.1;

/* [series] The largest difference in its own periods and its first measure, in baseline sd. */
static double *find_moves(const Outlook *sides, const Panel *panel)
{
    double *moves = NEW(double, panel->n_series);
    const OutlookRow *rows = sides[SIDE_BASELINE].rows, *first = rows;
    for (int k = 0; k < sides[SIDE_BASELINE].count; k++) {
        const OutlookRow *row = &rows[k];
        first = row->series == first->series ? first : row;
        const double sd = (row->quantiles[Q84] - row->quantiles[Q16]) / 2;
        const double move = sd > 0 ? sides[SIDE_DIFFERENCE].rows[k].mean / sd : 0;
        if (row->frequency == first->frequency && row->measure == first->measure &&
            fabs(move) > fabs(moves[row->series]))
            moves[row->series] = move;
    }
    return moves;
}

char *outlook_most_moved(const Outlook sides[N_SIDES], const Panel *panel, const Store *store)
{
    double *moves = find_moves(sides, panel);
    ScenarioLines assumed = scenario_lines_read(store);
    Names named = {0};
    for (int i = 0; i < panel->n_series; i++)
        moves[i] = names_find(&assumed.series, panel->series.items[i]) < 0 ? moves[i] : 0;
    while (named.count < SERIES_NAMED) {
        int most = 0;
        for (int i = 1; i < panel->n_series; i++)
            most = fabs(moves[i]) > fabs(moves[most]) ? i : most;
        if (fabs(moves[most]) < LEAST_MOVE)
            break;
        names_take(&named, memory_format("%s %+.1f", panel->series.items[most], moves[most]));
        moves[most] = 0;
    }
    char *list = names_join(&named, ", ");
    char *text =
        named.count
            ? memory_format("Other series that move most, in standard deviations of their "
                            "baselines: %s.",
                            list)
            : memory_format("No other series moves by %g of a standard deviation: the lines are "
                            "close to the baseline, or their series share little with the factors. "
                            "A fit's dfm.blocks say which series may load on each.",
                            LEAST_MOVE);
    free(list);
    names_free(&named);
    scenario_lines_free(&assumed);
    free(moves);
    return text;
}

static Measure modelled_step(const Panel *panel, int series)
{
    return panel->span[series] > 1 || panel->form[series] == FORM_YEARLY_GROWTH ? MEASURE_YEARLY
                                                                                : MEASURE_GROWTH;
}

/* The baseline's row that is nearest in kind to a line; or NULL. */
static const OutlookRow *row_of_line(const Outlook *baseline, const Panel *panel,
                                     const ScenarioLines *lines, int k)
{
    if (k >= lines->series.count || k >= lines->periods.count || k >= lines->units.count)
        return NULL;
    const int i = panel_find_series(panel, lines->series.items[k]);
    const bool is_step =
        i >= 0 && (form_is_growth(panel->form[i]) ||
                   (strcmp(lines->units.items[k], "level") != 0 &&
                    (panel->tcode[i] == TCODE_GROWTH || panel->tcode[i] == TCODE_DIFFERENCE)));
    const Measure measure = is_step ? modelled_step(panel, i) : MEASURE_LEVEL;
    for (const OutlookRow *row = baseline->rows; row < baseline->rows + baseline->count; row++)
        if (row->series == i && row->measure == measure &&
            strcmp(outlook_period_text(row).text, lines->periods.items[k]) == 0)
            return row;
    return NULL;
}

Names outlook_assumptions(const Outlook sides[N_SIDES], const Panel *panel, const Store *store)
{
    ScenarioLines lines = scenario_lines_read(store);
    Names sentences = {0};
    for (int k = 0; k < lines.words.count; k++) {
        const OutlookRow *row = row_of_line(&sides[SIDE_BASELINE], panel, &lines, k);
        if (!row) {
            names_add(&sentences, lines.words.items[k]);
            continue;
        }
        const bool is_level = row->measure == MEASURE_LEVEL;
        const bool is_growth = !is_level && measure_is_relative(panel, row->series);
        names_take(&sentences,
                   memory_format("%s; the baseline's %s is %.*g%s", lines.words.items[k],
                                 is_level    ? "level"
                                 : is_growth ? "growth"
                                             : "change",
                                 is_level ? 6 : 3, row->mean, is_growth ? "%" : ""));
    }
    scenario_lines_free(&lines);
    return sentences;
}

/* So that none is printed as -0.00. */
static double to_print(double value)
{
    return fabs(value) < 0.005 ? 0 : value;
}

/* The leading target's own periods, as its headline would quote them. */
static void print_target(const Outlook *sides, const Panel *panel, int series, FILE *stream)
{
    const int own = panel_series_frequency(panel, series);
    const Measure measure =
        measure_is_relative(panel, series) ? modelled_step(panel, series) : MEASURE_LEVEL;
    fprintf(stream, "%s, in %s:\n%-10s %9s %9s %10s  68%% band\n", panel->series.items[series],
            measure_units(panel, series, own, measure).words, "", "baseline", "scenario",
            "difference");
    for (int k = 0; k < sides[SIDE_DIFFERENCE].count; k++) {
        const OutlookRow *row = &sides[SIDE_DIFFERENCE].rows[k];
        if (row->series == series && row->frequency == own && row->measure == measure)
            fprintf(stream, "%-10s %9.2f %9.2f %+10.2f  %+.2f to %+.2f\n",
                    outlook_period_text(row).text, to_print(sides[SIDE_BASELINE].rows[k].mean),
                    to_print(sides[SIDE_SCENARIO].rows[k].mean), to_print(row->mean),
                    to_print(row->quantiles[Q16]), to_print(row->quantiles[Q84]));
    }
}

static void print_assumptions(const Outlook *sides, const Panel *panel, const Store *store,
                              FILE *stream)
{
    char *name = scenario_name_read(store);
    if (name)
        fprintf(stream, "%sScenario \"%s\" assumes:\n",
                origin_is_simulated(store) ? "SIMULATED DATA. " : "", name);
    Names lines = outlook_assumptions(sides, panel, store);
    for (int k = 0; k < lines.count; k++)
        fprintf(stream, "  %s\n", lines.items[k]);
    names_free(&lines);
    free(name);
}

bool outlook_describe_scenario(const char *path, FILE *stream, Error *error)
{
    Store *store = store_open(path, error);
    Panel *panel = store ? panel_read(store, error) : NULL;
    Outlook sides[N_SIDES] = {0};
    const bool ok = panel && outlook_read_sides(sides, N_SIDES, store, panel, error);
    if (ok) {
        const Targets targets = targets_read(panel, store);
        print_assumptions(sides, panel, store, stream);
        if (targets.count)
            print_target(sides, panel, targets.series[0], stream);
        char *moved = outlook_most_moved(sides, panel, store);
        fprintf(stream,
                "%s\nThis is what tends to go with the assumptions, not what they would "
                "cause.\n",
                moved);
        free(moved);
    }
    for (Side side = 0; side < N_SIDES; side++)
        outlook_free(&sides[side]);
    panel_free(panel);
    store_close(store);
    return ok;
}
