#include "models/chains/convergence.h"

#include "models/chains/stored.h"
#include "stats/diagnostics.h"

#include <math.h>

const char *const SCOPE_NAMES[] = {"all", "factors", "latest", NULL};

const Option convergence_options[] = {
    {"rhat-limit", "summary.rhat_limit", OPTION_REAL, offsetof(Convergence, rhat_limit), "X",
     "a quantity has converged if its R-hat is below this", .min = 1, .max = INFINITY},
    {"scope", "summary.scope", OPTION_CHOICE, offsetof(Convergence, scope), "SCOPE",
     "what has to converge: everything, the factors, or their latest month",
     .choices = SCOPE_NAMES},
    {0},
};

/* Raises *worst to the R-hat of each quantity from `first` up to `end`. */
static bool check_quantities(const StoredArray *array, int first, int end, double *worst,
                             Error *error)
{
    Diagnostics *diagnostics = diagnostics_new(array->shape.size[0], array->shape.size[1]);
    QuantityCursor cursor = {.array = array};
    bool ok = true;
    for (int quantity = first; ok && quantity < end; quantity++) {
        const double *draws = stored_quantity(&cursor, quantity, error);
        ok = draws != NULL;
        if (ok) {
            const DrawSummary summary = diagnostics_check(diagnostics, draws);
            if (!summary.constant)
                *worst = isnan(summary.rhat) ? INFINITY : fmax(*worst, summary.rhat);
        }
    }
    quantity_cursor_free(&cursor);
    diagnostics_free(diagnostics);
    return ok;
}

static bool check_array(const Store *store, const char *name, double *worst, Error *error)
{
    StoredArray array;
    return stored_open_draws(&array, store, name, error) &&
           check_quantities(&array, 0, (int)stored_quantities(&array), worst, error);
}

static bool check_all(const Store *store, double *worst, Error *error)
{
    Names arrays = {0};
    bool ok = stored_list_draws(store, &arrays, error);
    for (int i = 0; ok && i < arrays.count; i++)
        ok = check_array(store, arrays.items[i], worst, error);
    names_free(&arrays);
    return ok;
}

static bool check_latest(const Store *store, double *worst, Error *error)
{
    StoredArray f;
    Panel *panel = NULL;
    if (!stored_open_as(&f, store, "f", SHAPE(SHAPE_ANY, SHAPE_ANY, SHAPE_ANY, SHAPE_ANY), error) ||
        (store_has(store, "/panel") && !(panel = panel_read(store, error))))
        return false;
    const int factors = f.shape.size[3], first = panel_latest_row(panel, f.shape.size[2]) * factors;
    panel_free(panel);
    return check_quantities(&f, first, first + factors, worst, error);
}

bool posterior_worst_rhat(const Store *store, Scope scope, double *worst, Error *error)
{
    *worst = 0;
    if (scope == SCOPE_FACTORS)
        return check_array(store, "f", worst, error);
    return (scope == SCOPE_ALL ? check_all : check_latest)(store, worst, error);
}

/*
 * A doubling halves the excess over 1 of chains that mix, on average, and leaves that of chains
 * that are apart. One doubling is too noisy to tell which.
 */
bool rhat_is_falling(const double *rhat, int passes)
{
    const double kept_at_most = 0.75;
    return passes < 3 ||
           rhat[passes - 1] - 1 < kept_at_most * (fmax(rhat[passes - 2], rhat[passes - 3]) - 1);
}
