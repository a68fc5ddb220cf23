#include "io/chunks.h"

#include "base/memory.h"
#include "io/hdf.h"

#include <stdlib.h>

typedef struct {
    int rank;
    hsize_t chunk[H5S_MAX_RANK];  /* values along each axis of a chunk */
    hsize_t across[H5S_MAX_RANK]; /* chunks along each axis of the dataset */
    hsize_t count;                /* 0 if the dataset is empty or not in chunks */
} Grid;

static Grid grid_of(hid_t dataset)
{
    SCOPED_ID creation = H5Dget_create_plist(dataset);
    SCOPED_ID space = H5Dget_space(dataset);
    hsize_t size[H5S_MAX_RANK];
    Grid grid = {.rank = H5Sget_simple_extent_dims(space, size, NULL)};
    if (grid.rank < 1 || H5Pget_chunk(creation, H5S_MAX_RANK, grid.chunk) != grid.rank)
        return grid;
    grid.count = 1;
    for (int axis = 0; axis < grid.rank; axis++) {
        const hsize_t step = grid.chunk[axis];
        grid.across[axis] = step ? (size[axis] + step - 1) / step : 0;
        grid.count *= grid.across[axis];
    }
    return grid;
}

bool chunks_are_plain(hid_t dataset)
{
    SCOPED_ID type = H5Dget_type(dataset);
    SCOPED_ID creation = H5Dget_create_plist(dataset);
    SCOPED_ID space = H5Dget_space(dataset);
    const hsize_t count = grid_of(dataset).count;
    hsize_t written;
    return count > 0 && (H5Tget_class(type) == H5T_INTEGER || H5Tget_class(type) == H5T_FLOAT) &&
           H5Pall_filters_avail(creation) > 0 && H5Dget_num_chunks(dataset, space, &written) >= 0 &&
           written == count;
}

static bool copy_chunk(hid_t from, hid_t to, const Grid *grid, hsize_t number)
{
    hsize_t start[H5S_MAX_RANK], size;
    for (int axis = grid->rank - 1; axis >= 0; axis--) {
        start[axis] = number % grid->across[axis] * grid->chunk[axis];
        number /= grid->across[axis];
    }
    if (H5Dget_chunk_storage_size(from, start, &size) < 0)
        return false;
    void *bytes = memory_resize(NULL, size, 1);
    uint32_t skipped_filters;
    const bool ok = H5Dread_chunk(from, H5P_DEFAULT, start, &skipped_filters, bytes) >= 0 &&
                    H5Dwrite_chunk(to, H5P_DEFAULT, skipped_filters, start, size, bytes) >= 0;
    free(bytes);
    return ok;
}

bool chunks_copy(hid_t from, hid_t file, const char *path)
{
    SCOPED_ID stored_type = H5Dget_type(from);
    SCOPED_ID type = H5Tcopy(stored_type);
    SCOPED_ID space = H5Dget_space(from);
    SCOPED_ID creation = H5Dget_create_plist(from);
    H5Pset_obj_track_times(creation, false);
    SCOPED_ID to = H5Dcreate2(file, path, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    const Grid grid = grid_of(from);
    bool ok = to >= 0;
    for (hsize_t number = 0; ok && number < grid.count; number++)
        ok = copy_chunk(from, to, &grid, number);
    return ok;
}
