/* The eight groups into which McCracken and Ng (2016) sort FRED-MD's series. */
#ifndef RAGGED_PANEL_FRED_GROUPS_H
#define RAGGED_PANEL_FRED_GROUPS_H

/* FRED-MD's groups in its order, from 0, and a last one for any other series. */
enum { FRED_GROUPS = 9 };

const char *fred_group_name(int group);

/* Knows the names of all vintages since 2015, as panel/series.h matches them. */
int fred_group_of(const char *series);

#endif
