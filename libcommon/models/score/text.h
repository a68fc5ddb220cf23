/* Scores and nowcasts as CSV and as a table. */
#ifndef RAGGED_MODELS_SCORE_TEXT_H
#define RAGGED_MODELS_SCORE_TEXT_H

#include "base/error.h"
#include "models/score/nowcast.h"

#include <stdio.h>

/* FOLDER/scores.csv and nowcasts.csv. */
bool scores_write_csv(const Scores *scores, const Nowcasts *nowcasts, const char *folder,
                      Error *error);

/* The scores of all series together. */
void scores_print_table(const Scores *scores, FILE *stream);

#endif
