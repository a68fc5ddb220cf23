#include "compare/pairs.h"

#include "report/data/stage_files.h"
#include "results/vintage_folders.h"

#include <stdlib.h>
#include <string.h>

/* Runs outside a study's present range keep their folders, and may have other settings. */
static Names list_present_runs(const char *folder)
{
    char *path = memory_format("%s/" STAGE_RECORDS "/runs", folder);
    Names lines = file_lines(path), words = {0}, runs = {0};
    if (lines.count && !file_exists_in(folder, "summary.h5"))
        names_split(&words, lines.items[0], " ");
    for (int i = 0; i < words.count && strcmp(words.items[i], "finished") != 0; i++)
        names_add(&runs, words.items[i]);
    names_free(&words);
    names_free(&lines);
    free(path);
    return runs;
}

static bool check_factors(const char *folder, Error *error)
{
    Store *store = stage_file_open(folder, "summary.h5", &(Error){0});
    const bool lacking = store && store_has(store, "/summary") && !store_has(store, "/factor");
    store_close(store);
    return !lacking || FAIL(error,
                            "%s: has no factors, like the results of a VAR; only those of a "
                            "factor model can be compared",
                            folder);
}

static bool read_study(Study *study, const char *folder, Error *error)
{
    Names runs = list_present_runs(folder);
    const bool ok = check_factors(folder, error) && study_read(study, folder, &runs, error);
    names_free(&runs);
    return ok;
}

static bool share_vintage(const Run *first, const Run *second)
{
    return vintage_folder_compare(first->vintage, second->vintage) == 0;
}

static const Run *find_partner(const Pairs *pairs, const Run *run)
{
    if (pairs->match == MATCH_LATEST)
        return run == pairs->study[SIDE_A].lead ? pairs->study[SIDE_B].lead : NULL;
    FOR_EACH_RUN (other, &pairs->study[SIDE_B])
        if (!other->failure && share_vintage(run, other) &&
            (pairs->match == MATCH_VINTAGE || run->panel == other->panel))
            return other;
    return NULL;
}

static void find_pairs(Pairs *pairs)
{
    FOR_EACH_RUN (run, &pairs->study[SIDE_A]) {
        const Run *partner = run->failure ? NULL : find_partner(pairs, run);
        if (!partner)
            continue;
        RunPair *pair = &pairs->items[pairs->count++];
        *pair = (RunPair){{run, partner}};
        if (!pairs->lead || !share_vintage(run, pairs->lead->of[SIDE_A]))
            pairs->lead = pair;
    }
}

bool pairs_read(Pairs *pairs, const char *const folders[N_SIDES], Error *error)
{
    *pairs = (Pairs){0};
    for (Side side = 0; side < N_SIDES; side++)
        if (!read_study(&pairs->study[side], folders[side], error))
            return false;
    pairs->items = NEW(RunPair, pairs->study[SIDE_A].n_runs);
    for (find_pairs(pairs); pairs->count == 0; find_pairs(pairs))
        pairs->match++;
    return true;
}

void pairs_free(Pairs *pairs)
{
    for (Side side = 0; side < N_SIDES; side++)
        study_free(&pairs->study[side]);
    free(pairs->items);
}

DateText vintage_label(const Run *run)
{
    return vintage_text(run->vintage);
}

double vintage_position(const Run *run)
{
    enum { LONGEST_MONTH = 31 };
    const int day = run->vintage.day_of_month;
    return run->vintage.month + (day ? (day - 0.5) / LONGEST_MONTH - 0.5 : 0);
}

void pairs_list_vintages(const Pairs *pairs, Side side, Names *vintages)
{
    FOR_EACH_RUN (run, &pairs->study[side])
        if (names_find(vintages, vintage_label(run).text) < 0)
            names_add(vintages, vintage_label(run).text);
}
