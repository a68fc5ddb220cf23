#include "models/dfm/moves/ridge.h"

#include "models/dfm/blocks.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

double ridge_fixed_loading(const Ridge *ridge, int row, int l)
{
    const LoadingPrior *prior = &dfm_loading_prior(ridge->state->model, ridge->process[row])[l];
    return prior->free ? 0 : prior->mean;
}

double ridge_f(const Ridge *ridge, int month, int factor)
{
    double sum = 0;
    for (int j = 0; j < ridge->k; j++)
        sum += ridge->map[factor * ridge->k + j] * dfm_f(ridge->state, month)[j];
    return sum;
}

void ridge_shift_fit(DfmLoadingFit *fit, int k, int l, double change)
{
    for (int j = 0; j < k; j++)
        fit->gradient[j] -= fit->curvature[l * k + j] * change;
}

void ridge_change_coordinates(Ridge *ridge, int l, const double *x)
{
    const int k = ridge->k;
    double row[MAX_FACTORS];
    KERNEL_FOR(ridge->state->isa, ridge_restate_fits)(ridge, l, x);
    for (int b = 0; b < k; b++)
        row[b] = ridge->map[l * k + b];
    for (int a = 0; a < k; a++)
        for (int b = 0; b < k; b++)
            ridge->map[a * k + b] += x[a] * row[b];
}

void ridge_rescale(Ridge *ridge, int l, double g)
{
    DfmState *state = ridge->state;
    const DfmModel *model = state->model;
    const int k = ridge->k, factor = model->series + l;
    for (int i = 0; i < model->series; i++)
        if (dfm_is_free(model, i, l))
            state->process[i].loading[l] /= g;
    Lanes *h = TILE(state, h, factor / LANES), *root = TILE(state, root, factor / LANES);
    const float rise = (float)log(g * g), fall = (float)(1 / fabs(g));
    for (int t = 0; t < model->months; t++) {
        h[t].lane[factor % LANES] += rise;
        root[t].lane[factor % LANES] *= fall;
    }
    for (int r = k; r < ridge->pinned; r++)
        if (ridge_fixed_loading(ridge, r, l) != 0)
            ridge_shift_fit(&ridge->fit[r], k, l, ridge_fixed_loading(ridge, r, l) * (g - 1));
    DfmLoadingFit *own = &ridge->fit[l]; /* its response grows by g, its weights by 1 / g^2 */
    for (int a = 0; a < k; a++) {
        own->gradient[a] /= g;
        for (int b = 0; b < k; b++)
            own->curvature[a * k + b] /= g * g;
    }
    for (int r = 0; r < ridge->pinned; r++) {
        DfmLoadingFit *fit = &ridge->fit[r];
        fit->gradient[l] *= g;
        for (int a = 0; a < k; a++) {
            fit->curvature[l * k + a] *= g;
            fit->curvature[a * k + l] *= g;
        }
    }
    for (int b = 0; b < k; b++)
        ridge->map[l * k + b] *= g;
}

static void apply_map(const Ridge *ridge)
{
    DfmState *state = ridge->state;
    const int k = ridge->k, months = state->model->months;
    float map[MAX_FACTORS * MAX_FACTORS], *old = (float *)state->scratch;
    for (int i = 0; i < k * k; i++)
        map[i] = (float)ridge->map[i];
    memcpy(old, state->f, (size_t)months * (size_t)k * sizeof *old);
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasTrans, months, k, k, 1, old, k, map, k, 0,
                state->f, k);
}

static void pin(Ridge *ridge, int process)
{
    ridge->process[ridge->pinned] = process;
    dfm_loading_fit(ridge->state, process, &ridge->fit[ridge->pinned++]);
}

/*
 * Until its volatility has settled, an anchor with AR errors can hardly tell which way up its
 * factor is, and its errors then come to fit the mirror image for good. So warm-up does not try
 * that one.
 */
static bool may_reflect(const DfmModel *model, int factor, DfmPace pace)
{
    return !dfm_flips_on_lattice(model) &&
           (pace == PACE_EXACT || dfm_lags_of(model, model->data.pattern.anchor[factor]) == 0);
}

void dfm_move_along_ridges(DfmState *state, bool may_swap, DfmPace pace)
{
    const DfmModel *model = state->model;
    const int k = model->factors, anchors = model->data.pattern.anchors;
    Ridge ridge = {
        .state = state, .k = k, .process = state->pinned_processes, .fit = state->pinned_fits};
    for (int j = 0; j < k; j++) {
        ridge.map[j * k + j] = 1;
        pin(&ridge, model->series + j);
    }
    int free[MAX_FACTORS];
    for (int i = 0; i < model->series; i++)
        if (dfm_list_free(model, i, free) < k)
            pin(&ridge, i);
    const bool backwards =
        random_below(&state->random, 2); /* which makes the sequence reversible */
    for (int i = 0; i < 2 * k; i++) {
        const int move = backwards ? 2 * k - 1 - i : i;
        (move % 2 ? ridge_stretch : ridge_shear)(&ridge, move / 2);
    }
    for (int l = 0; may_swap && l < anchors; l++)
        if (may_reflect(model, l, pace))
            ridge_reflect(&ridge, l);
    if (may_swap && anchors > 1)
        ridge_swap(&ridge, random_below(&state->random, anchors - 1));
    apply_map(&ridge);
}
