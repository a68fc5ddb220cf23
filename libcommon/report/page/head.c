#include "report/page/head.h"

void page_head(Page *page, const char *title)
{
    page_print(page,
               "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
               "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
               "<meta http-equiv=\"Content-Security-Policy\" "
               "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
               "<title>%s</title>\n<style>\n",
               title);
    fputs(PAGE_STYLE, page->html);
    page_print(page, "</style></head><body>\n");
    if (page->simulated)
        page_print(page, "<p class=\"simulated\"><b>SIMULATED data.</b> Nothing here describes a "
                         "real economy.</p>\n");
}
