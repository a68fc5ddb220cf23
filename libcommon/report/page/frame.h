/* What every page has around its content: the style, the script, a menu, and parts that fold. */
#ifndef RAGGED_REPORT_PAGE_FRAME_H
#define RAGGED_REPORT_PAGE_FRAME_H

#include "report/page/page.h"

typedef struct {
    const char *anchor, *heading;
    const char *label; /* in the menu, or NULL */
    const char *hint;  /* NULL, or it starts folded, with this beside its heading */
} Part;

/*
 * All up to the page's own header: the banner of simulated data, and a menu of these parts. The
 * script only adds to a page, which can be read without it.
 */
void page_head(Page *page, const char *title, const Part *parts, int count);

void page_begin_part(Page *page, const Part *part);
void page_end_part(Page *page, const Part *part);

void page_foot(Page *page);

#endif
