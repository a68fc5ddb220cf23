/*
 * An HDF5 file that is also valid netCDF-4. Objects are named by full paths, as "/panel/y".
 * Arrays are in io/array.h and attributes in io/attribute.h. No two threads may call these
 * functions at once, even on different stores.
 */
#ifndef RAGGED_IO_STORE_H
#define RAGGED_IO_STORE_H

#include "base/error.h"
#include "io/names.h"

enum { STORE_FORMAT_VERSION = 1 };

/* The end of a message about a group whose shapes or values are wrong. */
#define FIX_THE_WRITER "; fix or rerun the stage that wrote it"

typedef struct Store Store;

/* For reading. NULL or "-" is standard input. */
Store *store_open(const char *path, Error *error);

/* As store_open, for a file that is no input: a look at what an output would replace. */
Store *store_peek(const char *path, Error *error);

/*
 * For writing, and for reading back what was written. NULL or "-" is standard output.
 * Nothing reaches the target before store_commit.
 */
Store *store_create(const char *path, Error *error);

/* Puts the finished file in place. After it, only store_close may be called. */
bool store_commit(Store *store, Error *error);

/* Discards a store that was not committed. Accepts NULL. */
void store_close(Store *store);

/* For messages: the path, "standard input" or "standard output". */
const char *store_name(const Store *store);

bool store_has(const Store *store, const char *path);

/* Fails if `path` is absent, saying that the tool `stage` has to run first. */
bool store_require(const Store *store, const char *path, const char *stage, Error *error);

/* Appends the names of a group's arrays, in the order written, leaving out its axes. */
bool store_list(const Store *store, const char *group, Names *arrays, Error *error);

/* Appends the names of the groups under the root. */
bool store_list_groups(const Store *store, Names *groups, Error *error);

/*
 * Copies the root attributes and everything under the root, except the paths in `except`
 * (NULL, or a list that ends in NULL).
 */
bool store_pass_on(Store *output, const Store *input, const char *const *except, Error *error);

/* An `except` list: EXCEPT("/imputed", "/posterior"). */
#define EXCEPT(...) ((const char *const[]){__VA_ARGS__, NULL})

#endif
