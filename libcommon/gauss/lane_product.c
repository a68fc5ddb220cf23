#include "gauss/lane_product.h"

LaneMatrix lane_matrix_new(int inner, int columns, Arena *arena)
{
    const int tiles = (inner + LANES - 1) / LANES, groups = (columns + LANE_GROUP - 1) / LANE_GROUP;
    return (LaneMatrix){.inner = inner,
                        .columns = columns,
                        .tiles = tiles,
                        .values = ARENA_NEW(arena, Lanes, groups * LANE_GROUP * tiles),
                        .start = ARENA_NEW(arena, int, groups + 1),
                        .entries = ARENA_NEW(arena, LaneEntry, groups * inner),
                        .panel = ARENA_NEW(arena, Lanes, tiles * LANE_PANEL)};
}

void lane_matrix_pack(LaneMatrix *matrix)
{
    _Static_assert(LANE_GROUP == 3, "the columns of a group are named below");
    LaneEntry *entry = matrix->entries;
    for (int column = 0; column < matrix->columns; column += LANE_GROUP) {
        const float *a = (const float *)lane_matrix_column(matrix, column);
        const float *b = (const float *)lane_matrix_column(matrix, column + 1);
        const float *c = (const float *)lane_matrix_column(matrix, column + 2);
        for (int i = 0; i < matrix->inner; i++)
            if (a[i] != 0 || b[i] != 0 || c[i] != 0)
                *entry++ = (LaneEntry){(unsigned)i, {a[i], b[i], c[i]}};
        matrix->start[column / LANE_GROUP + 1] = (int)(entry - matrix->entries);
    }
}
