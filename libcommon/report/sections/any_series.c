/* Every series' history and outlook, as data for web/series.js to find and draw. */
#include "base/include_file.h"
#include "panel/frequency.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

INCLUDE_FILE(chart_script, "libcommon/report/web/chart.js");
INCLUDE_FILE(series_script, "libcommon/report/web/series.js");

/*
 * The histories share what the outlook and the study's runs leave of a megabyte, so that a page on
 * FRED-MD stays under three. That is twenty years of each series, and less in a long study.
 */
static int periods_kept(const Findings *findings)
{
    enum { VALUES_IN_ALL = 135000, MOST_PAST = 93000, IN_A_ROW = 6, IN_A_RUN = 300, FEWEST = 36 };
    const double past =
        fmin(MOST_PAST, VALUES_IN_ALL - IN_A_ROW * findings->prospects.outlook.count -
                            IN_A_RUN * findings->study.n_runs);
    return (int)fmax(FEWEST, past / N_MEASURES / findings->detail.panel->n_series);
}

static int figures_of(Measure measure)
{
    return measure == MEASURE_LEVEL ? 7 : 4;
}

/* "end" is the last day of the last of "values", which has one for every period up to it. */
static void store_history(Page *page, const Panel *panel, int series, Measure measure, int most)
{
    const int frequency = panel_series_frequency(panel, series);
    double *history = measure_history(panel, series, measure);
    int last = panel->n_time - 1;
    while (last > 0 && isnan(history[last]))
        last--;
    const int end = period_of(frequency, panel->time[last]);
    page_json(page, "\"end\":%d,\"values\":[", period_last_day(frequency, end));
    for (int t = 0, before = 0, begun = 0; t <= last; t++) {
        const int period = period_of(frequency, panel->time[t]);
        if (isnan(history[t]) || period <= end - most)
            continue;
        for (; begun && before < period; before++)
            page_json(page, before + 1 < period ? ",null" : ",");
        page_json_number(page, history[t], figures_of(measure));
        before = period;
        begun = 1;
    }
    page_json(page, "]");
    free(history);
}

/* A row is: its last day, mean, q05, q16, q84, q95, below zero; baseline, difference, q16, q84. */
static void store_row(Page *page, const Prospects *prospects, int i)
{
    const OutlookRow *row = &prospects->outlook.rows[i];
    const double *q = row->quantiles;
    const double values[] = {row->mean, q[Q05], q[Q16], q[Q84], q[Q95]};
    const int figures = row->measure == MEASURE_LEVEL ? 6 : 4;
    page_json(page, "[%d", row->day);
    for (size_t k = 0; k < COUNT_OF(values); k++) {
        page_json(page, ",");
        page_json_number(page, values[k], figures);
    }
    page_json(page, ",");
    page_json_number(page, round(1000 * row->below_zero) / 1000, 3);
    if (prospects->scenario) {
        const OutlookRow *change = &prospects->difference.rows[i];
        const double more[] = {prospects->baseline.rows[i].mean, change->mean,
                               change->quantiles[Q16], change->quantiles[Q84]};
        for (size_t k = 0; k < COUNT_OF(more); k++) {
            page_json(page, ",");
            page_json_number(page, more[k], k ? 4 : figures);
        }
    }
    page_json(page, "]");
}

static void store_measure(Page *page, const Findings *findings, int series, Measure measure)
{
    static const int FREQUENCIES[] = {WEEKLY, MONTHLY, QUARTERLY, YEARLY};
    const Panel *panel = findings->detail.panel;
    const int own = panel_series_frequency(panel, series);
    page_json(page, "{\"name\":%s,\"unit\":%s,", measure_name(panel, series, measure),
              measure_units(panel, series, own, measure).words);
    store_history(page, panel, series, measure, periods_kept(findings));
    page_json(page, ",\"ahead\":[");
    for (size_t f = 0, blocks = 0; f < COUNT_OF(FREQUENCIES); f++) {
        /* A year's growth is also on a year before. */
        const Measure asked =
            FREQUENCIES[f] == YEARLY && measure == MEASURE_YEARLY ? MEASURE_GROWTH : measure;
        const Rows rows = prospects_rows(&findings->prospects, series, FREQUENCIES[f], asked);
        if (rows.end == 0)
            continue;
        page_json(page, blocks++ ? ",{" : "{");
        page_json(page, "\"frequency\":%d,\"unit\":%s,\"rows\":[", FREQUENCIES[f],
                  measure_units(panel, series, FREQUENCIES[f], asked).words);
        for (int i = rows.first; i < rows.end; i++) {
            store_row(page, &findings->prospects, i);
            page_json(page, i + 1 < rows.end ? "," : "]}");
        }
    }
    page_json(page, "]}");
}

static void store_series(Page *page, const Findings *findings, int series)
{
    const Panel *panel = findings->detail.panel;
    const int frequency = panel_series_frequency(panel, series);
    page_json(page, "{\"name\":%s,\"description\":%s,\"topics\":[%s,%s],",
              panel->series.items[series], panel_description(panel, series),
              panel_group(panel, series), units_transformation(panel, series).text);
    page_json(page, "\"frequency\":%d,\"measures\":[", frequency);
    for (Measure measure = 0, stored = 0; measure < N_MEASURES; measure++)
        if (measure_applies(panel, series, frequency, measure)) {
            page_json(page, stored++ ? "," : " ");
            store_measure(page, findings, series, measure);
        }
    page_json(page, "]}");
}

bool has_any_series(const Findings *findings)
{
    return findings->prospects.outlook.count > 0;
}

void section_any_series(Page *page, const Findings *findings)
{
    const Panel *panel = findings->detail.panel;
    const Names *anchors = &findings->study.lead->method.anchors;
    const int anchor = anchors->count ? panel_find_series(panel, anchors->items[0]) : -1;
    page_print(page, "<noscript><p>Drawing any series takes a script, which this viewer does not "
                     "run. The numbers are in <code>outlook.csv</code>.</p></noscript>\n"
                     "<script type=\"application/json\" id=\"all-series\">");
    page_json(page,
              "{\"vintage\":%s,\"dateline\":%s,\"source\":%s,\"simulated\":%d,\"scenario\":%d,"
              "\"warning\":%s,\"first\":%d,\"shaded\":[",
              page->vintage.text, page->dateline.text, page->source.text, page->simulated,
              findings->prospects.scenario != NULL, page->simulated ? "SIMULATED: " : "",
              anchor < 0 ? 0 : anchor);
    for (int i = 0; i < page->n_shaded; i++)
        page_json(page, i ? ",[%d,%d]" : "[%d,%d]", page->shaded[i].first, page->shaded[i].last);
    page_json(page, "],\"series\":[\n");
    for (int series = 0; series < panel->n_series; series++) {
        store_series(page, findings, series);
        page_json(page, series + 1 < panel->n_series ? ",\n" : "]}");
    }
    page_print(page, "</script>\n");
    page_script_text(page, chart_script);
    page_script_text(page, series_script);
}
