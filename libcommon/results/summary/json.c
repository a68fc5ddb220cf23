#include "results/summary/text.h"

#include "results/summary/periods.h"
#include "results/units.h"

#include <math.h>
#include <stdlib.h>

/* JSON has no NaN and no infinity. */
static json_t *number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

static json_t *numbers(const double *values, int count, size_t stride)
{
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        json_array_append_new(array, number(values[i * stride]));
    return array;
}

static json_t *describe_latest(const Summary *summary)
{
    const Block *block = summary->factor;
    const Estimate *estimate = &block->estimate;
    const int count = block->axes[1].length;
    json_t *factors = json_array();
    for (int factor = 0, i = summary->latest * count; factor < count; factor++, i++)
        json_array_append_new(
            factors,
            json_pack("{si so so so so so so so sb}", "factor", factor + 1, "mean",
                      number(estimate->mean[i]), "sd", number(estimate->sd[i]), "quantiles",
                      numbers(estimate->quantiles + i, N_QUANTILES, block->count), "rhat",
                      number(block->rhat[i]), "ess_bulk", number(block->ess_bulk[i]), "ess_tail",
                      number(block->ess_tail[i]), "chain_mean",
                      numbers(block->chain_mean + i, block->chains, block->count), "converged",
                      block->converged[i]));
    return json_pack("{so* so}", "date", json_string(block->axes[0].labels.items[summary->latest]),
                     "factors", factors);
}

static json_t *describe_nowcasts(const Summary *summary)
{
    json_t *periods = json_array();
    for (PeriodEstimate period = {0}; periods_next_nowcast(summary, &period);) {
        const Block *block = period.block;
        const Estimate *estimate = period.estimate;
        const int i = period.quantity;
        char *label = period_label(summary->panel, period.series, period.row);
        const Units units = units_of(summary->panel, period.series);
        json_array_append_new(
            periods,
            json_pack("{so* so so so so sb si so ss}", "period", json_string(label), "mean",
                      number(estimate->mean[i]), "sd", number(estimate->sd[i]), "quantiles",
                      numbers(estimate->quantiles + i, N_QUANTILES, block->count), "rhat",
                      number(block->rhat[i]), "converged", block->converged[i], "target",
                      period.target + 1, "quoted", number(units_show(units, estimate->mean[i])),
                      "unit", units.words));
        free(label);
    }
    return periods;
}

/* In the latest month, and in the units of the published values. */
static json_t *describe_trends(const Summary *summary)
{
    const Block *block = summary->trend;
    const Estimate *estimate = &block->transformed;
    const int count = block->axes[1].length;
    json_t *trends = json_array();
    for (int j = 0, i = panel_latest_row(summary->panel, block->axes[0].length) * count; j < count;
         j++, i++)
        json_array_append_new(
            trends,
            json_pack(
                "{so* so so so so sb so}", "series", json_string(block->axes[1].labels.items[j]),
                "mean", number(estimate->mean[i]), "sd", number(estimate->sd[i]), "quantiles",
                numbers(estimate->quantiles + i, N_QUANTILES, block->count), "rhat",
                number(block->rhat[i]), "converged", block->converged[i], "trend_growth",
                number(summary->trend_growth ? summary->trend_growth->estimate.mean[i] : NAN)));
    return trends;
}

static json_t *describe_block(const Block *block)
{
    const Spread spread = block_inefficiency(block);
    const double rhat = block->count ? block->rhat[block_worst(block, 0, block->count)] : NAN;
    return json_pack("{si si so s{so so so}}", "quantities", block->count, "unconverged",
                     block_unconverged(block), "max_rhat", number(rhat), "inefficiency", "median",
                     number(spread.median), "q95", number(spread.q95), "maximum",
                     number(spread.maximum));
}

void summary_print_json(const Summary *summary, FILE *stream)
{
    json_t *converged = json_object(), *blocks = json_object();
    for (Scope scope = 0; scope < (summary->factor ? N_SCOPES : 1); scope++)
        json_object_set_new(converged, SCOPE_NAMES[scope],
                            json_boolean(summary_converged(summary, scope)));
    for (int i = 0; i < summary->n_blocks; i++)
        if (summary->blocks[i].rhat)
            json_object_set_new(blocks, summary->blocks[i].name,
                                describe_block(&summary->blocks[i]));
    json_t *root = json_pack(
        "{so* sb si si so so so so* so* so* so}", "vintage", json_string(summary->vintage),
        "simulated", summary->simulated, "chains", summary->blocks[0].chains, "draws",
        summary->blocks[0].draws, "quantile_levels", numbers(QUANTILE_LEVELS, N_QUANTILES, 1),
        "rhat_limit", number(summary->rhat_limit), "converged", converged, "latest",
        summary->factor ? describe_latest(summary) : NULL, "nowcasts",
        summary->aggregate || summary->targets.count ? describe_nowcasts(summary) : NULL, "trends",
        summary->trend ? describe_trends(summary) : NULL, "blocks", blocks);
    json_dumpf(root, stream, JSON_INDENT(2) | JSON_REAL_PRECISION(8));
    fputc('\n', stream);
    json_decref(root);
}
