#include "panel/balance.h"

#include "base/memory.h"
#include "panel/anchors.h"
#include "panel/calendar.h"
#include "panel/notes.h"
#include "panel/series.h"

#include <stdlib.h>

static int last_row_with_a_value(const Panel *panel)
{
    for (int t = panel->n_time - 1; t > 0; t--)
        for (int i = 0; i < panel->n_series; i++)
            if (panel_has_value(panel, t, i))
                return t;
    return 0;
}

/* [series] its missing cells; 0 if it is aggregated or dropped already. */
static int *count_gaps(const Panel *panel, const bool *dropped, int last_row)
{
    int *gaps = NEW(int, panel->n_series);
    for (int i = 0; i < panel->n_series; i++)
        for (int t = 0; !dropped[i] && !panel_is_aggregated(panel, i) && t <= last_row; t++)
            gaps[i] += !panel_has_value(panel, t, i);
    return gaps;
}

/* The first alternative without a gap, or else the first; -1 if the panel has none. */
static int anchor_of(const Panel *panel, const json_t *entry, const bool *dropped, const int *gaps)
{
    Names names = {0};
    anchor_names(entry, &names);
    int anchor = -1;
    for (int k = 0; k < names.count; k++) {
        const int i = panel_find_series(panel, names.items[k]);
        if (i >= 0 && !dropped[i] && (anchor < 0 || (gaps[anchor] && !gaps[i])))
            anchor = i;
    }
    names_free(&names);
    return anchor;
}

/* Forgives the anchors their gaps. */
static void keep_anchors(const Panel *panel, const json_t *anchors, int factors,
                         const bool *dropped, int *gaps, Names *notes)
{
    Names kept = {0};
    for (size_t j = 0; j < json_array_size(anchors) && j < (size_t)factors; j++) {
        const int i = anchor_of(panel, json_array_get(anchors, j), dropped, gaps);
        if (i < 0 || gaps[i] == 0)
            continue;
        notes_add(&kept, "%s (%d missing)", panel->series.items[i], gaps[i]);
        gaps[i] = 0;
    }
    notes_list(notes, "the balanced panel keeps anchors that have gaps", &kept,
               "the sampler draws those cells");
}

/* Names the period that the most of the lost series lack; the latest, if several tie. */
static void note_loss(const Panel *panel, const int *gaps, int last_row, int offered, Names *notes)
{
    int lost = 0, most = 0, worst_row = 0;
    for (int i = 0; i < panel->n_series; i++)
        lost += gaps[i] > 0;
    for (int t = 0; t <= last_row; t++) {
        int lacking = 0;
        for (int i = 0; i < panel->n_series; i++)
            lacking += gaps[i] && !panel_has_value(panel, t, i);
        if (lacking >= most) {
            most = lacking;
            worst_row = t;
        }
    }
    const int day = panel->time[worst_row];
    const DateText date =
        panel_frequency(panel) == WEEKLY ? calendar_day_text(day) : calendar_month_text(day);
    if (2 * lost > offered)
        notes_add(notes,
                  "the balanced panel loses most series, %d of %d, of which %d lack %s; only %d "
                  "are left, so prefer the panel of all series",
                  lost, offered, most, date.text, offered - lost);
    else if (lost > 0)
        notes_add(notes, "the balanced panel loses %d of %d series, of which %d lack%s %s", lost,
                  offered, most, most == 1 ? "s" : "", date.text);
}

void balance_drop(const Panel *panel, const Targets *targets, const json_t *anchors, int factors,
                  bool *dropped, Names *notes)
{
    const int last_row = last_row_with_a_value(panel);
    int *gaps = count_gaps(panel, dropped, last_row);
    keep_anchors(panel, anchors, factors, dropped, gaps, notes);
    for (int k = 0; k < targets->count; k++)
        gaps[targets->series[k]] = 0;
    note_loss(panel, gaps, last_row, series_count_kept(dropped, panel->n_series), notes);
    for (int i = 0; i < panel->n_series; i++)
        dropped[i] = dropped[i] || gaps[i] > 0;
    free(gaps);
}
