/* Each side's nowcasts one by one, with their outcomes and losses. */
#ifndef RAGGED_COMPARE_RECORDS_H
#define RAGGED_COMPARE_RECORDS_H

#include "base/error.h"
#include "compare/contrast.h"
#include "results/score/nowcast.h"

/*
 * Scores these vintages of folders that have a scores.h5. Where either was scored against outcomes
 * from a file of rivals, both now are. The records start zeroed; always call record_free.
 */
bool records_read(Record records[N_SIDES], const char *const folders[N_SIDES],
                  const Names vintages[N_SIDES], Error *error);

#endif
