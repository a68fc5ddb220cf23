#include "models/dfm/files/modes.h"

#include "io/array.h"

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

static bool write_crossings(const DfmEnsemble *ensemble, Arena *arena, Store *store, Error *error)
{
    static const char *const path[] = {"/modes/crossing_chain", "/modes/crossing_from",
                                       "/modes/crossing_to", "/modes/crossing_sweeps",
                                       "/modes/crossing_accepted"};
    const size_t room = (size_t)ensemble->chains * MOST_CROSSINGS;
    int *columns = ARENA_NEW(arena, int, COUNT_OF(path) * room), count = 0;
    double *work = ARENA_NEW(arena, double, room);
    for (int c = 0; c < ensemble->chains; c++)
        for (int i = 0; i < ensemble->chain[c].crossings; i++, count++) {
            const DfmCrossing *crossing = &ensemble->chain[c].crossing[i];
            const int row[COUNT_OF(path)] = {c, crossing->from, crossing->to, crossing->sweeps,
                                             crossing->accepted};
            for (size_t column = 0; column < COUNT_OF(path); column++)
                columns[column * room + (size_t)count] = row[column];
            work[count] = crossing->work;
        }
    bool ok = store_axis_index(store, "/modes/crossing", 0, count, error);
    for (size_t column = 0; ok && column < COUNT_OF(path); column++)
        ok = store_write_ints(store, path[column], "crossing", columns + column * room, error);
    return ok && store_write_doubles(store, "/modes/crossing_work", "crossing", work, error);
}

bool dfm_modes_write(const DfmEnsemble *ensemble, const Panel *panel, Store *store, Error *error)
{
    Arena arena = {0};
    const bool ok = store_axis_index(store, "/modes/factor", 1, ensemble->model->factors, error) &&
                    write_modes(ensemble, panel, store, error) &&
                    write_readings(ensemble, panel, &arena, store, error) &&
                    write_crossings(ensemble, &arena, store, error);
    arena_free(&arena);
    return ok;
}
