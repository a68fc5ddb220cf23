#include "information/information.h"

#include "base/memory.h"
#include "information/outside_constraint.h"
#include "panel/notes.h"
#include "panel/series.h"
#include "panel/series_set.h"
#include "panel/tcode.h"
#include "stats/usual_variance.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const GAP_SUMS_NAMES[] = {"auto", "on", "off", NULL};

#define FIELD(name) offsetof(InformationSettings, name)

const Option information_options[] = {
    {"outside", "pattern.outside", OPTION_STRING, FIELD(outside), "FILE",
     .help = "condition on a CSV file of series,date,value and maybe sd,units,vintage"},
    {"aggregation-variance", "pattern.aggregation_variance", OPTION_REAL,
     FIELD(aggregation_variance), "X",
     .help = "of a monthly or quarterly value about its weighted sum; 0 is exact", .max = 1e12},
    {"revised", "pattern.revised", OPTION_LIST, FIELD(revised), "NAME",
     .help =
         "a quarterly series, or \"target\", whose values, but for the newest, owe part of their "
         "variance to revisions; a file of all releases tells how much"},
    {"gap-sums", "pattern.gap_sums", OPTION_CHOICE, FIELD(gap_sums), "WHEN",
     .help = "keep the known change across a gap in a level; auto is off only for a standardised "
             "panel of one frequency",
     .choices = GAP_SUMS_NAMES},
    {0},
};

/*
 * Takes the weights. A statement that reaches before the sample is left out, and so is one that
 * weighs an observed cell: that is a masked stretch, which it would give away.
 */
static void add_if_all_missing(ConstraintBuilder *builder, Statement statement)
{
    if (statement_missing(&statement, builder->panel) == statement.weights.count)
        builder_add(builder, &statement);
    free(statement.weights.weight);
}

static void add_published(ConstraintBuilder *builder, int i, double sd, double newest_sd)
{
    const Panel *panel = builder->panel;
    const int newest = panel_last_value_row(panel, i);
    for (int t = 0; t <= newest; t++)
        if (panel_has_value(panel, t, i))
            add_if_all_missing(builder, (Statement){i, aggregation_weights(panel, i, t),
                                                    *panel_published(panel, t, i),
                                                    t == newest ? newest_sd : sd});
}

/* Whether a level is missing between those of rows[0 .. d], and no value published among them. */
static bool spans_gap(const Panel *panel, int i, const int *rows, int d)
{
    bool gap = false;
    for (int j = 0; j < d; j++)
        gap = gap || aggregation_period(panel, i, rows[j + 1]).first > rows[j] + 1;
    return gap && rows[d] >= 0 && !panel_has_value(panel, rows[d], i);
}

/* Whether the change between two levels is a weighted sum of the cells between them. */
static bool has_sums(const Panel *panel, int i)
{
    return aggregation_differences(panel, i) > 0 && panel->tcode[i] != TCODE_PERCENT_CHANGE &&
           !form_is_growth(panel->form[i]);
}

/* Each d + 1 successive known levels fix a weighted sum of the d-th differences between them. */
static void add_gap_sums(ConstraintBuilder *builder, int i, double sd)
{
    const Panel *panel = builder->panel;
    const int d = aggregation_differences(panel, i);
    int rows[PANEL_LEAD + 1] = {0}, known = 0;
    for (int t = -PANEL_LEAD; t < panel->n_time; t++) {
        const double level = *panel_level(panel, t, i);
        if (isnan(level))
            continue;
        memmove(rows, rows + 1, (size_t)d * sizeof *rows);
        rows[d] = t;
        if (++known > d && spans_gap(panel, i, rows, d)) {
            Statement statement = statement_of_level(panel, i, rows, level);
            statement.sd = sd;
            add_if_all_missing(builder, statement);
        }
    }
}

/* Whether a level is missing between two that are published, and the code takes differences. */
static bool has_sum_to_keep(const Panel *panel, int i)
{
    if (!has_sums(panel, i))
        return false;
    for (int t = 0, before = -1; t < panel->n_time; t++) {
        if (isnan(*panel_level(panel, t, i)))
            continue;
        if (before >= 0 && before < t - 1 && !panel_has_value(panel, t, i))
            return true;
        before = t;
    }
    return false;
}

static void note_unused_sums(const Panel *panel, Names *notes)
{
    Names items = {0};
    for (int i = 0; i < panel->n_series; i++)
        if (has_sum_to_keep(panel, i))
            names_add(&items, panel->series.items[i]);
    notes_list(notes, "estimates inside a gap ignore the level after it", &items,
               "give --gap-sums on to use it, or off to hear no more");
}

/*
 * Of a revised series' usual variance, where its releases are not known. Revisions add about this
 * much to what the factors leave unexplained of US GDP growth, as against its first releases, in
 * 1993 to 2014.
 */
static const double REVISED_SHARE = 0.2;

static double revision_variance(const Panel *panel, int i)
{
    if (panel->revision_variance[i] > 0)
        return panel->revision_variance[i];
    const NativeSeries native = aggregation_native(panel, i);
    const double variance = usual_variance(native.values, native.count, 1);
    free(native.values);
    return REVISED_SHARE * variance * panel->scale[i] * panel->scale[i];
}

static void add_panel(ConstraintBuilder *builder, const InformationSettings *settings,
                      const bool *revised, Names *notes)
{
    const Panel *panel = builder->panel;
    const bool gap_sums = settings->gap_sums == GAP_SUMS_AUTO
                              ? panel_is_mixed(panel) || !panel->standardised
                              : settings->gap_sums == GAP_SUMS_ON;
    if (!gap_sums && settings->gap_sums == GAP_SUMS_AUTO)
        note_unused_sums(panel, notes);
    for (int i = 0; i < panel->n_series; i++) {
        const double sd = panel_is_aggregated(panel, i)
                              ? sqrt(settings->aggregation_variance +
                                     (revised[i] ? revision_variance(panel, i) : 0))
                              : 0;
        if (panel_is_aggregated(panel, i)) /* the newest value is a first release */
            add_published(builder, i, sd, sqrt(settings->aggregation_variance));
        if (gap_sums && has_sums(panel, i))
            add_gap_sums(builder, i, sd);
    }
}

static void forget_dropped(Outside *outside, const Panel *panel, const Names *all)
{
    int kept = 0;
    for (int k = 0; k < outside->count; k++) {
        const char *name = outside->values[k].series;
        if (panel_find_series(panel, name) >= 0 || series_find(all, name) < 0)
            outside->values[kept++] = outside->values[k];
    }
    outside->count = kept;
}

bool information_gather(Constraints *constraints, const Panel *panel, const Pattern *pattern,
                        const PanelOrigin *origin, const InformationSettings *settings,
                        Names *notes, Error *error)
{
    ConstraintBuilder builder = {.panel = panel, .pattern = pattern};
    bool *revised = NEW(bool, panel->n_series);
    bool ok = true;
    for (int k = 0; ok && k < settings->revised.count; k++)
        ok = series_set_add(panel, origin->targets, settings->revised.items[k], revised, error) ||
             FAIL_IN(error, "--revised");
    add_panel(&builder, settings, revised, notes);
    free(revised);
    Outside outside = {0};
    ok = ok && (!settings->outside ||
                outside_read(&outside, settings->outside, origin->vintage, notes, error));
    forget_dropped(&outside, panel, origin->series);
    if (ok)
        ok = outside_finish(&outside, &builder, constraints, error);
    else
        *constraints = builder_finish(&builder);
    outside_free(&outside);
    return ok;
}
