#include "compare/compare.h"

#include "compare/sections/sections.h"
#include "compare/verdict.h"
#include "io/file.h"
#include "report/page/frame.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const Part PARTS[] = {
    {"made", "What was done differently", "Setup", NULL},
    {"scored", "Which was more accurate", "Accuracy", NULL},
    {"nowcast", "The nowcasts", "Nowcasts", NULL},
    {"factor", "The factors", "Factors", NULL},
};

static void (*const WRITERS[COUNT_OF(PARTS)])(Page *, const Comparison *) = {
    compare_setup, compare_scores, compare_nowcasts, compare_factors};

static void print_verdict(const Names *verdict, bool simulated, FILE *stream)
{
    for (int i = 0; i < verdict->count; i++)
        fprintf(stream, "%s%s\n", simulated && i == 0 ? "SIMULATED data: " : "", verdict->items[i]);
}

static void write_header(Page *page, const Pairs *pairs)
{
    const Study *a = &pairs->study[SIDE_A], *b = &pairs->study[SIDE_B];
    char *title = memory_format("%s beside %s", a->folder, b->folder);
    page_head(page, title, PARTS, COUNT_OF(PARTS));
    page->vintage = phrase("%s", vintage_label(pairs->lead->of[SIDE_A]).text);
    page->dateline = study_dateline(a, pairs->lead->of[SIDE_A]);
    page->source = phrase("estimates by ragged in %s and %s", phrase_short(a->folder, 30).text,
                          phrase_short(b->folder, 30).text);
    page_print(page, "<header><h1>%s</h1>\n<p>A is %s and B is %s; a difference is B less A.",
               title, a->folder, b->folder);
    if (a->n_runs + b->n_runs > 2)
        page_print(page, " Their %d and %d finished runs make %d pair%s, the latest of vintage %s.",
                   a->n_finished, b->n_finished, pairs->count, pairs->count == 1 ? "" : "s",
                   vintage_label(pairs->lead->of[SIDE_A]).text);
    page_print(page, "</p></header>\n");
    free(title);
}

static void write_page(Page *page, const Comparison *comparison, const Names *verdict)
{
    write_header(page, &comparison->pairs);
    page_print(page, "<main>\n<div class=\"card\" id=\"verdict\"><p><b>%s</b></p>\n",
               verdict->items[0]);
    for (int i = 1; i < verdict->count; i++)
        page_print(page, "<p>%s</p>\n", verdict->items[i]);
    page_print(page, "</div>\n");
    compare_overview(page, comparison);
    for (size_t i = 0; i < COUNT_OF(PARTS); i++) {
        page_begin_part(page, &PARTS[i]);
        WRITERS[i](page, comparison);
        page_end_part(page, &PARTS[i]);
    }
    page_print(page, "</main>\n");
    page_foot(page);

    FILE *file = page_open_file(page, "verdict", "txt");
    print_verdict(verdict, page->simulated, file);
    page_close_file(page, file);
}

/* Makes the page's folder, unless that would put the page in place of a study's own report. */
static bool prepare_folder(const char *path, Error *error)
{
    char *copy = memory_format("%s", path);
    const char *folder = dirname(copy), *slash = strrchr(path, '/');
    const bool taken = strcmp(slash ? slash + 1 : path, "report.html") == 0 &&
                       file_exists_in(folder, "report.html") &&
                       !file_exists_in(folder, "report-files/verdict.txt");
    (void)mkdir(folder, 0777); /* page_begin says if there is none */
    free(copy);
    return !taken ||
           FAIL(error, "%s: is a report, not a comparison; change -o, or remove it", path);
}

bool compare_write(const char *a, const char *b, const char *path, FILE *terminal, Error *error)
{
    Comparison comparison;
    Page page = {0};
    Names verdict = {0};
    const Study *study = comparison.pairs.study;
    bool ok = comparison_read(&comparison, (const char *[]){a, b}, error) &&
              prepare_folder(path, error) &&
              page_begin(&page, path, study[SIDE_A].simulated || study[SIDE_B].simulated, error);
    if (ok) {
        verdict = verdict_of(&comparison);
        write_page(&page, &comparison, &verdict);
        ok = page_commit(&page, error);
    }
    if (ok)
        print_verdict(&verdict, page.simulated, terminal);
    names_free(&verdict);
    page_close(&page);
    comparison_free(&comparison);
    return ok;
}
