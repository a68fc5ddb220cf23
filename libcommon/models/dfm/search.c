#include "models/dfm/search.h"

#include <math.h>
#include <stdlib.h>

enum { SPARE_FACTORS = 5, CHALLENGERS = 2, FIELD = MOST_FINALISTS + CHALLENGERS };

/* Lengths of runs, in sweeps. */
enum { GROW = 70, TRY_DROP = 6, WEIGH_DROP = 4, AFTER_DROP = 12, SETTLE = 60, HEAT = 40, FINAL = 480 };

/*
 * Pilots are ranked by mass, plus this many nats a month for each factor that follows its anchor.
 * That is the size of the error in dfm_log_mass, so it decides only between modes whose masses cannot
 * be told apart, and then for the one whose factors mean what their anchors say.
 */
static const double ANCHOR_CREDIT = 1.0 / 6;

static double merit(const Pilot *pilot)
{
    return pilot->mass + ANCHOR_CREDIT * pilot->model->months * pilot_anchors_followed(pilot);
}

static int by_merit(const void *first, const void *second)
{
    const double a = merit(*(Pilot *const *)first), b = merit(*(Pilot *const *)second);
    return (a < b) - (a > b);
}

/*
 * Tries dropping each of the `tries` factors whose last known loss is least, and updates the losses.
 * The outcomes come best first.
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

/* Puts CHALLENGERS new pilots in `field`. */
static void find_challengers(Pilot *leader, const DfmModel *real, int spare, Pilot **field)
{
    Pilot *pilot = pilot_grow(leader, real, spare), *outcome[MAX_FACTORS];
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
        pilot_free(outcome[i]);
        pilot_run(field[i], SETTLE, HEAT, PACE_TUNING);
    }
}

/* A lead beyond Monte Carlo error: one sweep's mass scatters by about half the root of the cells. */
static bool clearly_ahead(const Pilot *leader, const Pilot *other)
{
    const double cells = (double)leader->model->months * leader->model->processes;
    const double inefficiency = 5, errors = 3;
    const double variance = cells / 4 * inefficiency * (1.0 / leader->sweeps + 1.0 / other->sweeps);
    return !(merit(leader) - merit(other) < errors * sqrt(variance));
}

/* Keeps the best of each mode, and returns how many of them are still in contention. */
static int rank(DfmFinalists *finalists, Pilot **field, int count)
{
    qsort(field, (size_t)count, sizeof(Pilot *), by_merit);
    int contenders = 0;
    finalists->count = 0;
    for (int i = 0; i < count; i++) {
        bool wanted = finalists->count < MOST_FINALISTS;
        for (int kept = 0; wanted && kept < finalists->count; kept++)
            wanted = !pilot_same_mode(field[i], finalists->pilot[kept]);
        if (!wanted) {
            pilot_free(field[i]);
            continue;
        }
        finalists->pilot[finalists->count++] = field[i];
        if (i == 0 || !clearly_ahead(field[0], field[i]))
            contenders = finalists->count;
    }
    return contenders;
}

/* Ranks the field, and runs the contenders on until one leads clearly or has had `most` sweeps. */
static void race(DfmFinalists *finalists, Pilot **field, int count, int most)
{
    for (;;) {
        const int contenders = rank(finalists, field, count);
        bool ran = false;
        count = finalists->count;
        for (int i = 0; i < count; i++) {
            field[i] = finalists->pilot[i];
            if (contenders > 1 && i < contenders && field[i]->sweeps < most) {
                pilot_run(field[i], 0, HEAT, PACE_TUNING);
                ran = true;
            }
        }
        if (!ran)
            return;
    }
}

bool dfm_search(const DfmModel *model, Isa isa, const double *missing, int rounds, Random *random,
                DfmFinalists *finalists, Error *error)
{
    Pilot *field[FIELD] = {pilot_new(model, isa, missing, random, error)};
    if (!field[0])
        return false;
    pilot_run(field[0], 2 * SETTLE, HEAT, PACE_TUNING);
    rank(finalists, field, 1);
    const int room = (model->series / 2 < MAX_FACTORS ? model->series / 2 : MAX_FACTORS) - model->factors;
    const int spare = room < SPARE_FACTORS ? room : SPARE_FACTORS;
    for (int round = 1; spare > 0 && round <= rounds; round++) {
        const int count = finalists->count;
        find_challengers(field[0], model, spare, field + count);
        race(finalists, field, count + CHALLENGERS, round == rounds ? FINAL : 2 * HEAT);
    }
    return true;
}

void dfm_finalists_free(DfmFinalists *finalists)
{
    for (int i = 0; i < finalists->count; i++)
        pilot_free(finalists->pilot[i]);
    finalists->count = 0;
}
