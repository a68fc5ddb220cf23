#include "gauss/library/problem.h"

#include "base/memory_attempt.h"
#include "gauss/library/arguments.h"

#include <math.h>

static const char *symmetric_name(bool by_equations)
{
    return by_equations ? "Sigma" : "Q";
}

static bool check_variances(const double *variance, int rows, Error *error)
{
    if (!check_vector(variance, rows, "variance", error))
        return false;
    for (int row = 0; row < rows; row++)
        if (variance[row] < 0 || (variance[row] > 0 && isinf(1 / variance[row])))
            return FAIL(error, "variance[%d] (counted from 0) is %g; use 0 for a hard constraint",
                        row, variance[row]);
    return true;
}

static bool check_patterns(const GivenPatterns *given, Error *error)
{
    const char *name = symmetric_name(given->by_equations);
    if (!check_given(given->symmetric, name, error))
        return false;
    const int cells = given->symmetric->rows;
    return check_pattern(given->symmetric, cells, cells, name, error) &&
           (!given->by_equations || check_pattern(given->g, cells, cells, "G", error)) &&
           (!given->m ||
            (check_matrix(given->m, ANY_SIZE, cells, "M", error) &&
             (!given->variance || check_variances(given->variance, given->m->rows, error))));
}

static Conditional *condition(const Joint *joint, const GivenPatterns *given, Error *error)
{
    if (!given->m)
        return conditional_analyse(joint, given->missing, NULL, error);
    const Constraints constraints = {.rows = view_matrix(given->m),
                                     .variance = NEW(double, given->m->rows)};
    for (int row = 0; given->variance && row < given->m->rows; row++)
        constraints.variance[row] = given->variance[row];
    Conditional *conditional = conditional_analyse(joint, given->missing, &constraints, error);
    memory_free(constraints.variance);
    return conditional;
}

static Sparse *symmetric_part(Joint *joint)
{
    return joint->by_equations ? &joint->sigma : &joint->matrix;
}

Problem *problem_analyse(const GivenPatterns *given, Error *error)
{
    if (!check_patterns(given, error))
        return NULL;
    Problem *problem = NEW(Problem, 1);
    Joint *joint = &problem->joint;
    joint->by_equations = given->by_equations;
    joint->vector = NEW(double, given->symmetric->rows);
    if (joint->by_equations) {
        joint->matrix = copy_pattern(given->g);
        joint->repeats = repeats_analyse(&joint->matrix);
    }
    problem->square = copy_pattern(given->symmetric);
    problem->folding = folding_analyse(&problem->square, symmetric_part(joint));
    problem->conditional = condition(joint, given, error);
    if (problem->conditional)
        return problem;
    problem_free(problem);
    return NULL;
}

void problem_free(Problem *problem)
{
    if (!problem)
        return;
    sparse_free(&problem->square);
    folding_free(&problem->folding);
    sparse_free(&problem->joint.matrix);
    sparse_free(&problem->joint.sigma);
    repeats_free(&problem->joint.repeats);
    memory_free(problem->joint.vector);
    conditional_free(problem->conditional);
    memory_free(problem);
}

/* b, or X beta. */
static bool set_vector(Joint *joint, const GivenValues *given, Error *error)
{
    const int cells = joint->matrix.lines;
    if ((given->x && !check_matrix(given->x, cells, ANY_SIZE, "X", error)) ||
        !check_vector(given->vector, given->x ? given->x->columns : cells,
                      joint->by_equations ? "beta" : "b", error))
        return false;
    const Sparse x = given->x ? view_matrix(given->x) : (Sparse){0};
    for (int i = 0; i < cells; i++)
        joint->vector[i] = given->x ? sparse_dot(&x, i, given->vector) : given->vector[i];
    return true;
}

static bool check_observed(const Conditional *conditional, const double *y, Error *error)
{
    if (conditional->precision.lines == conditional->cells)
        return true;
    if (!check_given(y, "y", error))
        return false;
    for (int cell = 0; cell < conditional->cells; cell++)
        if (conditional->number[cell] < 0 && !isfinite(y[cell]))
            return FAIL(error, "y[%d] (counted from 0) is %g; analyse it as a missing cell", cell,
                        y[cell]);
    return true;
}

bool problem_update(Problem *problem, const GivenValues *given, int *bad_cell, Error *error)
{
    Joint *joint = &problem->joint;
    const char *name = symmetric_name(joint->by_equations);
    *bad_cell = -1;
    if (given->by_equations != joint->by_equations)
        return FAIL(error, "the law was analysed in the other form; call ragged_update_%s",
                    joint->by_equations ? "equations" : "precision");
    return (!joint->by_equations ||
            copy_values(given->g, "G", &joint->matrix, &joint->repeats, error)) &&
           copy_values(given->symmetric, name, &problem->square, NULL, error) &&
           folding_apply(&problem->folding, &problem->square, name, symmetric_part(joint), error) &&
           set_vector(joint, given, error) &&
           check_observed(problem->conditional, given->y, error) &&
           check_vector(given->z, problem->conditional->rows.lines, "z", error) &&
           conditional_update(problem->conditional, joint, given->y, given->z, bad_cell, error);
}
