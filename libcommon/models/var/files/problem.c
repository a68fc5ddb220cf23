#include "models/var/files/problem.h"

#include "gauss/groups/constraints.h"
#include "io/limits.h"
#include "models/var/latent.h"
#include "panel/aggregation.h"
#include "panel/pattern.h"
#include "stats/residual_variance.h"

#include <math.h>
#include <stdlib.h>

/* Each chain holds a few square matrices of about these orders. */
enum { MOST_REGRESSORS = 4000, MOST_LATENT_PARAMETERS = 4000 };

static bool check_size(const Panel *panel, const VarSpec *spec, Error *error)
{
    const int n = panel->n_series, rows = panel->n_time - spec->lags;
    const double window = (spec->lags + 1.0) * n;
    if (rows < 1)
        return FAIL(error,
                    "%d periods are too few for %d lags; lower --lags or lengthen the sample",
                    panel->n_time, spec->lags);
    if (window - n > MOST_REGRESSORS || window * rows > LIMIT_ARRAY_VALUES)
        return FAIL(error,
                    "%d lags of %d series over %d periods are too many; lower --lags or use "
                    "fewer series",
                    spec->lags, n, panel->n_time);
    if (spec->sigma_degrees > 0 && spec->sigma_degrees + rows <= n - 1)
        return FAIL(error,
                    "%d periods leave the Sigma of %d series undetermined; raise "
                    "var.priors.sigma_degrees above %d",
                    panel->n_time, n, n - 1 - rows);
    return true;
}

/* A series of lower frequency gets the variance of white noise that would aggregate to its own. */
static bool measure_ar_variances(const Panel *panel, double *variance, Error *error)
{
    for (int i = 0; i < panel->n_series; i++) {
        const NativeSeries native = aggregation_native(panel, i);
        variance[i] = residual_variance(native.values, native.count) / native.weight_squares;
        free(native.values);
        if (!(variance[i] > 0 && isfinite(variance[i])))
            return FAIL(
                error,
                "%s has no variance to set its prior by, or one too large to compute; drop it, "
                "rescale it or lengthen the sample",
                panel->series.items[i]);
    }
    return true;
}

static bool build_model(VarProblem *problem, const VarSpec *spec, const Constraints *constraints,
                        Error *error)
{
    const Panel *panel = problem->panel;
    problem->ar_variance = NEW(double, panel->n_series);
    if (!check_size(panel, spec, error) ||
        !measure_ar_variances(panel, problem->ar_variance, error))
        return false;
    const VarData data = {panel->n_time, panel->n_series, panel->y, constraints,
                          problem->ar_variance};
    problem->model = var_model_new(spec, &data);
    const size_t moved = var_latent_dimension(problem->model);
    return spec->leapfrogs == 0 || moved <= MOST_LATENT_PARAMETERS ||
           FAIL(error,
                "the series that are mostly missing have %zu parameters, and the Hamiltonian move "
                "takes %d; lower --lags or give --leapfrogs 0",
                moved, MOST_LATENT_PARAMETERS);
}

VarProblem *var_problem_read(const Store *store, const VarSpec *spec, Error *error)
{
    VarProblem *problem = NEW(VarProblem, 1);
    problem->panel = panel_read(store, error);
    Pattern *pattern = problem->panel ? pattern_read(store, problem->panel, error) : NULL;
    Constraints constraints = {0};
    const bool ok = pattern && constraints_read(store, pattern->n_cells, &constraints, error) &&
                    (build_model(problem, spec, &constraints, error) ||
                     FAIL_IN(error, "%s", store_name(store)));
    constraints_free(&constraints);
    pattern_free(pattern);
    if (ok)
        return problem;
    var_problem_free(problem);
    return NULL;
}

void var_problem_free(VarProblem *problem)
{
    if (!problem)
        return;
    var_model_free(problem->model);
    panel_free(problem->panel);
    free(problem->ar_variance);
    free(problem);
}
