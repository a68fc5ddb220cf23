/* Products of a tall matrix in single precision with a narrow one, given in double precision. */
#ifndef RAGGED_GAUSS_LANE_PRODUCT_H
#define RAGGED_GAUSS_LANE_PRODUCT_H

#include "base/lanes.h"
#include "gauss/sparse.h"

/*
 * product = left right', by rows. Both operands have pattern->width Lanes to a row. Line c of the
 * pattern lists those of right's row c that may not be 0; a column without any is not written.
 * `left` and `product` have room for `rows` rounded up to a multiple of LANES.
 */
typedef void LaneProduct(int rows, const Lanes *left, const Lanes *right, const Sparse *pattern,
                         double *product);
DECLARE_KERNEL(LaneProduct, lane_product);

/*
 * product = left right, by rows, where `right` is inner x columns and has room for LANES more
 * numbers after its end. A row of `left` is `tiles` Lanes, and there is room as above. OpenBLAS
 * takes about 1.5 times as long at these sizes with AVX2, since it first copies `left`.
 */
typedef void LaneDenseProduct(int rows, int tiles, const Lanes *left, int inner, int columns,
                              const float *right, double *product);
DECLARE_KERNEL(LaneDenseProduct, lane_dense_product);

#endif
