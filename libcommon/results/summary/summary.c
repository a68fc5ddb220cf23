#include "results/summary/summary.h"

#include "io/attribute.h"
#include "results/summary/aggregates.h"
#include "results/summary/missing_units.h"
#include "results/summary/trends.h"
#include "results/summary/volatility.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* aggregate, rolling, volatility and log_scale */
enum { DERIVED_BLOCKS = 4 };

const char *const SCOPE_NAMES[] = {"all", "factors", "latest", NULL};

const Option convergence_options[] = {
    {"rhat-limit", "summary.rhat_limit", OPTION_REAL, offsetof(Convergence, rhat_limit), "X",
     "a quantity has converged if its R-hat is below this", .min = 1, .max = INFINITY},
    {"scope", "summary.scope", OPTION_CHOICE, offsetof(Convergence, scope), "SCOPE",
     "what has to converge: everything, the factors, or their latest month",
     .choices = SCOPE_NAMES},
    {0},
};

int summary_latest_row(const Panel *panel, int rows)
{
    if (panel && panel->n_time == rows)
        for (int cell = rows * panel->n_series - 1; cell >= 0; cell--)
            if (!isnan(panel->y[cell]))
                return cell / panel->n_series;
    return rows - 1;
}

static bool read_context(Summary *summary, const Store *store, Error *error)
{
    summary->vintage = store_get_text(store, "/", "vintage");
    if (!summary->vintage)
        summary->vintage = NEW(char, 1);
    summary->simulated = store_get_int(store, "/", "simulated", 0) != 0;
    if (!store_has(store, "/panel"))
        return true;
    summary->panel = panel_read(store, error);
    if (!summary->panel || !store_has(store, "/pattern"))
        return summary->panel != NULL;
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
        summary->latest = summary_latest_row(summary->panel, block->axes[0].length);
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
static bool add_blocks(Summary *summary, const Store *store, bool only_factors, Error *error)
{
    Names arrays = {0};
    bool ok = store_list(store, "/posterior", &arrays, error);
    summary->blocks = NEW(Block, arrays.count + DERIVED_BLOCKS);
    for (int i = 0; ok && i < arrays.count; i++) {
        const char *array = arrays.items[i];
        if (strcmp(array, "f") == 0 || (!only_factors && block_has_draws(store, array)))
            ok = add_block(summary, store, array, error);
    }
    names_free(&arrays);
    return ok;
}

static bool diagnose(Summary *summary, const Store *store, const Convergence *convergence,
                     bool only_factors, Error *error)
{
    summary->rhat_limit = convergence->rhat_limit;
    if (!store_require(store, "/posterior", "gibbs-dfm or gibbs-var", error) ||
        !add_blocks(summary, store, only_factors, error))
        return false;
    if (convergence->scope != SCOPE_ALL && !summary->factor)
        return FAIL(error, "%s: /posterior has no factors; use --scope all", store_name(store));
    if (summary->n_blocks == 0)
        return FAIL(error, "%s: /posterior has no draws; their axes must begin (chain, draw)",
                    store_name(store));
    return true;
}

static bool add_derived(Summary *summary, const Store *store, Error *error)
{
    if (summary->missing && !missing_units_add(&summary->blocks[summary->missing - summary->blocks],
                                               store, summary->panel, summary->pattern, error))
        return false;
    if (summary->missing && panel_is_mixed(summary->panel) &&
        !aggregates_add(summary, store, error))
        return false;
    return trends_add(summary, store, error) &&
           (!store_has(store, "/posterior/h_mean") ||
            volatility_summarize(&summary->blocks[summary->n_blocks++], store, error)) &&
           (!store_has(store, "/posterior/log_scale_mean") ||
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
    if (summary && diagnose(summary, store, convergence, false, error) &&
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

bool posterior_converged(const Store *store, const Convergence *convergence, bool *converged,
                         Error *error)
{
    Summary *summary = summary_new(store, error);
    const bool ok =
        summary && diagnose(summary, store, convergence, convergence->scope != SCOPE_ALL, error);
    *converged = ok && summary_converged(summary, convergence->scope);
    summary_free(summary);
    return ok;
}
