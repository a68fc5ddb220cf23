/* A results folder: FOLDER/VINTAGE/PANEL/summary.h5 for each run, or one run in FOLDER itself. */
#ifndef RAGGED_REPORT_DATA_STUDY_H
#define RAGGED_REPORT_DATA_STUDY_H

#include "report/data/run.h"

typedef struct {
    const char *folder;
    Run *runs; /* by vintage, then by panel; failed ones too */
    int n_runs, n_finished, n_factors;
    const Run *lead; /* of the latest vintage that finished; unbalanced if that did */
    bool has_panel[N_PANELS];
    bool lone; /* the one run is in the folder itself: it has no vintage or panel to be named by */
    bool searched; /* some run's sampler searched for modes */
    bool simulated, pseudo_real_time;
    bool by_day; /* some vintage is a day */
} Study;

/*
 * `wanted` names runs as "2020-05/balanced", or the lone one as "."; if it is empty, all in the
 * folder are taken. Fails if none has finished. Always call study_free.
 */
bool study_read(Study *study, const char *folder, const Names *wanted, Error *error);
void study_free(Study *study);

/* The finished run of that vintage and panel, or NULL. */
const Run *study_find_vintage(const Study *study, Vintage vintage, PanelKind panel);

/* The last finished run of that month and panel, or NULL. */
const Run *study_find(const Study *study, int month, PanelKind panel);

/* The first finished run of that vintage, or NULL. */
const Run *study_first_of(const Study *study, Vintage vintage);

/* The panel's last finished run before this one, or NULL. */
const Run *study_previous(const Study *study, const Run *run);

/* Whether any finished run is of an earlier month than the leading one. */
bool study_has_past(const Study *study);

/* "Vintage 2020-05"; or "Data to April 2020", for a lone run whose data name no vintage. */
Phrase study_dateline(const Study *study, const Run *run);

/* Whether a table of the runs leaves this one to its CSV file, as it does the older days. */
bool study_hides(const Study *study, const Run *run);

#define FOR_EACH_RUN(run, study)                                                                   \
    for (const Run *run = (study)->runs; run < (study)->runs + (study)->n_runs; run++)

#endif
