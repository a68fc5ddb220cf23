/*
 * The hard rows are met by writing x = origin + B u. With the soft rows S x = z + N(0, O), the
 * free coordinates u have precision and right-hand side
 *     H = B' (K + S' O^-1 S) B,    B' (rhs - K origin + S' O^-1 (z - S origin)).
 * This is the law that the paper's Algorithm 2 draws from, without its dense matrices. With no
 * hard rows B is the identity.
 */
#include "gauss/gaussian.h"

#include "base/memory_attempt.h"
#include "gauss/cholesky.h"
#include "gauss/congruence.h"

#include <math.h>
#include <string.h>

struct Gaussian {
    int cells;
    NullSpace space;
    HardRows *hard;
    Constraints soft;
    Congruence reduced; /* H as a function of K */
    Cholesky *cholesky; /* of H */
    Arena arena;
    double *origin, *mean;
    double *soft_rhs;    /* S' O^-1 (z - S origin) */
    double *coordinates; /* workspace for u */
};

bool gaussian_set_z(Gaussian *gaussian, const Constraints *constraints, Error *error)
{
    if (!hard_rows_solve(gaussian->hard, constraints, gaussian->origin, error))
        return false;
    Constraints *soft = &gaussian->soft;
    for (int row = 0, count = 0; row < constraints->rows.lines; row++)
        if (constraints->variance[row] > 0)
            soft->z[count++] = constraints->z[row];
    memset(gaussian->soft_rhs, 0, gaussian->cells * sizeof *gaussian->soft_rhs);
    for (int row = 0; row < soft->rows.lines; row++) {
        const double gap = soft->z[row] - sparse_dot(&soft->rows, row, gaussian->origin);
        sparse_add_line(&soft->rows, row, gap / soft->variance[row], gaussian->soft_rhs);
    }
    return true;
}

static bool analyse(Gaussian *gaussian, const Sparse *precision, const Constraints *constraints,
                    Error *error)
{
    gaussian->hard = hard_rows_analyse(constraints, &gaussian->space, error);
    gaussian->soft = constraints_select_soft(constraints);
    if (!gaussian->hard || !gaussian_set_z(gaussian, constraints, error) ||
        !congruence_analyse(&gaussian->reduced, precision, &gaussian->soft, &gaussian->space.basis,
                            error))
        return false;
    gaussian->cholesky = cholesky_analyse(&gaussian->reduced.result, error);
    return gaussian->cholesky != NULL;
}

Gaussian *gaussian_analyse(const Sparse *precision, const Constraints *constraints, Error *error)
{
    const int cells = precision->lines;
    Gaussian *gaussian = NEW(Gaussian, 1);
    gaussian->cells = cells;
    gaussian->origin = ARENA_NEW(&gaussian->arena, double, cells);
    gaussian->mean = ARENA_NEW(&gaussian->arena, double, cells);
    gaussian->soft_rhs = ARENA_NEW(&gaussian->arena, double, cells);
    gaussian->coordinates = ARENA_NEW(&gaussian->arena, double, cells);

    const Constraints none = {.rows.width = cells};
    const bool constrained = constraints && constraints->rows.lines > 0;
    if (analyse(gaussian, precision, constrained ? constraints : &none, error))
        return gaussian;
    gaussian_free(gaussian);
    return NULL;
}

void gaussian_free(Gaussian *gaussian)
{
    if (!gaussian)
        return;
    null_space_free(&gaussian->space);
    hard_rows_free(gaussian->hard);
    constraints_free(&gaussian->soft);
    congruence_free(&gaussian->reduced);
    cholesky_free(gaussian->cholesky);
    arena_free(&gaussian->arena);
    memory_free(gaussian);
}

/* The cell that a free coordinate moves most. */
static int cell_of_coordinate(const Sparse *basis, int coordinate)
{
    int best = 0;
    double largest = 0;
    for (int cell = 0; cell < basis->lines; cell++) {
        const int k = sparse_find(basis, cell, coordinate);
        if (k >= 0 && fabs(basis->data[k]) > largest) {
            largest = fabs(basis->data[k]);
            best = cell;
        }
    }
    return best;
}

/* x = base + B u. */
static void expand(const Gaussian *gaussian, const double *base, double *x)
{
    for (int cell = 0; cell < gaussian->cells; cell++)
        x[cell] = base[cell] + sparse_dot(&gaussian->space.basis, cell, gaussian->coordinates);
}

/* Sets H, and puts the free coordinates' right-hand side in their workspace. */
static void reduce(Gaussian *gaussian, const Sparse *precision, const double *gradient)
{
    const Sparse *basis = &gaussian->space.basis;
    congruence_apply(&gaussian->reduced, precision->data);
    memset(gaussian->coordinates, 0, basis->width * sizeof *gaussian->coordinates);
    for (int cell = 0; cell < gaussian->cells; cell++)
        sparse_add_line(basis, cell, gradient[cell] + gaussian->soft_rhs[cell],
                        gaussian->coordinates);
}

static bool find_mean(Gaussian *gaussian, int *bad_cell)
{
    int bad_coordinate = 0;
    if (!cholesky_factor(gaussian->cholesky, gaussian->reduced.result.data, &bad_coordinate)) {
        *bad_cell = cell_of_coordinate(&gaussian->space.basis, bad_coordinate);
        return false;
    }
    cholesky_solve(gaussian->cholesky, gaussian->coordinates);
    expand(gaussian, gaussian->origin, gaussian->mean);
    return true;
}

bool gaussian_update(Gaussian *gaussian, const Sparse *precision, const double *rhs, int *bad_cell)
{
    double *gradient = gaussian->mean;
    for (int cell = 0; cell < gaussian->cells; cell++)
        gradient[cell] = rhs[cell];
    if (gaussian->space.basis.width < gaussian->cells) /* otherwise the origin is zero */
        sparse_add_symmetric_product(precision, -1, gaussian->origin, gradient);
    reduce(gaussian, precision, gradient);
    return find_mean(gaussian, bad_cell);
}

const double *gaussian_mean(const Gaussian *gaussian)
{
    return gaussian->mean;
}

void gaussian_draw(Gaussian *gaussian, Random *random, double *x)
{
    for (int j = 0; j < gaussian->space.basis.width; j++)
        x[j] = random_normal(random);
    gaussian_draw_with(gaussian, x, x);
}

void gaussian_draw_with(Gaussian *gaussian, const double *normals, double *x)
{
    memcpy(gaussian->coordinates, normals, gaussian->space.basis.width * sizeof *normals);
    cholesky_correlate(gaussian->cholesky, gaussian->coordinates);
    expand(gaussian, gaussian->mean, x);
}

/* The diagonal of B H^-1 B'. Coordinates that share a cell meet in H, through K's diagonal. */
void gaussian_variances(const Gaussian *gaussian, double *variances)
{
    const Sparse *basis = &gaussian->space.basis, *reduced = &gaussian->reduced.result;
    double *covariance = NEW(double, sparse_entries(reduced));
    cholesky_selected_inverse(gaussian->cholesky, covariance);
    for (int cell = 0; cell < gaussian->cells; cell++) {
        double sum = 0;
        for (int a = basis->indptr[cell]; a < basis->indptr[cell + 1]; a++)
            for (int b = a; b < basis->indptr[cell + 1]; b++) {
                const int k = sparse_find(reduced, basis->indices[a], basis->indices[b]);
                sum += (a == b ? 1 : 2) * basis->data[a] * basis->data[b] * covariance[k];
            }
        variances[cell] = fmax(sum, 0);
    }
    memory_free(covariance);
}

double gaussian_log_determinant(const Gaussian *gaussian)
{
    return cholesky_log_determinant(gaussian->cholesky);
}

double gaussian_exponent(const Sparse *precision, const double *rhs, const double *x)
{
    double sum = 0;
    for (int i = 0; i < precision->lines; i++) {
        sum += rhs[i] * x[i];
        for (int k = precision->indptr[i]; k < precision->indptr[i + 1]; k++) {
            const int j = precision->indices[k];
            sum -= (i == j ? 0.5 : 1) * precision->data[k] * x[i] * x[j];
        }
    }
    return sum;
}

double gaussian_log_integral(const Gaussian *gaussian, const Sparse *precision, const double *rhs)
{
    return gaussian_exponent(precision, rhs, gaussian->mean) + gaussian_log_volume(gaussian);
}

/* The soft rows' density at the peak, times the volume of the Gaussian around it. */
double gaussian_log_volume(const Gaussian *gaussian)
{
    const double *mean = gaussian->mean;
    double peak = 0;
    const Constraints *soft = &gaussian->soft;
    for (int row = 0; row < soft->rows.lines; row++) {
        const double gap = soft->z[row] - sparse_dot(&soft->rows, row, mean);
        peak -= (gap * gap / soft->variance[row] + log(2 * M_PI * soft->variance[row])) / 2;
    }
    const int dimension = gaussian->space.basis.width;
    return peak + gaussian->space.log_jacobian +
           (dimension * log(2 * M_PI) - gaussian_log_determinant(gaussian)) / 2;
}
