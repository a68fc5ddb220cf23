/* From an array of draws to its Block. */
#include "results/summary/block.h"

#include "models/chains/stored.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The arrays whose group has another name, and the axes they have if the file names none. */
typedef struct {
    const char *array, *group, *axes[2];
} Convention;

static const Convention CONVENTIONS[] = {
    {"f", "factor", {"time", "factor"}},          {"y_missing", "missing", {"cell"}},
    {"loading", "loading", {"series", "factor"}}, {"shared_scale", "shared_scale", {"time"}},
    {"trend", "trend", {"time", "trend"}},        {"sigma2_trend", "sigma2_trend", {"trend"}},
};

static bool describe(Block *block, const StoredArray *stored, const char *array, Error *error)
{
    Convention convention = {.group = array};
    for (size_t i = 0; i < COUNT_OF(CONVENTIONS); i++)
        if (strcmp(array, CONVENTIONS[i].array) == 0)
            convention = CONVENTIONS[i];
    block->name = memory_format("%s", convention.group);
    block->chains = stored->shape.size[0];
    block->draws = stored->shape.size[1];
    block->count = 1;

    Names names = {0};
    const bool ok = store_axis_names(stored->store, stored->path.text, &names, error);
    for (int axis = 2; ok && axis < stored->shape.rank; axis++) {
        const char *name = names.items[axis];
        if (!*name)
            name = axis < 4 && convention.axes[axis - 2] ? convention.axes[axis - 2] : "index";
        block_add_axis(block, stored->store, POSTERIOR_GROUP, name, stored->shape.size[axis]);
        block->count *= stored->shape.size[axis];
    }
    names_free(&names);
    return ok;
}

static bool refuse_value(const Block *block, const StoredArray *stored, int quantity, size_t draw,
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
                store_name(stored->store), stored->path.text, draw / block->draws,
                draw % block->draws, place);
}

static bool summarize_quantities(Block *block, const StoredArray *stored, double rhat_limit,
                                 Error *error)
{
    const size_t length = (size_t)block->chains * block->draws;
    const int thin = stored_thin(stored->store);
    Diagnostics *diagnostics = diagnostics_new(block->chains, block->draws);
    double *chain_mean = NEW(double, block->chains);
    QuantityCursor cursor = {.array = stored};
    bool ok = true;
    for (int quantity = 0; ok && quantity < block->count; quantity++) {
        const double *draws = stored_quantity(&cursor, quantity, error);
        ok = draws != NULL;
        for (size_t draw = 0; ok && draw < length; draw++)
            ok = isfinite(draws[draw]) || refuse_value(block, stored, quantity, draw, error);
        if (ok) {
            const DrawSummary summary = diagnostics_summarize(diagnostics, draws, chain_mean);
            block_set_results(block, quantity, &summary, chain_mean, thin, rhat_limit);
        }
    }
    quantity_cursor_free(&cursor);
    free(chain_mean);
    diagnostics_free(diagnostics);
    return ok;
}

bool block_summarize(Block *block, const Store *store, const char *array, double rhat_limit,
                     Error *error)
{
    *block = (Block){0};
    StoredArray stored;
    if (!stored_open_draws(&stored, store, array, error) || !describe(block, &stored, array, error))
        return false;
    block_allocate_results(block);
    return block->count == 0 || summarize_quantities(block, &stored, rhat_limit, error);
}
