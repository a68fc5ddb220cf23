/* What moved each nowcast, as stacked bars. */
#include "report/data/order.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

enum { GROUPS_NAMED = 6 };

/* The bars that follow those of the named groups. */
enum { OTHER_RELEASES = GROUPS_NAMED, REVISIONS, REESTIMATION, N_BARS };

/* From the palette of Okabe and Ito (2008), which colour-blind readers can tell apart. */
static const char *const BAR_COLOURS[N_BARS] = {"#0072b2", "#e69f00", "#009e73",
                                                "#cc79a7", "#56b4e9", "#d55e00",
                                                "#f0e442", "#6b7580", "#c9ced4"};

typedef struct {
    const TargetNowcast *first;
    int count;
    int group[GROUPS_NAMED], n_groups; /* those whose releases mattered most */
} Bars;

static void choose_groups(Bars *bars, const Panel *panel)
{
    const int groups = panel->groups.count - 1; /* the last is "Other" */
    double *weight = NEW(double, groups);
    for (int n = 0; n < bars->count; n++)
        for (int g = 0; bars->first[n].by_group && g < groups; g++)
            weight[g] += fabs(bars->first[n].by_group[g]);
    int *order = rank_by_size(weight, groups);
    for (int rank = 0; rank < groups && rank < GROUPS_NAMED && weight[order[rank]] > 0; rank++)
        bars->group[bars->n_groups++] = order[rank];
    free(order);
    free(weight);
}

static double bar_value(const Bars *bars, const TargetNowcast *nowcast, int bar)
{
    if (bar < GROUPS_NAMED)
        return bar < bars->n_groups ? nowcast->by_group[bars->group[bar]] : 0;
    if (bar == REVISIONS)
        return nowcast->move.part[NEWS_REVISION];
    if (bar == REESTIMATION)
        return nowcast->move.part[NEWS_REESTIMATION] + nowcast->move.part[NEWS_REMAINDER];
    double rest = nowcast->move.part[NEWS_RELEASE];
    for (int named = 0; named < bars->n_groups; named++)
        rest -= nowcast->by_group[bars->group[named]];
    return fabs(rest) > 1e-9 ? rest : 0;
}

static Phrase bar_legend(const Bars *bars, const Panel *panel, int bar)
{
    if (bar < bars->n_groups)
        return phrase_short(panel->groups.items[bars->group[bar]], 36);
    if (bar == OTHER_RELEASES)
        return phrase("%s releases", bars->n_groups ? "Other" : "New");
    return phrase("%s", bar == REVISIONS ? "Data revisions" : "Re-estimation and remainder");
}

/* It does not touch its neighbours. */
static double width_at(const double *x, int count, int n, double widest)
{
    const double left = n > 0 ? x[n] - x[n - 1] : INFINITY;
    const double right = n + 1 < count ? x[n + 1] - x[n] : INFINITY;
    return fmin(widest, 0.8 * fmax(1, fmin(left, right)));
}

/* Gains are stacked up from 0, and losses down. */
void draw_news_bars(Plot *plot, const Panel *panel, const TargetNowcast *first, int count,
                    const double *x, double widest)
{
    Bars bars = {.first = first, .count = count};
    choose_groups(&bars, panel);
    double *gained = NEW(double, count), *lost = NEW(double, count);
    for (int bar = 0; bar < N_BARS; bar++) {
        plot_layer(plot,
                   phrase("using 1:2:($1-$4):($1+$4):2:3 with boxxyerror fs solid 1 lc rgb '%s'",
                          BAR_COLOURS[bar])
                       .text,
                   bar_legend(&bars, panel, bar).text);
        for (int n = 0; n < count; n++) {
            const double value = first[n].by_group ? bar_value(&bars, &first[n], bar) : 0;
            if (value == 0)
                continue;
            double *end = value < 0 ? &lost[n] : &gained[n];
            PLOT_ROW(plot, x[n], *end, *end + value, width_at(x, count, n, widest) / 2);
            *end += value;
            note_item(plot, &first[n], bar_legend(&bars, panel, bar).text);
            PLOT_VALUES(plot, value);
        }
    }
    free(gained);
    free(lost);
}
