#include "panel/sources.h"

#include "base/memory.h"
#include "io/limits.h"
#include "io/month.h"
#include "io/origin.h"
#include "panel/calendar.h"
#include "panel/codes.h"
#include "panel/csv/headings.h"
#include "panel/dating.h"
#include "panel/frequency.h"
#include "panel/notes.h"
#include "panel/recipe.h"
#include "panel/releases.h"
#include "panel/sentinels.h"
#include "panel/series.h"
#include "panel/vintage_name.h"

#include <stdlib.h>
#include <string.h>

#define FIELD(name) offsetof(SourceSettings, name)

const Option source_options[] = {
    {"vintage", NULL, OPTION_MONTH, FIELD(vintage), "YYYY-MM",
     .help = "the vintage, if not the one in the file's name or the month after its last value"},
    {"sheet", "transform.sheet", OPTION_LIST, FIELD(sheets), "NAME",
     .help = "a sheet to read, of any workbook that has it or, as FILE:NAME, of one"},
    {"missing", "transform.missing", OPTION_LIST, FIELD(missing), "VALUE",
     .help = "a number or word that stands for no value, as 99999"},
    {"fill-rows", "transform.fill_rows", OPTION_FLAG, FIELD(fill_rows),
     .help = "take periods that have no row as missing"},
    {0},
};

char *sources_fill_in(const char *pattern, const char *text)
{
    static const char placeholder[] = "{vintage}";
    char *path = memory_format("%s", pattern);
    for (const char *found; (found = strstr(path, placeholder));) {
        char *filled =
            memory_format("%.*s%s%s", (int)(found - path), path, text, found + strlen(placeholder));
        free(path);
        path = filled;
    }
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
    char *file = sources_fill_in(basename(pattern), ""), *dot = strrchr(file, '.');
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

/*
 * Of a file of releases, keeps those in force at the vintage, which if it is 0 becomes the month of
 * the last release. False for any other file.
 */
static bool choose_releases(Source *source, int *vintage, const Names *recipes)
{
    Releases releases;
    const bool real_time = is_real_time(&releases, source->sheet, recipes);
    if (real_time) {
        if (!*vintage)
            *vintage = calendar_month_of(releases.items[releases.count - 1].day);
        Sheet *in_force = releases_in_force(&releases, source->sheet, *vintage);
        sheet_free(source->sheet);
        source->sheet = in_force;
    }
    releases_free(&releases);
    return real_time;
}

static void settle_vintage(Sources *sources, int stated, const TransformSettings *settings,
                           Names *notes)
{
    int vintage = stated;
    choose_releases(sources->items, &vintage, &settings->series);
    const Sheet *sheet = sources->items->sheet;
    const int named = vintage_name_parse(sheet->name).month, last = dating_by_data(sheet) - 1;
    if (!vintage) {
        vintage = dating_vintage(sheet);
        if (named && named != vintage)
            notes_add(notes,
                      "%s: has data after the %s in its name, so the vintage is taken to be %s; "
                      "give --vintage if it is another",
                      sheet->name, month_text(named).text, month_text(vintage).text);
    } else if (stated && stated < last && (!settings->end || stated < settings->end)) {
        notes_add(notes, "%s: has data to %s, after the vintage %s; cut them off with --end",
                  sheet->name, month_text(last).text, month_text(stated).text);
    }
    sources->vintage = vintage;
}

/* Whether the file's name shows that it holds nothing published after the vintage. */
static bool is_of_its_time(const Sheet *sheet, int vintage)
{
    const int named = dating_by_name(sheet);
    return (named && named <= vintage) || vintage_name_parse(sheet->name).month == vintage;
}

/* The files as they are being read. */
typedef struct {
    Sources *sources;
    const SourceSettings *reading;
    const TransformSettings *settings;
    bool *found; /* [reading->sheets] */
    bool dated;  /* the vintage is stated, or in the first file's name */
} Reader;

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
        char *sheet = sources_fill_in(sheets->items[k], month_text(sources->vintage).text);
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
    for (int k = before; k < sources->count; k++)
        sources->inputs[k] = (TransformInput){0};
    return true;
}

/* Brings any sheet but the very first to the vintage. Those of the first file are as current. */
static void join(const Reader *reader, int k, const char *pattern, bool in_first_file)
{
    Sources *sources = reader->sources;
    Source *source = &sources->items[k];
    const bool real_time = choose_releases(source, &sources->vintage, &reader->settings->series);
    const bool is_peer = (reader->settings->peers || in_first_file) && !reader->dated;
    if (is_peer && dating_by_data(source->sheet) > sources->vintage)
        sources->vintage = dating_by_data(source->sheet);
    sources->inputs[k].is_later =
        !real_time && !is_peer && !is_of_its_time(source->sheet, sources->vintage);
    name_after_file(source, pattern, &reader->settings->series);
}

static bool read_first(Reader *reader, const char *path, Names *notes, Error *error)
{
    Sources *sources = reader->sources;
    if (!read_file(reader, path, error))
        return false;
    settle_vintage(sources, reader->reading->vintage, reader->settings, notes);
    reader->dated = reader->reading->vintage || dating_by_name(sources->items->sheet);
    name_after_file(sources->items, path, &reader->settings->series);
    for (int k = 1; k < sources->count; k++)
        join(reader, k, path, true);
    return true;
}

static bool read_added(const Reader *reader, const char *pattern, Error *error)
{
    const int before = reader->sources->count;
    char *path = sources_fill_in(pattern, month_text(reader->sources->vintage).text);
    const bool ok = read_file(reader, path, error);
    free(path);
    for (int k = before; ok && k < reader->sources->count; k++)
        join(reader, k, pattern, false);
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

bool sources_read(Sources *sources, const char *path, const SourceSettings *reading,
                  const TransformSettings *settings, Names *notes, Error *error)
{
    *sources = (Sources){.vintage = reading->vintage};
    Reader reader = {sources, reading, settings, .found = NEW(bool, reading->sheets.count)};
    const bool ok = read_files(&reader, path, notes, error);
    free(reader.found);
    if (!ok)
        return false;
    for (int k = 0; k < sources->count; k++) {
        const Sheet *sheet = sources->inputs[k].sheet = sources->items[k].sheet;
        sources->inputs[k].vintage = sources->vintage;
        if (!frequency_of_sheet(sheet, &sources->inputs[k].frequency, error))
            return false;
        for (int note = 0; note < sheet->notes.count; note++)
            notes_add(notes, "%s", sheet->notes.items[note]);
        sentinels_note_likely(sheet, notes);
    }
    return !settings->codes ||
           codes_apply(sources->items, sources->count, settings->peers ? sources->count : 1,
                       settings->codes, notes, error);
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
        .vintage = memory_format("%s", month_text(sources->vintage).text),
        .checksum = memory_format("cksum %u %zu", sources->items->checksum, sources->items->size),
        .added_sources = describe_added(sources)};
    for (int k = 0; k < sources->count; k++)
        origin.simulated |= sources->items[k].sheet->simulated;
    const bool ok = origin_write(&origin, store, error);
    origin_free(&origin);
    return ok;
}
