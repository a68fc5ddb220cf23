#include "models/chains/update_record.h"

#include "io/attribute.h"
#include "models/chains/stored.h"

#include <stdlib.h>
#include <string.h>

UpdateRecord update_record_read(const Store *store)
{
    const char *group = store_has(store, POSTERIOR_GROUP) ? POSTERIOR_GROUP : "/summary";
    return (UpdateRecord){.fit_vintage = store_get_text(store, group, "fit_vintage"),
                          .fit_id = store_get_text(store, group, "fit_id"),
                          .fit_latest = store_get_int(store, group, "fit_latest", 0),
                          .fit_draws = store_get_int(store, group, "fit_draws", 0),
                          .refit_due = store_get_text(store, group, "refit_due")};
}

void update_record_free(UpdateRecord *record)
{
    free(record->fit_vintage);
    free(record->fit_id);
    free(record->refit_due);
    *record = (UpdateRecord){0};
}

bool update_record_write(const UpdateRecord *record, Store *store, const char *group, Error *error)
{
    if (!record->fit_id || !record->fit_vintage)
        return true;
    return store_set_text(store, group, "fit_vintage", record->fit_vintage, error) &&
           store_set_text(store, group, "fit_id", record->fit_id, error) &&
           store_set_int(store, group, "fit_latest", record->fit_latest, error) &&
           store_set_int(store, group, "fit_draws", record->fit_draws, error) &&
           (!record->refit_due ||
            store_set_text(store, group, "refit_due", record->refit_due, error));
}

bool update_record_exists(const Store *store)
{
    UpdateRecord record = update_record_read(store);
    const bool exists = record.fit_id != NULL;
    update_record_free(&record);
    return exists;
}

bool update_records_share_fit(const Store *first, const Store *second)
{
    UpdateRecord a = update_record_read(first), b = update_record_read(second);
    const bool shared = a.fit_id && b.fit_id && strcmp(a.fit_id, b.fit_id) == 0;
    update_record_free(&a);
    update_record_free(&b);
    return shared;
}

/*
 * For n independent draws from each of 4 chains, split R-hat is about 1 + (chi2_7 / 7 - 1) / n.
 * This is the numerator that one quantity in a million passes, since a panel has many thousands.
 */
static const double CHANCE_EXCESS = 5;

double update_rhat_allowance(const Store *posterior)
{
    const int draws = store_get_int(posterior, POSTERIOR_GROUP, "draws", 0);
    const int fit_draws = store_get_int(posterior, POSTERIOR_GROUP, "fit_draws", 0);
    return draws > 0 && draws < fit_draws ? CHANCE_EXCESS * (1.0 / draws - 1.0 / fit_draws) : 0;
}
