#include "models/dfm/modes/search.h"

#include <math.h>
#include <stdlib.h>

enum { FIELD = MOST_FINALISTS + MOST_TRIALS * MOST_CANDIDATES };

/* Sweeps over which a mass is averaged: at first, and then in each heat of a race. */
enum { GLANCE = 10, HEAT = 30 };

/*
 * The lead in Monte Carlo standard errors. On FRED-MD a sweep's mass scatters by a sixth of the
 * root of the cells.
 */
static double lead(const Pilot *leader, const Pilot *other)
{
    const double cells = (double)leader->model->months * leader->model->processes, inefficiency = 4;
    return (pilot_merit(leader) - pilot_merit(other)) /
           sqrt(cells / 36 * inefficiency * (1.0 / leader->sweeps + 1.0 / other->sweeps));
}

/* How many finalists lie within so many standard errors of the first. */
static int count_within(const DfmFinalists *finalists, double errors)
{
    int count = 1;
    for (int i = 1; i < finalists->count; i++)
        if (lead(finalists->pilot[0], finalists->pilot[i]) < errors)
            count = i + 1;
    return count;
}

/* Keeps the best pilot of each of the best modes, and frees the rest. */
static void rank(DfmFinalists *finalists, Pilot **newcomers, int count)
{
    Pilot *field[FIELD];
    const int size = finalists->count + count;
    for (int i = 0; i < size; i++)
        field[i] = i < count ? newcomers[i] : finalists->pilot[i - count];
    qsort(field, (size_t)size, sizeof(Pilot *), pilot_by_merit);
    int heaviest = 0;
    for (int i = 1; i < size; i++)
        if (field[i]->mass > field[heaviest]->mass)
            heaviest = i;
    finalists->count = 0;
    for (int i = 0; i < size; i++) {
        bool wanted = finalists->count < MOST_FINALISTS - 1 || i == heaviest;
        for (int kept = 0; wanted && kept < finalists->count; kept++)
            wanted = !pilot_same_mode(field[i], finalists->pilot[kept]);
        if (wanted)
            finalists->pilot[finalists->count++] = field[i];
        else
            pilot_free(field[i]);
    }
}

/* Runs the close finalists on until one leads clearly, or each has had `most` sweeps. */
static void race(const DfmSearch *search, DfmFinalists *finalists, int most)
{
    const double clear_lead = search->plan.clear_lead, likely_lead = clear_lead * 2 / 3;
    for (bool ran = true; ran;) {
        const int close = count_within(finalists, clear_lead);
        ran = false;
#pragma omp parallel for schedule(dynamic) num_threads(search->threads) reduction(| : ran)
        for (int i = 0; i < close; i++)
            if (close > 1 && finalists->pilot[i]->sweeps < most) {
                pilot_run(finalists->pilot[i], 0, HEAT, PACE_TUNING);
                ran = true;
            }
        rank(finalists, NULL, 0);
    }
    finalists->contenders = count_within(finalists, likely_lead);
}

/* Each trial adds `spare` factors to one of the best modes, and makes pilots of what it keeps. */
static void challenge(const DfmSearch *search, DfmFinalists *finalists, int spare)
{
    const DfmSearchPlan *plan = &search->plan;
    Pilot *grown[MOST_TRIALS], *found[MOST_TRIALS][MOST_CANDIDATES], *challengers[FIELD];
    int count[MOST_TRIALS], all = 0;
    for (int i = 0; i < plan->trials; i++)
        grown[i] = pilot_grow(finalists->pilot[i % finalists->count], search->model, spare);
#pragma omp parallel for schedule(dynamic) num_threads(search->threads)
    for (int i = 0; i < plan->trials; i++) {
        pilot_run(grown[i], plan->grow_sweeps, 2, PACE_HASTY);
        count[i] =
            dfm_beam_search(grown[i], search->model, plan->beam_width, plan->drop_sweeps, found[i]);
    }
    for (int i = 0; i < plan->trials; i++)
        for (int c = 0; c < count[i]; c++)
            challengers[all++] = pilot_fill_vacancies(found[i][c], search->model);
#pragma omp parallel for schedule(dynamic) num_threads(search->threads)
    for (int c = 0; c < all; c++)
        pilot_run(challengers[c], plan->settle_sweeps, GLANCE, PACE_TUNING);
    rank(finalists, challengers, all);
}

/* Lets the leader's factors turn free of the anchors, then anchors them in the best order. */
static void relabel(const DfmSearch *search, DfmFinalists *finalists)
{
    Pilot *pilot = pilot_release(finalists->pilot[0], search->model);
    pilot_run(pilot, 2 * search->plan.settle_sweeps, 1, PACE_HASTY);
    pilot = pilot_fill_vacancies(pilot, search->model);
    pilot_run(pilot, 2 * search->plan.settle_sweeps, HEAT, PACE_TUNING);
    rank(finalists, &pilot, 1);
}

/* Whether the round ends with another mode in the lead. */
static bool run_round(const DfmSearch *search, DfmFinalists *finalists, int spare)
{
    Pilot *before = pilot_grow(finalists->pilot[0], search->model, 0);
    challenge(search, finalists, spare);
    race(search, finalists, 2 * HEAT);
    const bool changed = !pilot_same_mode(before, finalists->pilot[0]);
    pilot_free(before);
    return changed;
}

bool dfm_search(DfmSearch *search, DfmFinalists *finalists, Error *error)
{
    const DfmModel *model = search->model;
    const DfmSearchPlan *plan = &search->plan;
    Pilot *first = pilot_new(model, search->isa, search->missing, &search->random, error);
    if (!first)
        return false;
    pilot_run(first, 2 * plan->settle_sweeps, HEAT, PACE_TUNING);
    const int followed = pilot_leading_anchors(first);
    first->kept_anchors = plan->kept_anchors < followed ? plan->kept_anchors : followed;
    first->anchor_credit = plan->anchor_credit;
    *finalists = (DfmFinalists){.count = 1, .contenders = 1, .pilot = {first}};
    const int room =
        (model->series / 2 < MAX_FACTORS ? model->series / 2 : MAX_FACTORS) - model->factors;
    const int spare = room < plan->spare_factors ? room : plan->spare_factors;
    for (int round = 1; spare > 0 && round <= 2 * plan->rounds; round++) {
        if (!run_round(search, finalists, spare) && round >= plan->rounds)
            break;
        progress_update(search->progress, round < plan->rounds ? round : plan->rounds - 1);
    }
    relabel(search, finalists);
    race(search, finalists, plan->race_sweeps);
    progress_update(search->progress, plan->rounds);
    return true;
}

void dfm_finalists_free(DfmFinalists *finalists)
{
    for (int i = 0; i < finalists->count; i++)
        pilot_free(finalists->pilot[i]);
    finalists->count = 0;
}
