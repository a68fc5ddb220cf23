#include "results/summary/axis.h"

#include "base/memory.h"
#include "io/array.h"
#include "io/path.h"
#include "panel/calendar.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool read_days(Axis *axis, const Store *store, const char *path)
{
    Error absent;
    int *days = store_read_days(store, path, axis->length, &absent);
    for (int i = 0; days && i < axis->length; i++)
        if (days[i] < CALENDAR_FIRST_DAY || days[i] > CALENDAR_LAST_DAY) {
            free(days);
            return false;
        }
    axis->days = days;
    return days != NULL;
}

static bool read_labels(Axis *axis, const Store *store, const char *group)
{
    const Path path = path_in(group, axis->name);
    if (!store_has(store, path.text))
        return false;
    if (strcmp(axis->name, "time") == 0)
        return read_days(axis, store, path.text);
    Error other_type;
    if (store_read_strings(store, path.text, axis->length, &axis->labels, &other_type))
        return true;
    names_free(&axis->labels);
    axis->numbers = store_read_finite(store, path.text, &SHAPE(axis->length), &other_type);
    return axis->numbers != NULL;
}

Axis axis_read(const Store *store, const char *group, const char *name, int length)
{
    Axis axis = {.name = memory_format("%s", name), .length = length};
    if (!read_labels(&axis, store, group) && !read_labels(&axis, store, "/panel")) {
        axis.numbers = NEW(double, length);
        for (int i = 0; i < length; i++)
            axis.numbers[i] = i + (strcmp(name, "factor") == 0);
    }
    for (int i = 0; axis.days && i < length; i++)
        names_add(&axis.labels, calendar_day_text(axis.days[i]).text);
    for (int i = 0; axis.numbers && i < length; i++) {
        char text[32];
        (void)snprintf(text, sizeof text, "%.10g", axis.numbers[i]);
        names_add(&axis.labels, text);
    }
    return axis;
}

static bool is_index(const Axis *axis)
{
    for (int i = 0; i < axis->length; i++)
        if (axis->numbers[i] != round(axis->numbers[0]) + i || fabs(axis->numbers[i]) > INT_MAX)
            return false;
    return true;
}

bool axis_write(const Axis *axis, Store *store, const char *group, Error *error)
{
    const Path path = path_in(group, axis->name);
    const int length = axis->length;
    if (axis->days)
        return store_axis_times(store, path.text, axis->days, length, error);
    if (!axis->numbers)
        return store_axis_strings(store, path.text, axis->labels.items, length, error);
    if (is_index(axis))
        return store_axis_index(store, path.text, length ? (int)axis->numbers[0] : 0, length,
                                error);
    return store_axis_doubles(store, path.text, axis->numbers, length, error);
}

void axis_free(Axis *axis)
{
    free(axis->name);
    names_free(&axis->labels);
    free(axis->days);
    free(axis->numbers);
    *axis = (Axis){0};
}
