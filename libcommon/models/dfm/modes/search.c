#include "models/dfm/modes/search.h"

#include <math.h>
#include <stdlib.h>

enum {
    SPARE_FACTORS = 5,
    LINEAGES = 2,
    CHALLENGERS = 2,
    FIELD = MOST_FINALISTS + LINEAGES * CHALLENGERS
};

/* Lengths of runs, in sweeps. */
enum {
    GROW = 70,
    TRY_DROP = 6,
    WEIGH_DROP = 4,
    AFTER_DROP = 12,
    SETTLE = 60,
    HEAT = 40,
    FINAL = 480
};

/*
 * Pilots are ranked by mass, plus this many nats a month for each factor that follows its anchor.
 * That is the size of the error in dfm_log_mass, so it decides only between modes whose masses
 * cannot be told apart, and then for the one whose factors mean what their anchors say.
 */
static const double ANCHOR_CREDIT = 1.0 / 8;

static double merit(const Pilot *pilot)
{
    const double disqualified = pilot_leading_anchors(pilot) < pilot->kept_anchors ? 1e9 : 0;
    return -disqualified + pilot->mass +
           ANCHOR_CREDIT * pilot->model->months * pilot_anchors_followed(pilot);
}

static int by_merit(const void *first, const void *second)
{
    const double a = merit(*(Pilot *const *)first), b = merit(*(Pilot *const *)second);
    return (a < b) - (a > b);
}

/*
 * Tries dropping each of the `tries` factors whose last known loss is least, and updates the
 * losses. The outcomes come best first.
 */
static void try_drops(Pilot *pilot, const DfmModel *real, int tries, double *loss, Pilot **outcome)
{
    bool tried[MAX_FACTORS] = {0};
    for (int i = 0; i < tries; i++) {
        int least = -1;
        for (int j = 0; j < pilot->model->factors; j++)
            if (!tried[j] && (least < 0 || loss[j] < loss[least]))
                least = j;
        tried[least] = true;
        outcome[i] = pilot_drop(pilot, real, least);
        pilot_run(outcome[i], TRY_DROP, WEIGH_DROP, PACE_HASTY);
        loss[least] = merit(pilot) - merit(outcome[i]);
    }
    qsort(outcome, (size_t)tries, sizeof(Pilot *), by_merit);
}

/* Whittles down a pilot with spare factors, which it frees, to CHALLENGERS new ones in `field`. */
static void find_challengers(Pilot *pilot, const DfmModel *real, int spare, Pilot **field)
{
    Pilot *outcome[MAX_FACTORS];
    double loss[MAX_FACTORS] = {0};
    pilot_run(pilot, GROW, WEIGH_DROP, PACE_HASTY);
    for (int excess = spare;; excess--) {
        const int factors = pilot->model->factors, shortlist = 3 + excess / 2;
        const int tries = excess == spare || shortlist > factors ? factors : shortlist;
        const int kept = excess == 1 ? CHALLENGERS : 1;
        try_drops(pilot, real, tries, loss, outcome);
        pilot_free(pilot);
        for (int i = kept; i < tries; i++)
            pilot_free(outcome[i]);
        if (excess == 1)
            break;
        pilot = outcome[0];
        for (int j = pilot->dropped; j < factors - 1; j++)
            loss[j] = loss[j + 1];
        pilot_run(pilot, AFTER_DROP, WEIGH_DROP, PACE_HASTY);
    }
    for (int i = 0; i < CHALLENGERS; i++) {
        field[i] = pilot_fill_vacancies(outcome[i], real);
        pilot_run(field[i], SETTLE, HEAT, PACE_TUNING);
    }
}

/* The lead in Monte Carlo standard errors. A sweep's mass scatters by half the root of the cells.
 */
static double lead(const Pilot *leader, const Pilot *other)
{
    const double cells = (double)leader->model->months * leader->model->processes, inefficiency = 6;
    return (merit(leader) - merit(other)) /
           sqrt(cells / 4 * inefficiency * (1.0 / leader->sweeps + 1.0 / other->sweeps));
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
    qsort(field, (size_t)size, sizeof(Pilot *), by_merit);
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
    const double clear_lead = 3, likely_lead = 1;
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
    Pilot *grown[LINEAGES], *challengers[LINEAGES * CHALLENGERS];
    for (int i = 0; i < LINEAGES; i++)
        grown[i] = pilot_grow(finalists->pilot[i % finalists->count], search->model, spare);
#pragma omp parallel for schedule(dynamic) num_threads(search->threads)
    for (int i = 0; i < LINEAGES; i++)
        find_challengers(grown[i], search->model, spare, challengers + (ptrdiff_t)i * CHALLENGERS);
    rank(finalists, challengers, LINEAGES * CHALLENGERS);
}

/* Lets the leader's factors turn free of the anchors, then anchors them in the order that fits
 * best. */
static void relabel(const DfmModel *real, DfmFinalists *finalists)
{
    Pilot *pilot = pilot_release(finalists->pilot[0], real);
    pilot_run(pilot, SETTLE, 1, PACE_HASTY);
    pilot = pilot_fill_vacancies(pilot, real);
    pilot_run(pilot, SETTLE, HEAT, PACE_TUNING);
    rank(finalists, &pilot, 1);
}

bool dfm_search(DfmSearch *search, DfmFinalists *finalists, Error *error)
{
    const DfmModel *model = search->model;
    Pilot *first = pilot_new(model, search->isa, search->missing, &search->random, error);
    if (!first)
        return false;
    pilot_run(first, SETTLE, HEAT, PACE_TUNING);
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
