/* The drifting means of /posterior/trend, each of which belongs to one series. */
#ifndef RAGGED_RESULTS_SUMMARY_TRENDS_H
#define RAGGED_RESULTS_SUMMARY_TRENDS_H

#include "results/summary/summary.h"

/*
 * If the posterior has trends, names them by their series in the blocks "trend" and
 * "sigma2_trend", and adds to the first its values in the units in which the series is published.
 */
bool trends_add(Summary *summary, const Store *store, Error *error);

#endif
