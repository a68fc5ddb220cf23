#include "models/dfm/files/modes.h"

#include "io/array.h"
#include "io/attribute.h"
#include "io/path.h"

#include <stdlib.h>

static bool write_modes(const DfmEnsemble *ensemble, const Panel *panel, Store *store, Error *error)
{
    const DfmModes *modes = &ensemble->modes;
    const int k = ensemble->model->factors;
    double log_mass[MOST_FINALISTS];
    int has_chains[MOST_FINALISTS], follows[MOST_FINALISTS * MAX_FACTORS];
    char *top[MOST_FINALISTS * MAX_FACTORS];
    for (int m = 0; m < modes->count; m++) {
        log_mass[m] = modes->mode[m].log_mass;
        has_chains[m] = modes->mode[m].has_chains;
        for (int j = 0; j < k; j++) {
            follows[m * k + j] = modes->mode[m].follows_anchor[j];
            top[m * k + j] = panel->series.items[modes->mode[m].top_series[j]];
        }
    }
    return store_axis_index(store, "/modes/mode", 0, modes->count, error) &&
           store_write_doubles(store, "/modes/log_mass", "mode", log_mass, error) &&
           store_write_ints(store, "/modes/has_chains", "mode", has_chains, error) &&
           store_write_ints(store, "/modes/follows_anchor", "mode,factor", follows, error) &&
           store_write_strings(store, "/modes/top_series", "mode,factor", top, error);
}

static bool write_readings(const DfmEnsemble *ensemble, const Panel *panel, Arena *arena,
                           Store *store, Error *error)
{
    const DfmReadings *readings = &ensemble->readings;
    const int months = readings->shock.to - readings->shock.from,
              size = months * ensemble->model->factors;
    double *f = ARENA_NEW(arena, double, readings->count *size);
    for (int i = 0; i < readings->count * size; i++)
        f[i] = readings->reading[i / size].mean[i % size];
    return store_axis_index(store, "/modes/reading", 0, readings->count, error) &&
           store_axis_times(store, "/modes/time", panel->time + readings->shock.from, months,
                            error) &&
           store_write_doubles(store, "/modes/reading_f", "reading,time,factor", f, error);
}

static bool write_other_reading(const DfmEnsemble *ensemble, Store *store, Error *error)
{
    const DfmOtherReading *other = &ensemble->other;
    const bool restricted = ensemble->chain[0].restricted;
    return store_set_text(store, "/modes", "restriction",
                          restricted ? DFM_READING_NAMES[ensemble->plan.reading] : "none", error) &&
           store_axis_index(store, "/modes/other", 0, other->pair.count == 2, error) &&
           store_write_doubles(store, "/modes/other_f", "other,time,factor",
                               other->pair.reading[1].mean, error) &&
           store_write_doubles(store, "/modes/other_latest_f", "other,factor", other->latest,
                               error) &&
           store_write_doubles(store, "/modes/other_log_odds", "other", &other->log_odds, error);
}

/* A row for each try along one route: the axis /modes/NAME, and the columns /modes/NAME_*. */
static bool write_tries(const DfmEnsemble *ensemble, DfmRouteKind kind, const char *name,
                        Arena *arena, Store *store, Error *error)
{
    static const char *const column[] = {"chain", "from", "to", "sweeps", "accepted", "work"};
    enum { WORK = COUNT_OF(column) - 1 };
    const int chains = ensemble->chains + ensemble->scouts;
    const size_t room = (size_t)chains * MOST_CROSSINGS;
    int *integers = ARENA_NEW(arena, int, WORK *room), count = 0;
    double *work = ARENA_NEW(arena, double, room);
    for (int c = 0; c < chains; c++)
        for (int i = 0; i < ensemble->chain[c].tries[kind].count; i++, count++) {
            const DfmCrossing *crossing = &ensemble->chain[c].tries[kind].crossing[i];
            const int row[WORK] = {c, crossing->from, crossing->to, crossing->sweeps,
                                   crossing->accepted};
            for (size_t j = 0; j < WORK; j++)
                integers[j * room + (size_t)count] = row[j];
            work[count] = crossing->work;
        }
    bool ok = store_axis_index(store, path_in("/modes", name).text, 0, count, error);
    for (size_t j = 0; ok && j <= WORK; j++) {
        char *path = memory_format("/modes/%s_%s", name, column[j]);
        ok = j == WORK ? store_write_doubles(store, path, name, work, error)
                       : store_write_ints(store, path, name, integers + j * room, error);
        free(path);
    }
    return ok;
}

/* The axis /modes/NAME of its sides, and their series as /modes/NAME_series. */
static bool write_rivals(const DfmRivalFits *rivals, const char *name, const Panel *panel,
                         Store *store, Error *error)
{
    char *series[] = {panel->series.items[rivals->series[0]],
                      panel->series.items[rivals->series[1]]};
    char *path = memory_format("/modes/%s_series", name);
    const bool ok =
        store_axis_index(store, path_in("/modes", name).text, 0, rivals->sides, error) &&
        store_write_strings(store, path, name, series, error);
    free(path);
    return ok;
}

bool dfm_modes_write(const DfmEnsemble *ensemble, const Panel *panel, Store *store, Error *error)
{
    Arena arena = {0};
    const bool ok = store_axis_index(store, "/modes/factor", 1, ensemble->model->factors, error) &&
                    write_modes(ensemble, panel, store, error) &&
                    write_readings(ensemble, panel, &arena, store, error) &&
                    write_tries(ensemble, ROUTE_READINGS, "crossing", &arena, store, error) &&
                    write_other_reading(ensemble, store, error) &&
                    write_tries(ensemble, ROUTE_SCOUT, "scouting", &arena, store, error) &&
                    write_rivals(ensemble->eras, "era", panel, store, error) &&
                    write_tries(ensemble, ROUTE_ERAS, "refit", &arena, store, error) &&
                    write_rivals(ensemble->twins, "twin", panel, store, error) &&
                    write_tries(ensemble, ROUTE_TWINS, "handover", &arena, store, error);
    arena_free(&arena);
    return ok;
}
