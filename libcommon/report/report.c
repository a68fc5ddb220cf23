#include "report/report.h"

#include "report/page/frame.h"
#include "report/sections/sections.h"

#include <stdlib.h>

const Option report_options[] = {
    {"run", NULL, OPTION_LIST, offsetof(ReportSettings, runs), "VINTAGE/PANEL",
     .help = "a run to include, in place of all that are in the folder"},
    {"recessions", "report.recessions", OPTION_STRING, offsetof(ReportSettings, recessions), "FILE",
     .help = "a CSV of peak,trough to shade; by default the NBER's for FRED-MD and FRED-QD"},
    {"without-pdf", NULL, OPTION_FLAG, offsetof(ReportSettings, without_pdf),
     .help = "draw no PDF files of the figures, which is faster"},
    {0},
};

/* Those that answer a reader's first questions are open, and the others folded under a hint. */
static const struct {
    Part part;
    void (*write)(Page *, const Findings *);
    bool (*applies)(const Findings *); /* NULL for always */
    const char *leading; /* its label in the menu where no target leads; it is then open */
} SECTIONS[] = {
    {{"nowcast", "What moved it", "What moved it", NULL}, section_nowcast, has_nowcast, NULL},
    {{"changed", "What moved the factors", NULL, "Releases and revisions, series by series"},
     section_news,
     has_news,
     "What moved it"},
    {{"scored", "Track record", "Track record", NULL}, section_scores, has_scores, NULL},
    {{"series", "Any series", "Any series", NULL}, section_any_series, has_any_series, NULL},
    {{"trend", "Trend growth", "Trend", "The slow part of growth"}, section_trend, has_trend, NULL},
    {{"now", "Where we are", "Factors", "The latest factors, and all that is not yet published"},
     section_latest,
     NULL,
     NULL},
    {{"paths", "The factors in real time", NULL, "What each vintage said at the time"},
     section_paths,
     has_paths,
     NULL},
    {{"factors", "What the factors are", NULL, "Histories, loadings and volatilities"},
     section_factors,
     NULL,
     NULL},
    {{"revised", "Revisions", NULL, "How later vintages changed the factors"},
     section_revisions,
     has_revisions,
     NULL},
    {{"model", "The model", NULL, "How it stands to the paper's"}, section_model, NULL, NULL},
    {{"converged", "Convergence", "Diagnostics", "Whether the sampler's chains agree"},
     section_convergence,
     NULL,
     NULL},
    {{"data", "The data", "Data", "Gaps, and changes to the series"}, section_data, NULL, NULL},
    {{"sources", "Settings and sources", NULL, "What it takes to repeat this"},
     section_sources,
     NULL,
     NULL},
};

/* Lists the page's parts in their order, the open ones first, and the section of each. */
static int choose_parts(const Findings *findings, Part *parts, size_t *sections)
{
    int count = 0;
    for (int folded = 0; folded < 2; folded++)
        for (size_t i = 0; i < COUNT_OF(SECTIONS); i++) {
            Part part = SECTIONS[i].part;
            if (SECTIONS[i].leading && !findings->path.headline)
                part = (Part){part.anchor, part.heading, SECTIONS[i].leading, NULL};
            if ((part.hint != NULL) != folded ||
                (SECTIONS[i].applies && !SECTIONS[i].applies(findings)))
                continue;
            sections[count] = i;
            parts[count++] = part;
        }
    return count;
}

/* A new string, which the date is to follow. */
static char *entitle(const Findings *findings)
{
    const Study *study = &findings->study;
    const Run *lead = study->lead;
    const Panel *panel = findings->detail.panel;
    const Phrase unnamed = phrase("%d series", lead->n_series);
    const char *source = panel->title       ? panel->title
                         : study->simulated ? "SIMULATED data"
                                            : unnamed.text;
    if (findings->prospects.scenario)
        return memory_format("Scenario “%s” on %s", findings->prospects.scenario, source);
    if (findings->path.headline)
        return memory_format("Nowcast of %s from %s", nowcast_subject(findings).text, source);
    return memory_format("Factors of %s", source);
}

/* A scenario bears the vintage of the fit or update that it is compared with. */
static Phrase title_date(const Findings *findings)
{
    const Run *lead = findings->study.lead;
    return findings->study.lone && !(findings->prospects.scenario && *lead->summary->vintage)
               ? phrase("to %s", run_date_in_words(lead, lead->period).text)
               : phrase("vintage %s", vintage_text(lead->vintage).text);
}

/* What every figure says of itself, for when it has left the page. */
static void sign_figures(Page *page, const Findings *findings)
{
    const Study *study = &findings->study;
    const char *title = findings->detail.panel->title, *scenario = findings->prospects.scenario;
    page->vintage = phrase("%s", vintage_text(study->lead->vintage).text);
    page->dateline = study_dateline(study, study->lead);
    page->source = phrase("%s; estimates by ragged%s%s",
                          title ? phrase_short(title, 40).text
                                : phrase("a panel of %d series", study->lead->n_series).text,
                          scenario ? ", conditional on the scenario " : "",
                          scenario ? phrase_short(scenario, 25).text : "");
    page->shaded = findings->recessions.spans;
    page->n_shaded = findings->recessions.count;
}

static void write_head(Page *page, const Findings *findings, const Part *parts, int count)
{
    const Study *study = &findings->study;
    const UpdateRecord *update = &study->lead->update;
    const Phrase date = title_date(findings);
    char *subject = entitle(findings), *title = memory_format("%s, %s", subject, date.text);
    page_head(page, title, parts, count);
    page_print(page,
               "<header><h1>%s, <span class=\"date\">%s</span></h1>\n<p>From <a href=\"#model\">",
               subject, date.text);
    print_model(page, study->lead);
    page_print(page, "</a> and %s%s panel of %d series.", study->lone ? "a" : "the ",
               study->lone ? "" : PANEL_NAMES[study->lead->panel], study->lead->n_series);
    if (vintage_compare(study->runs[0].vintage, study->lead->vintage) < 0 &&
        !study->pseudo_real_time)
        page_print(page,
                   " Each vintage since <span class=\"date\">%s</span> uses only its own data.",
                   vintage_text(study->runs[0].vintage).text);
    if (update->fit_vintage && *update->fit_vintage)
        page_print(page,
                   " The parameters are held at those fitted to vintage "
                   "<span class=\"date\">%s</span>.",
                   update->fit_vintage);
    page_print(page, "</p></header>\n");
    free(title);
    free(subject);
}

static void write_page(Page *page, const Findings *findings)
{
    Part parts[COUNT_OF(SECTIONS)];
    size_t sections[COUNT_OF(SECTIONS)];
    const int count = choose_parts(findings, parts, sections);
    sign_figures(page, findings);
    write_head(page, findings, parts, count);
    page_print(page, "<main>\n");
    section_headlines(page, findings);
    for (int i = 0; i < count; i++) {
        page_begin_part(page, &parts[i]);
        SECTIONS[sections[i]].write(page, findings);
        page_end_part(page, &parts[i]);
    }
    page_print(page, "</main>\n");
    print_credits(page, findings);
    page_foot(page);
}

bool report_write(const char *folder, const ReportSettings *settings, const char *path,
                  Error *error)
{
    Findings findings;
    Page page = {0};
    bool ok = findings_read(&findings, folder, &settings->runs, settings->recessions, error) &&
              page_begin(&page, path, findings.study.simulated, error);
    if (ok) {
        page.without_pdf = settings->without_pdf;
        write_page(&page, &findings);
        ok = page_commit(&page, error);
    }
    page_close(&page);
    findings_free(&findings);
    return ok;
}
