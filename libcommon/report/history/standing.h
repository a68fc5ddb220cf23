/* Where one vintage's nowcasts stand, and the news that brought them there. */
#ifndef RAGGED_REPORT_HISTORY_STANDING_H
#define RAGGED_REPORT_HISTORY_STANDING_H

#include "models/bridge/group.h"
#include "models/chains/update_record.h"
#include "report/data/move.h"

typedef struct {
    Summary *periods;
    Summary *factors; /* NULL if the model has none */
    News *news;       /* or NULL */
    Pooling pooling;
    UpdateRecord update;
    bool targets_only; /* set it for standing_next to visit no other series */
} Standing;

/* `news_path` may be NULL. Fails if that news ends at another run. Always call standing_free. */
bool standing_read(Standing *standing, const Store *summary, const char *news_path, Error *error);
void standing_free(Standing *standing);

/*
 * As periods_next_nowcast, over the targets or, if there are none, over all series; but not the
 * periods that are too old to be awaited.
 */
bool standing_next(const Standing *standing, PeriodEstimate *period);

#endif
