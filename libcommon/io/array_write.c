#include "io/array.h"

#include "base/memory.h"
#include "io/attribute.h"
#include "io/hdf.h"

#include <hdf5_hl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A chunk is read and checksummed whole, so it is small enough to suit any direction of slab. */
enum { CHUNK_VALUES = 1 << 14 };

/* Follows `batch` on the leading axes, and halves the longest of the others until small. */
static void choose_chunk(const Shape *shape, const Shape *batch, hsize_t *chunk)
{
    const int fixed = batch ? batch->rank : 0;
    Shape chosen = *shape;
    for (int i = 0; i < shape->rank; i++) {
        if (i < fixed && batch->size[i] < chosen.size[i])
            chosen.size[i] = batch->size[i];
        if (chosen.size[i] < 1)
            chosen.size[i] = 1;
    }
    while (fixed < shape->rank && shape_count(&chosen) > CHUNK_VALUES) {
        int *longest = &chosen.size[fixed];
        for (int i = fixed; i < shape->rank; i++)
            if (chosen.size[i] > *longest)
                longest = &chosen.size[i];
        if (*longest == 1)
            break;
        *longest -= *longest / 2;
    }
    for (int i = 0; i < shape->rank; i++)
        chunk[i] = (hsize_t)chosen.size[i];
}

static hid_t create_dataset(Store *store, const char *path, hid_t type, const Shape *shape,
                            const Shape *batch)
{
    hsize_t size[SHAPE_MAX_RANK], most[SHAPE_MAX_RANK], chunk[SHAPE_MAX_RANK];
    for (int i = 0; i < shape->rank; i++) {
        size[i] = (hsize_t)shape->size[i];
        most[i] = size[i] ? size[i] : H5S_UNLIMITED; /* netCDF's only kind of empty axis */
    }
    SCOPED_ID space = H5Screate_simple(shape->rank, size, most);
    SCOPED_ID list = hdf_creation_list(H5P_DATASET_CREATE);
    if (shape->rank > 0) {
        choose_chunk(shape, batch, chunk);
        H5Pset_chunk(list, shape->rank, chunk);
        if (H5Tget_class(type) != H5T_STRING) /* HDF5 cannot checksum strings */
            H5Pset_fletcher32(list);
    }
    if (H5Tget_class(type) == H5T_FLOAT)
        H5Pset_fill_value(list, H5T_NATIVE_DOUBLE, &(double){NAN});
    return H5Dcreate2(store->file, path, type, space, H5P_DEFAULT, list, H5P_DEFAULT);
}

static bool fill(hid_t dataset, hid_t type, const Shape *shape, const void *values)
{
    SCOPED_ID transfer = hdf_transfer_list();
    return shape_count(shape) == 0 ||
           H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, transfer, values) >= 0;
}

/* The length of "/group/" in "/group/name". */
static int group_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

static bool make_parent(Store *store, const char *path)
{
    const int length = group_length(path);
    char *group = memory_format("%.*s", length ? length - 1 : 0, path);
    const bool ok = hdf_make_group(store, group);
    free(group);
    return ok;
}

static bool write_axis(Store *store, const char *path, hid_t type, const void *labels, int length,
                       Error *error)
{
    if (!make_parent(store, path))
        return hdf_cannot_write(store, path, error);
    SCOPED_ID scale = create_dataset(store, path, type, &SHAPE(length), NULL);
    return (fill(scale, type, &SHAPE(length), labels) &&
            H5DSset_scale(scale, path + group_length(path)) >= 0) ||
           hdf_cannot_write(store, path, error);
}

bool store_axis_index(Store *store, const char *path, int first, int length, Error *error)
{
    int *labels = NEW(int, length);
    for (int i = 0; i < length; i++)
        labels[i] = first + i;
    const bool ok = write_axis(store, path, H5T_NATIVE_INT, labels, length, error);
    free(labels);
    return ok;
}

bool store_axis_times(Store *store, const char *path, const int *days, int length, Error *error)
{
    return write_axis(store, path, H5T_NATIVE_INT, days, length, error) &&
           store_set_text(store, path, "units", STORE_TIME_UNITS, error) &&
           store_set_text(store, path, "calendar", "proleptic_gregorian", error);
}

bool store_axis_doubles(Store *store, const char *path, const double *labels, int length,
                        Error *error)
{
    return write_axis(store, path, H5T_NATIVE_DOUBLE, labels, length, error);
}

bool store_axis_strings(Store *store, const char *path, char *const *labels, int length,
                        Error *error)
{
    SCOPED_ID type = hdf_text_type();
    return write_axis(store, path, type, labels, length, error);
}

/* The paths and lengths of the axes that `axes` names beside the array `path`. */
static bool find_axes(const Store *store, const char *path, const char *axes, Names *scales,
                      Shape *shape, Error *error)
{
    while (*axes) {
        const int length = (int)strcspn(axes, ", ");
        char *scale = memory_format("%.*s%.*s", group_length(path), path, length, axes);
        const bool repeated = names_find(scales, scale) >= 0;
        names_add(scales, scale);
        free(scale);
        if (repeated || scales->count > SHAPE_MAX_RANK)
            return FAIL(error, "%s: %s repeats an axis or has too many", store->name, path);
        Shape axis;
        if (!store_shape(store, scales->items[shape->rank], &axis, error))
            return false;
        shape->size[shape->rank++] = axis.size[0];
        axes += length;
        axes += strspn(axes, ", ");
    }
    return true;
}

static bool attach(const Store *store, hid_t dataset, const Names *scales)
{
    for (int i = 0; i < scales->count; i++) {
        SCOPED_ID scale = H5Dopen2(store->file, scales->items[i], H5P_DEFAULT);
        if (H5DSattach_scale(dataset, scale, (unsigned)i) < 0)
            return false;
    }
    return true;
}

/* Without values, the array is left to be filled by slabs. */
static bool write_array(Store *store, const char *path, const char *axes, hid_t type,
                        const void *values, const Shape *batch, Error *error)
{
    Names scales = {0};
    Shape shape = {0};
    bool ok = find_axes(store, path, axes, &scales, &shape, error) &&
              (make_parent(store, path) || hdf_cannot_write(store, path, error));
    if (ok) {
        SCOPED_ID dataset = create_dataset(store, path, type, &shape, batch);
        ok = (dataset >= 0 && (!values || fill(dataset, type, &shape, values)) &&
              attach(store, dataset, &scales)) ||
             hdf_cannot_write(store, path, error);
    }
    names_free(&scales);
    return ok;
}

bool store_write_doubles(Store *store, const char *path, const char *axes, const double *values,
                         Error *error)
{
    return write_array(store, path, axes, H5T_NATIVE_DOUBLE, values, NULL, error);
}

bool store_write_ints(Store *store, const char *path, const char *axes, const int *values,
                      Error *error)
{
    return write_array(store, path, axes, H5T_NATIVE_INT, values, NULL, error);
}

bool store_write_strings(Store *store, const char *path, const char *axes, char *const *values,
                         Error *error)
{
    SCOPED_ID type = hdf_text_type();
    return write_array(store, path, axes, type, values, NULL, error);
}

bool store_create_floats(Store *store, const char *path, const char *axes, const Shape *batch,
                         Error *error)
{
    return write_array(store, path, axes, H5T_NATIVE_FLOAT, NULL, batch, error);
}

bool store_write_slab(Store *store, const char *path, const int *start, const int *count,
                      const float *values, Error *error)
{
    SCOPED_ID dataset = H5Dopen2(store->file, path, H5P_DEFAULT);
    SCOPED_ID block = hdf_block(dataset, start, count);
    if (block < 0)
        return FAIL(error, "%s: the slab lies outside %s", store->name, path);
    SCOPED_ID memory = hdf_block_in_memory(block, count);
    return H5Dwrite(dataset, H5T_NATIVE_FLOAT, memory, block, H5P_DEFAULT, values) >= 0 ||
           hdf_cannot_write(store, path, error);
}
