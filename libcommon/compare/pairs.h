/* Two folders of results, and the runs of one set beside those of the other. */
#ifndef RAGGED_COMPARE_PAIRS_H
#define RAGGED_COMPARE_PAIRS_H

#include "compare/contrast.h"
#include "io/month.h"
#include "report/data/study.h"

/* Where a study keeps the records of its stages. */
#define STAGE_RECORDS ".stages"

typedef struct {
    const Run *of[N_SIDES];
} RunPair;

/* The first of these that gives any pair is taken. */
typedef enum { MATCH_VINTAGE_AND_PANEL, MATCH_VINTAGE, MATCH_LATEST } Match;

typedef struct {
    Study study[N_SIDES];
    RunPair *items; /* in order of vintage; at least one */
    int count;
    const RunPair *lead; /* of the latest vintage; unbalanced if there is such a pair */
    Match match;
} Pairs;

/* Always call pairs_free. */
bool pairs_read(Pairs *pairs, const char *const folders[N_SIDES], Error *error);
void pairs_free(Pairs *pairs);

/* The name of a run's vintage, and its place on an axis of months. */
DateText vintage_label(const Run *run);
double vintage_position(const Run *run);

/* Appends the names of a side's vintages. One whose run failed still supplies outcomes. */
void pairs_list_vintages(const Pairs *pairs, Side side, Names *vintages);

#define FOR_EACH_PAIR(pair, pairs)                                                                 \
    for (const RunPair *pair = (pairs)->items; pair < (pairs)->items + (pairs)->count; pair++)

#endif
