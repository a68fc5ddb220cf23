/* The change in factors and nowcasts between two vintages, by cause. See docs/methods/news.md. */
#ifndef RAGGED_RESULTS_NEWS_NEWS_H
#define RAGGED_RESULTS_NEWS_NEWS_H

#include "base/memory.h"
#include "io/names.h"

#include <stdbool.h>

typedef enum {
    NEWS_RELEASE,
    NEWS_REVISION,
    NEWS_REESTIMATION,
    NEWS_REMAINDER,
    NEWS_PARTS
} NewsPart;

/* The first two parts are also split by series and by group. */
enum { NEWS_DATA_PARTS = NEWS_REESTIMATION };

/* "release", "revision", "reestimation", "remainder". */
extern const char *const NEWS_PART_NAMES[NEWS_PARTS];

typedef struct {
    char *old_vintage, *new_vintage; /* "" if unknown */
    int month;                       /* that is explained, as in io/month.h */
    bool simulated, pseudo_real_time;

    Names targets; /* "factor 1", ..., then series and periods ("GDP 2020Q2"), transformed */
    int factors;
    Names series, groups; /* those of the new vintage's panel */

    int *target_month;                  /* [target] `month`, or a period's last */
    double *before, *after;             /* [target] the old and the new posterior mean */
    double *part[NEWS_PARTS];           /* [target] these sum to after - before */
    double *by_series[NEWS_DATA_PARTS]; /* [target][series] */
    double *by_group[NEWS_DATA_PARTS];  /* [target][group] */

    Names old_names;             /* [series] "" for one that the old vintage lacks */
    int *group;                  /* [series] a position in `groups` */
    int *cells[NEWS_DATA_PARTS]; /* [series] how many values were released, and revised */
    double *actual, *expected;   /* [series] its newest release, transformed; NaN if none */
    Arena arena;
} News;

/* Allocates the arrays, zeroed, once targets, series and groups are named. */
void news_allocate(News *news);

/* Accepts NULL. */
void news_free(News *news);

#endif
