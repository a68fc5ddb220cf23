/* psi and phi given all else: a weighted regression of each process on its own lags. */
#include "models/dfm/blocks.h"

static void draw_process(DfmState *state, int process, const Lanes *moments, double overrelaxation)
{
    const DfmModel *model = state->model;
    const NormalPrior *prior = dfm_ar_prior(model, process);
    const int lags = dfm_lags_of(model, process), lane = process % LANES;
    double *ar = state->process[process].ar;
    double precision[MAX_LAGS * MAX_LAGS], rhs[MAX_LAGS];
    for (int a = 0; a < lags; a++) {
        /* The moments are of u; adding back the current fit gives those of e. */
        rhs[a] = moments[moment_index(model->lags, a)].lane[lane] + prior->mean / prior->variance;
        for (int b = 0; b < lags; b++) {
            const double moment =
                moments[a < b ? moment_index(b, a) : moment_index(a, b)].lane[lane];
            precision[a * lags + b] = moment + (a == b ? 1 / prior->variance : 0);
            rhs[a] += moment * ar[b];
        }
    }
    autoregression_draw(model->spec.region, lags, precision, rhs, overrelaxation, ar,
                        &state->random);
}

void dfm_draw_autoregressions(DfmState *state, int tile, double overrelaxation)
{
    const DfmModel *model = state->model;
    DfmTile view;
    Lanes moments[(MAX_LAGS + 1) * (MAX_LAGS + 2) / 2];
    dfm_view_tile(state, tile, &view);
    KERNEL_FOR(state->isa, dfm_tile_ar_moments)(&view, dfm_all_months(model), moments);
    for (int lane = 0; lane < dfm_lanes_below(model->processes, tile); lane++)
        draw_process(state, tile * LANES + lane, moments, overrelaxation);
    dfm_view_tile(state, tile, &view);
    KERNEL_FOR(state->isa, dfm_tile_innovations)(&view, dfm_all_months(model));
}
