#include "models/information/ledger.h"

#include "base/memory.h"
#include "panel/tcode.h"

#include <math.h>

Statement statement_of_level(const Panel *panel, int series, const int *rows, double level)
{
    const int code = panel->tcode[series];
    double coefficients[PANEL_LEAD + 1], value = tcode_linear_level(code, level);
    const Weights weights = aggregation_across(panel, series, rows, coefficients);
    for (int j = 0; j < aggregation_differences(panel, series); j++)
        value += coefficients[j] * tcode_linear_level(code, *panel_level(panel, rows[j], series));
    return (Statement){series, weights, panel->multiplier[series] * value, 0};
}

int statement_missing(const Statement *statement, const Panel *panel)
{
    const int first = statement->weights.first, end = first + statement->weights.count;
    if (first < 0 || end > panel->n_time)
        return -1;
    int missing = 0;
    for (int t = first; t < end; t++)
        missing += isnan(*panel_y(panel, t, statement->series)) != 0;
    return missing;
}

/* The series' first missing cell from row t on. */
static int first_cell_from(const Pattern *pattern, int series, int t)
{
    int low = pattern->first_cell[series], high = pattern->first_cell[series + 1];
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (pattern->cell_time[middle] < t)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void ledger_add(Ledger *ledger, const Statement *statement)
{
    if (ledger->count == ledger->capacity) {
        ledger->capacity = 2 * ledger->capacity + 64;
        ledger->z = memory_resize(ledger->z, (size_t)ledger->capacity, sizeof(double));
        ledger->variance =
            memory_resize(ledger->variance, (size_t)ledger->capacity, sizeof(double));
    }
    const Panel *panel = ledger->panel;
    const Weights *weights = &statement->weights;
    const int i = statement->series, row = ledger->count++;
    const double scale = panel->scale[i];
    double z = statement->value / scale;
    int cell = first_cell_from(ledger->pattern, i, weights->first);
    for (int k = 0; k < weights->count; k++) {
        const double y = *panel_y(panel, weights->first + k, i), weight = weights->weight[k];
        z -= weight * (panel->center[i] / scale + (isnan(y) ? 0 : y));
        if (isnan(y))
            triplets_add(&ledger->entries, row, cell++, weight);
    }
    ledger->z[row] = z;
    ledger->variance[row] = pow(statement->sd / scale, 2);
}

Constraints ledger_close(Ledger *ledger)
{
    const Constraints constraints = {
        triplets_compress(&ledger->entries, ledger->count, ledger->pattern->n_cells), ledger->z,
        ledger->variance};
    *ledger = (Ledger){0};
    return constraints;
}
