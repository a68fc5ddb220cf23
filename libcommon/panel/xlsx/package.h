/* A workbook's container: a zip archive of XML documents, called parts (ECMA-376, part 2). */
#ifndef RAGGED_PANEL_XLSX_PACKAGE_H
#define RAGGED_PANEL_XLSX_PACKAGE_H

#include "io/text.h"

typedef struct {
    struct zip *archive;
    size_t spent; /* bytes unpacked so far */
} Package;

/* Names are without their namespace's prefix, which differs between programs. */
typedef struct {
    const char *name, *parent;
    const char **attributes; /* at the start tag */
    const char *text;        /* at the end tag: what follows the last tag before it */
} Element;

/* Either function may be NULL. One that fails ends the reading. */
typedef struct {
    bool (*start)(void *context, const Element *element, Error *error);
    bool (*end)(void *context, const Element *element, Error *error);
    void *context;
} PartReader;

/* Borrows the file's bytes. No message here names the file. Always call package_close. */
bool package_open(Package *package, const Text *file, Error *error);
void package_close(Package *package);

bool package_has(const Package *package, const char *part);
bool package_read(Package *package, const char *part, PartReader reader, Error *error);

/* Counts bytes towards the limit on all that is unpacked from one file, LIMIT_TEXT_BYTES. */
bool package_spend(Package *package, size_t bytes, Error *error);

bool element_is(const Element *element, const char *parent, const char *name);

/* "" if it is absent. */
const char *element_attribute(const Element *element, const char *name);

/* For `return FAIL(error, DAMAGED("..."), ...)`. */
#define DAMAGED(cause) "is a damaged workbook (" cause "); get it or save it again"

#endif
