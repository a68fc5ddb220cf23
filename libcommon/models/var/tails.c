/* The scales o that give a whole period's errors fat tails (the paper's section 2.1). */
#include "models/var/blocks.h"

#include <math.h>

/* Stock and Watson's (2016) outliers are uniform between these. */
static const double SMALLEST_OUTLIER = 2, LARGEST_OUTLIER = 10;

enum { OUTLIER_PROPOSALS = 4 };

/* The log of o's density over that of the proposal: half at 1, and half uniform in log o. */
static double outlier_log_weight(const VarState *state, double squares, double o)
{
    const double chance = state->outlier_probability;
    if (o == 1)
        return log1p(-chance) - squares / 2;
    const double spread =
        log(LARGEST_OUTLIER / SMALLEST_OUTLIER) / (LARGEST_OUTLIER - SMALLEST_OUTLIER);
    return log(chance * spread) - (state->model->series - 1) * log(o) - squares / (2 * o * o);
}

static double draw_outlier(VarState *state, double squares, double o)
{
    double weight = outlier_log_weight(state, squares, o);
    for (int proposal = 0; proposal < OUTLIER_PROPOSALS; proposal++) {
        const double u = 2 * random_uniform(&state->random) - 1;
        const double candidate =
            u < 0 ? 1 : SMALLEST_OUTLIER * pow(LARGEST_OUTLIER / SMALLEST_OUTLIER, u);
        const double candidate_weight = outlier_log_weight(state, squares, candidate);
        if (random_accept(&state->random, candidate_weight - weight)) {
            o = candidate;
            weight = candidate_weight;
        }
    }
    return o;
}

static double draw_student_scale(VarState *state, double squares)
{
    const double degrees = state->model->spec.degrees;
    return sqrt((degrees + squares) / 2 /
                random_gamma(&state->random, (degrees + state->model->series) / 2));
}

static void draw_outlier_probability(VarState *state)
{
    const VarModel *model = state->model;
    int outliers = 0;
    for (int t = 0; t < model->rows; t++)
        outliers += state->scale[t] > 1;
    const double yes = random_gamma(&state->random, model->spec.outlier_a + outliers);
    const double no = random_gamma(&state->random, model->spec.outlier_b + model->rows - outliers);
    state->outlier_probability = yes / (yes + no);
}

void var_draw_tails(VarState *state)
{
    const VarModel *model = state->model;
    for (int t = 0; t < model->rows; t++) {
        const double squares = state->distance[t] * exp(-state->h[t]);
        state->scale[t] = model->student ? draw_student_scale(state, squares)
                                         : draw_outlier(state, squares, state->scale[t]);
    }
    if (model->outliers)
        draw_outlier_probability(state);
}
