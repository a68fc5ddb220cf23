/* Collects statements about series in their own units, as rows over the standardised cells. */
#ifndef RAGGED_INFORMATION_CONSTRAINT_BUILDER_H
#define RAGGED_INFORMATION_CONSTRAINT_BUILDER_H

#include "gauss/constraints.h"
#include "panel/aggregation.h"
#include "panel/pattern.h"

/* Zero all but the panel and its pattern to begin. */
typedef struct {
    const Panel *panel;
    const Pattern *pattern;
    Triplets entries;
    double *z, *variance;
    int count, capacity;
} ConstraintBuilder;

/* A weighted sum of one series' transformed values is `value`, give or take `sd`. */
typedef struct {
    int series;
    Weights weights;
    double value, sd;
} Statement;

/* The statement that `level` makes about the period of rows[d], given those of the rows before. */
Statement statement_of_level(const Panel *panel, int series, const int *rows, double level);

/* How many of the cells that it weighs are missing; -1 if any lies outside the panel. */
int statement_missing(const Statement *statement, const Panel *panel);

/* Returns the place of a new row, whose entries are still to be added. */
int builder_add_row(ConstraintBuilder *builder, double z, double variance);

/* For a statement within the panel. Observed cells move to the right-hand side. */
void builder_add(ConstraintBuilder *builder, const Statement *statement);

/* Empties the builder. */
Constraints builder_finish(ConstraintBuilder *builder);

#endif
