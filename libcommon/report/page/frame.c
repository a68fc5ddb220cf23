#include "report/page/frame.h"

#include "base/include_file.h"

INCLUDE_FILE(page_style, "libcommon/report/web/page.css");
INCLUDE_FILE(page_script, "libcommon/report/web/page.js");

void page_head(Page *page, const char *title, const Part *parts, int count)
{
    page_print(page,
               "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
               "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
               "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
               "img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'; "
               "script-src-attr 'none'\">\n<title>%s</title>\n<style>\n",
               title);
    fputs(page_style, page->html);
    page_print(page, "</style>\n");
    page_script_text(page, page_script);
    page_print(page, "</head><body>\n<div class=\"top\">\n");
    if (page->simulated)
        page_print(page, "<p class=\"simulated\"><b>SIMULATED data.</b> This is no real "
                         "economy.</p>\n");
    page_print(page, "<nav><a href=\"#\">Top</a>\n");
    for (const Part *part = parts; part < parts + count; part++)
        if (part->label)
            page_print(page, "<a href=\"#%s\">%s</a>\n", part->anchor, part->label);
    page_print(page, "</nav></div>\n");
}

void page_begin_part(Page *page, const Part *part)
{
    if (part->hint)
        page_print(page,
                   "<section id=\"%s\" class=\"folded\"><details><summary><h2>%s</h2> "
                   "<span>%s</span></summary>\n",
                   part->anchor, part->heading, part->hint);
    else
        page_print(page, "<section id=\"%s\"><h2>%s</h2>\n", part->anchor, part->heading);
}

void page_end_part(Page *page, const Part *part)
{
    page_print(page, part->hint ? "</details></section>\n" : "</section>\n");
}

void page_foot(Page *page)
{
    page_print(page, "</body></html>\n");
}
