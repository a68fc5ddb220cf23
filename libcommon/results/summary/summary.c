#include "results/summary/summary.h"

#include "io/origin.h"
#include "models/chains/update_record.h"
#include "results/summary/aggregates.h"
#include "results/summary/missing_units.h"
#include "results/summary/trend_growth.h"
#include "results/summary/trends.h"
#include "results/summary/volatility.h"

#include <stdlib.h>
#include <string.h>

/* aggregate, rolling, trend_growth, volatility and log_scale */
enum { DERIVED_BLOCKS = 5 };

static bool read_context(Summary *summary, const Store *store, Error *error)
{
    summary->vintage = origin_vintage(store);
    summary->simulated = origin_is_simulated(store);
    if (!store_has(store, "/panel"))
        return true;
    summary->panel = panel_read(store, error);
    if (!summary->panel || !store_has(store, "/pattern"))
        return summary->panel != NULL;
    summary->targets = targets_read(summary->panel, store);
    summary->pattern = pattern_read(store, summary->panel, error);
    return summary->pattern != NULL;
}

Summary *summary_new(const Store *store, Error *error)
{
    Summary *summary = NEW(Summary, 1);
    if (read_context(summary, store, error))
        return summary;
    summary_free(summary);
    return NULL;
}

static bool adopt_factors(Summary *summary, const Block *block, const Store *store, Error *error)
{
    if (block->rank != 2 || (summary->panel && block->axes[0].length != summary->panel->n_time))
        return FAIL(error,
                    "%s: /posterior/f has the wrong shape; its axes must be (chain, draw, time, "
                    "factor), with the panel's months",
                    store_name(store));
    if (block->count > 0) {
        summary->factor = block;
        summary->latest = panel_latest_row(summary->panel, block->axes[0].length);
    }
    return true;
}

static bool adopt_missing(Summary *summary, const Block *block, const Store *store, Error *error)
{
    if (!summary->pattern)
        return true;
    if (block->rank != 1 || block->count != summary->pattern->n_cells)
        return FAIL(error,
                    "%s: /posterior/y_missing has the wrong shape; its axes must be (chain, draw, "
                    "cell), with the %d cells of /pattern",
                    store_name(store), summary->pattern->n_cells);
    summary->missing = block;
    return true;
}

static bool add_block(Summary *summary, const Store *store, const char *array, Error *error)
{
    Block *block = &summary->blocks[summary->n_blocks++];
    if (!block_summarize(block, store, array, summary->rhat_limit, error))
        return false;
    if (strcmp(array, "f") == 0)
        return adopt_factors(summary, block, store, error);
    return strcmp(array, "y_missing") != 0 || adopt_missing(summary, block, store, error);
}

/* Leaves room for the derived blocks. */
static bool add_blocks(Summary *summary, const Store *store, Scope scope, Error *error)
{
    Names arrays = {0};
    bool ok = stored_list_draws(store, &arrays, error);
    summary->blocks = NEW(Block, arrays.count + DERIVED_BLOCKS);
    for (int i = 0; ok && i < arrays.count; i++)
        ok = add_block(summary, store, arrays.items[i], error);
    names_free(&arrays);
    if (!ok)
        return false;
    if (scope != SCOPE_ALL && !summary->factor)
        return FAIL(error, "%s: /posterior has no factors; use --scope all", store_name(store));
    return summary->n_blocks > 0 ||
           FAIL(error, "%s: /posterior has no draws; their axes must begin (chain, draw)",
                store_name(store));
}

static bool add_cell_blocks(Summary *summary, const Store *store, Error *error)
{
    StoredArray y_missing;
    return stored_open_draws(&y_missing, store, "y_missing", error) &&
           missing_units_add(&summary->blocks[summary->missing - summary->blocks], &y_missing,
                             summary->panel, summary->pattern, error) &&
           (!panel_is_mixed(summary->panel) || aggregates_add(summary, &y_missing, error));
}

static bool add_derived(Summary *summary, const Store *store, Error *error)
{
    return (!summary->missing || add_cell_blocks(summary, store, error)) &&
           trends_add(summary, store, error) && trend_growth_add(summary, store, error) &&
           (!stored_has(store, "h_mean") ||
            volatility_summarize(&summary->blocks[summary->n_blocks++], store, error)) &&
           (!stored_has(store, "log_scale_mean") ||
            log_scale_summarize(&summary->blocks[summary->n_blocks++], store, error));
}

/* A user's array may be named like the block of another, as `factor` is like that of `f`. */
static bool names_differ(const Summary *summary, const Store *store, Error *error)
{
    for (int i = 0; i < summary->n_blocks; i++)
        for (int j = 0; j < i; j++)
            if (strcmp(summary->blocks[i].name, summary->blocks[j].name) == 0)
                return FAIL(error,
                            "%s: /posterior/%s looks like draws, but its name is taken by the "
                            "summary of another array; rename it, or if it is an axis give it one "
                            "dimension",
                            store_name(store), summary->blocks[i].name);
    return true;
}

Summary *summary_compute(const Store *store, const Convergence *convergence, Error *error)
{
    Summary *summary = summary_new(store, error);
    if (!summary)
        return NULL;
    summary->rhat_limit = convergence->rhat_limit + update_rhat_allowance(store);
    if (add_blocks(summary, store, convergence->scope, error) &&
        add_derived(summary, store, error) && names_differ(summary, store, error))
        return summary;
    summary_free(summary);
    return NULL;
}

void summary_free(Summary *summary)
{
    if (!summary)
        return;
    for (int i = 0; i < summary->n_blocks; i++)
        block_free(&summary->blocks[i]);
    free(summary->blocks);
    free(summary->vintage);
    pattern_free(summary->pattern);
    panel_free(summary->panel);
    free(summary);
}

bool summary_converged(const Summary *summary, Scope scope)
{
    const Block *factor = summary->factor;
    if (scope == SCOPE_ALL) {
        for (int i = 0; i < summary->n_blocks; i++)
            if (block_unconverged(&summary->blocks[i]))
                return false;
        return true;
    }
    if (!factor)
        return false;
    if (scope == SCOPE_FACTORS)
        return block_unconverged(factor) == 0;
    const int factors = factor->axes[1].length;
    return factor->converged[block_worst(factor, summary->latest * factors, factors)];
}
