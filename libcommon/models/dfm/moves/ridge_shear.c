/*
 * f_j += x_j f_l for every other factor at once, while each free loading on l loses loading' x. The
 * Jacobian is 1, and the conditional of x is Gaussian. Drawing all of x together matters: an anchor
 * that is fitted closely leaves only narrow combinations of its elements free.
 */
#include "models/dfm/moves/ridge.h"

#include "gauss/small.h"

#include <string.h>

typedef struct {
    double factor[MAX_FACTORS * MAX_FACTORS]; /* L, where L L' is the precision of x */
    double center[MAX_FACTORS];               /* L' times its mean */
} ShearLaw;

/* Adds slope * loading' x - weight (loading' x)^2 / 2 to the log density of x. */
static inline void add_row(int k, const double *loading, double weight, double slope, ShearLaw *law)
{
    for (int a = 0; a < k; a++) {
        law->center[a] += slope * loading[a];
#pragma omp simd
        for (int b = 0; b <= a; b++)
            law->factor[a * k + b] += weight * loading[a] * loading[b];
    }
}

static bool find_law(const Ridge *ridge, int l, ShearLaw *law)
{
    const DfmProcess *process = ridge->state->process;
    const DfmModel *model = ridge->state->model;
    const int k = ridge->k;
    memset(law->factor, 0, (size_t)k * (size_t)k * sizeof *law->factor);
    memset(law->center, 0, sizeof law->center);
    for (int i = 0; i < model->series; i++) {
        const LoadingPrior *prior = &dfm_loading_prior(model, i)[l];
        if (prior->free)
            add_row(k, process[i].loading, 1 / prior->variance,
                    (process[i].loading[l] - prior->mean) / prior->variance, law);
    }
    for (int r = 0; r < ridge->pinned; r++)
        if (!dfm_is_free(model, ridge->process[r], l))
            add_row(k, process[ridge->process[r]].loading, ridge->fit[r].curvature[l * k + l],
                    ridge->fit[r].gradient[l], law);
    for (int s = 0; s < ridge->state->restraints.factor_count; s++) {
        const DfmFactorRestraint *restraint = &ridge->state->restraints.factor[s];
        const int j = restraint->factor;
        const double source = ridge_f(ridge, restraint->month, l);
        law->factor[j * k + j] += restraint->precision * source * source;
        law->center[j] +=
            restraint->precision * source * (restraint->mean - ridge_f(ridge, restraint->month, j));
    }
    for (int j = 0; j < k; j++) /* x_l takes no part: cut it off from the rest */
        law->factor[l * k + j] = law->factor[j * k + l] = j == l;
    law->center[l] = 0;
    if (!small_factor(k, law->factor))
        return false;
    small_solve(k, law->factor, law->center);
    return true;
}

void ridge_shear(Ridge *ridge, int l)
{
    DfmState *state = ridge->state;
    const DfmModel *model = state->model;
    const int k = ridge->k;
    ShearLaw law;
    if (!find_law(ridge, l, &law))
        return;
    double x[MAX_FACTORS];
    for (int j = 0; j < k; j++)
        x[j] = j == l ? 0 : law.center[j] + random_normal(&state->random);
    small_solve_transposed(k, law.factor, x);

    for (int r = 0; r < ridge->pinned; r++)
        if (!dfm_is_free(model, ridge->process[r], l))
            ridge_shift_fit(&ridge->fit[r], k, l,
                            small_dot(k, state->process[ridge->process[r]].loading, x));
    for (int i = 0; i < model->series; i++)
        if (dfm_is_free(model, i, l))
            state->process[i].loading[l] -= small_dot(k, state->process[i].loading, x);
    ridge_change_coordinates(ridge, l, x);
}
