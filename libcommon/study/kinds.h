/* The table of studies. */
#ifndef RAGGED_STUDY_KINDS_H
#define RAGGED_STUDY_KINDS_H

#include "study/plan.h"

struct StudyKind {
    const char *name, *summary;
    unsigned family;   /* one bit, as IN_FIT: which stages it has */
    const char *rules; /* its file in pipelines/graph */
    Variables defaults;
    const char *writes; /* the names in OUT that are its alone, with spaces between */

    /* Finds the data. It gives the plan its runs, the files to place, and flags for the stages. */
    bool (*find_inputs)(Plan *plan, Error *error);

    /* Says what came of it, once some run has finished. */
    void (*describe)(const Outline *outline);

    /* For one that takes files and flags, not variables: how it reads them, its own, and its help.
     */
    bool (*read_words)(Request *request, const Names *words, Error *error);
    const Option *flags;
    const char *help;

    const char *robust_panels; /* the default of PANELS under CONFIG=robust, if it has its own */
};

/* Ends in {0}. */
extern const StudyKind KINDS[];

/* NULL if there is none. */
const StudyKind *kind_named(const char *name);

bool inputs_of_vintages(Plan *plan, Error *error);
bool inputs_of_demo(Plan *plan, Error *error);
bool inputs_of_gdp_nowcasts(Plan *plan, Error *error);
bool inputs_of_fit(Plan *plan, Error *error);
bool inputs_of_update(Plan *plan, Error *error);
bool inputs_of_scenario(Plan *plan, Error *error);
bool inputs_of_backtest(Plan *plan, Error *error);
bool inputs_of_comparison(Plan *plan, Error *error);
bool inputs_of_weekly_gdp(Plan *plan, Error *error);
bool inputs_of_simulated_gdp(Plan *plan, Error *error);
bool inputs_of_monthly_gdp(Plan *plan, Error *error);

void describe_real_time(const Outline *outline);
void describe_fit(const Outline *outline);
void describe_update(const Outline *outline);
void describe_scenario(const Outline *outline);
void describe_backtest(const Outline *outline);
void describe_comparison(const Outline *outline);
void describe_gdp_path(const Outline *outline);

#endif
