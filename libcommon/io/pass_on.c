/*
 * Copying from one store to another. Dimension scales are tied to their arrays by file addresses
 * kept in attributes, which H5Ocopy would leave pointing nowhere. So objects are copied bare,
 * their other attributes follow, and the scales are attached afresh.
 */
#include "base/memory.h"
#include "io/chunks.h"
#include "io/hdf.h"
#include "io/limits.h"

#include <hdf5_hl.h>
#include <stdlib.h>
#include <string.h>

/* These describe the file they are in. */
static bool stays_behind(const char *attribute, hid_t type)
{
    return strcmp(attribute, "format_version") == 0 || strcmp(attribute, "_NCProperties") == 0 ||
           strncmp(attribute, "_Netcdf4", strlen("_Netcdf4")) == 0 ||
           H5Tdetect_class(type, H5T_REFERENCE) > 0;
}

static herr_t copy_attribute(hid_t object, const char *name, const H5A_info_t *info, void *target)
{
    (void)info;
    SCOPED_ID from = H5Aopen(object, name, H5P_DEFAULT);
    SCOPED_ID stored_type = H5Aget_type(from);
    SCOPED_ID type = H5Tcopy(stored_type);
    SCOPED_ID space = H5Aget_space(from);
    if (stays_behind(name, type))
        return 0;
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    const size_t size = H5Tget_size(type);
    if (count < 0 || size == 0 || (size_t)count > LIMIT_TEXT_BYTES / size)
        return -1;
    SCOPED_ID to = H5Acreate2(*(hid_t *)target, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    void *values = memory_array((size_t)count, size);
    const bool read = H5Aread(from, type, values) >= 0;
    const bool written = read && H5Awrite(to, type, values) >= 0;
    if (read)
        H5Dvlen_reclaim(type, space, H5P_DEFAULT, values);
    free(values);
    return written ? 0 : -1;
}

static bool copy_attributes(Store *output, const Store *input, const char *path)
{
    SCOPED_ID from = H5Oopen(input->file, path, H5P_DEFAULT);
    SCOPED_ID to = H5Oopen(output->file, path, H5P_DEFAULT);
    hid_t target = to;
    return H5Aiterate2(from, H5_INDEX_NAME, H5_ITER_INC, NULL, copy_attribute, &target) >= 0;
}

/* A soft or external link stays a link. */
static bool copy_link(Store *output, const Store *input, const char *path, const H5L_info_t *link)
{
    const size_t size = link->u.val_size;
    char *value = NEW(char, size + 1);
    herr_t status = H5Lget_val(input->file, path, value, size, H5P_DEFAULT);
    if (status >= 0 && link->type == H5L_TYPE_SOFT)
        status = H5Lcreate_soft(value, output->file, path, H5P_DEFAULT, H5P_DEFAULT);
    else if (status >= 0)
        status =
            H5Lcreate_ud(output->file, path, link->type, value, size, H5P_DEFAULT, H5P_DEFAULT);
    free(value);
    return status >= 0;
}

static bool rewrite_strings(Store *output, hid_t from, hid_t type, const char *path)
{
    SCOPED_ID stored_space = H5Dget_space(from);
    const hssize_t count = H5Sget_simple_extent_npoints(stored_space);
    hsize_t size[H5S_MAX_RANK];
    SCOPED_ID space =
        H5Screate_simple(H5Sget_simple_extent_dims(stored_space, size, NULL), size, NULL);
    SCOPED_ID list = hdf_creation_list(H5P_DATASET_CREATE);
    SCOPED_ID to = H5Dcreate2(output->file, path, type, space, H5P_DEFAULT, list, H5P_DEFAULT);
    SCOPED_ID transfer = hdf_transfer_list();
    Names strings = {0};
    const bool ok = count <= LIMIT_LABELS && hdf_read_strings(from, (size_t)count, &strings) &&
                    H5Dwrite(to, type, H5S_ALL, H5S_ALL, transfer, strings.items) >= 0;
    names_free(&strings);
    return ok;
}

/* H5Ocopy would also leave dangling the fill value that libnetcdf gives an array of strings. */
static bool copy_dataset(Store *output, hid_t from, const char *path)
{
    SCOPED_ID stored_type = H5Dget_type(from);
    SCOPED_ID type = H5Tcopy(stored_type);
    SCOPED_ID space = H5Dget_space(from);
    if (H5Tis_variable_str(type) > 0 && H5Sget_simple_extent_npoints(space) > 0)
        return rewrite_strings(output, from, type, path);
    if (chunks_are_plain(from))
        return chunks_copy(from, output->file, path);
    SCOPED_ID bare = H5Pcreate(H5P_OBJECT_COPY);
    H5Pset_copy_object(bare, H5O_COPY_WITHOUT_ATTR_FLAG);
    return H5Ocopy(from, ".", output->file, path, bare, H5P_DEFAULT) >= 0;
}

static bool copy_object(Store *output, const Store *input, const char *path)
{
    H5L_info_t link;
    if (H5Lget_info(input->file, path, &link, H5P_DEFAULT) < 0)
        return false;
    if (link.type != H5L_TYPE_HARD)
        return copy_link(output, input, path, &link);
    SCOPED_ID object = H5Oopen(input->file, path, H5P_DEFAULT);
    const bool copied = H5Iget_type(object) == H5I_GROUP ? hdf_make_group(output, path)
                                                         : copy_dataset(output, object, path);
    return copied && copy_attributes(output, input, path);
}

static bool attach_scales(Store *output, const Store *input, const char *path)
{
    SCOPED_ID from = H5Dopen2(input->file, path, H5P_DEFAULT);
    SCOPED_ID to = H5Dopen2(output->file, path, H5P_DEFAULT);
    SCOPED_ID space = H5Dget_space(from);
    const int rank = H5Sget_simple_extent_ndims(space); /* negative for a group */
    bool ok = true;
    for (int axis = 0; ok && axis < rank; axis++) {
        char *scale_path = hdf_scale_path(from, axis);
        if (scale_path && store_has(output, scale_path)) {
            SCOPED_ID scale = H5Dopen2(output->file, scale_path, H5P_DEFAULT);
            ok = H5DSattach_scale(to, scale, (unsigned)axis) >= 0;
        }
        free(scale_path);
    }
    return ok;
}

static bool is_excepted(const char *path, const char *const *except)
{
    for (; except && *except; except++) {
        const size_t length = strlen(*except);
        if (strncmp(path, *except, length) == 0 && (path[length] == '\0' || path[length] == '/'))
            return true;
    }
    return false;
}

static bool list_wanted(const Store *input, const char *const *except, Names *wanted)
{
    Names all = {0};
    const bool ok = hdf_descendants(input, "/", &all);
    for (int i = 0; i < all.count; i++) {
        char *path = memory_format("/%s", all.items[i]);
        if (!is_excepted(path, except))
            names_add(wanted, path);
        free(path);
    }
    names_free(&all);
    return ok;
}

static bool cannot_copy(const Store *output, const Store *input, const char *path, Error *error)
{
    return hdf_out_of_space() ? hdf_cannot_write(output, path, error)
                              : hdf_cannot_read(input, path, error);
}

bool store_pass_on(Store *output, const Store *input, const char *const *except, Error *error)
{
    Names paths = {0};
    bool ok = (list_wanted(input, except, &paths) && copy_attributes(output, input, "/")) ||
              cannot_copy(output, input, "the root group", error);
    for (int i = 0; ok && i < paths.count; i++)
        ok = copy_object(output, input, paths.items[i]) ||
             cannot_copy(output, input, paths.items[i], error);
    for (int i = 0; ok && i < paths.count; i++)
        ok = attach_scales(output, input, paths.items[i]) ||
             cannot_copy(output, input, paths.items[i], error);
    names_free(&paths);
    return ok;
}
