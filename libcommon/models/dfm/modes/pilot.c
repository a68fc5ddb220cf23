#include "models/dfm/modes/pilot.h"

#include "models/dfm/modes/labels.h"
#include "models/dfm/modes/mass.h"
#include "models/dfm/start.h"
#include "models/dfm/sweep.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* Anchored factors come first in `slot`, in the real model's order. */
static Pilot *allocate(const DfmModel *real, int factors, const int *slot, Isa isa, Random *random,
                       Error *error)
{
    Pilot *pilot = NEW(Pilot, 1);
    DfmSpec spec = real->spec;
    DfmData data = real->data;
    spec.factors = factors;
    /* The estimate of mass is for Gaussian innovations, random walks and constant means. */
    spec.errors = spec.shocks = DFM_GAUSSIAN;
    spec.shared_scale = false;
    spec.persistence = 1;
    data.trends = 0;
    data.pattern.anchors = 0;
    for (int j = 0; j < factors; j++) {
        pilot->slot[j] = slot[j];
        if (slot[j] >= 0)
            data.pattern.anchor[data.pattern.anchors++] = real->data.pattern.anchor[slot[j]];
    }
    pilot->model = dfm_model_new(&spec, &data, true);
    pilot->state = dfm_state_new(pilot->model, isa, random_stream(random_bits(random), 0), error);
    return pilot;
}

Pilot *pilot_new(const DfmModel *real, Isa isa, const double *missing, Random *random, Error *error)
{
    int slot[MAX_FACTORS];
    for (int j = 0; j < MAX_FACTORS; j++)
        slot[j] = j;
    Pilot *pilot = allocate(real, real->factors, slot, isa, random, error);
    if (pilot->state && dfm_start_at_anchors(pilot->state, missing, error))
        return pilot;
    pilot_free(pilot);
    return NULL;
}

void pilot_free(Pilot *pilot)
{
    if (!pilot)
        return;
    dfm_state_free(pilot->state);
    dfm_model_free(pilot->model);
    free(pilot);
}

static Pilot *derive(Pilot *source, const DfmModel *real, int factors, const int *slot,
                     const int *origin)
{
    Error unused; /* only the constraints can fail, and the source has the same */
    Pilot *pilot =
        allocate(real, factors, slot, source->state->isa, &source->state->random, &unused);
    dfm_start_from(pilot->state, source->state, origin);
    pilot->kept_anchors = source->kept_anchors;
    pilot->anchor_credit = source->anchor_credit;
    return pilot;
}

Pilot *pilot_grow(Pilot *pilot, const DfmModel *real, int count)
{
    const int old = pilot->model->factors;
    int slot[MAX_FACTORS] = {0}, origin[MAX_FACTORS] = {0};
    for (int j = 0; j < old + count; j++) {
        slot[j] = j < old ? pilot->slot[j] : -1;
        origin[j] = j < old ? j : -1;
    }
    return derive(pilot, real, old + count, slot, origin);
}

Pilot *pilot_drop(Pilot *pilot, const DfmModel *real, int factor)
{
    const int factors = pilot->model->factors - 1;
    int slot[MAX_FACTORS] = {0}, origin[MAX_FACTORS] = {0};
    for (int j = 0; j < factors; j++) {
        origin[j] = j + (j >= factor);
        slot[j] = pilot->slot[origin[j]];
    }
    return derive(pilot, real, factors, slot, origin);
}

Pilot *pilot_release(Pilot *pilot, const DfmModel *real)
{
    int slot[MAX_FACTORS], origin[MAX_FACTORS];
    for (int j = 0; j < MAX_FACTORS; j++) {
        slot[j] = -1;
        origin[j] = j;
    }
    return derive(pilot, real, real->factors, slot, origin);
}

Pilot *pilot_fill_vacancies(Pilot *pilot, const DfmModel *real)
{
    int slot[MAX_FACTORS], origin[MAX_FACTORS];
    for (int j = 0; j < MAX_FACTORS; j++) {
        slot[j] = j;
        origin[j] = -1;
    }
    for (int j = 0; j < pilot->model->data.pattern.anchors; j++)
        origin[pilot->slot[j]] = j;
    dfm_assign_labels(pilot->state, real, origin);
    Pilot *filled = derive(pilot, real, real->factors, slot, origin);
    pilot_free(pilot);
    return filled;
}

static void note_mass(const DfmState *state, void *mass)
{
    *(double *)mass = dfm_log_mass(state);
}

void pilot_run(Pilot *pilot, int settle, int measure, DfmPace pace)
{
    if (settle > 0)
        pilot->mass = pilot->sweeps = 0;
    for (int sweep = 0; sweep < settle + measure; sweep++) {
        Error unused;
        double mass = 0;
        if (!dfm_sweep(pilot->state,
                       &(DfmSweep){.pace = sweep < settle ? PACE_HASTY : pace,
                                   .hold_sigma2 = sweep < settle && sweep < 3,
                                   .observe = sweep < settle ? NULL : note_mass,
                                   .context = &mass},
                       &unused)) {
            pilot->mass = -INFINITY;
            pilot->sweeps = INT_MAX;
            return;
        }
        if (sweep >= settle)
            pilot->mass += (mass - pilot->mass) / ++pilot->sweeps;
    }
}

int pilot_anchors_followed(const Pilot *pilot)
{
    int followed = 0;
    for (int j = 0; j < pilot->model->data.pattern.anchors; j++)
        followed += dfm_follows_anchor(pilot->state, j);
    return followed;
}

int pilot_leading_anchors(const Pilot *pilot)
{
    int j = 0;
    while (j < pilot->model->data.pattern.anchors && pilot->slot[j] == j &&
           dfm_follows_anchor(pilot->state, j))
        j++;
    return j;
}

bool pilot_is_eligible(const Pilot *pilot)
{
    return pilot_leading_anchors(pilot) >= pilot->kept_anchors;
}

bool pilot_same_mode(const Pilot *first, const Pilot *second)
{
    const double least_cosine = 0.9;
    for (int j = 0; j < first->model->factors; j++) {
        double cross = 0, own = 0, other = 0;
        for (int i = 0; i < first->model->series; i++) {
            const double a = first->state->process[i].loading[j],
                         b = second->state->process[i].loading[j];
            cross += a * b;
            own += a * a;
            other += b * b;
        }
        if (fabs(cross) < least_cosine * sqrt(own * other))
            return false;
    }
    return true;
}

/*
 * The rough mass favours modes that leave anchors. On FRED-MD, thermodynamic integration
 * (tests/bench/masses.py) puts that error at about 75 nats for the first anchor left, which is the
 * default credit. For further anchors, and on other data, the credit is only a preference.
 */
double pilot_merit(const Pilot *pilot)
{
    const double disqualified = pilot_is_eligible(pilot) ? 0 : 1e9;
    return -disqualified + pilot->mass +
           pilot->anchor_credit * pilot->model->months * pilot_anchors_followed(pilot);
}

int pilot_by_merit(const void *first, const void *second)
{
    const double a = pilot_merit(*(Pilot *const *)first), b = pilot_merit(*(Pilot *const *)second);
    return (a < b) - (a > b);
}
