/* Attributes of a store's root ("/"), groups and arrays. */
#ifndef RAGGED_IO_ATTRIBUTE_H
#define RAGGED_IO_ATTRIBUTE_H

#include "io/store.h"

/* These replace an attribute of the same name, and create `path` as a group if it is absent. */
bool store_set_text(Store *store, const char *path, const char *name, const char *value,
                    Error *error);
bool store_set_int(Store *store, const char *path, const char *name, int value, Error *error);
bool store_set_double(Store *store, const char *path, const char *name, double value, Error *error);

/* A new string, or NULL if there is no such text. */
char *store_get_text(const Store *store, const char *path, const char *name);

/* The number, or `fallback` if there is none. */
int store_get_int(const Store *store, const char *path, const char *name, int fallback);
double store_get_double(const Store *store, const char *path, const char *name, double fallback);

#endif
