#include "gauss/conditional.h"

#include "base/finite.h"
#include "base/memory_attempt.h"
#include "gauss/folding.h"
#include "gauss/long_passes.h"
#include "gauss/small.h"

#include <math.h>
#include <string.h>

/* How closely a hard row on observed cells alone must hold, as for any other hard row. */
static const double TOLERANCE = 1e-10;

/*
 * The missing cells' columns of a matrix, and for a symmetric one only their lines as well. Each
 * entry is its place in the given matrix.
 */
static Sparse missing_part(const Sparse *matrix, bool symmetric, const int *number, int missing)
{
    Triplets part = {0};
    for (int i = 0; i < matrix->lines; i++) {
        const int line = symmetric ? number[i] : i;
        for (int k = matrix->indptr[i]; line >= 0 && k < matrix->indptr[i + 1]; k++)
            if (number[matrix->indices[k]] >= 0)
                triplets_add(&part, line, number[matrix->indices[k]], k);
    }
    return triplets_compress(&part, symmetric ? missing : matrix->lines, missing);
}

static void restrict_constraints(Conditional *law, const Constraints *given, int missing)
{
    const int rows = given->rows.lines;
    Constraints *own = &law->constraints;
    *own = (Constraints){missing_part(&given->rows, false, law->number, missing), NEW(double, rows),
                         NEW(double, rows)};
    for (int k = 0; k < sparse_entries(&own->rows); k++)
        own->rows.data[k] = given->rows.data[(int)own->rows.data[k]];
    int *every = NEW(int, rows);
    for (int row = 0; row < rows; row++) {
        own->variance[row] = given->variance[row];
        every[row] = row;
    }
    law->rows = sparse_select(&given->rows, every, rows);
    memory_free(every);
}

static bool analyse_precision(Conditional *law, const Joint *joint, int missing, Error *error)
{
    if (joint->by_equations) {
        law->equations = equations_analyse(&joint->matrix, &joint->sigma, law->number, missing,
                                           &law->precision, error);
        return law->equations != NULL;
    }
    law->precision = missing_part(&joint->matrix, true, law->number, missing);
    law->source = ARENA_NEW(&law->arena, int, sparse_entries(&law->precision));
    for (int k = 0; k < sparse_entries(&law->precision); k++)
        law->source[k] = (int)law->precision.data[k];
    return true;
}

Conditional *conditional_analyse(const Joint *joint, const int *missing,
                                 const Constraints *constraints, Error *error)
{
    Conditional *law = NEW(Conditional, 1);
    law->cells = joint->matrix.lines;
    law->number = ARENA_NEW(&law->arena, int, law->cells);
    int count = 0;
    for (int cell = 0; cell < law->cells; cell++)
        law->number[cell] = !missing || missing[cell] ? count++ : -1;
    law->rhs = ARENA_NEW(&law->arena, double, count);
    law->observed = ARENA_NEW(&law->arena, double, law->cells);
    law->work = ARENA_NEW(&law->arena, double, law->cells);
    law->more_work = ARENA_NEW(&law->arena, double, law->cells);
    if (constraints)
        restrict_constraints(law, constraints, count);
    if (analyse_precision(law, joint, count, error))
        law->gaussian = gaussian_analyse(&law->precision, &law->constraints, error);
    if (law->gaussian)
        return law;
    conditional_free(law);
    return NULL;
}

void conditional_free(Conditional *law)
{
    if (!law)
        return;
    sparse_free(&law->rows);
    sparse_free(&law->precision);
    constraints_free(&law->constraints);
    gaussian_free(law->gaussian);
    equations_free(law->equations);
    arena_free(&law->arena);
    memory_free(law);
}

/* Whether a row that misses z by this gap holds, to the rounding of its observed terms. */
static bool is_rounding(const Conditional *law, int row, double gap)
{
    double size = 0;
    for (int k = law->rows.indptr[row]; k < law->rows.indptr[row + 1]; k++)
        size += fabs(law->rows.data[k] * law->observed[law->rows.indices[k]]);
    return fabs(gap) <= TOLERANCE * fmax(size, 1);
}

/* Moves the observed cells' terms to the side of z. */
static bool update_constraints(Conditional *law, const double *z, Error *error)
{
    Constraints *own = &law->constraints;
    for (int row = 0; row < law->rows.lines; row++) {
        const double known = sparse_dot(&law->rows, row, law->observed);
        double gap = z[row] - known;
        if (own->variance[row] == 0 && own->rows.indptr[row] == own->rows.indptr[row + 1]) {
            if (!is_rounding(law, row, gap))
                return FAIL(
                    error,
                    "hard constraint %d (counted from 0) involves no missing cell, and "
                    "asks for %.12g where %.12g is observed; remove it or give it a variance",
                    row, z[row], known);
            gap = 0;
        }
        law->has_z &= own->z[row] == gap;
        own->z[row] = gap;
    }
    law->has_z = law->has_z || law->rows.lines == 0 || gaussian_set_z(law->gaussian, own, error);
    return law->has_z;
}

/* K = Qmm and rhs = bm - Qmo yo. */
static void reduce_precision(Conditional *law, const Joint *joint)
{
    for (int k = 0, count = sparse_entries(&law->precision); k < count; k++)
        law->precision.data[k] = joint->matrix.data[law->source[k]];
    memcpy(law->work, joint->vector, law->cells * sizeof *law->work);
    sparse_add_symmetric_product(&joint->matrix, -1, law->observed, law->work);
    for (int cell = 0; cell < law->cells; cell++)
        if (law->number[cell] >= 0)
            law->rhs[law->number[cell]] = law->work[cell];
}

/* gap = c - G y. */
static void find_gap(const Joint *joint, const double *y, double *gap)
{
    KERNEL_FOR(isa_best(), sparse_gap)
    (joint->vector, &joint->matrix, joint->repeats.source, y, gap);
}

static bool reduce_equations(Conditional *law, const Joint *joint, int *bad_cell, Error *error)
{
    find_gap(joint, law->observed, law->work);
    return equations_reduce(law->equations, &joint->matrix, joint->repeats.source, &joint->sigma,
                            law->work, &law->precision, law->rhs, bad_cell) ||
           FAIL(error,
                "Sigma is not positive definite in the block that starts at row %d (counted "
                "from 0); write an equation without error as a hard constraint",
                *bad_cell);
}

static bool check_overflow(const double *values, int count, Error *error)
{
    return all_finite(values, (size_t)count) ||
           FAIL(error, "the mean or variance of the cells overflows; rescale the precision");
}

bool conditional_update(Conditional *law, const Joint *joint, const double *y, const double *z,
                        int *bad_cell, Error *error)
{
    *bad_cell = -1;
    for (int cell = 0; cell < law->cells; cell++)
        law->observed[cell] = law->number[cell] < 0 ? y[cell] : 0;
    if (!update_constraints(law, z, error))
        return false;
    if (!joint->by_equations)
        reduce_precision(law, joint);
    else if (!reduce_equations(law, joint, bad_cell, error))
        return false;

    int bad_number = 0;
    if (gaussian_update(law->gaussian, &law->precision, law->rhs, &bad_number))
        return check_overflow(gaussian_mean(law->gaussian), law->precision.lines, error);
    for (*bad_cell = 0; law->number[*bad_cell] != bad_number;)
        ++*bad_cell;
    return FAIL(error,
                "the missing cells' precision is not positive definite at cell %d (counted from "
                "0); check that the model and the data determine that cell",
                *bad_cell);
}

/* y takes x at the missing cells, and the data at the others. */
static void complete(const Conditional *law, const double *x, double *y)
{
    for (int cell = 0; cell < law->cells; cell++)
        y[cell] = law->number[cell] < 0 ? law->observed[cell] : x[law->number[cell]];
}

void conditional_mean(const Conditional *law, double *mean)
{
    complete(law, gaussian_mean(law->gaussian), mean);
}

void conditional_draw(Conditional *law, Random *random, double *y)
{
    gaussian_draw(law->gaussian, random, law->work);
    complete(law, law->work, y);
}

void conditional_draw_with(Conditional *law, const double *normals, double *y)
{
    gaussian_draw_with(law->gaussian, normals, law->work);
    complete(law, law->work, y);
}

bool conditional_variances(Conditional *law, double *variances, Error *error)
{
    gaussian_variances(law->gaussian, law->work);
    if (!check_overflow(law->work, law->precision.lines, error))
        return false;
    for (int cell = 0; cell < law->cells; cell++)
        variances[cell] = law->number[cell] < 0 ? 0 : law->work[law->number[cell]];
    return true;
}

static double diagonal_of_g(const Joint *joint, int line)
{
    const int source = joint->repeats.source[line], k = sparse_find(&joint->matrix, source, source);
    return k < 0 ? 0 : joint->matrix.data[k];
}

bool joint_is_recursive(const Joint *joint)
{
    bool recursive = joint->by_equations;
    for (int i = 0; recursive && i < joint->matrix.lines; i++)
        recursive = diagonal_of_g(joint, i) != 0;
    return recursive && !has_both_triangles(&joint->matrix, joint->repeats.source);
}

/* The errors' density, times |det G|. */
static double recursive_log_density(Conditional *law, const Joint *joint, const double *y)
{
    find_gap(joint, y, law->more_work);
    double sum = equations_log_density(law->equations, &joint->sigma, law->more_work);
    for (int i = 0; i < law->cells; i++)
        sum += log(fabs(diagonal_of_g(joint, i)));
    return sum;
}

/* Overwrites y with its distance from the mean, and the product with Q times that. */
static double whole_log_density(const Conditional *whole, double *y, double *product)
{
    const double *mean = gaussian_mean(whole->gaussian);
    for (int cell = 0; cell < whole->cells; cell++) {
        y[cell] -= mean[cell];
        product[cell] = 0;
    }
    sparse_add_symmetric_product(&whole->precision, 1, y, product);
    return -small_dot(whole->cells, y, product) / 2 - gaussian_log_volume(whole->gaussian);
}

/* p(observed, z) = p(y) p(z | y) / p(missing | observed, z) at any y, and so at the mean. */
double conditional_log_likelihood(Conditional *law, const Joint *joint, const Conditional *whole)
{
    conditional_mean(law, law->work);
    return gaussian_log_volume(law->gaussian) +
           (whole ? whole_log_density(whole, law->work, law->more_work)
                  : recursive_log_density(law, joint, law->work));
}
