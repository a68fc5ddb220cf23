/* Reads parts of a summary back from its groups. */
#include "results/summary/groups.h"

#include "io/attribute.h"
#include "io/path.h"
#include "results/summary/parts.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static Path path_of(const char *group, const char *name)
{
    return path_in(path_in("", group).text, name);
}

unsigned block_stored_parts(const Store *store, const char *name)
{
    if (!store_has(store, path_in("", name).text))
        return 0;
    unsigned parts = store_has(store, path_of(name, "converged").text) ? PART_CONVERGED : 0;
    for (size_t p = 0; p < COUNT_OF(BLOCK_PARTS); p++)
        if (store_has(store, path_of(name, BLOCK_PARTS[p].name).text))
            parts |= BLOCK_PARTS[p].bit;
    return parts;
}

typedef struct {
    Block *block;
    const Store *store;
    Shape shape; /* without a leading axis; of rank -1 while it is unknown */
    bool finite;
} Reader;

/* Into the block's own memory. NULL on failure. */
static double *read_array(Reader *reader, const char *name, LeadingAxis leading, Error *error)
{
    Block *block = reader->block;
    const Path path = path_of(block->name, name);
    const int before = leading != LEADING_NONE;
    Shape shape = {before + reader->shape.rank,
                   {leading == LEADING_QUANTILE ? N_QUANTILES : SHAPE_ANY}};
    for (int axis = 0; axis < reader->shape.rank; axis++)
        shape.size[before + axis] = reader->shape.size[axis];
    if (reader->shape.rank < 0 && !store_shape(reader->store, path.text, &shape, error))
        return NULL;
    double *values = (reader->finite ? store_read_finite
                                     : store_read_doubles)(reader->store, path.text, &shape, error);
    if (!values)
        return NULL;
    reader->shape.rank = shape.rank - before;
    for (int axis = before; axis < shape.rank; axis++)
        reader->shape.size[axis - before] = shape.size[axis];
    block->count = (int)shape_count(&reader->shape);
    if (leading == LEADING_CHAIN)
        block->chains = shape.size[0];
    return arena_adopt(&block->arena, values);
}

static bool read_converged(Reader *reader, Error *error)
{
    Block *block = reader->block;
    const double *flags = read_array(reader, "converged", LEADING_NONE, error);
    if (!flags)
        return false;
    block->converged = ARENA_NEW(&block->arena, int, block->count);
    for (int i = 0; i < block->count; i++)
        block->converged[i] = flags[i] == 1;
    return true;
}

bool block_read(Block *block, const Store *store, const char *name, Shape *shape, unsigned parts,
                Error *error)
{
    if (!block->name)
        block->name = memory_format("%s", name);
    Reader reader = {block, store, shape ? *shape : (Shape){.rank = -1}, parts & PARTS_FINITE};
    for (const BlockPart *part = BLOCK_PARTS; part < BLOCK_PARTS + COUNT_OF(BLOCK_PARTS); part++) {
        double **values = (double **)((char *)block + part->offset);
        if (parts & part->bit && !(*values = read_array(&reader, part->name, part->leading, error)))
            return false;
    }
    if (parts & PART_CONVERGED && !read_converged(&reader, error))
        return false;
    if (shape)
        *shape = reader.shape;
    return true;
}

Method method_read(const Store *store)
{
    char *model = store_get_text(store, "/summary", "model");
    Method method = {
        .factor_model = model && strcmp(model, "dfm") == 0,
        .preset = store_get_text(store, "/summary", "preset"),
        .departures = store_get_text(store, "/summary", "departures"),
        .thin = store_get_int(store, "/summary", "thin", 0),
        .rhat_limit =
            store_get_double(store, "/summary", "rhat_limit", CONVERGENCE_DEFAULTS.rhat_limit),
    };
    char *text = store_get_text(store, "/summary", "anchors");
    json_t *list = text ? json_loads(text, 0, NULL) : NULL;
    for (size_t j = 0; j < json_array_size(list); j++)
        if (json_is_string(json_array_get(list, j)))
            names_add(&method.anchors, json_string_value(json_array_get(list, j)));
    json_decref(list);
    free(text);
    free(model);
    return method;
}

void method_free(Method *method)
{
    free(method->preset);
    free(method->departures);
    names_free(&method->anchors);
}

/* Gives the summary a block, with `more` parts than usual, and sets the sizes in `shape`. */
static Block *add_block(Summary *summary, const Store *store, const char *name, Shape *shape,
                        unsigned more, Error *error)
{
    enum { MOST_BLOCKS = 2 };
    if (!summary->blocks)
        summary->blocks = NEW(Block, MOST_BLOCKS);
    Block *block = &summary->blocks[summary->n_blocks++];
    const unsigned parts = PART_SD | PART_QUANTILES | PART_RHAT | PART_ESS_BULK | more |
                           (block_stored_parts(store, name) & PART_CONVERGED);
    if (!block_read(block, store, name, shape, PART_MEAN | PARTS_FINITE, error) ||
        !block_read(block, store, name, shape, parts, error))
        return NULL;
    if (!block->converged) {
        block->converged = ARENA_NEW(&block->arena, int, block->count);
        for (int i = 0; i < block->count; i++)
            block->converged[i] = block->rhat[i] < CONVERGENCE_DEFAULTS.rhat_limit;
    }
    return block;
}

/* A single draw has no standard deviation, so that alone may be NaN. */
static bool check_bands(const Block *block, const Store *store, Error *error)
{
    for (int i = 0; i < N_QUANTILES * block->count; i++) {
        const bool bad_sd = isinf(block->estimate.sd[i % block->count]);
        if (bad_sd || !isfinite(block->estimate.quantiles[i]))
            return FAIL(error, "%s: /factor/%s is not finite" FIX_THE_WRITER, store_name(store),
                        bad_sd ? "sd" : "quantiles");
    }
    return true;
}

static bool read_factors(Summary *summary, const Store *store, Error *error)
{
    Shape shape = SHAPE(SHAPE_ANY, SHAPE_ANY);
    Block *block = add_block(summary, store, "factor", &shape, 0, error);
    if (!block)
        return false;
    block_add_axis(block, store, "/factor", "time", shape.size[0]);
    block_add_axis(block, store, "/factor", "factor", shape.size[1]);
    summary->factor = block;
    summary->latest = panel_latest_row(summary->panel, shape.size[0]);
    return check_bands(block, store, error);
}

Summary *summary_read_factors(const Store *store, Error *error)
{
    Summary *summary =
        store_require(store, "/factor", "summarize", error) ? summary_new(store, error) : NULL;
    if (summary && read_factors(summary, store, error))
        return summary;
    summary_free(summary);
    return NULL;
}

int *summary_read_trend_series(const Store *store, const Panel *panel, int count, Error *error)
{
    Names names = {0};
    bool ok = store_read_strings(store, "/trend/trend", count, &names, error);
    int *series = NEW(int, count);
    for (int j = 0; ok && j < count; j++) {
        series[j] = panel_find_series(panel, names.items[j]);
        ok = series[j] >= 0 ||
             FAIL(error, "%s: /trend/trend[%d] is no series of /panel" FIX_THE_WRITER,
                  store_name(store), j);
    }
    names_free(&names);
    if (ok)
        return series;
    free(series);
    return NULL;
}

static bool read_cells(Block *block, const Store *store, int n_cells, Error *error)
{
    block->cells = arena_adopt(
        &block->arena, store_read_ints(store, "/aggregate/last_cell", &SHAPE(block->count), error));
    for (int i = 0; block->cells && i < block->count; i++)
        if (block->cells[i] < 0 || block->cells[i] >= n_cells)
            return FAIL(error, "%s: /aggregate/last_cell[%d] is no cell of /pattern" FIX_THE_WRITER,
                        store_name(store), i);
    return block->cells != NULL;
}

enum {
    PARTS_TRANSFORMED = PART_TRANSFORMED_MEAN | PART_TRANSFORMED_SD | PART_TRANSFORMED_QUANTILES,
    PARTS_LEVEL = PART_LEVEL_MEAN | PART_LEVEL_SD | PART_LEVEL_QUANTILES
};

static bool read_aggregates(Summary *summary, const Store *store, Error *error)
{
    if (!store_has(store, "/aggregate"))
        return true;
    Block *block = add_block(summary, store, "aggregate", &SHAPE(SHAPE_ANY), PARTS_LEVEL, error);
    summary->aggregate = block;
    return block && read_cells(block, store, summary->pattern->n_cells, error);
}

/* Another program's summary may not have them in their series' units. */
static bool read_cells_in_units(Summary *summary, const Store *store, bool wanted, Error *error)
{
    const unsigned parts = PARTS_TRANSFORMED | PARTS_LEVEL;
    for (int k = 0; k < summary->targets.count; k++)
        wanted = wanted || !panel_is_aggregated(summary->panel, summary->targets.series[k]);
    if (!wanted || summary->pattern->n_cells == 0 ||
        (block_stored_parts(store, "missing") & parts) != parts)
        return true;
    summary->missing =
        add_block(summary, store, "missing", &SHAPE(summary->pattern->n_cells), parts, error);
    return summary->missing != NULL;
}

bool summary_require(const Store *store, Error *error)
{
    return store_has(store, "/aggregate") || store_require(store, "/summary", "summarize", error);
}

static Summary *read_periods(const Store *store, bool of_any_series, Error *error)
{
    Summary *summary = summary_new(store, error);
    if (summary &&
        (!summary->pattern ||
         (read_aggregates(summary, store, error) &&
          read_cells_in_units(summary, store, of_any_series && !summary->targets.count, error))))
        return summary;
    summary_free(summary);
    return NULL;
}

Summary *summary_read_periods(const Store *store, Error *error)
{
    return read_periods(store, false, error);
}

Summary *summary_read_edge(const Store *store, Error *error)
{
    return read_periods(store, true, error);
}
