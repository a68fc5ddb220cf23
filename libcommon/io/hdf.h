/* What the store's own files share. Nothing outside io/ sees HDF5. */
#ifndef RAGGED_IO_HDF_H
#define RAGGED_IO_HDF_H

#include "io/array.h"
#include "io/output.h"

#include <hdf5.h>

struct Store {
    hid_t file;
    char *name;
    Output *output; /* NULL when reading */
};

/* An identifier that is released when it goes out of scope, and may be invalid. */
#define SCOPED_ID __attribute__((cleanup(hdf_release))) const hid_t
void hdf_release(const hid_t *id);

/* A property list of a file, group or dataset: creation order tracked, times not. */
hid_t hdf_creation_list(hid_t list_class);

/* Variable-length UTF-8. */
hid_t hdf_text_type(void);

/* A property list for writing a dataset of numbers, or for writing or reading one of such text. */
hid_t hdf_transfer_list(void);

/* Creates the group, and those above it, unless it exists. */
bool hdf_make_group(Store *store, const char *path);

/* Appends the path, relative to `group`, of every object below it; parents come first. */
bool hdf_descendants(const Store *store, const char *group, Names *paths);

/* The path of the scale attached to an axis, as a new string; NULL if there is none. */
char *hdf_scale_path(hid_t dataset, int axis);

/* A new copy of the dataset's space with a block selected; invalid if the block lies outside. */
hid_t hdf_block(hid_t dataset, const int *start, const int *count);

/* The space in memory for the values that `block` selects. */
hid_t hdf_block_in_memory(hid_t block, const int *count);

/* Appends the `count` strings of a dataset or an attribute. */
bool hdf_read_strings(hid_t object, size_t count, Names *strings);

/* Whether the last failure came from a full disk, a quota or a limit on file size. */
bool hdf_out_of_space(void);

/* Exits as base/memory.h does, if the last failure came from a lack of memory. */
void hdf_check_memory(void);

/* Say what failed, and return false. */
bool hdf_cannot_write(const Store *store, const char *path, Error *error);
bool hdf_cannot_read(const Store *store, const char *path, Error *error);

#endif
