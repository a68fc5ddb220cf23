/* The parts of a comparison's page, and what they share. */
#ifndef RAGGED_COMPARE_SECTIONS_SECTIONS_H
#define RAGGED_COMPARE_SECTIONS_SECTIONS_H

#include "compare/comparison.h"
#include "report/page/grid.h"
#include "report/page/plot.h"

void compare_overview(Page *page, const Comparison *comparison);
void compare_setup(Page *page, const Comparison *comparison);
void compare_nowcasts(Page *page, const Comparison *comparison);
void compare_factors(Page *page, const Comparison *comparison);
void compare_scores(Page *page, const Comparison *comparison);

/* The columns that grid_runs, grid_contrast and grid_tally fill. */
/* clang-format off */
#define RUNS_COLUMNS {.key = "vintage"}, {.key = "panel"}

#define CONTRAST_COLUMNS(digits)                                                                        \
    {"mean_a", "A", COLUMN_NUMBER, digits}, {"mean_b", "B", COLUMN_NUMBER, digits},                \
    {"difference", "B − A", COLUMN_NUMBER, digits},                                                \
    {"error", "Monte Carlo error", COLUMN_NUMBER, digits}, {"z", "In errors", COLUMN_NUMBER, 1},   \
    {"sd_a", "A's sd", COLUMN_NUMBER, digits}, {"sd_b", "B's sd", COLUMN_NUMBER, digits},          \
    {.key = "beyond"}, {.key = "converged"}

#define TALLY_COLUMNS                                                                              \
    {"count", "Estimates", COLUMN_NUMBER, 0},                                                      \
    {"beyond", "Beyond Monte Carlo error, %", COLUMN_SHARE, 0},                                    \
    {"rms_z", "Typical difference, in errors", COLUMN_NUMBER, 1},                                  \
    {"largest_z", "Largest, in errors", COLUMN_NUMBER, 1},                                         \
    {"rms_sds", "Typical, in posterior sd", COLUMN_NUMBER, 2},                                     \
    {.key = "unconverged"}, {.key = "clear"}, {NULL, "Differ clearly", COLUMN_TEXT, 0}
/* clang-format on */

void grid_runs(Grid *grid, const RunPair *runs);
void grid_contrast(Grid *grid, const Contrast *contrast);
void grid_tally(Grid *grid, const Tally *tally);

/* A point of a figure, on an axis of months. */
typedef struct {
    double month;
    Phrase date;
    const Contrast *contrast;
} ContrastPoint;

#define POINT_COLUMNS "side,date,mean,q16,q84"

/* Draws both sides' means and 68% bands, from count > 0 points in order of time. */
void plot_contrasts(Plot *plot, const ContrastPoint *points, int count, const Pairs *pairs);

#endif
