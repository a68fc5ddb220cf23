/* Two folders of results as one web page. See docs/reference/compare.md. */
#ifndef RAGGED_COMPARE_COMPARE_H
#define RAGGED_COMPARE_COMPARE_H

#include "base/error.h"

#include <stdio.h>

/* `path` is as for page_begin. The verdict goes to `terminal`, and to NAME-files/verdict.txt. */
bool compare_write(const char *a, const char *b, const char *path, FILE *terminal, Error *error);

#endif
