/* The two CSV tables that only `show` writes. Their figures are in the units that are quoted. */
#ifndef RAGGED_STUDY_SHOW_ROWS_H
#define RAGGED_STUDY_SHOW_ROWS_H

#include "report/history/standing.h"

/*
 * What each series did to each unpublished period of the targets, or if there is no target, to the
 * factors. Without news there is only the header.
 */
void show_print_news(const Standing *standing, FILE *stream);

/* The last years of each series, in each measure of the outlook: the past of a fan chart. */
void show_print_published(const Panel *panel, FILE *stream);

#endif
