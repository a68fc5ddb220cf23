/* From an array of draws to its Block. */
#include "results/summary/block.h"

#include "io/attribute.h"
#include "io/limits.h"
#include "io/path.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SLAB_VALUES = 1 << 25, /* 128 MB of draws at a time, or one row if that is more */
    TILE = 16,             /* quantities gathered together: one cache line of each draw */
    MOST_QUANTITIES = 1 << 24
};

/* The arrays whose group has another name, and the axes they have if the file names none. */
typedef struct {
    const char *array, *group, *axes[2];
} Convention;

static const Convention CONVENTIONS[] = {
    {"f", "factor", {"time", "factor"}},          {"y_missing", "missing", {"cell"}},
    {"loading", "loading", {"series", "factor"}}, {"shared_scale", "shared_scale", {"time"}},
    {"trend", "trend", {"time", "trend"}},        {"sigma2_trend", "sigma2_trend", {"trend"}},
};

typedef struct {
    const Store *store;
    Path path;
    Shape shape;
    int thin;
    double rhat_limit;
    Diagnostics *diagnostics;
    float *slab;        /* [chain][draw][quantity of the slab] */
    double *tile;       /* [quantity of the tile][chain][draw] */
    double *chain_mean; /* [chain] */
} Reader;

bool block_has_draws(const Store *store, const char *array)
{
    Names axes = {0};
    Error unreadable;
    if (!store_axis_names(store, path_in("/posterior", array).text, &axes, &unreadable)) {
        names_free(&axes);
        return true; /* so that block_summarize reports it */
    }
    bool has_draws = axes.count >= 2;
    if (has_draws && (*axes.items[0] || *axes.items[1]))
        has_draws = strcmp(axes.items[0], "chain") == 0 && strcmp(axes.items[1], "draw") == 0;
    else if (strcmp(array, "h_mean") == 0 || strcmp(array, "h_sd") == 0 ||
             strcmp(array, "log_scale_mean") == 0)
        has_draws = false;
    names_free(&axes);
    return has_draws;
}

static bool check_shape(const Reader *reader, Error *error)
{
    const Shape *shape = &reader->shape;
    const char *file = store_name(reader->store), *path = reader->path.text;
    if (shape->rank < 2 || shape->size[0] == 0 || shape->size[1] == 0)
        return FAIL(error, "%s: %s holds no draws; its axes must begin (chain, draw)", file, path);
    double quantities = 1, row = (double)shape->size[0] * shape->size[1];
    for (int axis = 2; axis < shape->rank; axis++) {
        quantities *= fmax(shape->size[axis], 1);
        row *= axis > 2 ? fmax(shape->size[axis], 1) : 1;
    }
    if (shape->size[0] > LIMIT_CHAINS || shape->size[1] > LIMIT_DRAWS ||
        quantities > MOST_QUANTITIES || fmax(row, quantities * shape->size[0]) > LIMIT_ARRAY_VALUES)
        return FAIL(error, "%s: %s has too many chains, draws or quantities; thin it or split it",
                    file, path);
    return true;
}

static bool describe(Block *block, const Reader *reader, const char *array, Error *error)
{
    Convention convention = {.group = array};
    for (size_t i = 0; i < COUNT_OF(CONVENTIONS); i++)
        if (strcmp(array, CONVENTIONS[i].array) == 0)
            convention = CONVENTIONS[i];
    block->name = memory_format("%s", convention.group);
    block->chains = reader->shape.size[0];
    block->draws = reader->shape.size[1];
    block->count = 1;

    Names names = {0};
    const bool ok = store_axis_names(reader->store, reader->path.text, &names, error);
    for (int axis = 2; ok && axis < reader->shape.rank; axis++) {
        const char *name = names.items[axis];
        if (!*name)
            name = axis < 4 && convention.axes[axis - 2] ? convention.axes[axis - 2] : "index";
        block_add_axis(block, reader->store, "/posterior", name, reader->shape.size[axis]);
        block->count *= reader->shape.size[axis];
    }
    names_free(&names);
    return ok;
}

static void summarize_quantity(Block *block, Reader *reader, int quantity, const double *draws)
{
    const DrawSummary summary =
        diagnostics_summarize(reader->diagnostics, draws, reader->chain_mean);
    block_set_results(block, quantity, &summary, reader->chain_mean, reader->thin,
                      reader->rhat_limit);
}

static bool refuse_value(const Block *block, const Reader *reader, int quantity, size_t draw,
                         Error *error)
{
    char place[256] = "";
    for (int axis = 0; axis < block->rank; axis++) {
        const Axis *along = &block->axes[axis];
        const size_t length = strlen(place);
        (void)snprintf(place + length, sizeof place - length, ", %s %s", along->name,
                       along->labels.items[block_position(block, quantity, axis)]);
    }
    return FAIL(error,
                "%s: %s is not a finite number at chain %zu, draw %zu%s; run the sampler again",
                store_name(reader->store), reader->path.text, draw / block->draws,
                draw % block->draws, place);
}

/* The slab holds `width` quantities from `first`. */
static bool summarize_slab(Block *block, Reader *reader, int first, int width, Error *error)
{
    const size_t draws = (size_t)block->chains * block->draws;
    for (int start = 0; start < width; start += TILE) {
        const int size = width - start < TILE ? width - start : TILE;
        for (size_t draw = 0; draw < draws; draw++)
            for (int i = 0; i < size; i++) {
                const float value = reader->slab[draw * width + start + i];
                if (!isfinite(value))
                    return refuse_value(block, reader, first + start + i, draw, error);
                reader->tile[i * draws + draw] = value;
            }
        for (int i = 0; i < size; i++)
            summarize_quantity(block, reader, first + start + i, reader->tile + i * draws);
    }
    return true;
}

/* A slab is all the draws of some rows: positions along the first axis after (chain, draw). */
static bool summarize_rows(Block *block, Reader *reader, Error *error)
{
    const size_t draws = (size_t)block->chains * block->draws;
    const int rows = block->rank ? block->axes[0].length : 1, row_width = block->count / rows;
    const int slab_rows = (int)fmin(rows, fmax(1, (double)SLAB_VALUES / draws / row_width));
    Arena arena = {0};
    reader->slab = ARENA_NEW(&arena, float, draws *slab_rows *row_width);
    reader->tile = ARENA_NEW(&arena, double, draws *(block->count < TILE ? block->count : TILE));
    reader->chain_mean = ARENA_NEW(&arena, double, block->chains);
    reader->diagnostics = diagnostics_new(block->chains, block->draws);

    bool ok = true;
    for (int row = 0; ok && row < rows; row += slab_rows) {
        const int start[SHAPE_MAX_RANK] = {0, 0, row};
        Shape count = reader->shape;
        count.size[2] = rows - row < slab_rows ? rows - row : slab_rows;
        ok = store_read_slab(reader->store, reader->path.text, start, count.size, reader->slab,
                             error) &&
             summarize_slab(block, reader, row * row_width, count.size[2] * row_width, error);
    }
    diagnostics_free(reader->diagnostics);
    arena_free(&arena);
    return ok;
}

bool block_summarize(Block *block, const Store *store, const char *array, double rhat_limit,
                     Error *error)
{
    *block = (Block){0};
    Reader reader = {.store = store,
                     .path = path_in("/posterior", array),
                     .thin = store_get_int(store, "/posterior", "thin", 1),
                     .rhat_limit = rhat_limit};
    if (!store_shape(store, reader.path.text, &reader.shape, error) ||
        !check_shape(&reader, error) || !describe(block, &reader, array, error))
        return false;
    block_allocate_results(block);
    return block->count == 0 || summarize_rows(block, &reader, error);
}
