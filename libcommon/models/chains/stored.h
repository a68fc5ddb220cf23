/*
 * The reader of /posterior, for any model. An array is opened, which checks its shape, and then
 * read through a cursor that holds a bounded part of it at a time:
 *
 *     StoredArray f;
 *     stored_open_as(&f, store, "f", SHAPE(chains, draws, months, SHAPE_ANY), error);
 *     DrawCursor cursor = {.array = &f};
 *     const double *values = stored_draw(&cursor, chain, draw, error);
 *     draw_cursor_free(&cursor);
 *
 * The writer is in draws.h.
 */
#ifndef RAGGED_MODELS_CHAINS_STORED_H
#define RAGGED_MODELS_CHAINS_STORED_H

#include "io/array.h"
#include "io/path.h"
#include "panel/pattern.h"

/* For its attributes and the labels of its axes. */
#define POSTERIOR_GROUP "/posterior"

bool stored_has(const Store *store, const char *name);

/* Sweeps from one draw to the next. */
int stored_thin(const Store *store);

/* Appends the arrays whose axes begin (chain, draw), or have no names to say otherwise. */
bool stored_list_draws(const Store *store, Names *arrays, Error *error);

/* Its first axis is the chain. A quantity is a position along the axes after (chain, draw). */
typedef struct {
    const Store *store; /* borrowed */
    Path path;
    Shape shape;
} StoredArray;

/* Fails unless the sampler `tool`, or another, has left /posterior/NAME. */
bool stored_open(StoredArray *array, const Store *store, const char *name, const char *tool,
                 Error *error);

/* Fails unless /posterior/NAME has this shape, in which any size may be SHAPE_ANY. */
bool stored_open_as(StoredArray *array, const Store *store, const char *name, Shape shape,
                    Error *error);

/* An array of any shape that has at least one draw, and is within the limits. */
bool stored_open_draws(StoredArray *array, const Store *store, const char *name, Error *error);

/* How many values follow (chain, draw). */
size_t stored_quantities(const StoredArray *array);

/* All of one chain, as a new array of finite values; NULL on failure. */
double *stored_chain(const StoredArray *array, int chain, Error *error);

/* ---- draw by draw ---- */

/* Set `array` and zero the rest. */
typedef struct {
    const StoredArray *array;
    int chain, first, count; /* the draws held */
    double *values;
} DrawCursor;

/* Finite values, valid until the next call; NULL on failure. Quickest in the order of the file. */
const double *stored_draw(DrawCursor *cursor, int chain, int draw, Error *error);
void draw_cursor_free(DrawCursor *cursor);

/* ---- quantity by quantity, of an array from stored_open_draws (stored_quantity.c) ---- */

/* Fills values[chain][draw][...] for `rows` positions along the axis after (chain, draw). */
bool stored_rows(const StoredArray *array, int first, int rows, float *values, Error *error);

/* Set `array` and zero the rest. */
typedef struct {
    const StoredArray *array;
    int slab_first, slab_width, tile_first, tile_width; /* the quantities held */
    float *slab;                                        /* [chain][draw][quantity] */
    double *tile;                                       /* [quantity][chain][draw] */
} QuantityCursor;

/* [chain][draw], finite or not, valid until the next call; NULL on failure. Quickest in order. */
const double *stored_quantity(QuantityCursor *cursor, int quantity, Error *error);
void quantity_cursor_free(QuantityCursor *cursor);

/* ---- with the panel that was estimated ---- */

typedef struct {
    const Store *store; /* borrowed */
    Panel *panel;
    Pattern *pattern;
    int chains, draws; /* both at least 1 */
    StoredArray y_missing;
} StoredRun;

/* Always call stored_run_free. */
bool stored_run_read(StoredRun *run, const Store *store, Error *error);
void stored_run_free(StoredRun *run);

/* ---- one draw, as a model's parameters ---- */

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
