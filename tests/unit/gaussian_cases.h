/* Precisions and constraints for the tests of the sparse Gaussian. */
#ifndef RAGGED_TESTS_GAUSSIAN_CASES_H
#define RAGGED_TESTS_GAUSSIAN_CASES_H

#include "gauss/impute.h"

/* Random and diagonally dominant, with a band and some entries scattered off it. */
Precision case_precision(int cells, int band, int scattered, Random *random);

/* Rows under construction. They agree with one random path, so none contradicts another. */
typedef struct {
    Triplets entries;
    int count;
} CaseRows;

/* Adds sum over i of weights[i] x[first + i * stride]; NULL weights are all 1. */
void case_add_row(CaseRows *rows, int first, int stride, const double *weights, int length);

/* Mariano and Murasawa's triangle over `period` cells to a quarter, for interleaved series. */
void case_add_quarters(CaseRows *rows, int times, int series, int period);

/* Every `soft_every`-th row is soft; none for 0. */
Constraints case_constraints(CaseRows *rows, int cells, int soft_every, Random *random);

#endif
