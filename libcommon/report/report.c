#include "report/report.h"

#include "report/page/head.h"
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

static const struct {
    const char *anchor, *heading;
    void (*write)(Page *, const Findings *);
    bool (*applies)(const Findings *); /* NULL for always */
} SECTIONS[] = {
    {"nowcast", "What moved the nowcast", section_nowcast, has_nowcast},
    {"trend", "Trend growth", section_trend, has_trend},
    {"now", "Where we are", section_latest, NULL},
    {"changed", "What changed", section_news, has_news},
    {"paths", "The factors in real time", section_paths, has_paths},
    {"factors", "What the factors are", section_factors, NULL},
    {"revised", "Revisions", section_revisions, has_revisions},
    {"scored", "Track record", section_scores, has_scores},
    {"model", "The model", section_model, NULL},
    {"converged", "Convergence", section_convergence, NULL},
    {"data", "The data", section_data, NULL},
    {"sources", "Settings and sources", section_sources, NULL},
};

/* A new string. */
static char *entitle(const Findings *findings)
{
    const Study *study = &findings->study;
    const Run *lead = study->lead;
    const Panel *panel = findings->detail.panel;
    const Phrase unnamed = phrase("%d series", lead->n_series);
    const char *source = panel->title       ? panel->title
                         : study->simulated ? "SIMULATED data"
                                            : unnamed.text;
    const Phrase date = study->lone ? phrase("to %s", run_date_in_words(lead, lead->period).text)
                                    : phrase("vintage %s", vintage_text(lead->vintage).text);
    if (findings->path.headline)
        return memory_format("Nowcast of %s from %s, %s", nowcast_subject(findings).text, source,
                             date.text);
    return memory_format("Factors of %s, %s", source, date.text);
}

static void write_head(Page *page, const Findings *findings)
{
    const Study *study = &findings->study;
    const UpdateRecord *update = &study->lead->update;
    char *title = entitle(findings);
    page_head(page, title);
    page_print(page, "<header><h1>%s</h1>\n<p>From <a href=\"#model\">", title);
    print_model(page, study->lead);
    page_print(page, "</a> and %s%s panel of %d series.", study->lone ? "a" : "the ",
               study->lone ? "" : PANEL_NAMES[study->lead->panel], study->lead->n_series);
    if (vintage_compare(study->runs[0].vintage, study->lead->vintage) < 0 &&
        !study->pseudo_real_time)
        page_print(page, " Each vintage since %s uses only its own data.",
                   vintage_text(study->runs[0].vintage).text);
    if (update->fit_vintage && *update->fit_vintage)
        page_print(page, " The parameters are held at those fitted to vintage %s.",
                   update->fit_vintage);
    page_print(page, "</p></header>\n");
    free(title);
}

static bool applies(size_t section, const Findings *findings)
{
    return !SECTIONS[section].applies || SECTIONS[section].applies(findings);
}

static void write_page(Page *page, const Findings *findings)
{
    page->shaded = findings->recessions.spans;
    page->n_shaded = findings->recessions.count;
    write_head(page, findings);
    page_print(page, "<main>\n");
    section_headlines(page, findings);
    page_print(page, "<nav>");
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++)
        if (applies(i, findings))
            page_print(page, "<a href=\"#%s\">%s</a>\n", SECTIONS[i].anchor, SECTIONS[i].heading);
    page_print(page, "</nav>\n");
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++) {
        if (!applies(i, findings))
            continue;
        page_print(page, "<section id=\"%s\"><h2>%s</h2>\n", SECTIONS[i].anchor,
                   SECTIONS[i].heading);
        SECTIONS[i].write(page, findings);
        page_print(page, "</section>\n");
    }
    page_print(page, "</main></body></html>\n");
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
