#include "information/scenario.h"

#include "base/memory.h"
#include "gauss/groups/constraints.h"
#include "information/outside_constraint.h"
#include "io/attribute.h"
#include "io/limits.h"
#include "io/origin.h"
#include "panel/frequency.h"
#include "panel/selection.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define GROUP "/scenario"

const Option scenario_options[] = {
    {"scenario", NULL, OPTION_STRING, offsetof(ScenarioSettings, path), "FILE",
     .help = "lines of series,date,value and maybe sd,units; a value may be relative, as +30%"},
    {"horizon", NULL, OPTION_INTEGER, offsetof(ScenarioSettings, horizon), "H",
     .help = "look at least H periods beyond the latest data", .max = LIMIT_HORIZON},
    {"as-baseline", NULL, OPTION_FLAG, offsetof(ScenarioSettings, baseline),
     .help = "give the lines no weight"},
    {0},
};

/*
 * In standardised units. A hard row would take an unknown away, and its random number with it; and
 * a much tighter one swamps the precision of a distant month.
 */
static const double EXACT_VARIANCE = 1e-6, IDLE_VARIANCE = 1e12;

/* What a run knew. */
typedef struct {
    Panel *panel;
    Pattern *pattern;
    Constraints constraints;
    Targets targets;
} Knowledge;

static void knowledge_free(Knowledge *known)
{
    constraints_free(&known->constraints);
    pattern_free(known->pattern);
    panel_free(known->panel);
}

char *scenario_name_of(const char *path)
{
    const char *name = basename(path), *dot = strrchr(name, '.');
    return memory_format("%.*s", (int)(dot && dot > name ? dot - name : (int)strlen(name)), name);
}

static bool read_lines(Outside *outside, const char *path, const Store *store, Names *notes,
                       Error *error)
{
    char *text = origin_vintage(store);
    Vintage vintage = {0};
    (void)vintage_parse(text, &vintage);
    free(text);
    return outside_read(outside, path, vintage, notes, error) &&
           (outside->count > 0 ||
            FAIL(error, "%s: has no line for this vintage; add one, as OIL,2026-06,+30%%", path));
}

static bool lengthen(Knowledge *longer, const Panel *panel, const Store *store,
                     const Outside *outside, int horizon, Error *error)
{
    const int frequency = panel_frequency(panel), last = panel->n_time - 1;
    const int latest = panel_latest_row(panel, panel->n_time);
    int more = (int)fmax(0, latest + horizon - last);
    for (const OutsideValue *given = outside->values; given < outside->values + outside->count;
         given++) {
        const int beyond =
            period_of(frequency, given->day) - period_of(frequency, panel->time[last]);
        if (last + beyond - latest > LIMIT_HORIZON)
            return FAIL_AT(&outside->table, given->row, outside->column[OUTSIDE_DATE], error,
                           "is over %d periods after the data; correct the date", LIMIT_HORIZON);
        more = beyond > more ? beyond : more;
    }
    longer->panel =
        selection_apply(panel, store, &(Selection){.horizon = more}, &longer->targets, NULL, error);
    longer->pattern = longer->panel ? pattern_find(longer->panel) : NULL;
    return longer->panel != NULL;
}

/* The new periods' cells come last in each series. */
static void carry_over(ConstraintBuilder *builder, const Knowledge *known)
{
    const Constraints *constraints = &known->constraints;
    const Sparse *rows = &constraints->rows;
    const int more = builder->panel->n_time - known->panel->n_time;
    for (int line = 0; line < rows->lines; line++) {
        const int row = builder_add_row(builder, constraints->z[line], constraints->variance[line]);
        for (int k = rows->indptr[line]; k < rows->indptr[line + 1]; k++) {
            const int cell = rows->indices[k];
            triplets_add(&builder->entries, row, cell + more * known->pattern->cell_series[cell],
                         rows->data[k]);
        }
    }
}

static bool constrain(Knowledge *longer, const Knowledge *known, const Outside *outside,
                      bool baseline, Error *error)
{
    ConstraintBuilder builder = {.panel = longer->panel, .pattern = longer->pattern};
    carry_over(&builder, known);
    const bool ok = outside_finish(outside, &builder, &longer->constraints, error);
    double *variance = longer->constraints.variance;
    for (int row = known->constraints.rows.lines; row < longer->constraints.rows.lines; row++)
        variance[row] = baseline ? IDLE_VARIANCE : fmax(variance[row], EXACT_VARIANCE);
    return ok;
}

static bool write_lines(Store *store, const char *attribute, const Names *lines, Error *error)
{
    char *text = names_join(lines, "\n");
    const bool ok = store_set_text(store, GROUP, attribute, text, error);
    free(text);
    return ok;
}

static bool write_label(Store *store, const char *path, const Outside *outside, const Panel *panel,
                        Error *error)
{
    ScenarioLines lines = {0};
    for (int k = 0; k < outside->count; k++) {
        const OutsideValue *given = &outside->values[k];
        const int i = panel_find_series(panel, given->series);
        names_take(&lines.words, outside_in_words(given, panel));
        names_add(&lines.series, panel->series.items[i]);
        names_add(&lines.periods,
                  period_text_of_day(panel_series_frequency(panel, i), given->day).text);
        names_add(&lines.units, given->in_levels ? "level" : "transformed");
    }
    char *name = scenario_name_of(path);
    const bool ok = store_set_text(store, GROUP, "name", name, error) &&
                    write_lines(store, "assumptions", &lines.words, error) &&
                    write_lines(store, "series", &lines.series, error) &&
                    write_lines(store, "periods", &lines.periods, error) &&
                    write_lines(store, "units", &lines.units, error);
    free(name);
    scenario_lines_free(&lines);
    return ok;
}

static bool write_knowledge(Tool *tool, const Knowledge *known, Error *error)
{
    return tool_create_output(tool,
                              EXCEPT("/panel", "/pattern", "/constraints", "/precision", "/imputed",
                                     "/posterior", "/modes", "/bridge", GROUP),
                              error) &&
           panel_write(known->panel, tool->output, error) &&
           targets_write(&known->targets, known->panel, tool->output, error) &&
           pattern_write(known->pattern, tool->output, error) &&
           constraints_write(&known->constraints, tool->output, error);
}

bool scenario_apply(Tool *tool, const ScenarioSettings *settings, Names *notes, Error *error)
{
    const Store *store = tool->input;
    Knowledge known = {0}, longer = {0};
    Outside outside = {0};
    const bool ok =
        (!store_has(store, "/summary") ||
         FAIL(error, "%s: is a summary; give the run's posterior.h5", store_name(store))) &&
        (known.panel = panel_read(store, error)) &&
        (known.pattern = pattern_read(store, known.panel, error)) &&
        constraints_read(store, known.pattern->n_cells, &known.constraints, error) &&
        read_lines(&outside, settings->path, store, notes, error) &&
        lengthen(&longer, known.panel, store, &outside, settings->horizon, error) &&
        constrain(&longer, &known, &outside, settings->baseline, error) &&
        write_knowledge(tool, &longer, error) &&
        (settings->baseline ||
         write_label(tool->output, settings->path, &outside, longer.panel, error));
    outside_free(&outside);
    knowledge_free(&known);
    knowledge_free(&longer);
    return ok;
}

static void read_attribute(const Store *store, const char *attribute, Names *lines)
{
    char *text = store_has(store, GROUP) ? store_get_text(store, GROUP, attribute) : NULL;
    if (text)
        names_split(lines, text, "\n");
    free(text);
}

char *scenario_name_read(const Store *store)
{
    return store_has(store, GROUP) ? store_get_text(store, GROUP, "name") : NULL;
}

ScenarioLines scenario_lines_read(const Store *store)
{
    ScenarioLines lines = {0};
    read_attribute(store, "assumptions", &lines.words);
    read_attribute(store, "series", &lines.series);
    read_attribute(store, "periods", &lines.periods);
    read_attribute(store, "units", &lines.units);
    return lines;
}

void scenario_lines_free(ScenarioLines *lines)
{
    names_free(&lines->words);
    names_free(&lines->series);
    names_free(&lines->periods);
    names_free(&lines->units);
}
