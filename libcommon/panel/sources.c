#include "panel/sources.h"

#include "base/memory.h"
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
#include "panel/series.h"
#include "panel/vintage_name.h"

#include <stdlib.h>
#include <string.h>

#define FIELD(name) offsetof(SourceSettings, name)

const Option source_options[] = {
    {"vintage", NULL, OPTION_MONTH, FIELD(vintage), "YYYY-MM",
     .help = "the vintage, if not the one in the file's name or the month after its last value"},
    {0},
};

/* A new string, with `text` for each {vintage}. */
static char *fill_in(const char *pattern, const char *text)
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

/* A lone series headed "value" takes the name of its file: SALES for SALES-{vintage}.csv. */
static void name_after_file(Sheet *sheet, const char *pattern, const Names *recipes)
{
    if (!pattern || sheet->n_series > 1 || !heading_is(sheet->series.items[0], HEADING_VALUE) ||
        recipes_name_any(recipes, &sheet->series))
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

static bool read_added(Sources *sources, const char *pattern, bool dated,
                       const TransformSettings *settings, Error *error)
{
    const int k = sources->count++;
    Source *source = &sources->items[k];
    char *path = fill_in(pattern, month_text(sources->vintage).text);
    names_add(&sources->added_paths, path);
    free(path);
    if (!source_read(source, sources->added_paths.items[k - 1], settings->decimal, error))
        return false;
    const bool real_time = choose_releases(source, &sources->vintage, &settings->series);
    const bool is_peer = settings->peers && !dated;
    if (is_peer && dating_by_data(source->sheet) > sources->vintage)
        sources->vintage = dating_by_data(source->sheet);
    sources->inputs[k].is_later =
        !real_time && !is_peer && !is_of_its_time(source->sheet, sources->vintage);
    name_after_file(source->sheet, pattern, &settings->series);
    return true;
}

static void note_reading(const Source *source, Names *notes)
{
    const Sheet *sheet = source->sheet;
    for (int k = 0; k < sheet->notes.count; k++)
        notes_add(notes, "%s", sheet->notes.items[k]);
    if (source->unended_line)
        notes_add(notes,
                  "%s:%d: the file stops without a line end; check that its last number is whole",
                  sheet->name, source->unended_line);
}

bool sources_read(Sources *sources, const char *path, const SourceSettings *reading,
                  const TransformSettings *settings, Names *notes, Error *error)
{
    *sources = (Sources){.count = 1,
                         .items = NEW(Source, 1 + settings->add.count),
                         .inputs = NEW(TransformInput, 1 + settings->add.count)};
    if (!source_read(sources->items, path, settings->decimal, error))
        return false;
    settle_vintage(sources, reading->vintage, settings, notes);
    const bool dated = reading->vintage || dating_by_name(sources->items->sheet);
    name_after_file(sources->items->sheet, path, &settings->series);
    for (int k = 0; k < settings->add.count; k++)
        if (!read_added(sources, settings->add.items[k], dated, settings, error))
            return false;
    for (int k = 0; k < sources->count; k++) {
        sources->inputs[k].sheet = sources->items[k].sheet;
        sources->inputs[k].vintage = sources->vintage;
        if (!frequency_of_sheet(sources->items[k].sheet, &sources->inputs[k].frequency, error))
            return false;
        note_reading(&sources->items[k], notes);
    }
    return !settings->codes ||
           codes_apply(sources->items, sources->count, settings->peers ? sources->count : 1,
                       settings->codes, notes, error);
}

void sources_free(Sources *sources)
{
    for (int k = 0; k < sources->count; k++)
        sheet_free(sources->items[k].sheet);
    free(sources->items);
    free(sources->inputs);
    names_free(&sources->added_paths);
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
