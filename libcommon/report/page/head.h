/* What every page begins with. */
#ifndef RAGGED_REPORT_PAGE_HEAD_H
#define RAGGED_REPORT_PAGE_HEAD_H

#include "report/page/page.h"

/* All up to the start of the body, and the banner of simulated data. */
void page_head(Page *page, const char *title);

#endif
