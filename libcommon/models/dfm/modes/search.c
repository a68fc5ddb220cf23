#include "models/dfm/modes/search.h"

#include "models/dfm/modes/beam_search.h"

#include <math.h>
#include <stdlib.h>

enum { SPARE_FACTORS = 5, LINEAGES = 2, FIELD = MOST_FINALISTS + LINEAGES * MOST_CANDIDATES };

/* Lengths of runs, in sweeps. */
enum { GROW = 70, SETTLE = 30, GLANCE = 10, HEAT = 30, FINAL = 960 };

/* Turns a pilot with spare factors, which it frees, into pilots of the real model; how many. */
static int find_challengers(Pilot *pilot, const DfmModel *real, Pilot **challengers)
{
    pilot_run(pilot, GROW, 2, PACE_HASTY);
    const int count = dfm_beam_search(pilot, real, challengers);
    for (int i = 0; i < count; i++) {
        challengers[i] = pilot_fill_vacancies(challengers[i], real);
        pilot_run(challengers[i], SETTLE, GLANCE, PACE_TUNING);
    }
    return count;
}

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
static void race(DfmFinalists *finalists, int most, int threads)
{
    const double clear_lead = 3, likely_lead = 2;
    for (bool ran = true; ran;) {
        const int close = count_within(finalists, clear_lead);
        ran = false;
#pragma omp parallel for schedule(dynamic) num_threads(threads) reduction(| : ran)
        for (int i = 0; i < close; i++)
            if (close > 1 && finalists->pilot[i]->sweeps < most) {
                pilot_run(finalists->pilot[i], 0, HEAT, PACE_TUNING);
                ran = true;
            }
        rank(finalists, NULL, 0);
    }
    finalists->contenders = count_within(finalists, likely_lead);
}

static void challenge(const DfmSearch *search, DfmFinalists *finalists, int spare)
{
    Pilot *grown[LINEAGES], *challengers[LINEAGES][MOST_CANDIDATES];
    int count[LINEAGES];
    for (int i = 0; i < LINEAGES; i++)
        grown[i] = pilot_grow(finalists->pilot[i % finalists->count], search->model, spare);
#pragma omp parallel for schedule(dynamic) num_threads(search->threads)
    for (int i = 0; i < LINEAGES; i++)
        count[i] = find_challengers(grown[i], search->model, challengers[i]);
    for (int i = 0; i < LINEAGES; i++)
        rank(finalists, challengers[i], count[i]);
}

/* Lets the leader's factors turn free of the anchors, then anchors them in the order that fits
 * best. */
static void relabel(const DfmModel *real, DfmFinalists *finalists)
{
    Pilot *pilot = pilot_release(finalists->pilot[0], real);
    pilot_run(pilot, 2 * SETTLE, 1, PACE_HASTY);
    pilot = pilot_fill_vacancies(pilot, real);
    pilot_run(pilot, 2 * SETTLE, HEAT, PACE_TUNING);
    rank(finalists, &pilot, 1);
}

bool dfm_search(DfmSearch *search, DfmFinalists *finalists, Error *error)
{
    const DfmModel *model = search->model;
    Pilot *first = pilot_new(model, search->isa, search->missing, &search->random, error);
    if (!first)
        return false;
    pilot_run(first, 2 * SETTLE, HEAT, PACE_TUNING);
    const int followed = pilot_leading_anchors(first);
    first->kept_anchors = search->kept_anchors < followed ? search->kept_anchors : followed;
    *finalists = (DfmFinalists){.count = 1, .contenders = 1, .pilot = {first}};
    const int room =
        (model->series / 2 < MAX_FACTORS ? model->series / 2 : MAX_FACTORS) - model->factors;
    const int spare = room < SPARE_FACTORS ? room : SPARE_FACTORS;
    for (int round = 1; round <= search->rounds; round++) {
        if (spare > 0)
            challenge(search, finalists, spare);
        if (round == search->rounds)
            relabel(model, finalists);
        race(finalists, round == search->rounds ? FINAL : 2 * HEAT, search->threads);
        progress_update(search->progress, round);
    }
    return true;
}

void dfm_finalists_free(DfmFinalists *finalists)
{
    for (int i = 0; i < finalists->count; i++)
        pilot_free(finalists->pilot[i]);
    finalists->count = 0;
}
