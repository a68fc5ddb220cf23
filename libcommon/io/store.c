#include "io/store.h"

#include "base/memory.h"
#include "io/attribute.h"
#include "io/hdf.h"
#include "io/overwrite_guard.h"
#include "io/temporary.h"

#include <errno.h>
#include <hdf5_hl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { HDF_TABLE_BYTES = 4 << 20 };

static Store *store_new(const char *path, const char *standard_name)
{
    /* HDF5 crashes if it cannot allocate its own tables, so the room for them is tried first. */
    free(memory_resize(NULL, HDF_TABLE_BYTES, 1));
    /* HDF5's exit handler crashes on a file whose close has failed, as on a full disk. */
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    Store *store = NEW(Store, 1);
    store->file = H5I_INVALID_HID;
    store->name = memory_format("%s", path_is_standard(path) ? standard_name : path);
    return store;
}

/* Files never change once they have their name, so locks would only fail on network disks. */
static hid_t access_list(void)
{
    const hid_t list = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_file_locking(list, false, true);
    return list;
}

static bool is_netcdf3(const char *path)
{
    char start[4] = "";
    FILE *file = fopen(path, "r");
    if (!file)
        return false;
    const bool read = fread(start, sizeof start, 1, file) == 1;
    (void)fclose(file);
    return read && memcmp(start, "CDF", 3) == 0 && start[3] >= 1 && start[3] <= 5;
}

static bool open_file(Store *store, const char *path, Error *error)
{
    SCOPED_ID access = access_list();
    store->file = H5Fopen(path, H5F_ACC_RDONLY, access);
    if (store->file >= 0)
        return true;
    hdf_check_memory();
    struct stat status;
    if (stat(path, &status) == 0 && status.st_size == 0)
        return FAIL(error, "%s: is empty; check that the stage before succeeded", store->name);
    if (is_netcdf3(path))
        return FAIL(error, "%s: is netCDF-3, which has no groups; save it as netCDF-4",
                    store->name);
    if (H5Fis_hdf5(path) == 0)
        return FAIL(error, "%s: not an HDF5 file; a CSV goes through transform first", store->name);
    return FAIL(error, "%s: truncated or damaged; rerun the stage that wrote it", store->name);
}

/* HDF5 seeks, so a stream is first copied to a file, which needs no name once it is open. */
static bool open_stream(Store *store, FILE *stream, Error *error)
{
    if (isatty(fileno(stream)))
        return FAIL(error, "%s: is a terminal; name an input file or pipe one in", store->name);
    Temporary *copy = temporary_create(NULL);
    bool ok = copy && stream_copy(stream, copy->stream);
    if (!ok)
        error_set(error, "%s: cannot copy it to %s: %s; set TMPDIR to a folder with room",
                  store->name, temporary_folder(), strerror(errno));
    ok = ok && open_file(store, copy->path, error);
    temporary_remove(copy);
    return ok;
}

static bool open_path(Store *store, const char *path, Error *error)
{
    FILE *stream = fopen(path, "r");
    if (!stream)
        return FAIL(error, "%s: %s; check the path", path, strerror(errno));
    struct stat status = {0};
    (void)fstat(fileno(stream), &status);
    bool ok;
    if (S_ISDIR(status.st_mode))
        ok = FAIL(error, "%s: is a folder; name a file in it", path);
    else if (S_ISREG(status.st_mode))
        ok = open_file(store, path, error);
    else
        ok = open_stream(store, stream, error);
    (void)fclose(stream);
    return ok;
}

static bool check_version(const Store *store, Error *error)
{
    const double version = store_get_double(store, "/", "format_version", STORE_FORMAT_VERSION);
    return version <= STORE_FORMAT_VERSION ||
           FAIL(error, "%s: has format version %g, but this release reads up to %d; update ragged",
                store->name, version, STORE_FORMAT_VERSION);
}

Store *store_peek(const char *path, Error *error)
{
    Store *store = store_new(path, "standard input");
    const bool opened =
        path_is_standard(path) ? open_stream(store, stdin, error) : open_path(store, path, error);
    if (opened && check_version(store, error))
        return store;
    store_close(store);
    return NULL;
}

Store *store_open(const char *path, Error *error)
{
    return guard_input(path, error) ? store_peek(path, error) : NULL;
}

static bool create_file(Store *store, const char *path, Error *error)
{
    if (path_is_standard(path) && isatty(STDOUT_FILENO))
        return FAIL(error, "will not write HDF5 to a terminal; give -o FILE or pipe it on");
    store->output = output_begin(path, error);
    if (!store->output)
        return false;
    SCOPED_ID creation = hdf_creation_list(H5P_FILE_CREATE);
    SCOPED_ID access = access_list();
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_LATEST);
    /* Without caches for raw data, a write fails where it is made, not in a later close. */
    H5Pset_cache(access, 0, 0, 0, 1);
    H5Pset_sieve_buf_size(access, 0);
    store->file = H5Fcreate(output_temporary_path(store->output), H5F_ACC_TRUNC, creation, access);
    if (store->file < 0)
        return hdf_cannot_write(store, "the file", error);
    return store_set_int(store, "/", "format_version", STORE_FORMAT_VERSION, error);
}

Store *store_create(const char *path, Error *error)
{
    Store *store = store_new(path, "standard output");
    if (create_file(store, path, error))
        return store;
    store_close(store);
    return NULL;
}

bool store_commit(Store *store, Error *error)
{
    const herr_t closed = H5Fclose(store->file);
    store->file = H5I_INVALID_HID;
    if (closed < 0)
        return hdf_cannot_write(store, "the file", error);
    return output_commit(store->output, error);
}

void store_close(Store *store)
{
    if (!store)
        return;
    if (store->file >= 0)
        H5Fclose(store->file);
    output_close(store->output);
    free(store->name);
    free(store);
}

const char *store_name(const Store *store)
{
    return store->name;
}

bool store_has(const Store *store, const char *path)
{
    return strcmp(path, "/") == 0 || H5Lexists(store->file, path, H5P_DEFAULT) > 0;
}

bool store_require(const Store *store, const char *path, const char *stage, Error *error)
{
    return store_has(store, path) ||
           FAIL(error, "%s: has no %s; run %s first", store->name, path, stage);
}

static bool is_array(const Store *store, const char *group, const char *name)
{
    SCOPED_ID parent = H5Gopen2(store->file, group, H5P_DEFAULT);
    SCOPED_ID dataset = H5Dopen2(parent, name, H5P_DEFAULT);
    return dataset >= 0 && H5DSis_scale(dataset) <= 0;
}

bool store_list_groups(const Store *store, Names *groups, Error *error)
{
    Names paths = {0};
    const bool ok = hdf_descendants(store, "/", &paths) || hdf_cannot_read(store, "/", error);
    for (int i = 0; ok && i < paths.count; i++)
        if (!strchr(paths.items[i], '/') && !is_array(store, "/", paths.items[i]))
            names_add(groups, paths.items[i]);
    names_free(&paths);
    return ok;
}

bool store_list(const Store *store, const char *group, Names *arrays, Error *error)
{
    Names paths = {0};
    const bool ok = hdf_descendants(store, group, &paths) || hdf_cannot_read(store, group, error);
    for (int i = 0; ok && i < paths.count; i++)
        if (!strchr(paths.items[i], '/') && is_array(store, group, paths.items[i]))
            names_add(arrays, paths.items[i]);
    names_free(&paths);
    return ok;
}
