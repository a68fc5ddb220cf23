/*
 * A vector holds neighbouring rows of the product. So no sum runs across a vector, no column is
 * padded to a vector's width, and each 0 of the narrow matrix can be skipped.
 */
#include "gauss/lane_product.h"

#include "base/vector.h"

/* A panel is so many vectors high: with a group's, its sums just fill the registers of AVX2. */
enum { HEIGHT = LANE_PANEL / LANES };

typedef struct {
    Vec part[HEIGHT];
} PanelColumn;

INLINE void transpose_panel(const Lanes *left, ptrdiff_t stride, const LaneMatrix *right,
                            int height)
{
    PanelColumn *panel = (PanelColumn *)right->panel;
    const int inner = right->inner;
    for (int first = 0; first < inner; first += WIDTH, panel += WIDTH) {
        const Lanes *row = left + first / LANES * stride;
        for (int v = 0; v < height; v++, row += WIDTH) {
            Vec square[WIDTH];
            UNROLLED
            for (int i = 0; i < WIDTH; i++)
                square[i] = vec_get(&row[i], first % LANES);
            vec_transpose(square);
            UNROLLED
            for (int i = 0; i < WIDTH; i++)
                panel[i].part[v] = square[i];
        }
    }
}

INLINE void multiply_group(const LaneMatrix *right, int group, int height, ptrdiff_t stride,
                           float *product)
{
    const LaneEntry *end = right->entries + right->start[group + 1];
    const PanelColumn *panel = (const PanelColumn *)right->panel;
    Vec sum[LANE_GROUP * HEIGHT] = {0};
    for (const LaneEntry *entry = right->entries + right->start[group]; entry < end; entry++) {
        const Vec *column = panel[entry->row].part;
        UNROLLED
        for (int s = 0; s < LANE_GROUP * height; s++)
            sum[s] += column[s / LANE_GROUP] * entry->value[s % LANE_GROUP];
    }
    UNROLLED
    for (int s = 0; s < LANE_GROUP * height; s++)
        ((LooseVec *)&product[s % LANE_GROUP * stride])[s / LANE_GROUP] = sum[s];
}

INLINE void multiply_panel(const Lanes *left, const LaneMatrix *right, int height, ptrdiff_t stride,
                           float *product)
{
    transpose_panel(left, stride, right, height);
    for (int column = 0; column < right->columns; column += LANE_GROUP)
        multiply_group(right, column / LANE_GROUP, height, stride, product + column * stride);
}

void KERNEL(lane_product)(int rows, int stride, const Lanes *left, const LaneMatrix *right,
                          float *product)
{
    for (ptrdiff_t row = 0; row < rows; row += (ptrdiff_t)HEIGHT * WIDTH)
        if (rows - row > HEIGHT / 2 * WIDTH)
            multiply_panel(left + row, right, HEIGHT, stride, product + row);
        else
            multiply_panel(left + row, right, HEIGHT / 2, stride, product + row);
}
