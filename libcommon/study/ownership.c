#include "study/ownership.h"

#include "base/memory.h"
#include "io/file.h"
#include "io/output.h"
#include "study/kinds.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define OWNED RECORDS "/owned"
#define MONTH_PATTERN "[0-9][0-9][0-9][0-9]-[01][0-9]"

static Names lines_in(const char *folder, const char *name)
{
    char *path = memory_format("%s/%s", folder, name);
    Names lines = file_lines(path);
    free(path);
    return lines;
}

static bool write_lines_in(const char *folder, const char *name, const Names *lines, Error *error)
{
    char *path = memory_format("%s/%s", folder, name);
    const bool ok = file_write_lines(path, lines, error);
    free(path);
    return ok;
}

static void add_names_of(Names *names, const char *study)
{
    names_split(names, kind_named(study)->writes, " ");
}

/* Version 0.1.0 kept no list, but the records of its stages show what it ran. */
static Names infer_owned(const char *out)
{
    Names owned = {0}, months = {0};
    if (file_exists_in(out, RECORDS "/realtime")) {
        add_names_of(&owned, file_exists_in(out, "simulated/truth.h5") ? "demo" : "vintages");
        Names table = lines_in(out, "nowcasts.csv"), record = lines_in(out, RECORDS "/transform");
        char *command = names_join(&record, " ");
        if ((table.count && strstr(table.items[0], "vintage,panel,")) ||
            strstr(command, "=400*dlog"))
            names_extend(&owned, &NAMES("gdp", "nowcasts.csv"));
        free(command);
        names_free(&table);
        names_free(&record);
        (void)file_list(out, MONTH_PATTERN, &months);
    } else if (file_exists_in(out, RECORDS "/pattern") ||
               file_exists_in(out, RECORDS "/transform") ||
               file_exists_in(out, RECORDS "/transform.new")) {
        add_names_of(&owned, "monthly-gdp");
        names_add(&owned, "truth.h5");
    }
    for (int i = 0; i < months.count; i++) {
        char *copy = memory_format("%s/%s.csv", months.items[i], months.items[i]);
        if (file_exists_in(out, copy))
            names_add(&owned, months.items[i]);
        free(copy);
    }
    names_free(&months);
    return owned;
}

static Names list_owned(const char *out)
{
    return file_exists_in(out, OWNED) ? lines_in(out, OWNED) : infer_owned(out);
}

/* An empty folder is nothing. */
static bool is_taken(const char *out, const char *name)
{
    char *path = memory_format("%s/%s", out, name);
    struct stat status;
    Names files = {0};
    const bool taken = lstat(path, &status) == 0 &&
                       (!S_ISDIR(status.st_mode) || !file_list(path, "*", &files) || files.count);
    names_free(&files);
    free(path);
    return taken;
}

bool ownership_check(const char *out, const Names *names, Error *error)
{
    Names present = {0}, foreign = {0};
    for (int i = 0; i < names->count; i++)
        if (is_taken(out, names->items[i]))
            names_add(&present, names->items[i]);
    /* The list is read last, since a study that is just starting writes it first. */
    Names owned = list_owned(out);
    for (int i = 0; i < present.count; i++)
        if (names_find(&owned, present.items[i]) < 0)
            names_add(&foreign, present.items[i]);
    char *listed = names_join(&foreign, " ");
    const bool ok = foreign.count == 0 ||
                    FAIL(error,
                         "OUT=%s holds %s, which this study did not make and would replace; choose "
                         "another OUT, or move them",
                         out, listed);
    free(listed);
    names_free(&owned);
    names_free(&foreign);
    names_free(&present);
    return ok;
}

/* The releases that kept no list of their tables could write these. */
static const struct {
    const char *folder, *tables;
} UNLISTED[] = {
    {"tables", "aggregate coefficient factor h h_level h_probe intercept loading log_scale missing "
               "outlier_probability phi psi rolling shared_scale sigma sigma2_h sigma2_trend trend "
               "volatility scale"},
    {"scores", "nowcasts quarterly_nowcasts quarterly_scores scores scores_by_horizon"},
};

/* The files of ours in a folder of results. */
static Names list_results(const char *out, const char *name)
{
    char *folder = memory_format("%s/%s", out, name);
    Names files = lines_in(folder, TABLES_MARK), tables = {0};
    if (files.count == 0)
        files = lines_in(folder, REPORT_MARK);
    for (size_t k = 0; files.count == 0 && k < COUNT_OF(UNLISTED); k++)
        if (strcmp(name, UNLISTED[k].folder) == 0)
            names_split(&tables, UNLISTED[k].tables, " ");
    for (int i = 0; i < tables.count; i++) {
        char *file = memory_format("%s.csv", tables.items[i]);
        Names lines = lines_in(folder, file);
        if (lines.count && strstr(lines.items[0], ",simulated"))
            names_add(&files, file);
        names_free(&lines);
        free(file);
    }
    names_free(&tables);
    free(folder);
    return files;
}

static bool mark_tables(const char *out, const char *name, Error *error)
{
    char *folder = memory_format("%s/%s", out, name);
    bool ok = true;
    if (file_is_folder(folder) && !file_exists_in(folder, TABLES_MARK)) {
        Names files = list_results(out, name);
        names_add(&files, TABLES_MARK);
        ok = write_lines_in(folder, TABLES_MARK, &files, error);
        names_free(&files);
    }
    free(folder);
    return ok;
}

bool ownership_claim(const char *out, const Names *names, Error *error)
{
    Names owned = list_owned(out);
    char *records = memory_format("%s/" RECORDS, out);
    bool ok = ownership_check(out, names, error) && output_make_folder(records, error);
    for (size_t k = 0; ok && k < COUNT_OF(UNLISTED); k++)
        ok = names_find(&owned, UNLISTED[k].folder) < 0 ||
             mark_tables(out, UNLISTED[k].folder, error);
    for (int i = 0; i < names->count; i++)
        if (names_find(&owned, names->items[i]) < 0)
            names_add(&owned, names->items[i]);
    ok = ok && write_lines_in(out, OWNED, &owned, error);
    free(records);
    names_free(&owned);
    return ok;
}

void ownership_settle(const char *out)
{
    Names owned = list_owned(out), kept = {0};
    for (int i = 0; i < owned.count; i++)
        if (is_taken(out, owned.items[i]))
            names_add(&kept, owned.items[i]);
    (void)write_lines_in(out, OWNED, &kept, &(Error){0});
    names_free(&kept);
    names_free(&owned);
}

/* `name` is a path from `out`. */
static bool is_result(const char *out, char *name)
{
    const char *file = name;
    const char *top = strsep((char **)&file, "/");
    Names owned = list_owned(out), results = list_results(out, top);
    const bool found = names_find(&owned, top) >= 0 &&
                       (!file || strcmp(top, "choice") == 0 || names_find(&results, file) >= 0);
    names_free(&results);
    names_free(&owned);
    return found;
}

bool ownership_check_input(const char *out, const char *path, Error *error)
{
    char *folder = realpath(out, NULL), *file = realpath(path, NULL);
    const size_t length = folder ? strlen(folder) : 0;
    const bool replaced = folder && file && strncmp(file, folder, length) == 0 &&
                          file[length] == '/' && is_result(out, file + length + 1);
    free(folder);
    free(file);
    return !replaced ||
           FAIL(error, "%s is written by this study; give a copy of it, or choose another folder",
                path);
}
