/* One draw, read back from /posterior. */
#ifndef RAGGED_MODELS_CHAINS_STORED_DRAW_H
#define RAGGED_MODELS_CHAINS_STORED_DRAW_H

#include "io/array.h"
#include "panel/panel.h"

/* As the `draw` of an array that has one value for each chain. */
enum { NO_DRAW_AXIS = -2 };

/*
 * The finite values of /posterior/NAME, whose axes after chain and draw must have the given shape.
 * A `draw` of -1 is the last, and `tool` is the one that writes the array. To be freed; NULL on
 * failure.
 */
double *stored_draw_read(const Store *store, const char *name, const char *tool, int chain,
                         int draw, const Shape *shape, Error *error);

/* Shapes alone would let another set of series through. A script's posterior may have no names. */
bool stored_draw_check_series(const Store *store, const Panel *panel, Error *error);

#endif
