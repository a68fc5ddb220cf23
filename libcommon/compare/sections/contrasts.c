/* Differences in tables and figures. */
#include "compare/sections/sections.h"

#include <math.h>

void grid_runs(Grid *grid, const RunPair *runs)
{
    grid_text(grid, vintage_label(runs->of[SIDE_A]).text);
    grid_text(grid, PANEL_NAMES[runs->of[SIDE_A]->panel]);
}

void grid_contrast(Grid *grid, const Contrast *contrast)
{
    const Belief *a = &contrast->of[SIDE_A], *b = &contrast->of[SIDE_B];
    GRID_NUMBERS(grid, a->mean, b->mean, contrast->difference, contrast->error, contrast->z, a->sd,
                 b->sd, isnan(contrast->z) ? NAN : (double)contrast_is_beyond(contrast),
                 a->converged && b->converged);
}

void grid_tally(Grid *grid, const Tally *tally)
{
    GRID_NUMBERS(grid, tally->count, tally_share(tally), tally_in_errors(tally),
                 tally->judged ? tally->largest_z : NAN, tally_in_sds(tally), tally->unconverged,
                 tally_is_clear(tally));
    grid_text(grid, !tally->judged ? "unknown" : tally_is_clear(tally) ? "yes" : "no");
}

void plot_contrasts(Plot *plot, const ContrastPoint *points, int count, const Pairs *pairs)
{
    enum { FEW = 8 }; /* points, which get bars in place of a band */
    static const char *const COLOURS[N_SIDES] = {PLOT_BLUE, PLOT_AMBER};
    const bool few = count <= FEW;
    plot_month_axis(plot, points[0].month, points[count - 1].month);
    plot_command(plot, "set offsets 0, 0, graph 0.04, graph 0.04");
    for (int layer = 0; layer < 2 * N_SIDES; layer++) {
        const Side side = layer % N_SIDES;
        const bool band = layer < N_SIDES;
        const char *style = !band ? (few ? "with points pt 7 ps 0.7*mark" : "with lines lw 1.2")
                            : few ? "with yerrorbars ps 0"
                                  : "using 1:3:4 with filledcurves";
        const Phrase legend =
            phrase("%c: %s", 'A' + side, phrase_short(pairs->study[side].folder, 20).text);
        plot_layer(plot, phrase("%s lc rgb %s", style, COLOURS[side]).text,
                   band ? NULL : legend.text);
        const double nudge = few ? 0.16 * (side - 0.5) : 0;
        for (int i = 0; i < count; i++) {
            const Belief *belief = &points[i].contrast->of[side];
            PLOT_ROW(plot, points[i].month + nudge, belief->mean, belief->low, belief->high);
            if (band)
                continue;
            plot_label(plot, side == SIDE_A ? "A" : "B");
            plot_label(plot, points[i].date.text);
            PLOT_VALUES(plot, belief->mean, belief->low, belief->high);
        }
    }
}
