#include "report/report.h"

#include "report/sections/sections.h"

static const struct {
    const char *anchor, *heading;
    void (*write)(Page *, const Findings *);
} SECTIONS[] = {
    {"now", "Where we are", section_latest},
    {"changed", "What changed", section_news},
    {"paths", "The factors in real time", section_paths},
    {"factors", "What the factors are", section_factors},
    {"revised", "Revisions", section_revisions},
    {"scored", "Track record", section_scores},
    {"converged", "Convergence", section_convergence},
    {"data", "The data", section_data},
    {"sources", "Settings and sources", section_sources},
};

static void write_head(Page *page, const Study *study)
{
    const char *source = study->simulated ? "SIMULATED data" : "FRED-MD";
    const DateText vintage = month_text(study->lead->vintage);
    page_print(page,
               "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
               "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
               "<meta http-equiv=\"Content-Security-Policy\" "
               "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
               "<title>Factors of %s, vintage %s</title>\n<style>\n",
               source, vintage.text);
    fputs(PAGE_STYLE, page->html);
    page_print(page, "</style></head><body>\n");
    if (study->simulated)
        page_print(page, "<p class=\"simulated\"><b>SIMULATED data.</b> Nothing here describes a "
                         "real economy.</p>\n");
    page_print(page, "<header><h1>Factors of %s, vintage %s</h1>\n<p>", source, vintage.text);
    if (study->runs[0].vintage < study->lead->vintage)
        page_print(page, "Each vintage since %s is estimated from its own data alone. ",
                   month_text(study->runs[0].vintage).text);
    page_print(page, "Headlines are from the %s panel of %d series.</p></header>\n",
               PANEL_NAMES[study->lead->panel], study->lead->n_series);
}

static void write_page(Page *page, const Findings *findings)
{
    write_head(page, &findings->study);
    page_print(page, "<main>\n");
    section_headlines(page, findings);
    page_print(page, "<nav>");
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++)
        page_print(page, "<a href=\"#%s\">%s</a>\n", SECTIONS[i].anchor, SECTIONS[i].heading);
    page_print(page, "</nav>\n");
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++) {
        page_print(page, "<section id=\"%s\"><h2>%s</h2>\n", SECTIONS[i].anchor,
                   SECTIONS[i].heading);
        SECTIONS[i].write(page, findings);
        page_print(page, "</section>\n");
    }
    page_print(page, "</main></body></html>\n");
}

bool report_write(const char *folder, const Names *runs, const char *path, Error *error)
{
    Findings findings;
    Page page = {0};
    bool ok = findings_read(&findings, folder, runs, error) &&
              page_begin(&page, path, findings.study.simulated, error);
    if (ok) {
        write_page(&page, &findings);
        ok = page_commit(&page, error);
    }
    page_close(&page);
    findings_free(&findings);
    return ok;
}
