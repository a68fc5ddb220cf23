/*
 * Copying an array chunk by chunk, as it is stored. H5Ocopy does the same, but in HDF5 1.10 it
 * frees its buffer twice if a chunk with a checksum cannot be read or written, as on a full disk.
 */
#ifndef RAGGED_IO_CHUNKS_H
#define RAGGED_IO_CHUNKS_H

#include <hdf5.h>
#include <stdbool.h>

/* Whether the dataset is of numbers in chunks, all of them written, with filters that we have. */
bool chunks_are_plain(hid_t dataset);

/* Copies such a dataset, without its attributes. */
bool chunks_copy(hid_t from, hid_t file, const char *path);

#endif
