/* A fit's draws, laid out for a newer panel. An update rewrites their end in place. */
#ifndef RAGGED_MODELS_DFM_UPDATE_HELD_H
#define RAGGED_MODELS_DFM_UPDATE_HELD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The arrays of /posterior. Those from HELD_H_MEAN on have one entry for each chain. */
typedef enum {
    HELD_F,            /* [time][factor] */
    HELD_LOADING,      /* [series][factor] */
    HELD_PSI,          /* [series][lag] */
    HELD_PHI,          /* [factor][lag] */
    HELD_SIGMA2,       /* [process] */
    HELD_LEVEL,        /* [process] the mean of h over time, which stands in for h_0 */
    HELD_PROBE,        /* [probe][process] h in those months, in standard deviations from h_mean */
    HELD_MISSING,      /* [cell] NaN if the fit had no such cell */
    HELD_OUTLIER,      /* [series] */
    HELD_SHARED,       /* [time] */
    HELD_TREND,        /* [time][trend] */
    HELD_TREND_SIGMA2, /* [trend] */
    HELD_H_MEAN,       /* this and the rest are [time][process] */
    HELD_H_SD,
    HELD_H_LAST,
    HELD_SCALE_LAST,
    HELD_LOG_SCALE,
    HELD_ARRAYS
} HeldArray;

typedef struct {
    int chains, draws;
    int months;                 /* that the fit had. Later ones repeat its last */
    int seen;                   /* those up to the last in which it had data */
    int probes, *probe_month;   /* the last probe is of the last month */
    float *values[HELD_ARRAYS]; /* [chain][draw][...]; NULL if the model has no such array */
    size_t size[HELD_ARRAYS];   /* of one draw, or one chain */
} DfmHeld;

/* One of the draws. */
typedef struct {
    const DfmHeld *all;
    int chain, draw;
} HeldDraw;

static inline bool held_has(HeldDraw at, HeldArray array)
{
    return at.all->values[array] != NULL;
}

/* Of an array that the model has. */
static inline float *held_array(HeldDraw at, HeldArray array)
{
    const DfmHeld *held = at.all;
    const size_t index =
        array < HELD_H_MEAN ? (size_t)at.chain * held->draws + at.draw : (size_t)at.chain;
    return held->values[array] + index * held->size[array];
}

/* NULL if the model has none. */
static inline const float *held_optional(HeldDraw at, HeldArray array)
{
    return held_has(at, array) ? held_array(at, array) : NULL;
}

/*
 * A fit keeps no draw's whole path of h. So a draw's h is taken to lie as many standard deviations
 * from its chain's mean as it did at a probe, which gives it the right mean and variance.
 */
static inline float held_h(HeldDraw at, int probe, int month, int process)
{
    const size_t processes = at.all->size[HELD_SIGMA2], cell = month * processes + process;
    return held_array(at, HELD_H_MEAN)[cell] +
           held_array(at, HELD_H_SD)[cell] *
               held_array(at, HELD_PROBE)[probe * processes + process];
}

typedef enum { STREAMS_OF_TRENDS, STREAMS_OF_HISTORY, STREAMS_OF_WINDOW } HeldStreams;

/* The first of the random streams that a chain has for one purpose. */
static inline uint64_t held_stream(int chain, HeldStreams purpose)
{
    return (uint64_t)(purpose + 1) << 60 | (uint64_t)chain << 48;
}

#endif
