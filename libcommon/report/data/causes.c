#include "report/data/causes.h"

#include "report/data/order.h"

#include <math.h>
#include <stdlib.h>

/* The series or the groups, with their effects in the units of the move. */
typedef struct {
    const News *news;
    CausesBy by;
    const Names *names;
    double *effect[N_EFFECTS];
} Candidates;

static Candidates list_candidates(const News *news, const NowcastMove *move, CausesBy by,
                                  Arena *arena)
{
    Candidates all = {news, by, by == CAUSES_BY_GROUP ? &news->groups : &news->series, {0}};
    double *const *parts = by == CAUSES_BY_GROUP ? news->by_group : news->by_series;
    const int count = all.names->count;
    for (int effect = 0; effect < N_EFFECTS; effect++)
        all.effect[effect] = ARENA_NEW(arena, double, count);
    for (int i = 0, at = move->entry * count; i < count; i++, at++) {
        all.effect[EFFECT_RELEASE][i] = move->slope * parts[NEWS_RELEASE][at];
        all.effect[EFFECT_REVISION][i] = move->slope * parts[NEWS_REVISION][at];
        all.effect[EFFECT_NET][i] = all.effect[EFFECT_RELEASE][i] + all.effect[EFFECT_REVISION][i];
    }
    return all;
}

static Cause cause_of(const Candidates *all, int i, int digits, Arena *arena)
{
    const bool series = all->by == CAUSES_BY_SERIES;
    Cause cause = {.name = arena_format(arena, "%s", all->names->items[i]),
                   .named = true,
                   .actual = series ? all->news->actual[i] : NAN,
                   .expected = series ? all->news->expected[i] : NAN};
    for (int effect = 0; effect < N_EFFECTS; effect++) {
        cause.exact[effect] = all->effect[effect][i];
        cause.rounded[effect] = move_round(cause.exact[effect], digits);
    }
    cause.rounded[EFFECT_REVISION] = cause.rounded[EFFECT_NET] - cause.rounded[EFFECT_RELEASE];
    return cause;
}

/* What the data's parts hold beyond the rows so far. It also takes up their rounding. */
static Cause the_others(const Causes *causes, const NowcastMove *rounded, CausesBy by)
{
    const double *exact = causes->move.part, *shown = rounded->part;
    Cause rest = {
        .name = by == CAUSES_BY_GROUP ? "All other groups" : "All other series",
        .exact = {exact[NEWS_RELEASE] + exact[NEWS_REVISION], exact[NEWS_RELEASE],
                  exact[NEWS_REVISION]},
        .rounded = {shown[NEWS_RELEASE] + shown[NEWS_REVISION], shown[NEWS_RELEASE],
                    shown[NEWS_REVISION]},
        .actual = NAN,
        .expected = NAN,
    };
    for (const Cause *row = causes->rows; row < causes->rows + causes->count; row++)
        for (int effect = 0; effect < N_EFFECTS; effect++) {
            rest.exact[effect] -= row->exact[effect];
            rest.rounded[effect] -= row->rounded[effect];
        }
    return rest;
}

static Cause whole_part(const char *name, double exact, double rounded)
{
    return (Cause){name, false, {exact, NAN, NAN}, {rounded, NAN, NAN}, NAN, NAN};
}

static void end_rows(Causes *causes, CausesBy by)
{
    const NowcastMove *move = &causes->move, rounded = move_rounded(move, causes->digits);
    const Cause others = the_others(causes, &rounded, by);
    causes->rows[causes->count++] = others;
    if (move->part[NEWS_REESTIMATION] != 0)
        causes->rows[causes->count++] = whole_part("Re-estimation", move->part[NEWS_REESTIMATION],
                                                   rounded.part[NEWS_REESTIMATION]);
    causes->rows[causes->count++] =
        whole_part("Remainder", move->part[NEWS_REMAINDER], rounded.part[NEWS_REMAINDER]);
    Cause total = whole_part("Total change", move->change, rounded.change);
    for (NewsPart part = 0; part < (NewsPart)NEWS_DATA_PARTS; part++) {
        total.exact[EFFECT_RELEASE + part] = move->part[part];
        total.rounded[EFFECT_RELEASE + part] = rounded.part[part];
    }
    causes->rows[causes->count++] = total;
}

Causes *causes_find(const News *news, NowcastMove move, CausesBy by, Phrase subject, Arena *arena)
{
    Arena scratch = {0};
    const Candidates all = list_candidates(news, &move, by, &scratch);
    const int count = all.names->count;
    const int *by_net = arena_adopt(&scratch, rank_by_size(all.effect[EFFECT_NET], count));
    const int *by_release = arena_adopt(&scratch, rank_by_size(all.effect[EFFECT_RELEASE], count));

    /* One more digit where the largest effect would have only one. */
    const double largest = count ? fabs(all.effect[EFFECT_NET][by_net[0]]) : 0;
    const int digits = move.digits + (largest > 0 && largest < pow(10, 1 - move.digits));
    Causes *causes = ARENA_NEW(arena, Causes, 1);
    *causes = (Causes){.old_vintage = arena_format(arena, "%s", news->old_vintage),
                       .new_vintage = arena_format(arena, "%s", news->new_vintage),
                       .subject = subject,
                       .move = move,
                       .digits = digits};
    for (int rank = 0; rank < count && rank < CAUSES_LISTED; rank++) {
        const Cause row = cause_of(&all, by_net[rank], digits, arena);
        const Cause release = cause_of(&all, by_release[rank], digits, arena);
        if (row.rounded[EFFECT_NET] != 0 || row.rounded[EFFECT_RELEASE] != 0)
            causes->rows[causes->count++] = row;
        if (rank < RELEASES_TOLD && release.rounded[EFFECT_RELEASE] != 0)
            causes->releases[causes->n_releases++] = release;
    }
    end_rows(causes, by);
    arena_free(&scratch);
    return causes;
}

void past_causes_add(PastCauses *past, const News *news, NowcastMove move, Phrase subject)
{
    past->items = memory_resize(past->items, past->count + 1, sizeof(Causes *));
    past->items[past->count++] = causes_find(news, move, CAUSES_BY_SERIES, subject, &past->arena);
}

void past_causes_free(PastCauses *past)
{
    free(past->items);
    arena_free(&past->arena);
}

double causes_largest(const Causes *causes)
{
    double largest = 0;
    for (int i = 0; i < causes->count; i++)
        largest = fmax(largest, fabs(causes->rows[i].exact[EFFECT_NET]));
    return largest;
}
