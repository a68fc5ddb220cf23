#include "results/summary/missing_units.h"

#include "base/finite.h"

#include <math.h>

/* The draws of the cells that have a level, which are few: most gaps lead their series. */
typedef struct {
    int count;
    int *cells;
    double *draws; /* [count][chain][draw] */
    double *path;  /* workspace: the levels of all cells in one draw */
    Arena arena;
} Levels;

static void add_transformed(Block *block, const Panel *panel, const Pattern *pattern)
{
    block->transformed = block_new_estimate(block);
    for (int cell = 0; cell < block->count; cell++) {
        const int series = pattern->cell_series[cell];
        block_set_transformed(block, cell, panel->scale[series], panel->center[series]);
    }
}

static Levels levels_new(const Block *block, const Panel *panel, const Pattern *pattern)
{
    Levels levels = {0};
    levels.cells = ARENA_NEW(&levels.arena, int, block->count);
    levels.path = ARENA_NEW(&levels.arena, double, block->count);
    pattern_levels(pattern, panel, block->estimate.mean, levels.path);
    for (int cell = 0; cell < block->count; cell++)
        if (isfinite(levels.path[cell]))
            levels.cells[levels.count++] = cell;
    levels.draws =
        ARENA_NEW(&levels.arena, double, (size_t)levels.count * block->chains * block->draws);
    return levels;
}

static bool invert_draws(Levels *levels, const StoredArray *y_missing, const Panel *panel,
                         const Pattern *pattern, Error *error)
{
    const int draws = y_missing->shape.size[1];
    const size_t length = (size_t)y_missing->shape.size[0] * draws;
    DrawCursor cursor = {.array = y_missing};
    bool ok = true;
    for (size_t d = 0; ok && d < length; d++) {
        const double *cells = stored_draw(&cursor, (int)(d / draws), (int)(d % draws), error);
        ok = cells != NULL;
        if (ok)
            pattern_levels(pattern, panel, cells, levels->path);
        for (int i = 0; ok && i < levels->count; i++)
            levels->draws[i * length + d] = levels->path[levels->cells[i]];
    }
    draw_cursor_free(&cursor);
    return ok;
}

/* A level that overflows in some draw, as a far forecast may, stays NaN. */
static void summarize_levels(const Levels *levels, Block *block)
{
    const size_t draws = (size_t)block->chains * block->draws;
    Diagnostics *diagnostics = diagnostics_new(block->chains, block->draws);
    for (int i = 0; i < levels->count; i++) {
        const double *x = levels->draws + i * draws;
        if (!all_finite(x, draws))
            continue;
        const DrawSummary summary = diagnostics_describe(diagnostics, x, NULL);
        block_set_estimate(block, &block->level, levels->cells[i], &summary);
    }
    diagnostics_free(diagnostics);
}

bool missing_units_add(Block *block, const StoredArray *y_missing, const Panel *panel,
                       const Pattern *pattern, Error *error)
{
    add_transformed(block, panel, pattern);
    block->level = block_new_estimate(block);
    Levels levels = levels_new(block, panel, pattern);
    const bool ok = levels.count == 0 || invert_draws(&levels, y_missing, panel, pattern, error);
    if (ok)
        summarize_levels(&levels, block);
    arena_free(&levels.arena);
    return ok;
}
