#include "study/inputs/vintages.h"

#include "base/note.h"
#include "io/file.h"
#include "io/month.h"
#include "study/kinds.h"

#include <string.h>
#include <time.h>

/* Short enough that the demo takes under a minute at the real study's settings. */
enum { DEMO_MONTHS = 174 };

/* The latest vintage is remarked on if it is this many months old. */
enum { STALE_MONTHS = 3 };

static int this_month(void)
{
    struct tm now;
    localtime_r(&(time_t){time(NULL)}, &now);
    return 12 * (1900 + now.tm_year) + now.tm_mon;
}

/* `latest` stands for the word. */
static int month_of(const char *text, int latest)
{
    int month;
    return month_parse(text, &month) ? month : latest;
}

bool vintage_is_valid(const char *text)
{
    return strcmp(text, "latest") == 0 ||
           (month_of(text, 0) && strcmp(text, month_text(month_of(text, 0)).text) == 0);
}

static bool check_range(const Variables *variables, Error *error)
{
    const char *from = variables->from, *to = variables->to;
    return (vintage_is_valid(from) && vintage_is_valid(to) && strcmp(from, to) <= 0) ||
           FAIL(error,
                "FROM=%s TO=%s is not a range of months; write them as FROM=2020-01 TO=2022-12, or "
                "TO=latest",
                from, to);
}

bool vintages_open(Plan *plan, const char *name, const char *path, Database database,
                   Archive *archive, Error *error)
{
    const Variables *variables = plan->variables;
    *archive = (Archive){0};
    if (!*path) {
        const bool ok =
            plan_fetch(plan, "fetch-vintages",
                       &NAMES(variables->fred_url, variables->raw, variables->from, variables->to,
                              database == DATABASE_MONTHLY ? "md" : "qd"),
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

static int latest_in(const Archive *archive, const Listing *listing)
{
    const Names *all = &listing->vintages;
    const int latest = all->count ? month_of(all->items[all->count - 1], 0) : this_month();
    if (this_month() - latest < STALE_MONTHS)
        note_print("the latest vintage in %s is %s", archive->path, month_text(latest).text);
    else
        note_print("the latest vintage in %s is %s, which is %d months old", archive->path,
                   month_text(latest).text, this_month() - latest);
    return latest;
}

/* Places a month's file, if there is one. A dry run counts on fetching the others. */
static bool place_month(Plan *plan, const Archive *archive, const Listing *listing, int month,
                        Names *vintages, Error *error)
{
    const DateText vintage = month_text(month);
    const int first = names_find(&listing->vintages, vintage.text);
    if (first < 0 && (*plan->variables->data || !plan->request->make.dry_run))
        return true;
    const Text content = first < 0 ? (Text){0} : archive_read(archive, listing->files.items[first]);
    plan_place(plan, copy_name(plan, vintage.text), content);
    names_add(vintages, vintage.text);
    for (int i = first + 1; i <= listing_newest_until(listing, vintage.text) && first >= 0; i++) {
        Text other = archive_read(archive, listing->files.items[i]);
        const bool same =
            other.size == content.size && memcmp(other.bytes, content.bytes, other.size) == 0;
        text_free(&other);
        if (!same)
            return FAIL(error, "%s: %s and %s differ but are both %s; remove one", archive->path,
                        listing->files.items[first], listing->files.items[i], vintage.text);
    }
    return true;
}

static bool place_range(Plan *plan, const Archive *archive, const Listing *listing, Names *vintages,
                        Error *error)
{
    const Names *all = &listing->vintages;
    int last = month_of(plan->variables->to, 0);
    last = last ? last : latest_in(archive, listing);
    const int first = month_of(plan->variables->from, last);
    for (int month = first; month <= last; month++)
        if (!place_month(plan, archive, listing, month, vintages, error))
            return false;
    if (vintages->count == 0 && all->count == 0)
        return FAIL(error, "DATA=%s holds no vintages; name each file as 2020-05.csv",
                    archive->path);
    if (vintages->count == 0)
        return FAIL(error,
                    "DATA=%s has no vintage from %s to %s; set FROM= and TO= within %s to %s",
                    archive->path, month_text(first).text, month_text(last).text, all->items[0],
                    all->items[all->count - 1]);
    if (vintages->count < last - first + 1)
        note_print("%s has %d of the %d vintages from %s to %s", archive->path, vintages->count,
                   last - first + 1, month_text(first).text, month_text(last).text);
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
    bool ok = check_range(variables, error) && read_panels(variables, &panels, error) &&
              variable_check_path("DATA", &variables->data, plan->arena, error) &&
              vintages_open(plan, "DATA", variables->data, DATABASE_MONTHLY, &archive, error);
    Listing listing = archive_list(&archive, DATABASE_MONTHLY);
    ok = ok && place_range(plan, &archive, &listing, vintages, error);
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

/* The record of transform cannot hold the files that are named through {vintage}. */
static void record_added_files(Plan *plan, const Names *vintages)
{
    Names patterns = {0};
    command_list_files(plan_command(plan, "transform"), &patterns);
    for (int v = 0; v < vintages->count; v++) {
        Names paths = {0};
        for (int i = 0; i < patterns.count; i++)
            if (strstr(patterns.items[i], "{vintage}"))
                names_take(&paths, sources_fill_in(patterns.items[i], vintages->items[v]));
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
    record_added_files(plan, vintages);
    return ok;
}

bool inputs_of_vintages(Plan *plan, Error *error)
{
    Names vintages = {0};
    Sources sources = {0};
    bool ok = vintages_place(plan, &vintages, error);
    if (ok) {
        const bool read = vintages_peek(plan, &vintages, NULL, &sources);
        ok = vintages_plan_runs(plan, &vintages, plan_has_target(plan, read ? &sources : NULL),
                                error);
    }
    sources_free(&sources);
    names_free(&vintages);
    return ok;
}

bool inputs_of_demo(Plan *plan, Error *error)
{
    Variables *variables = plan->variables;
    if (!check_range(variables, error))
        return false;
    const int last = month_of(variables->to, this_month());
    const int count = last - month_of(variables->from, last) + 1;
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
