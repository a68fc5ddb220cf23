/* Products of a tall matrix with a narrow one that may be mostly 0, in single precision. */
#ifndef RAGGED_GAUSS_LANE_PRODUCT_H
#define RAGGED_GAUSS_LANE_PRODUCT_H

#include "base/lanes.h"
#include "base/memory.h"

/* Columns are multiplied LANE_GROUP at a time, and rows at most LANE_PANEL at a time. */
enum { LANE_GROUP = 3, LANE_PANEL = 4 * LANES };

/* One row of a group of columns. */
typedef struct {
    unsigned row;
    float value[LANE_GROUP];
} LaneEntry;

/* The narrow matrix. */
typedef struct {
    int inner, columns, tiles;
    Lanes *values;      /* a column is `tiles` Lanes, of which the first `inner` numbers count */
    LaneEntry *entries; /* those that are not all 0, group by group */
    int *start;         /* of each group's entries */
    Lanes *panel;       /* workspace: some rows of the tall matrix, transposed */
} LaneMatrix;

LaneMatrix lane_matrix_new(int inner, int columns, Arena *arena);

static inline Lanes *lane_matrix_column(const LaneMatrix *matrix, int column)
{
    return matrix->values + (ptrdiff_t)column * matrix->tiles;
}

/* Call it whenever the values have changed. */
void lane_matrix_pack(LaneMatrix *matrix);

/*
 * product = left right. `left` is held as right->tiles tiles, and `product` by columns. Tiles and
 * columns have room for `stride` rows, a multiple of 2 * LANES, and `product` for whole groups.
 */
typedef void LaneProduct(int rows, int stride, const Lanes *left, const LaneMatrix *right,
                         float *product);
DECLARE_KERNEL(LaneProduct, lane_product);

#endif
