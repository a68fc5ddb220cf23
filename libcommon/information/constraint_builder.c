#include "information/constraint_builder.h"

#include "base/memory.h"
#include "panel/levels.h"
#include "panel/tcode.h"

#include <math.h>

Statement statement_of_level(const Panel *panel, int series, const int *rows, double level)
{
    const int code = panel->tcode[series];
    const int d = aggregation_differences(panel, series);
    double coefficients[PANEL_LEAD + 1];
    double value = tcode_linear_level(code, levels_adjust(panel, rows[d], series, level));
    const Weights weights = aggregation_across(panel, series, rows, coefficients);
    for (int j = 0; j < d; j++)
        value +=
            coefficients[j] * tcode_linear_level(code, levels_adjusted(panel, rows[j], series));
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

int builder_add_row(ConstraintBuilder *builder, double z, double variance)
{
    if (builder->count == builder->capacity) {
        builder->capacity = 2 * builder->capacity + 64;
        builder->z = memory_resize(builder->z, (size_t)builder->capacity, sizeof(double));
        builder->variance =
            memory_resize(builder->variance, (size_t)builder->capacity, sizeof(double));
    }
    builder->z[builder->count] = z;
    builder->variance[builder->count] = variance;
    return builder->count++;
}

void builder_add(ConstraintBuilder *builder, const Statement *statement)
{
    const Panel *panel = builder->panel;
    const Weights *weights = &statement->weights;
    const int i = statement->series;
    const double scale = panel->scale[i];
    const int row =
        builder_add_row(builder, statement->value / scale, pow(statement->sd / scale, 2));
    int cell = first_cell_from(builder->pattern, i, weights->first);
    for (int k = 0; k < weights->count; k++) {
        const double y = *panel_y(panel, weights->first + k, i), weight = weights->weight[k];
        builder->z[row] -= weight * (panel->center[i] / scale + (isnan(y) ? 0 : y));
        if (isnan(y))
            triplets_add(&builder->entries, row, cell++, weight);
    }
}

Constraints builder_finish(ConstraintBuilder *builder)
{
    const Constraints constraints = {
        triplets_compress(&builder->entries, builder->count, builder->pattern->n_cells), builder->z,
        builder->variance};
    *builder = (ConstraintBuilder){0};
    return constraints;
}
