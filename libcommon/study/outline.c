#include "study/outline.h"

#include "io/file.h"
#include "io/settings.h"
#include "study/kinds.h"

#include <stdlib.h>
#include <string.h>

#define OUTLINE_FORMAT "{s:s s:s s:o s:i s:o s:o s:b}"

static json_t *list_of(const Names *names)
{
    json_t *list = json_array();
    for (int i = 0; i < names->count; i++)
        json_array_append_new(list, json_string(names->items[i]));
    return list;
}

char *outline_text(const Outline *outline)
{
    json_t *json = json_pack(OUTLINE_FORMAT, "study", outline->kind->name, "plan", outline->plan,
                             "runs", list_of(&outline->runs), "frozen", outline->frozen, "fits",
                             list_of(&outline->fits), "writes", list_of(&outline->writes),
                             "chooses", outline->chooses);
    char *text = settings_text(json, true);
    json_decref(json);
    return text;
}

bool outline_read(Outline *outline, const char *out, Error *error)
{
    *outline = (Outline){.out = memory_format("%s", out)};
    char *path = outline_path(outline, RECORDS, "outline.json");
    json_t *json = json_load_file(path, 0, NULL), *runs, *fits, *writes;
    const char *study, *plan;
    int chooses;
    const bool ok =
        json_unpack(json, OUTLINE_FORMAT, "study", &study, "plan", &plan, "runs", &runs, "frozen",
                    &outline->frozen, "fits", &fits, "writes", &writes, "chooses", &chooses) == 0 &&
        (outline->kind = kind_named(study)) && settings_names(runs, &outline->runs) &&
        outline->runs.count && settings_names(fits, &outline->fits) &&
        settings_names(writes, &outline->writes);
    if (ok) {
        outline->plan = memory_format("%s", plan);
        outline->chooses = chooses;
    } else {
        error_set(error, "%s: is absent or damaged; run the command that made the study", path);
    }
    json_decref(json);
    free(path);
    return ok;
}

void outline_free(Outline *outline)
{
    free(outline->out);
    free(outline->plan);
    names_free(&outline->runs);
    names_free(&outline->fits);
    names_free(&outline->writes);
}

char *outline_path(const Outline *outline, const char *folder, const char *name)
{
    if (strcmp(folder, ".") == 0)
        return memory_format("%s/%s", outline->out, name);
    return memory_format("%s/%s/%s", outline->out, folder, name);
}

char *outline_vintage(const char *run)
{
    return memory_format("%.*s", (int)strcspn(run, "/"), run);
}

static void add_once(Names *folders, char *folder)
{
    if (names_find(folders, folder) < 0)
        names_add(folders, folder);
    free(folder);
}

Names outline_folders(const Outline *outline, const char *run)
{
    Names folders = {0};
    if (outline->chooses) {
        add_once(&folders, outline_vintage(outline->runs.items[0]));
        names_add(&folders, "choice");
    }
    const int at = names_find(&outline->runs, run);
    if (at < outline->fits.count && strcmp(outline->fits.items[at], ".") != 0) {
        add_once(&folders, outline_vintage(outline->fits.items[at]));
        names_add(&folders, outline->fits.items[at]);
    }
    add_once(&folders, outline_vintage(run));
    add_once(&folders, memory_format("%s", run));
    return folders;
}

Names outline_failures(const Outline *outline, const char *folder)
{
    Names names = {0}, marks = {0};
    char *path = outline_path(outline, ".", folder);
    (void)file_list(path, "*.failed", &names);
    /* OUT itself may be shared with the user's files. */
    for (int i = 0; i < names.count; i++)
        if (strcmp(folder, ".") != 0 || names_find(&outline->writes, names.items[i]) >= 0)
            names_take(&marks, outline_path(outline, folder, names.items[i]));
    names_free(&names);
    free(path);
    return marks;
}
