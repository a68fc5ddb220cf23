/* The attributes of /posterior, and then of /summary, that say which fit it is an update of. */
#ifndef RAGGED_MODELS_CHAINS_UPDATE_RECORD_H
#define RAGGED_MODELS_CHAINS_UPDATE_RECORD_H

#include "io/store.h"

/* Zeroed for a fit. */
typedef struct {
    char *fit_vintage; /* "" if unknown */
    char *fit_id;      /* the same in all updates of one fit */
    int fit_latest;    /* the last period in which the fit had data, in days since 1970 */
    int fit_draws;     /* in each of its chains */
    char *refit_due;   /* the reasons, or NULL if none is */
} UpdateRecord;

/* Of a posterior or its summary. */
UpdateRecord update_record_read(const Store *store);
void update_record_free(UpdateRecord *record);

/* Writes nothing for a fit. */
bool update_record_write(const UpdateRecord *record, Store *store, const char *group, Error *error);

/* Whether a posterior or its summary is an update. */
bool update_record_exists(const Store *store);

/* Whether both are updates, and hold the same parameters. */
bool update_records_share_fit(const Store *first, const Store *second);

/* How much higher R-hat may be by chance in an update than in its fit, which has more draws. */
double update_rhat_allowance(const Store *posterior);

#endif
