/*
 * The draws that nowcasts and forecasts are made of: the cells after each series' last value,
 * the earlier ones that an unpublished period weighs, and those since a recent gap in its levels. A
 * summary keeps them in /edge, so that a run has scores and an outlook once its posterior is
 * deleted.
 */
#ifndef RAGGED_RESULTS_SUMMARY_EDGE_DRAWS_H
#define RAGGED_RESULTS_SUMMARY_EDGE_DRAWS_H

#include "results/summary/summary.h"

typedef struct {
    const Store *store; /* borrowed */
    Panel *panel;
    Pattern *pattern;
    Targets targets;
    int chains, draws;
    int *place;     /* [cell of the pattern] its position in `values`, or -1 */
    double *values; /* [place][chain][draw] standardised */
} EdgeDraws;

/* Writes /edge from the store that was summarised. A summary without missing cells has none. */
bool edge_draws_keep(const Summary *summary, const Store *source, Store *store, Error *error);

/* Whether a summary has them. */
bool edge_draws_are_kept(const Store *store);

/* From a posterior or a summary. Always call edge_draws_free. */
bool edge_draws_read(EdgeDraws *edge, const Store *store, Error *error);
void edge_draws_free(EdgeDraws *edge);

static inline size_t edge_draws_length(const EdgeDraws *edge)
{
    return (size_t)edge->chains * (size_t)edge->draws;
}

/* Of a cell that has a place. */
static inline const double *edge_draws_of(const EdgeDraws *edge, int cell)
{
    return edge->values + (size_t)edge->place[cell] * edge_draws_length(edge);
}

/* Fills in the transformed draws of the period that ends in a cell. False if they are not kept. */
bool edge_draws_add_up(const EdgeDraws *edge, int cell, double *draws);

#endif
