/*
 * The parts of the page, each in the file of its name, and what several of them share. A section
 * that some studies have nothing for comes with a test, has_NAME.
 */
#ifndef RAGGED_REPORT_SECTIONS_SECTIONS_H
#define RAGGED_REPORT_SECTIONS_SECTIONS_H

#include "io/month.h"
#include "report/data/findings.h"
#include "report/data/slice.h"
#include "report/page/grid.h"
#include "report/page/plot.h"

void section_headlines(Page *page, const Findings *findings);
void section_nowcast(Page *page, const Findings *findings);
void section_any_series(Page *page, const Findings *findings);
void section_trend(Page *page, const Findings *findings);
void section_latest(Page *page, const Findings *findings);
void section_news(Page *page, const Findings *findings);
void section_paths(Page *page, const Findings *findings);
void section_factors(Page *page, const Findings *findings);
void section_revisions(Page *page, const Findings *findings);
void section_scores(Page *page, const Findings *findings);
void section_model(Page *page, const Findings *findings);
void section_convergence(Page *page, const Findings *findings);
void section_data(Page *page, const Findings *findings);
void section_sources(Page *page, const Findings *findings);

bool has_nowcast(const Findings *findings);
bool has_any_series(const Findings *findings);
bool has_trend(const Findings *findings);
bool has_news(const Findings *findings);
bool has_paths(const Findings *findings);
bool has_revisions(const Findings *findings);
bool has_scores(const Findings *findings);

/* ---- words.c ---- */

/* "" if the leading run has no such series, or no words for it. */
const char *series_description(const Findings *findings, const char *name);

/* "INDPRO (Industrial production)", or the name alone. */
void print_series(Page *page, const Findings *findings, const char *name);

/* "standard deviations of" its anchor, as transformed. */
Phrase factor_unit(const Findings *findings, int factor);

/* "A, B and C", as a new string. */
char *prose_list(const Names *items);

/* Whether the series are in more than one group. */
bool series_are_grouped(const Panel *panel);

/* ---- headlines.c ---- */

/* The caller closes its <div>. */
void begin_card(Page *page, const char *question, const char *answer);

/* Factor 1, in cards and a figure. It opens the page, unless the target's nowcast does. */
void show_first_factor(Page *page, const Findings *findings);

/* ---- nowcast.c, nowcast_figures.c, nowcast_days.c, news_bars.c ---- */

/* The series, by its description if that is short. */
Phrase nowcast_subject(const Findings *findings);

/* With a bridge equation's. */
bool is_pooled(const TargetNowcast *nowcast);

void card_nowcast(Page *page, const Findings *findings);
void card_nowcast_change(Page *page, const Findings *findings);

/* Vintage by vintage, with the news as stacked bars. */
void draw_nowcast_path(Page *page, const Findings *findings);
void draw_nowcast_by_day(Page *page, const Findings *findings);

/* What those two share: the figure, the labels of a line of its numbers, and its nowcasts' lines.
 */
Plot begin_path_plot(Page *page, const Findings *findings);
void note_item(Plot *plot, const TargetNowcast *nowcast, const char *item);
void note_nowcasts(Plot *plot, const TargetNowcast *first, int count);

/* The parts of the change in `count` nowcasts that follow one another, each stacked at its x. */
void draw_news_bars(Plot *plot, const Panel *panel, const TargetNowcast *first, int count,
                    const double *x, double widest);

/* ---- outlook.c, fan.c: each adds nothing if the outlook lacks the first target ---- */

/* The one that the series is known by: growth, inflation on a year before, or the level. */
Measure usual_measure(const Panel *panel, int series);

void card_fall(Page *page, const Findings *findings);
void draw_fan(Page *page, const Findings *findings);

/* The target's table, and that of the user's thresholds. */
void list_outlook(Page *page, const Findings *findings);

/* These need a scenario. */
void name_scenario(Page *page, const Prospects *prospects);
void card_difference(Page *page, const Findings *findings);

/* ---- extremes.c ---- */

typedef struct {
    DateText period;
    double x, value;
} Point;

/* The axis holds `low` to `high`, which may be NaN. The figure names the points that it cuts off.
 */
void cut_extremes(Plot *plot, const Point *points, int count, double low, double high, int digits);

/* ---- verdict.c ---- */

/* In full, for a table or a legend. */
Phrase forecaster_name(Slice slice, int method);

/* A paragraph. */
void give_standing(Page *page, Slice slice);

/* ---- period_record.c ---- */

/* Whether any quarter, or month of a target, has been scored; whether one of the first target has.
 */
bool has_period_record(const Findings *findings);
bool has_headline_record(const Findings *findings);

/* Of that series: at the period's end or, in a study of days, on the eve of the release. */
void card_record(Page *page, const Findings *findings);
void show_headline_record(Page *page, const Findings *findings);

/* Every series and horizon. */
void show_period_record(Page *page, const Findings *findings);

/* ---- record_figures.c ---- */

/* The nowcasts of a slice beside their outcomes. */
void draw_record(Page *page, Slice slice);

/* Of its series, at every horizon. */
void draw_errors_by_day(Page *page, Slice slice);

/* At its horizon and a period earlier, if there are enough outcomes. */
void draw_calibration(Page *page, Slice near);

/* ---- unpublished.c ---- */

/* The leading run's estimates of each series' unpublished values. */
void list_unpublished(Page *page, const Findings *findings);

/* Those of the targets after the first, if there are any. */
void list_other_targets(Page *page, const Findings *findings);

/* ---- moved.c ---- */

/* `past` ends in the causes that `news` gives. The tables are PREFIX-causes, -series and -groups.
 */
void show_moved(Page *page, const Findings *findings, const News *news, const PastCauses *past,
                Units units, const char *prefix);

/* Its parts sum to the change as they are shown. It links to the section of that anchor. */
void card_change(Page *page, const NowcastMove *move, const char *old_vintage, const char *anchor);

/* ---- paths.c ---- */

/* A panel's colour, and its name in a legend. */
extern const char *const PANEL_COLOURS[N_PANELS], *const PANEL_LEGENDS[N_PANELS];

/* A factor's estimate for the latest period of every run. Factors count from 0. */
void draw_realtime_path(Page *page, const Findings *findings, int factor, PlotWidth width);
void list_paths(Page *page, const Study *study, const char *caption);

/* ---- passed_over.c: each adds nothing unless a run has passed over a heavier reading ---- */

/* Factor 1 in that reading: in each such run's latest period, or in one run from row `from` on. */
void draw_passed_over_in_real_time(Plot *plot, const Study *study);
void draw_passed_over_path(Plot *plot, const Run *run, int from);
void explain_passed_over(Page *page, const Study *study);

/* ---- history.c ---- */

/* Of some quantity in row t of the leading run. */
typedef Band BandOf(const Findings *findings, int t, int which);

#define BAND_COLUMNS "date,mean,q16,q84"

/* Gives the plot its time axis, a band from row `from` to the latest with data, and its numbers. */
void draw_band(Plot *plot, const Findings *findings, BandOf *band_of, int which, int from);

/* A logarithmic axis that holds that band, and the range `least` to `most`. */
void set_log_axis(Plot *plot, const Findings *findings, BandOf *band_of, int which, double least,
                  double most);

void draw_recent(Page *page, const Findings *findings, int factor);
void draw_history(Page *page, const Findings *findings, int factor);
void draw_volatility(Page *page, const Findings *findings, int factor);
void list_history(Page *page, const Findings *findings);

/* ---- model.c ---- */

/* "the paper's model", or "the model <b>robust</b>". */
void print_model(Page *page, const Run *run);

/* ---- sources.c ---- */

/* The footer. */
void print_credits(Page *page, const Findings *findings);

/* ---- inefficiency.c ---- */

void draw_inefficiency(Page *page, const Study *study);

#endif
