#include "models/bridge/bridge.h"

#include "gauss/groups/constraints.h"
#include "io/attribute.h"
#include "io/limits.h"
#include "models/bridge/members.h"
#include "panel/notes.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    const BridgeSettings *settings;
    int seed;
    StoredRun run;
    Constraints constraints;
    Targets targets;
    double *means;                 /* a grid */
    Members members[MOST_TARGETS]; /* without open periods for a target that is not pooled */
    Pooling pooling;
} Job;

static bool same_roles(const Role *roles, const Role *others, int series)
{
    for (int i = 0; i < series; i++)
        if (roles[i].kind != others[i].kind)
            return false;
    return true;
}

/* Leaves no open periods if one of them can have no equation. */
static bool build_equations(Job *job, int place, Names *notes, Error *error)
{
    const Panel *panel = job->run.panel;
    Members *members = &job->members[place];
    members->stretches = ARENA_NEW(&members->arena, Stretch, members->open.count);
    const Role *last = NULL;
    for (int p = 0; p < members->open.count; p++) {
        Role *roles =
            bridge_roles(job->settings, panel, &job->targets, place, members->open.row[p], error);
        if (!roles)
            return false;
        arena_adopt(&members->arena, roles);
        if (!last || !same_roles(roles, last, panel->n_series)) {
            Stretch *next = &members->stretches[members->n_stretches++];
            next->first = p;
            if (!equation_build(&next->equation, panel, members->target, roles, job->settings,
                                job->means)) {
                notes_add(notes,
                          "%s has too few published values, or no series to explain them, so its "
                          "nowcast is the factor model's alone",
                          panel->series.items[members->target]);
                members->open.count = 0;
            }
        }
        members->stretches[members->n_stretches - 1].end = p + 1;
        last = roles;
    }
    return true;
}

static bool draw_target(Job *job, int place, Names *notes, Error *error)
{
    const StoredRun *run = &job->run;
    Members *members = &job->members[place];
    members->target = job->targets.series[place];
    members->open = open_periods_find(run->panel, run->pattern, &job->constraints, members->target);
    if (!build_equations(job, place, notes, error))
        return false;
    if ((double)members->open.cells * run->chains * run->draws > LIMIT_ARRAY_VALUES)
        return FAIL(error, "%s: its nowcasts have over %d draws in all; keep fewer",
                    store_name(run->store), LIMIT_ARRAY_VALUES);
    return members->open.count == 0 || members_draw(members, run, job->means, job->seed, error);
}

static const Stretch *stretch_of(const Members *members, int p)
{
    const Stretch *stretch = members->stretches;
    while (p >= stretch->end)
        stretch++;
    return stretch;
}

static void size_pooling(Job *job)
{
    Pooling *pooling = &job->pooling;
    *pooling = (Pooling){.series = job->run.panel->n_series,
                         .cells = job->run.pattern->n_cells,
                         .share = job->settings->share};
    for (const Members *m = job->members; m < job->members + job->targets.count; m++) {
        pooling->periods += m->open.count;
        for (int p = 0; p < m->open.count; p++) {
            int first = m->open.weights[p].first;
            const Stretch *stretch = stretch_of(m, p);
            for (int j = 0; j < stretch->equation.count; j++)
                first = (int)fmin(first, stretch_weights(stretch, p, j)->first);
            pooling->reach = (int)fmax(pooling->reach, m->open.row[p] + 1 - first);
        }
    }
    pooling_allocate(pooling);
}

/* Returns the standardised mean. */
static double record_member(Job *job, const Members *members, Member member, int p, int period)
{
    const Panel *panel = job->run.panel;
    const int target = members->target;
    const size_t length = members->length;
    const double *draws = members->draws[member] + p * length;
    double mean = 0, squares = 0, center = 0;
    for (size_t d = 0; d < length; d++)
        mean += draws[d] / (double)length;
    for (size_t d = 0; d < length; d++)
        squares += (draws[d] - mean) * (draws[d] - mean);
    for (int k = 0; k < members->open.weights[p].count; k++)
        center += members->open.weights[p].weight[k] * panel->center[target];
    job->pooling.mean[member][period] = mean * panel->scale[target] + center;
    job->pooling.sd[member][period] = sqrt(squares / ((double)length - 1)) * panel->scale[target];
    return mean;
}

/* Adds a multiple of a series' weighted sum to a period, and takes its value from the constant. */
static void add_effect(Job *job, int period, int series, const Weights *weights, double multiple)
{
    const Pooling *pooling = &job->pooling;
    const int row = job->run.pattern->cell_time[pooling->cell[period]];
    for (int k = 0; k < weights->count; k++)
        pooling_effects(pooling, period)[(row - weights->first - k) * pooling->series + series] +=
            multiple * weights->weight[k];
    pooling->constant[period] -= multiple * grid_sum(job->run.panel, job->means, series, weights);
}

/* Of the target's period p, which is `period` among all targets'. */
static void record_period(Job *job, const Members *members, int p, int period)
{
    const Stretch *stretch = stretch_of(members, p);
    const Equation *equation = &stretch->equation;
    const OpenPeriods *open = &members->open;
    const double *scale = job->run.panel->scale, share = job->pooling.share;
    job->pooling.cell[period] = open->first_cell + open->row[p] - open->first_row;
    job->pooling.constant[period] =
        (1 - share) * record_member(job, members, MEMBER_FACTOR, p, period) +
        share * record_member(job, members, MEMBER_BRIDGE, p, period);
    add_effect(job, period, equation->target, &open->weights[p], 1 - share);
    for (int j = 0; j < equation->count; j++) {
        const int series = equation->terms[j].series;
        const double slope = equation_slope(equation, j, stretch->b);
        add_effect(job, period, series, stretch_weights(stretch, p, j), share * slope);
        job->pooling.coefficient[(size_t)period * job->pooling.series + series] =
            slope * scale[equation->target] / scale[series];
    }
}

static bool move_cells(Job *job, const Members *members, Store *output, Error *error)
{
    const OpenPeriods *open = &members->open;
    const StoredRun *run = &job->run;
    float *cells = NEW(float, members->length * open->cells);
    double *shifts = NEW(double, members->length * open->count), *moves = NEW(double, open->cells);
    members_pool(members, job->pooling.share, shifts);
    bool ok = stored_rows(&run->y_missing, open->first_cell, open->cells, cells, error);
    for (size_t d = 0; ok && d < members->length; d++) {
        open_periods_spread(open, shifts + d * open->count, moves);
        for (int c = 0; c < open->cells; c++) {
            cells[d * open->cells + c] += (float)moves[c];
            job->pooling.shift[open->first_cell + c] += moves[c] / (double)members->length;
        }
    }
    ok = ok && store_write_slab(output, run->y_missing.path.text, (int[]){0, 0, open->first_cell},
                                (int[]){run->chains, run->draws, open->cells}, cells, error);
    free(moves);
    free(shifts);
    free(cells);
    return ok;
}

/* The cells are written back as they were read, which would not pack them again. */
static bool check_unpacked(const StoredArray *array, Error *error)
{
    return (store_get_double(array->store, array->path.text, "scale_factor", 1) == 1 &&
            store_get_double(array->store, array->path.text, "add_offset", 0) == 0) ||
           FAIL(error, "%s: %s is packed; store it as plain floats", store_name(array->store),
                array->path.text);
}

static bool pool_targets(Job *job, Store *output, Names *notes, Error *error)
{
    const StoredRun *run = &job->run;
    job->means = members_mean_grid(run, error);
    bool ok = job->means && check_unpacked(&run->y_missing, error) &&
              constraints_read(run->store, run->pattern->n_cells, &job->constraints, error);
    for (int place = 0; ok && place < job->targets.count; place++)
        ok = draw_target(job, place, notes, error);
    if (!ok)
        return false;
    size_pooling(job);
    int period = 0;
    for (const Members *m = job->members; ok && m < job->members + job->targets.count; m++) {
        for (int p = 0; p < m->open.count; p++)
            record_period(job, m, p, period++);
        ok = m->open.count == 0 || move_cells(job, m, output, error);
    }
    return ok &&
           (period == 0 || pooling_write(&job->pooling, run->panel, run->pattern, output, error));
}

bool bridge_pool(const Store *input, Store *output, const BridgeSettings *settings, int seed,
                 Names *notes, Error *error)
{
    if (settings->use == BRIDGE_OFF)
        return true;
    if (store_has(input, BRIDGE_GROUP))
        return FAIL(error, "%s: its nowcasts are pooled already; give the sampler's own posterior",
                    store_name(input));
    /* The products are too small to gain from threads, whose number would show in the rounding. */
    openblas_set_num_threads(1);
    Job job = {settings, seed, .means = NULL};
    bool ok = stored_run_read(&job.run, input, error);
    if (ok)
        job.targets = targets_read(job.run.panel, input);
    if (ok && job.targets.count == 0)
        notes_add(notes, "no series is the target, so nothing is pooled; name one with pattern "
                         "--target");
    ok = ok && (job.targets.count == 0 || pool_targets(&job, output, notes, error));
    for (int place = 0; place < job.targets.count; place++)
        members_free(&job.members[place]);
    arena_free(&job.pooling.arena);
    free(job.means);
    constraints_free(&job.constraints);
    stored_run_free(&job.run);
    return ok;
}
