/* Where a figure's heading, axes, legends and source go. Only plot.c includes this. */
#ifndef RAGGED_REPORT_PAGE_PLOT_LAYOUT_H
#define RAGGED_REPORT_PAGE_PLOT_LAYOUT_H

#include "report/page/plot.h"

enum { HALF_PIXELS = 480, WIDE_PIXELS = 960, NARROW_PIXELS = 400 };

/* Lays the figure out for a width, in place of any earlier layout, and returns its height. */
int plot_lay_out(Plot *plot, int width);

#endif
