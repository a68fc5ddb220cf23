#include "panel/sources.h"

#include "base/memory.h"
#include "io/file.h"
#include "io/limits.h"
#include "io/origin.h"
#include "panel/calendar.h"
#include "panel/codes.h"
#include "panel/csv/headings.h"
#include "panel/dating.h"
#include "panel/delays.h"
#include "panel/frequency.h"
#include "panel/notes.h"
#include "panel/publication.h"
#include "panel/recipe.h"
#include "panel/sentinels.h"
#include "panel/series.h"
#include "panel/vintage_name.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FIELD(name) offsetof(SourceSettings, name)

const Option source_options[] = {
    {"vintage", NULL, OPTION_VINTAGE, FIELD(vintage), "DATE",
     .help = "a month or day, if not that in the file's name or the month after its last value"},
    {"as-of", "transform.as_of", OPTION_FLAG, FIELD(as_of),
     .help = "pseudo real time: keep only what had been published by the vintage"},
    {"delays", "transform.delays", OPTION_LIST, FIELD(delays), "DELAY",
     .help = "--as-of with these publication delays: 45d or 2m for all, NAME=45d, or a table",
     .is_file = delays_is_table},
    {"sheet", "transform.sheet", OPTION_LIST, FIELD(sheets), "NAME",
     .help = "a sheet to read, of any workbook that has it or, as FILE:NAME, of one"},
    {"missing", "transform.missing", OPTION_LIST, FIELD(missing), "VALUE",
     .help = "a number or word that stands for no value, as 99999"},
    {"fill-rows", "transform.fill_rows", OPTION_FLAG, FIELD(fill_rows),
     .help = "take periods that have no row as missing"},
    {0},
};

static const char PLACEHOLDER[] = "{vintage}";

/* A new string, with `text` for each {vintage}. */
static char *fill_in(const char *pattern, const char *text)
{
    char *path = memory_format("%s", pattern);
    for (const char *found; (found = strstr(path, PLACEHOLDER));) {
        char *filled =
            memory_format("%.*s%s%s", (int)(found - path), path, text, found + strlen(PLACEHOLDER));
        free(path);
        path = filled;
    }
    return path;
}

/* A new string, or NULL if there is no such file. */
static char *existing_path(const char *pattern, Vintage vintage)
{
    char *path = fill_in(pattern, vintage_text(vintage).text);
    if (file_is_regular(path))
        return path;
    free(path);
    return NULL;
}

static char *path_for(const char *pattern, Vintage vintage)
{
    enum { DAYS_BACK = 366 };
    const bool may_look_back = vintage.day_of_month && strstr(pattern, PLACEHOLDER);
    char *path = NULL;
    for (int back = 0; may_look_back && !path && back <= DAYS_BACK; back++) {
        const Vintage day = vintage_of_day(vintage_day(vintage) - back);
        const Vintage month = vintage_of_month(day.month);
        path = existing_path(pattern, day);
        if (!path && vintage_compare(day, month) == 0)
            path = existing_path(pattern, month);
    }
    return path ? path : fill_in(pattern, vintage_text(vintage).text);
}

char *sources_path_for(const char *pattern, Vintage vintage)
{
    char *bare = memory_format("%s", pattern);
    if (!file_is_regular(pattern))
        (void)series_strip_optional(bare);
    char *path = path_for(bare, vintage);
    free(bare);
    return path;
}

/* A lone series headed "value" is named by its tab, or its file: SALES for SALES-{vintage}.csv. */
static void name_after_file(Source *source, const char *pattern, const Names *recipes)
{
    Sheet *sheet = source->sheet;
    if (sheet->n_series > 1 || !heading_is(sheet->series.items[0], HEADING_VALUE) ||
        recipes_name_any(recipes, &sheet->series))
        return;
    if (source->tab) {
        names_free(&sheet->series);
        names_add(&sheet->series, source->tab);
    }
    if (source->tab || !pattern)
        return;
    static const char separators[] = "-_ .";
    char *file = fill_in(basename(pattern), ""), *dot = strrchr(file, '.');
    char *end = dot ? dot : file + strlen(file);
    while (end > file && strchr(separators, end[-1]))
        end--;
    *end = '\0';
    if (*file) {
        names_free(&sheet->series);
        names_add(&sheet->series, file + strspn(file, separators));
    }
    free(file);
}

/* A recipe may ask for one release by its full heading, and a lone one may be just a name. */
static bool is_real_time(Releases *releases, const Sheet *sheet, const Names *recipes)
{
    return releases_find(releases, sheet) && !recipes_name_any(recipes, &sheet->series) &&
           (sheet->has_releases || releases->series.count < releases->count ||
            recipes_name_any(recipes, &releases->series));
}

/* The files as they are being read. */
typedef struct {
    Sources *sources;
    const SourceSettings *reading;
    const TransformSettings *settings;
    bool *found; /* [reading->sheets] */
    bool dated;  /* the vintage is stated, or in the first file's name */
    bool as_of;
} Reader;

/*
 * Of a file of releases, keeps those in force at the vintage, which if there is none becomes the
 * month of the last release.
 */
static void choose_releases(const Reader *reader, Source *source)
{
    Releases *releases = &source->releases;
    Vintage *vintage = &reader->sources->vintage;
    if (!is_real_time(releases, source->sheet, &reader->settings->series)) {
        releases_free(releases);
        return;
    }
    if (!vintage->month)
        *vintage = vintage_of_month(calendar_month_of(releases->items[releases->count - 1].day));
    Sheet *in_force = releases_in_force(releases, source->sheet, *vintage, !reader->as_of);
    sheet_free(source->sheet);
    source->sheet = in_force;
}

static void settle_vintage(const Reader *reader, Names *notes)
{
    Sources *sources = reader->sources;
    const Sheet *sheet = sources->items->sheet;
    const Vintage stated = reader->reading->vintage,
                  named = vintage_name_parse(sheet->name).vintage;
    const int last = dating_by_data(sheet) - 1, end = reader->settings->end;
    if (!sources->vintage.month) {
        sources->vintage = dating_vintage(sheet);
        if (named.month && named.month != sources->vintage.month)
            notes_add(notes,
                      "%s: has data after the %s in its name, so the vintage is taken to be %s; "
                      "give --vintage if it is another",
                      sheet->name, vintage_text(named).text, vintage_text(sources->vintage).text);
    } else if (!reader->as_of && stated.month && stated.month < last &&
               (!end || stated.month < end)) {
        notes_add(notes,
                  "%s: has data to %s, after the vintage %s; cut them off with --end or --as-of",
                  sheet->name, month_text(last).text, vintage_text(stated).text);
    }
}

/* Whether the file, by its form or its name, holds nothing published after the vintage. */
static bool is_of_its_time(const Source *source, Vintage vintage)
{
    const Vintage named = vintage_name_parse(source->sheet->name).vintage;
    const int order = vintage_compare(named, vintage);
    return source->releases.count || order == 0 ||
           (order < 0 && dating_by_name(source->sheet).month);
}

/* Appends its sheets, with inputs that are yet to be filled in. */
static bool read_file(const Reader *reader, const char *path, Error *error)
{
    Sources *sources = reader->sources;
    const Names *sheets = &reader->reading->sheets;
    SourceRequest request = {.decimal = reader->settings->decimal,
                             .fill_rows = reader->reading->fill_rows,
                             .missing = reader->reading->missing,
                             .found = reader->found};
    for (int k = 0; k < sheets->count; k++) {
        char *sheet = fill_in(sheets->items[k], vintage_text(sources->vintage).text);
        names_add(&request.sheets, sheet);
        free(sheet);
    }
    const int before = sources->count;
    Text file;
    const bool ok = text_read(&file, path, LIMIT_TEXT_BYTES, error) &&
                    source_parse(&sources->items, &sources->count, &file, &request, error);
    text_free(&file);
    names_free(&request.sheets);
    if (!ok)
        return false;
    sources->inputs =
        memory_resize(sources->inputs, (size_t)sources->count, sizeof(TransformInput));
    for (int k = before; k < sources->count; k++) {
        sources->inputs[k] = (TransformInput){.as_of = reader->as_of};
        sources->items[k].in_first_file = before == 0;
    }
    return true;
}

/*
 * Brings any sheet but the very first to the vintage. Those of the first file are its peers, and
 * peers are taken to be current unless the vintage is a month that the user gave.
 */
static void join(const Reader *reader, int k, const char *pattern)
{
    Sources *sources = reader->sources;
    Source *source = &sources->items[k];
    choose_releases(reader, source);
    const bool is_peer = reader->settings->peers || source->in_first_file;
    if (is_peer && !reader->dated && dating_by_data(source->sheet) > sources->vintage.month)
        sources->vintage = vintage_of_month(dating_by_data(source->sheet));
    const bool is_current = is_peer && (!reader->dated || sources->vintage.day_of_month);
    sources->inputs[k].is_later = !is_current && !is_of_its_time(source, sources->vintage);
    source->is_by_vintage = !source->in_first_file && strstr(pattern, PLACEHOLDER);
    name_after_file(source, pattern, &reader->settings->series);
}

static bool read_first(Reader *reader, const char *path, Names *notes, Error *error)
{
    Sources *sources = reader->sources;
    if (!read_file(reader, path, error))
        return false;
    choose_releases(reader, sources->items);
    settle_vintage(reader, notes);
    reader->dated = reader->reading->vintage.month || dating_by_name(sources->items->sheet).month;
    name_after_file(sources->items, path, &reader->settings->series);
    for (int k = 1; k < sources->count; k++)
        join(reader, k, path);
    return true;
}

static bool read_added(const Reader *reader, const char *pattern, Error *error)
{
    const int before = reader->sources->count;
    char *path = sources_path_for(pattern, reader->sources->vintage);
    const bool passed_over =
        *pattern && pattern[strlen(pattern) - 1] == '?' && access(path, F_OK) != 0;
    const bool ok = passed_over || read_file(reader, path, error);
    free(path);
    for (int k = before; ok && k < reader->sources->count; k++)
        join(reader, k, pattern);
    return ok;
}

static bool read_files(Reader *reader, const char *path, Names *notes, Error *error)
{
    const Names *added = &reader->settings->add, *sheets = &reader->reading->sheets;
    bool ok = read_first(reader, path, notes, error);
    for (int k = 0; ok && k < added->count; k++)
        ok = read_added(reader, added->items[k], error);
    for (int k = 0; ok && k < sheets->count; k++)
        ok = reader->found[k] ||
             FAIL(error, "--sheet %s: no workbook here has that sheet; check its name",
                  sheets->items[k]);
    return ok;
}

static bool is_as_of(const SourceSettings *reading)
{
    return reading->as_of || reading->delays.count;
}

bool sources_read_whole(Sources *sources, const char *path, const SourceSettings *reading,
                        const TransformSettings *settings, Names *notes, Error *error)
{
    *sources = (Sources){.vintage = reading->vintage};
    Reader reader = {sources, reading, settings, .found = NEW(bool, reading->sheets.count),
                     .as_of = is_as_of(reading)};
    const bool ok = read_files(&reader, path, notes, error);
    free(reader.found);
    if (!ok)
        return false;
    for (int k = 0; k < sources->count; k++) {
        const Sheet *sheet = sources->inputs[k].sheet = sources->items[k].sheet;
        sources->inputs[k].vintage = sources->vintage;
        if (reader.as_of)
            sources->inputs[k].is_later = !is_of_its_time(&sources->items[k], sources->vintage);
        if (!frequency_of_sheet(sheet, &sources->inputs[k].frequency, error))
            return false;
        for (int note = 0; note < sheet->notes.count; note++)
            notes_add(notes, "%s", sheet->notes.items[note]);
    }
    return !settings->codes ||
           codes_apply(sources->items, sources->count, settings->peers ? sources->count : 1,
                       settings->codes, notes, error);
}

bool sources_read(Sources *sources, const char *path, const SourceSettings *reading,
                  const TransformSettings *settings, Names *notes, Error *error)
{
    Publications publications = {0};
    const bool ok =
        sources_read_whole(sources, path, reading, settings, notes, error) &&
        (!is_as_of(reading) ||
         publications_find(&publications, sources, &reading->delays, settings, notes, error));
    if (publications.count)
        publications_cut(&publications, sources);
    if (ok && reading->delays.count && !sources->pseudo_real_time)
        notes_add(notes,
                  "--delays cuts nothing: by its name or its releases, each file is of the vintage "
                  "%s already",
                  vintage_text(sources->vintage).text);
    for (int k = 0; ok && k < sources->count; k++)
        sentinels_note_likely(sources->items[k].sheet, notes);
    free(publications.items);
    return ok;
}

void sources_free(Sources *sources)
{
    for (int k = 0; k < sources->count; k++)
        source_free(&sources->items[k]);
    free(sources->items);
    free(sources->inputs);
    *sources = (Sources){0};
}

/* A new string with a line for each source but the first; NULL if there is only that. */
static char *describe_added(const Sources *sources)
{
    Names lines = {0};
    for (int k = 1; k < sources->count; k++) {
        const Source *source = &sources->items[k];
        char *line = memory_format("cksum %u %zu %s", source->checksum, source->size,
                                   basename(source->sheet->name));
        names_add(&lines, line);
        free(line);
    }
    char *text = lines.count ? names_join(&lines, "\n") : NULL;
    names_free(&lines);
    return text;
}

bool sources_record(const Sources *sources, Store *store, Error *error)
{
    Origin origin = {
        .vintage = memory_format("%s", vintage_text(sources->vintage).text),
        .checksum = memory_format("cksum %u %zu", sources->items->checksum, sources->items->size),
        .added_sources = describe_added(sources),
        .pseudo_real_time = sources->pseudo_real_time};
    for (int k = 0; k < sources->count; k++)
        origin.simulated |= sources->items[k].sheet->simulated;
    const bool ok = origin_write(&origin, store, error);
    origin_free(&origin);
    return ok;
}
