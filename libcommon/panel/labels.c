#include "panel/labels.h"

#include "io/array.h"
#include "io/attribute.h"
#include "io/origin.h"
#include "panel/catalogue.h"

#include <stdlib.h>
#include <string.h>

/* A user's stage that knows nothing of labels may leave them at another length: then they go. */
static bool read_by_series(const Panel *panel, const Store *store, const char *path, Names *strings)
{
    Error unused;
    if (store_has(store, path) &&
        store_read_strings(store, path, panel->n_series, strings, &unused))
        return true;
    names_free(strings);
    return false;
}

static void read_text(char **field, const Store *store, const char *name)
{
    char *text = store_get_text(store, "/panel", name);
    panel_set_text(field, text);
    free(text);
}

static void read_order(Panel *panel, const Store *store)
{
    char *order = store_get_text(store, "/panel/group", "order");
    for (char *rest = order; rest;)
        panel_add_group(panel, strsep(&rest, "\n"));
    free(order);
}

void labels_read(Panel *panel, const Store *store)
{
    Names groups = {0}, descriptions = {0};
    if (read_by_series(panel, store, "/panel/group", &groups))
        read_order(panel, store);
    else
        catalogue_recognise(panel, &panel->series, origin_is_simulated(store));
    for (int i = 0; i < groups.count; i++) {
        const int group = panel_add_group(panel, groups.items[i]);
        panel->group[i] = group;
    }
    read_by_series(panel, store, "/panel/description", &descriptions);
    for (int i = 0; i < descriptions.count; i++)
        panel_set_text(&panel->description[i], descriptions.items[i]);
    read_text(&panel->title, store, "title");
    read_text(&panel->credit, store, "credit");
    names_free(&groups);
    names_free(&descriptions);
}

bool labels_write(const Panel *panel, Store *store, Error *error)
{
    Names groups = {0}, descriptions = {0};
    for (int i = 0; i < panel->n_series; i++) {
        names_add(&groups, panel_group(panel, i));
        names_add(&descriptions, panel_description(panel, i));
    }
    char *order = names_join(&panel->groups, "\n");
    const bool ok =
        store_write_strings(store, "/panel/group", "series", groups.items, error) &&
        store_set_text(store, "/panel/group", "order", order, error) &&
        store_write_strings(store, "/panel/description", "series", descriptions.items, error) &&
        (!panel->title || store_set_text(store, "/panel", "title", panel->title, error)) &&
        (!panel->credit || store_set_text(store, "/panel", "credit", panel->credit, error));
    free(order);
    names_free(&groups);
    names_free(&descriptions);
    return ok;
}

void labels_copy(Panel *to, const Panel *from)
{
    panel_set_text(&to->title, from->title);
    panel_set_text(&to->credit, from->credit);
    for (int group = 0; group < from->groups.count; group++)
        panel_add_group(to, from->groups.items[group]);
    for (int i = 0; i < to->n_series; i++) {
        const int original = names_find(&from->series, to->series.items[i]);
        to->group[i] = from->group[original];
        panel_set_text(&to->description[i], from->description[original]);
    }
}
