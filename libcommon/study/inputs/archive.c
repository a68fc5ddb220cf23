#include "study/inputs/archive.h"

#include "base/memory.h"
#include "base/note.h"
#include "io/file.h"
#include "io/limits.h"

#include <stdlib.h>
#include <string.h>

/* `prefix` is empty, or a folder in the archive with its slash. */
static void list_folder(Archive *archive, const char *prefix)
{
    char *folder = memory_format("%s/%s", archive->path, prefix);
    Names names = {0};
    (void)file_list(folder, "*", &names);
    for (int i = 0; i < names.count; i++) {
        char *path = memory_format("%s%s", folder, names.items[i]);
        if (file_is_regular(path)) {
            names_take(&archive->files, memory_format("%s%s", prefix, names.items[i]));
        } else if (!*prefix) {
            char *below = memory_format("%s/", names.items[i]);
            list_folder(archive, below);
            free(below);
        }
        free(path);
    }
    names_free(&names);
    free(folder);
}

bool archive_open(Archive *archive, const char *path)
{
    *archive = (Archive){.path = path};
    if (file_is_folder(path)) {
        list_folder(archive, "");
        return true;
    }
    archive->zip = zip_open(path, ZIP_RDONLY, NULL);
    for (zip_int64_t i = 0; archive->zip && i < zip_get_num_entries(archive->zip, 0); i++) {
        const char *name = zip_get_name(archive->zip, i, 0);
        if (name)
            names_add(&archive->files, name);
    }
    return archive->zip != NULL;
}

void archive_close(Archive *archive)
{
    if (archive->zip)
        zip_discard(archive->zip);
    names_free(&archive->files);
}

/* Within one vintage, a reissue comes first. */
static int by_vintage(const void *a, const void *b)
{
    const char *first = *(char *const *)a, *second = *(char *const *)b;
    const VintageName x = vintage_name_parse(first), y = vintage_name_parse(second);
    const int order = vintage_compare(x.vintage, y.vintage);
    if (order)
        return order;
    return x.reissued != y.reissued ? y.reissued - x.reissued : strcmp(first, second);
}

static bool is_hidden(const char *file)
{
    return *file == '.' || strstr(file, "/.");
}

static bool has_ending(const char *file, const char *ending)
{
    const char *dot = strrchr(file, '.');
    return dot && strcasecmp(dot, ending) == 0;
}

bool archive_is_named(const char *path)
{
    return file_is_folder(path) || has_ending(path, ".zip");
}

/* A table named by its day is the user's own vintage, which stands in FRED-MD's place. */
static Database database_of(const char *file)
{
    const VintageName name = vintage_name_parse(file);
    const bool own = name.vintage.day_of_month && !is_hidden(file) &&
                     (has_ending(file, ".csv") || has_ending(file, ".xlsx"));
    return name.database == DATABASE_NONE && own ? DATABASE_MONTHLY : name.database;
}

Listing archive_list(const Archive *archive, Database database)
{
    Names files = {0};
    for (int i = 0; i < archive->files.count; i++)
        if (database_of(archive->files.items[i]) == database)
            names_add(&files, archive->files.items[i]);
    if (files.count)
        qsort(files.items, files.count, sizeof *files.items, by_vintage);
    Listing listing = {.vintages = NEW(Vintage, files.count)};
    Vintage reissued = {0};
    for (int i = 0; i < files.count; i++) {
        const VintageName name = vintage_name_parse(files.items[i]);
        reissued = name.reissued ? name.vintage : reissued;
        if (name.reissued || vintage_compare(name.vintage, reissued) != 0) {
            listing.vintages[listing.files.count] = name.vintage;
            names_add(&listing.files, files.items[i]);
        }
    }
    names_free(&files);
    return listing;
}

void listing_free(Listing *listing)
{
    free(listing->vintages);
    names_free(&listing->files);
}

int listing_newest_until(const Listing *listing, Vintage vintage)
{
    int at = listing->files.count - 1;
    while (at >= 0 && vintage.month && vintage_compare(listing->vintages[at], vintage) > 0)
        at--;
    return at;
}

void archive_note_passed_over(const Archive *archive)
{
    Names others = {0};
    for (int i = 0; i < archive->files.count; i++) {
        const char *file = archive->files.items[i];
        if (database_of(file) == DATABASE_NONE && has_ending(file, ".csv") && !is_hidden(file))
            names_add(&others, file);
    }
    char *listed = names_join(&others, ", ");
    if (others.count)
        note_print(
            "%s: passed over, as not named like 2020-05.csv, 2020-05-29.csv or qd-2020-05.csv: %s",
            archive->path, listed);
    free(listed);
    names_free(&others);
}

/* The checksum is tested on reading past the end. */
static bool read_member(zip_t *zip, const char *file, Text *text)
{
    zip_stat_t status;
    if (zip_stat(zip, file, 0, &status) != 0 || status.size > LIMIT_TEXT_BYTES)
        return false;
    zip_file_t *member = zip_fopen(zip, file, 0);
    if (!member)
        return false;
    *text = (Text){.bytes = NEW(char, status.size + 1), .size = status.size};
    const bool whole = zip_fread(member, text->bytes, text->size) == (zip_int64_t)text->size &&
                       zip_fread(member, &(char){0}, 1) == 0;
    return zip_fclose(member) == 0 && whole;
}

Text archive_read(const Archive *archive, const char *file)
{
    Text text = {0};
    char *path = memory_format("%s/%s", archive->path, file);
    const bool ok = archive->zip ? read_member(archive->zip, file, &text)
                                 : text_read(&text, path, LIMIT_TEXT_BYTES, &(Error){0});
    free(path);
    text.name = NULL;
    if (ok)
        return text;
    note_print("%s: cannot copy %s whole, so it counts as empty; check the file", archive->path,
               file);
    text_free(&text);
    return (Text){.bytes = NEW(char, 1)};
}
