#include "io/hdf.h"

#include "base/memory.h"
#include "io/limits.h"

#include <errno.h>
#include <hdf5_hl.h>
#include <stdlib.h>
#include <string.h>

void hdf_release(const hid_t *id)
{
    const int cause = errno;
    if (*id >= 0)
        (void)H5Idec_ref(*id);
    errno = cause;
}

hid_t hdf_creation_list(hid_t list_class)
{
    const unsigned order = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED;
    const hid_t list = H5Pcreate(list_class);
    H5Pset_obj_track_times(list, false);
    H5Pset_attr_creation_order(list, order);
    if (list_class != H5P_DATASET_CREATE)
        H5Pset_link_creation_order(list, order);
    return list;
}

hid_t hdf_text_type(void)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, H5T_VARIABLE);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

hid_t hdf_transfer_list(void)
{
    /* HDF5 clears its conversion buffer for each dataset of text, and by default that is a
     * megabyte. */
    const hid_t list = H5Pcreate(H5P_DATASET_XFER);
    H5Pset_buffer(list, 1 << 14, NULL, NULL);
    return list;
}

bool hdf_make_group(Store *store, const char *path)
{
    SCOPED_ID list = hdf_creation_list(H5P_GROUP_CREATE);
    char *prefix = memory_format("%s/", path);
    bool ok = true;
    for (char *slash = strchr(prefix + 1, '/'); slash && ok; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (!store_has(store, prefix)) {
            SCOPED_ID group = H5Gcreate2(store->file, prefix, H5P_DEFAULT, list, H5P_DEFAULT);
            ok = group >= 0;
        }
        *slash = '/';
    }
    free(prefix);
    return ok;
}

static herr_t add_path(hid_t group, const char *path, const H5L_info_t *link, void *paths)
{
    (void)group;
    (void)link;
    names_add(paths, path);
    return 0;
}

bool hdf_descendants(const Store *store, const char *group, Names *paths)
{
    /* Where creation order is not tracked, HDF5 goes by name. */
    return H5Lvisit_by_name(store->file, group, H5_INDEX_CRT_ORDER, H5_ITER_INC, add_path, paths,
                            H5P_DEFAULT) >= 0;
}

/* As a new string; NULL if no link leads to the object. */
static char *path_of(hid_t object)
{
    const ssize_t length = H5Iget_name(object, NULL, 0);
    if (length <= 0)
        return NULL;
    char *path = NEW(char, length + 1);
    H5Iget_name(object, path, (size_t)length + 1);
    return path;
}

typedef struct {
    hobj_ref_t object;
    char *group, *path;
} Sought;

static herr_t take_path_if_sought(hid_t group, const char *name, const H5L_info_t *link, void *data)
{
    Sought *sought = data;
    hobj_ref_t object;
    if (link->type == H5L_TYPE_HARD && H5Rcreate(&object, group, name, H5R_OBJECT, -1) >= 0 &&
        object == sought->object)
        sought->path = memory_format("%s%s", sought->group, name);
    return sought->path != NULL;
}

/* The path of an object that is in the same group as the dataset; otherwise NULL. */
static char *path_beside(hid_t dataset, hid_t object)
{
    Sought sought = {.group = path_of(dataset)};
    if (sought.group && H5Rcreate(&sought.object, object, ".", H5R_OBJECT, -1) >= 0) {
        *basename(sought.group) = '\0';
        H5Literate_by_name(dataset, sought.group, H5_INDEX_NAME, H5_ITER_NATIVE, NULL,
                           take_path_if_sought, &sought, H5P_DEFAULT);
    }
    free(sought.group);
    return sought.path;
}

/* A scale is opened by its address, so path_of has to open everything in the file to find it. */
static herr_t take_scale_path(hid_t dataset, unsigned axis, hid_t scale, void *result)
{
    (void)axis;
    char **path = result;
    *path = path_beside(dataset, scale);
    if (!*path)
        *path = path_of(scale);
    return *path != NULL;
}

/* The dimension-scale library trusts this attribute to have one entry for each axis. */
static bool has_sound_scale_list(hid_t dataset)
{
    SCOPED_ID list = H5Aopen(dataset, DIMENSION_LIST, H5P_DEFAULT);
    SCOPED_ID entries = H5Aget_space(list);
    SCOPED_ID type = H5Aget_type(list);
    SCOPED_ID expected = H5Tvlen_create(H5T_STD_REF_OBJ);
    SCOPED_ID space = H5Dget_space(dataset);
    return H5Tequal(type, expected) > 0 &&
           H5Sget_simple_extent_npoints(entries) == H5Sget_simple_extent_ndims(space);
}

char *hdf_scale_path(hid_t dataset, int axis)
{
    char *path = NULL;
    if (has_sound_scale_list(dataset))
        H5DSiterate_scales(dataset, (unsigned)axis, NULL, take_scale_path, &path);
    return path;
}

static void widen(const int *values, int rank, hsize_t *wide)
{
    for (int i = 0; i < rank; i++)
        wide[i] = (hsize_t)values[i];
}

hid_t hdf_block(hid_t dataset, const int *start, const int *count)
{
    SCOPED_ID space = H5Dget_space(dataset);
    const int rank = H5Sget_simple_extent_ndims(space);
    if (rank < 0 || rank > SHAPE_MAX_RANK)
        return H5I_INVALID_HID;
    hsize_t offset[SHAPE_MAX_RANK], size[SHAPE_MAX_RANK];
    widen(start, rank, offset);
    widen(count, rank, size);
    if (rank > 0 && H5Sselect_hyperslab(space, H5S_SELECT_SET, offset, NULL, size, NULL) < 0)
        return H5I_INVALID_HID;
    return H5Sselect_valid(space) > 0 ? H5Scopy(space) : H5I_INVALID_HID;
}

hid_t hdf_block_in_memory(hid_t block, const int *count)
{
    /* With the block's own shape, not a flat one, HDF5 maps chunks many times faster. */
    const int rank = H5Sget_simple_extent_ndims(block);
    hsize_t size[SHAPE_MAX_RANK];
    widen(count, rank, size);
    return H5Screate_simple(rank, size, NULL);
}

static bool read_all(hid_t object, hid_t type, void *values)
{
    if (H5Iget_type(object) == H5I_ATTR)
        return H5Aread(object, type, values) >= 0;
    SCOPED_ID transfer =
        H5Tis_variable_str(type) > 0 ? hdf_transfer_list() : H5Pcreate(H5P_DATASET_XFER);
    return H5Dread(object, type, H5S_ALL, H5S_ALL, transfer, values) >= 0;
}

static bool read_variable_strings(hid_t object, hid_t type, size_t count, Names *strings)
{
    char **values = NEW(char *, count);
    const bool ok = read_all(object, type, values);
    for (size_t i = 0; ok && i < count; i++) {
        names_add(strings, values[i] ? values[i] : "");
        H5free_memory(values[i]);
    }
    free(values);
    return ok;
}

static bool read_fixed_strings(hid_t object, hid_t type, size_t count, Names *strings)
{
    const size_t width = H5Tget_size(type) + 1;
    if (count > LIMIT_TEXT_BYTES / width)
        return false;
    SCOPED_ID terminated = H5Tcopy(type);
    H5Tset_size(terminated, width);
    H5Tset_strpad(terminated, H5T_STR_NULLTERM);
    char *values = memory_array(count, width);
    const bool ok = read_all(object, terminated, values);
    for (size_t i = 0; ok && i < count; i++)
        names_add(strings, values + i * width);
    free(values);
    return ok;
}

bool hdf_read_strings(hid_t object, size_t count, Names *strings)
{
    SCOPED_ID type = H5Iget_type(object) == H5I_ATTR ? H5Aget_type(object) : H5Dget_type(object);
    if (H5Tget_class(type) != H5T_STRING)
        return false;
    if (count == 0)
        return true;
    return H5Tis_variable_str(type) > 0 ? read_variable_strings(object, type, count, strings)
                                        : read_fixed_strings(object, type, count, strings);
}

bool hdf_out_of_space(void)
{
    return errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
}

void hdf_check_memory(void)
{
    if (errno == ENOMEM)
        memory_exhausted();
}

bool hdf_cannot_write(const Store *store, const char *path, Error *error)
{
    hdf_check_memory();
    if (hdf_out_of_space())
        return FAIL(error, "%s: cannot write: %s; free some space or write elsewhere", store->name,
                    strerror(errno));
    return FAIL(error, "%s: cannot write %s; check the disk", store->name, path);
}

/* False, with the reason, if the object needs a filter that this HDF5 lacks. */
static bool check_filters(const Store *store, const char *path, Error *error)
{
    SCOPED_ID dataset = H5Dopen2(store->file, path, H5P_DEFAULT);
    SCOPED_ID creation = H5Dget_create_plist(dataset);
    for (int i = 0; i < H5Pget_nfilters(creation); i++) {
        char name[64] = "";
        const H5Z_filter_t filter =
            H5Pget_filter2(creation, (unsigned)i, NULL, NULL, NULL, sizeof name, name, NULL);
        name[strcspn(name, ";")] = '\0'; /* some go on to an address */
        if (filter >= 0 && H5Zfilter_avail(filter) <= 0)
            return FAIL(error,
                        "%s: %s is compressed with %s (HDF5 filter %d), which is not installed; "
                        "save it with zlib or uncompressed, or set HDF5_PLUGIN_PATH",
                        store->name, path, name[0] ? name : "a plug-in", filter);
    }
    return true;
}

bool hdf_cannot_read(const Store *store, const char *path, Error *error)
{
    hdf_check_memory();
    if (!check_filters(store, path, error))
        return false;
    return FAIL(error, "%s: %s is damaged; rerun the stage that wrote it", store->name, path);
}
