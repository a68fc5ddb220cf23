/*
 * A series made from others: NAME[?]=EXPRESSION[# DESCRIPTION]. An expression has numbers, series,
 * + - * / and brackets, and the functions log(x), lag(x[,n]), diff(x[,n]), dlog(x[,n]) and
 * net(x,z). No value depends on a later one.
 */
#ifndef RAGGED_PANEL_FORMULA_H
#define RAGGED_PANEL_FORMULA_H

#include "base/error.h"
#include "io/names.h"

typedef struct FormulaStep FormulaStep;

typedef struct {
    char *name;
    bool optional;      /* the name ended in '?' */
    char *description;  /* or else the expression */
    Names ingredients;  /* each is a name or, as "NEW|OLD", several that stand for one another */
    FormulaStep *steps; /* in postfix order */
    int n_steps;
} Formula;

/* Always call formula_free. */
bool formula_parse(Formula *formula, const char *text, Error *error);
void formula_free(Formula *formula);

/*
 * From values [ingredient][period], with NaN where missing, to a new array [period]. `per_year` is
 * their frequency. What is undefined, as a log of 0, is missing too, and counted.
 */
double *formula_apply(const Formula *formula, const double *values, int n_periods, int per_year,
                      int *n_undefined);

/* The position among `series` of the first of an ingredient's names that is there; or -1. */
int formula_find_ingredient(const Formula *formula, int ingredient, const Names *series);

#endif
