/* The parts of the page, each in the file of its name, and what several of them share. */
#ifndef RAGGED_REPORT_SECTIONS_SECTIONS_H
#define RAGGED_REPORT_SECTIONS_SECTIONS_H

#include "io/month.h"
#include "report/data/findings.h"
#include "report/page/grid.h"
#include "report/page/plot.h"

void section_headlines(Page *page, const Findings *findings);
void section_latest(Page *page, const Findings *findings);
void section_news(Page *page, const Findings *findings);
void section_paths(Page *page, const Findings *findings);
void section_factors(Page *page, const Findings *findings);
void section_revisions(Page *page, const Findings *findings);
void section_scores(Page *page, const Findings *findings);
void section_convergence(Page *page, const Findings *findings);
void section_data(Page *page, const Findings *findings);
void section_sources(Page *page, const Findings *findings);

/* ---- paths.c ---- */

/* A panel's colour, and its name in a legend. */
extern const char *const PANEL_COLOURS[N_PANELS], *const PANEL_LEGENDS[N_PANELS];

/* A factor's estimate for the latest month of every run. Factors count from 0. */
void draw_realtime_path(Page *page, const Study *study, int factor, PlotWidth width);

/* ---- history.c ---- */

void draw_history(Page *page, const Findings *findings, int factor);
void draw_volatility(Page *page, const Findings *findings, int factor);
void list_history(Page *page, const Findings *findings);

/* ---- inefficiency.c ---- */

void draw_inefficiency(Page *page, const Study *study);

#endif
