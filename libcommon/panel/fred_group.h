/*
 * The eight groups of FRED-MD, as assigned in the appendix to McCracken and Ng (2016), "FRED-MD: A
 * Monthly Database for Macroeconomic Research". A series' earlier names are in the same group.
 */
#ifndef RAGGED_PANEL_FRED_GROUP_H
#define RAGGED_PANEL_FRED_GROUP_H

/* The last group holds every series that is not FRED-MD's. */
enum { FRED_GROUP_OTHER = 8, N_FRED_GROUPS };

/* From 0. Names match as in panel/series.h. */
int fred_group_of(const char *series);

const char *fred_group_name(int group);

#endif
