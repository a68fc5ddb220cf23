#include "gauss/groups/sparse_arrays.h"

#include "io/array.h"
#include "io/path.h"

static bool check_structure(const Sparse *raw, int entries, const char *group, Error *error)
{
    if (raw->indptr[0] != 0 || raw->indptr[raw->lines] != entries)
        return FAIL(error, "%s/indptr runs from %d to %d; it must run from 0 to the %d entries",
                    group, raw->indptr[0], raw->indptr[raw->lines], entries);
    for (int i = 0; i < raw->lines; i++)
        if (raw->indptr[i + 1] < raw->indptr[i])
            return FAIL(error, "%s/indptr falls after position %d; write it as SciPy does", group,
                        i);
    for (int k = 0; k < entries; k++)
        if (raw->indices[k] < 0 || raw->indices[k] >= raw->width)
            return FAIL(error, "%s/indices[%d] is %d, but there are %d cells; count them from 0",
                        group, k, raw->indices[k], raw->width);
    return true;
}

static Sparse sorted_and_summed(const Sparse *raw)
{
    Triplets triplets = {0};
    for (int i = 0; i < raw->lines; i++)
        for (int k = raw->indptr[i]; k < raw->indptr[i + 1]; k++)
            triplets_add(&triplets, i, raw->indices[k], raw->data[k]);
    return triplets_compress(&triplets, raw->lines, raw->width);
}

bool sparse_arrays_read(const Store *store, const char *group, int lines, int width, Sparse *matrix,
                        Error *error)
{
    Sparse raw = {.lines = lines, .width = width};
    Shape entries = SHAPE(SHAPE_ANY);
    raw.indptr = store_read_ints(store, path_in(group, "indptr").text, &SHAPE(lines + 1), error);
    if (raw.indptr && store_shape(store, path_in(group, "data").text, &entries, error)) {
        entries.rank = 1; /* a longer `indices` is refused before it is read */
        raw.indices = store_read_ints(store, path_in(group, "indices").text, &entries, error);
    }
    if (raw.indices)
        raw.data = store_read_finite(store, path_in(group, "data").text, &entries, error);
    const bool ok = raw.data && (check_structure(&raw, entries.size[0], group, error) ||
                                 FAIL_IN(error, "%s", store_name(store)));
    if (ok)
        *matrix = sorted_and_summed(&raw);
    sparse_free(&raw);
    return ok;
}

bool sparse_arrays_write(const Sparse *matrix, Store *store, const char *group, Error *error)
{
    const int entries = sparse_entries(matrix);
    return store_axis_index(store, path_in(group, "boundary").text, 0, matrix->lines + 1, error) &&
           store_axis_index(store, path_in(group, "entry").text, 0, entries, error) &&
           store_write_ints(store, path_in(group, "indptr").text, "boundary", matrix->indptr,
                            error) &&
           store_write_ints(store, path_in(group, "indices").text, "entry", matrix->indices,
                            error) &&
           store_write_doubles(store, path_in(group, "data").text, "entry", matrix->data, error);
}
