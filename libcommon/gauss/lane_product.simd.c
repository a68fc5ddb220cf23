#include "gauss/lane_product.h"

#include "base/vector.h"

/* The sums of neighbouring elements of a, and then of b. */
INLINE Vec add_pairs(Vec a, Vec b)
{
    VecInt even = {0};
    UNROLLED
    for (int i = 0; i < WIDTH; i++)
        even[i] = 2 * i;
    return vec_shuffle(a, b, even) + vec_shuffle(a, b, even + 1);
}

/* Element r is the product of left's row r with one row of right. */
INLINE Vec column(const Lanes *left, const Lanes *right, const Sparse *pattern, int line)
{
    const ptrdiff_t tiles = pattern->width;
    Vec sum[WIDTH] = {0};
    for (int k = pattern->indptr[line]; k < pattern->indptr[line + 1]; k++) {
        const Lanes *weight = &right[line * tiles + pattern->indices[k]];
        const Lanes *row = &left[pattern->indices[k]];
        UNROLLED
        for (int r = 0; r < WIDTH; r++, row += tiles)
            FOR_EACH_STRIP (strip)
                sum[r] += vec_get(weight, strip) * vec_get(row, strip);
    }
    UNROLLED
    for (int count = WIDTH / 2; count > 0; count /= 2) {
        UNROLLED
        for (int r = 0; r < count; r++)
            sum[r] = add_pairs(sum[2 * r], sum[2 * r + 1]);
    }
    return sum[0];
}

void KERNEL(lane_product)(int rows, const Lanes *left, const Lanes *right, const Sparse *pattern,
                          double *product)
{
    const ptrdiff_t columns = pattern->lines;
    for (ptrdiff_t first = 0; first < rows; first += WIDTH)
        for (int c = 0; c < columns; c++) {
            if (pattern->indptr[c] == pattern->indptr[c + 1])
                continue;
            const Vec sums = column(left + first * pattern->width, right, pattern, c);
            UNROLLED
            for (int r = 0; r < WIDTH; r++)
                product[(first + r) * columns + c] = sums[r];
        }
}

/* A piece of the product stays in registers: at most so many rows, and vectors in all. */
enum { PIECE_ROWS = 8, PIECE_VECTORS = 12, PIECE_WIDTH = 3 };

typedef float LooseVec __attribute__((vector_size(4 * WIDTH), aligned(4)));

typedef struct {
    ptrdiff_t stride, inner, columns;
    const float *left, *right;
    double *product;
} Operands;

INLINE void multiply_piece(const Operands *of, int row, int rows, int column, int vectors)
{
    Vec sum[PIECE_VECTORS] = {0};
    const float *left = of->left + row * of->stride, *right = of->right + column;
    for (ptrdiff_t i = 0; i < of->inner; i++, right += of->columns) {
        UNROLLED
        for (int s = 0; s < rows * vectors; s++)
            sum[s] += left[s / vectors * of->stride + i] * ((const LooseVec *)right)[s % vectors];
    }
    LooseVec piece[PIECE_VECTORS];
    UNROLLED
    for (int s = 0; s < rows * vectors; s++)
        piece[s] = sum[s];
    const ptrdiff_t rest = of->columns - column, most = (ptrdiff_t)vectors * WIDTH;
    for (ptrdiff_t r = 0; r < rows; r++) {
        const float *in = (const float *)&piece[r * vectors];
        double *out = of->product + (row + r) * of->columns + column;
#pragma omp simd simdlen(4)
        for (ptrdiff_t i = 0; i < (rest < most ? rest : most); i++)
            out[i] = in[i];
    }
}

void KERNEL(lane_dense_product)(int rows, int tiles, const Lanes *left, int inner, int columns,
                                const float *right, double *product)
{
    const Operands of = {(ptrdiff_t)tiles * LANES, inner, columns, left->lane, right, product};
    for (int column = 0; column < columns; column += PIECE_WIDTH * WIDTH) {
        const int vectors = (columns - column + WIDTH - 1) / WIDTH;
        for (int row = 0; row < rows; row += vectors == 1 ? PIECE_ROWS : PIECE_ROWS / 2)
            if (vectors == 1)
                multiply_piece(&of, row, PIECE_ROWS, column, 1);
            else if (vectors == 2)
                multiply_piece(&of, row, PIECE_ROWS / 2, column, 2);
            else
                multiply_piece(&of, row, PIECE_ROWS / 2, column, PIECE_WIDTH);
    }
}
