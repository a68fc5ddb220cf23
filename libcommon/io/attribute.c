#include "io/attribute.h"

#include "base/memory.h"
#include "io/hdf.h"

#include <limits.h>
#include <math.h>

static bool set_scalar(Store *store, const char *path, const char *name, hid_t type,
                       const void *value, Error *error)
{
    if (!store_has(store, path) && !hdf_make_group(store, path))
        return hdf_cannot_write(store, path, error);
    SCOPED_ID object = H5Oopen(store->file, path, H5P_DEFAULT);
    if (H5Aexists(object, name) > 0 && H5Adelete(object, name) < 0)
        return hdf_cannot_write(store, path, error);
    SCOPED_ID space = H5Screate(H5S_SCALAR);
    SCOPED_ID attribute = H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    return H5Awrite(attribute, type, value) >= 0 || hdf_cannot_write(store, path, error);
}

bool store_set_text(Store *store, const char *path, const char *name, const char *value,
                    Error *error)
{
    SCOPED_ID type = hdf_text_type();
    return set_scalar(store, path, name, type, &value, error);
}

bool store_set_int(Store *store, const char *path, const char *name, int value, Error *error)
{
    return set_scalar(store, path, name, H5T_NATIVE_INT, &value, error);
}

bool store_set_double(Store *store, const char *path, const char *name, double value, Error *error)
{
    return set_scalar(store, path, name, H5T_NATIVE_DOUBLE, &value, error);
}

static bool holds_one_value(hid_t attribute)
{
    SCOPED_ID space = H5Aget_space(attribute);
    return H5Sget_simple_extent_npoints(space) == 1;
}

char *store_get_text(const Store *store, const char *path, const char *name)
{
    SCOPED_ID object = H5Oopen(store->file, path, H5P_DEFAULT);
    SCOPED_ID attribute = H5Aopen(object, name, H5P_DEFAULT);
    Names values = {0};
    const bool found = holds_one_value(attribute) && hdf_read_strings(attribute, 1, &values);
    char *text = found ? memory_format("%s", values.items[0]) : NULL;
    names_free(&values);
    return text;
}

double store_get_double(const Store *store, const char *path, const char *name, double fallback)
{
    SCOPED_ID object = H5Oopen(store->file, path, H5P_DEFAULT);
    SCOPED_ID attribute = H5Aopen(object, name, H5P_DEFAULT);
    double value = fallback;
    const bool found =
        holds_one_value(attribute) && H5Aread(attribute, H5T_NATIVE_DOUBLE, &value) >= 0;
    return found ? value : fallback;
}

int store_get_int(const Store *store, const char *path, const char *name, int fallback)
{
    const double value = store_get_double(store, path, name, fallback);
    return fabs(value) <= INT_MAX ? (int)value : fallback;
}
