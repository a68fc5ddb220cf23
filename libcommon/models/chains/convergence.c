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

/* Clears *converged unless the quantities from `first` up to `end` all have. */
static bool check_quantities(const StoredArray *array, int first, int end, double rhat_limit,
                             bool *converged, Error *error)
{
    Diagnostics *diagnostics = diagnostics_new(array->shape.size[0], array->shape.size[1]);
    QuantityCursor cursor = {.array = array};
    bool ok = true;
    for (int quantity = first; ok && *converged && quantity < end; quantity++) {
        const double *draws = stored_quantity(&cursor, quantity, error);
        ok = draws != NULL;
        if (ok) {
            const DrawSummary summary = diagnostics_summarize(diagnostics, draws, NULL);
            *converged = diagnostics_converged(&summary, rhat_limit);
        }
    }
    quantity_cursor_free(&cursor);
    diagnostics_free(diagnostics);
    return ok;
}

static bool check_array(const Store *store, const char *name, double rhat_limit, bool *converged,
                        Error *error)
{
    StoredArray array;
    return stored_open_draws(&array, store, name, error) &&
           check_quantities(&array, 0, (int)stored_quantities(&array), rhat_limit, converged,
                            error);
}

static bool check_all(const Store *store, double rhat_limit, bool *converged, Error *error)
{
    Names arrays = {0};
    bool ok = stored_list_draws(store, &arrays, error);
    for (int i = 0; ok && *converged && i < arrays.count; i++)
        ok = check_array(store, arrays.items[i], rhat_limit, converged, error);
    names_free(&arrays);
    return ok;
}

static bool check_latest(const Store *store, double rhat_limit, bool *converged, Error *error)
{
    StoredArray f;
    Panel *panel = NULL;
    if (!stored_open_as(&f, store, "f", SHAPE(SHAPE_ANY, SHAPE_ANY, SHAPE_ANY, SHAPE_ANY), error) ||
        (store_has(store, "/panel") && !(panel = panel_read(store, error))))
        return false;
    const int factors = f.shape.size[3], first = panel_latest_row(panel, f.shape.size[2]) * factors;
    panel_free(panel);
    return check_quantities(&f, first, first + factors, rhat_limit, converged, error);
}

bool posterior_converged(const Store *store, const Convergence *convergence, bool *converged,
                         Error *error)
{
    *converged = true;
    if (convergence->scope == SCOPE_FACTORS)
        return check_array(store, "f", convergence->rhat_limit, converged, error);
    return (convergence->scope == SCOPE_ALL ? check_all : check_latest)(
        store, convergence->rhat_limit, converged, error);
}
