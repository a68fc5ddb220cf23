#include "io/fields.h"

#include "io/path.h"

#include <stdlib.h>
#include <string.h>

bool fields_write(Store *store, const char *group, const Field *fields, Error *error)
{
    bool ok = true;
    for (const Field *field = fields; ok && field->name; field++) {
        const Path path = path_in(group, field->name);
        ok = field->doubles
                 ? store_write_doubles(store, path.text, field->axes, field->doubles, error)
                 : store_write_ints(store, path.text, field->axes, field->ints, error);
    }
    return ok;
}

bool fields_read(const Store *store, const char *group, const Field *fields, Error *error)
{
    for (const Field *field = fields; field->name; field++) {
        const Path path = path_in(group, field->name);
        Shape shape = field->shape;
        void *values = field->doubles
                           ? (void *)store_read_finite_or_nan(store, path.text, &shape, error)
                           : (void *)store_read_ints(store, path.text, &shape, error);
        if (!values)
            return false;
        if (field->doubles)
            memcpy(field->doubles, values, shape_count(&shape) * sizeof *field->doubles);
        else
            memcpy(field->ints, values, shape_count(&shape) * sizeof *field->ints);
        free(values);
    }
    return true;
}
