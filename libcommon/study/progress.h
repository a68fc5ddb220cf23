/* How many of a study's runs have ended, and how long the others will take. */
#ifndef RAGGED_STUDY_PROGRESS_H
#define RAGGED_STUDY_PROGRESS_H

#include "study/outline.h"

/* Starts the clock, and counts the runs that have work to do. */
void progress_begin(const Outline *outline);

/* In the study's folder: counts a run as ended, and prints a line if there are several. */
void progress_count(const char *run);

#endif
