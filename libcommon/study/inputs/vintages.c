#include "study/inputs/vintages.h"

#include "base/note.h"
#include "io/file.h"
#include "panel/calendar.h"
#include "study/kinds.h"

#include <string.h>
#include <time.h>

/* Short enough that the demo takes under a minute at the real study's settings. */
enum { DEMO_MONTHS = 174 };

/* The latest vintage is remarked on if it is this many months old. */
enum { STALE_MONTHS = 3 };

Vintage vintage_at(time_t moment)
{
    struct tm now;
    localtime_r(&moment, &now);
    return (Vintage){12 * (1900 + now.tm_year) + now.tm_mon, now.tm_mday};
}

bool vintage_read_bound(const char *text, Vintage *vintage)
{
    *vintage = (Vintage){0};
    return strcmp(text, "latest") == 0 ||
           (vintage_parse(text, vintage) && strcmp(text, vintage_text(*vintage).text) == 0);
}

int range_first_day(Vintage from)
{
    return from.day_of_month ? vintage_day(from) : calendar_first_day(from.month);
}

typedef struct {
    Vintage from, to;
} VintageRange;

static bool read_range(const Variables *variables, VintageRange *range, Error *error)
{
    return (vintage_read_bound(variables->from, &range->from) &&
            vintage_read_bound(variables->to, &range->to) &&
            (!range->to.month ||
             (range->from.month && range_first_day(range->from) <= vintage_day(range->to)))) ||
           FAIL(error,
                "FROM=%s TO=%s is not a range of months or days; write them as FROM=2020-01 "
                "TO=2022-12, or TO=latest",
                variables->from, variables->to);
}

/* The Fed's vintages are months. */
static const char *month_in(Plan *plan, const char *bound)
{
    return arena_format(plan->arena, "%.*s", (int)strlen("YYYY-MM"), bound);
}

bool vintages_open(Plan *plan, const char *name, const char *path, Database database,
                   Archive *archive, Error *error)
{
    const Variables *variables = plan->variables;
    *archive = (Archive){0};
    if (!*path) {
        const bool ok = plan_fetch(
            plan, "fetch-vintages",
            &NAMES(variables->fred_url, variables->raw, month_in(plan, variables->from),
                   month_in(plan, variables->to), database == DATABASE_MONTHLY ? "md" : "qd"),
            error);
        (void)archive_open(archive, variables->raw);
        return ok;
    }
    if (!archive_open(archive, path))
        return FAIL(
            error, "%s=%s is not a folder or a whole zip; give the folder that holds the CSV files",
            name, path);
    archive_note_passed_over(archive);
    return true;
}

static const char *copy_name(Plan *plan, const char *vintage)
{
    return arena_format(plan->arena, "%s/%s.csv", vintage, vintage);
}

static Vintage latest_in(const Archive *archive, const Listing *listing)
{
    const int count = listing->files.count, now = vintage_at(time(NULL)).month;
    const Vintage latest = count ? listing->vintages[count - 1] : vintage_of_month(now);
    if (now - latest.month < STALE_MONTHS)
        note_print("the latest vintage in %s is %s", archive->path, vintage_text(latest).text);
    else
        note_print("the latest vintage in %s is %s, which is %d months old", archive->path,
                   vintage_text(latest).text, now - latest.month);
    return latest;
}

bool vintages_place_file(Plan *plan, const Archive *archive, const Listing *listing, int at,
                         Names *vintages, Error *error)
{
    const DateText vintage = vintage_text(listing->vintages[at]);
    const Text content = archive_read(archive, listing->files.items[at]);
    plan_place(plan, copy_name(plan, vintage.text), content);
    names_add(vintages, vintage.text);
    for (int i = at - 1;
         i >= 0 && vintage_compare(listing->vintages[i], listing->vintages[at]) == 0; i--) {
        Text other = archive_read(archive, listing->files.items[i]);
        const bool same =
            other.size == content.size && memcmp(other.bytes, content.bytes, other.size) == 0;
        text_free(&other);
        if (!same)
            return FAIL(error, "%s: %s and %s differ but are both %s; remove one", archive->path,
                        listing->files.items[i], listing->files.items[at], vintage.text);
    }
    return true;
}

/* A dry run counts on fetching the months that RAW lacks. */
static void place_unfetched(Plan *plan, VintageRange range, Names *vintages)
{
    Names held = *vintages;
    *vintages = (Names){0};
    for (int month = range.from.month; month <= range.to.month; month++) {
        names_add(vintages, month_text(month).text);
        if (names_find(&held, month_text(month).text) < 0)
            plan_place(plan, copy_name(plan, month_text(month).text), (Text){0});
    }
    names_free(&held);
}

static bool place_range(Plan *plan, const Archive *archive, const Listing *listing,
                        VintageRange range, Names *vintages, Error *error)
{
    const int count = listing->files.count;
    range.to = range.to.month ? range.to : latest_in(archive, listing);
    range.from = range.from.month ? range.from : range.to;
    bool monthly = true;
    for (int i = 0; i <= listing_newest_until(listing, range.to); i++) {
        const Vintage vintage = listing->vintages[i];
        if (vintage_day(vintage) < range_first_day(range.from) ||
            listing_newest_until(listing, vintage) > i)
            continue;
        if (!vintages_place_file(plan, archive, listing, i, vintages, error))
            return false;
        monthly &= !vintage.day_of_month;
    }
    if (!*plan->variables->data && plan->request->make.dry_run)
        place_unfetched(plan, range, vintages);
    const DateText from = vintage_text(range.from), to = vintage_text(range.to);
    if (vintages->count == 0 && count == 0)
        return FAIL(error, "DATA=%s holds no vintages; name each file as 2020-05.csv",
                    archive->path);
    if (vintages->count == 0)
        return FAIL(error,
                    "DATA=%s has no vintage from %s to %s; set FROM= and TO= within %s to %s",
                    archive->path, from.text, to.text, vintage_text(listing->vintages[0]).text,
                    vintage_text(listing->vintages[count - 1]).text);
    const int months = range.to.month - range.from.month + 1;
    if (monthly && vintages->count < months)
        note_print("%s has %d of the %d vintages from %s to %s", archive->path, vintages->count,
                   months, from.text, to.text);
    return true;
}

static bool read_panels(const Variables *variables, Names *panels, Error *error)
{
    Names given = {0};
    names_split(&given, variables->panels, ", ");
    bool ok = given.count > 0;
    for (int i = 0; i < given.count; i++) {
        ok &= names_find(&NAMES("balanced", "unbalanced"), given.items[i]) >= 0;
        if (names_find(panels, given.items[i]) < 0)
            names_add(panels, given.items[i]);
    }
    names_free(&given);
    return ok || FAIL(error, "PANELS=%s: use balanced, unbalanced or both", variables->panels);
}

bool vintages_place(Plan *plan, Names *vintages, Error *error)
{
    Variables *variables = plan->variables;
    Archive archive = {0};
    Names panels = {0};
    VintageRange range;
    bool ok = read_range(variables, &range, error) && read_panels(variables, &panels, error) &&
              variable_check_path("DATA", &variables->data, plan->arena, error) &&
              vintages_open(plan, "DATA", variables->data, DATABASE_MONTHLY, &archive, error);
    Listing listing = archive_list(&archive, DATABASE_MONTHLY);
    ok = ok && place_range(plan, &archive, &listing, range, vintages, error);
    listing_free(&listing);
    archive_close(&archive);
    names_free(&panels);
    return ok;
}

bool vintages_peek(Plan *plan, const Names *vintages, const char *added, Sources *sources)
{
    const StageSettings *settings = &plan_command(plan, "transform")->tool->settings;
    TransformSettings transform = settings->transform;
    const Names alone = NAMES(added);
    if (added)
        transform.add = alone;
    *sources = (Sources){0};
    bool ok = false;
    for (int i = vintages->count - 1; !ok && i >= 0; i--) {
        const char *copy = plan_scratch_copy(plan, copy_name(plan, vintages->items[i]));
        Names notes = {0};
        sources_free(sources);
        ok =
            copy && sources_read(sources, copy, &settings->source, &transform, &notes, &(Error){0});
        names_free(&notes);
    }
    return ok;
}

void vintages_record_added(Plan *plan, const Names *vintages)
{
    Names patterns = {0};
    command_list_files(plan_command(plan, "transform"), &patterns);
    for (int v = 0; v < vintages->count; v++) {
        Names paths = {0};
        Vintage vintage;
        (void)vintage_read_bound(vintages->items[v], &vintage);
        for (int i = 0; i < patterns.count; i++)
            if (strstr(patterns.items[i], "{vintage}"))
                names_take(&paths, sources_path_for(patterns.items[i], vintage));
        if (paths.count)
            plan_record_files(plan, arena_format(plan->arena, "added-%s", vintages->items[v]),
                              &paths);
        names_free(&paths);
    }
    names_free(&patterns);
}

bool vintages_plan_runs(Plan *plan, const Names *vintages, bool has_target, Error *error)
{
    Outline *outline = &plan->outline;
    Names panels = {0};
    const bool ok = read_panels(plan->variables, &panels, error) &&
                    plan_configure(plan, plan_command(plan, "transform"), error);
    for (int v = 0; v < vintages->count; v++)
        for (int i = 0; i < panels.count; i++)
            names_take(&outline->runs, memory_format("%s/%s", vintages->items[v], panels.items[i]));
    names_free(&panels);
    names_extend(&outline->writes, vintages);
    if (has_target)
        names_extend(&outline->writes, &NAMES("nowcasts.csv", "scores"));
    plan_assign(plan, "HAS_TARGET", has_target ? "yes" : "");
    if (*plan->variables->rivals)
        names_extend(&plan_command(plan, "score")->added,
                     &NAMES("--rivals", plan->variables->rivals));
    vintages_record_added(plan, vintages);
    return ok;
}

bool vintages_have_target(Plan *plan, const Names *vintages)
{
    Sources sources;
    const bool read = vintages_peek(plan, vintages, NULL, &sources);
    const bool found = plan_has_target(plan, read ? &sources : NULL);
    sources_free(&sources);
    return found;
}

bool inputs_of_vintages(Plan *plan, Error *error)
{
    Names vintages = {0};
    const bool ok =
        vintages_place(plan, &vintages, error) &&
        vintages_plan_runs(plan, &vintages, vintages_have_target(plan, &vintages), error);
    names_free(&vintages);
    return ok;
}

bool inputs_of_demo(Plan *plan, Error *error)
{
    Variables *variables = plan->variables;
    VintageRange range;
    if (!read_range(variables, &range, error))
        return false;
    const int last = range.to.month ? range.to.month : vintage_at(time(NULL)).month;
    const int count = range.from.month ? last - range.from.month + 1 : 1;
    variables->to = arena_format(plan->arena, "%s", month_text(last).text);
    variables->from = arena_format(plan->arena, "%s", month_text(last - count + 1).text);
    /* The settings choose the model that is drawn from; their seed is the sampler's alone. */
    variables->data =
        plan_simulate(plan,
                      &NAMES("-c", variables->config, "--seed", "1", "--last", variables->to,
                             "--months", arena_format(plan->arena, "%d", DEMO_MONTHS + count),
                             "--vintages", arena_format(plan->arena, "%d", count)),
                      "simulated/", error);
    return variables->data && inputs_of_vintages(plan, error);
}
