/* The vintages of `backtest`, and which of them are fitted anew. */
#include "base/note.h"
#include "io/file.h"
#include "panel/frequency.h"
#include "panel/timetable.h"
#include "study/inputs/vintages.h"
#include "study/kinds.h"
#include "study/shared_settings.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { DAYS_A_WEEK = 7, MOST_VINTAGES = 5000 };

static bool misused(Plan *plan)
{
    plan->request->misused = true;
    return false;
}

static bool read_refit_months(const char *text, int *months, Error *error)
{
    static const struct {
        const char *name;
        int months;
    } periods[] = {{"month", 1}, {"quarter", 3}, {"year", 12}, {"never", INT_MAX}};
    text = text ? text : "quarter";
    for (size_t i = 0; i < COUNT_OF(periods); i++)
        if (strcmp(text, periods[i].name) == 0) {
            *months = periods[i].months;
            return true;
        }
    char *end;
    const long number = strtol(text, &end, 10);
    *months = (int)number;
    return (number > 0 && number < INT_MAX && !*end) ||
           FAIL(error,
                "--refit-every: cannot be \"%s\"; give month, quarter, year, never or a "
                "number of months",
                text);
}

/* Whether two vintages fall in one of the periods that have a nowcast each. */
static bool share_period(Vintage first, Vintage second, Every every)
{
    if (every == EVERY_MONTH)
        return first.month == second.month;
    if (every == EVERY_WEEK)
        return period_of(WEEKLY, vintage_day(first)) == period_of(WEEKLY, vintage_day(second));
    return vintage_compare(first, second) == 0;
}

/* Of a folder of dated files, the last of each period. */
static bool place_dated(Plan *plan, const char *folder, Names *vintages, Error *error)
{
    const DeskFlags *flags = &plan->request->desk;
    Archive archive;
    bool ok = vintages_open(plan, "DATA", folder, DATABASE_MONTHLY, &archive, error);
    Listing listing = archive_list(&archive, DATABASE_MONTHLY);
    const int last = listing_newest_until(&listing, flags->to);
    const int first_day = flags->from.month ? range_first_day(flags->from) : INT_MIN;
    for (int i = 0; ok && i <= last; i++)
        if (vintage_day(listing.vintages[i]) >= first_day &&
            (i == last ||
             !share_period(listing.vintages[i], listing.vintages[i + 1], flags->every)))
            ok = vintages_place_file(plan, &archive, &listing, i, vintages, error);
    ok = ok && (vintages->count || FAIL(error,
                                        "%s: has no file from --from to --to; name each by its "
                                        "vintage, as 2020-05-29.csv or 2020-05.csv",
                                        folder));
    listing_free(&listing);
    archive_close(&archive);
    return ok;
}

static bool read_timetable(Plan *plan, Timetable *timetable, Error *error)
{
    const DeskFlags *flags = &plan->request->desk;
    const StageSettings *settings = &plan_command(plan, "transform")->tool->settings;
    const TimetableSpan span = {.from = flags->from, .to = flags->to};
    Names notes = {0};
    const bool ok = timetable_find(timetable, plan->source, &settings->source, &settings->transform,
                                   span, &notes, error);
    for (int i = 0; i < notes.count; i++)
        note_print("%s", notes.items[i]);
    names_free(&notes);
    return ok;
}

/* Each month's end, each Friday, or each day on which something is published. */
static bool list_dates(Plan *plan, Names *vintages, Error *error)
{
    const DeskFlags *flags = &plan->request->desk;
    Timetable timetable = {0};
    const bool ok = read_timetable(plan, &timetable, error);
    const int first = range_first_day(flags->from), last = vintage_day(flags->to);
    if (flags->every == EVERY_RELEASE) {
        for (int i = 0; ok && i < timetable.count; i++)
            names_add(vintages, vintage_text(vintage_of_day(timetable.days[i])).text);
    } else if (flags->every == EVERY_WEEK) {
        const int friday = period_last_day(WEEKLY, period_of(WEEKLY, first + 1)) - 1;
        for (int day = friday; day <= last; day += DAYS_A_WEEK)
            names_add(vintages, vintage_text(vintage_of_day(day)).text);
    } else {
        for (int month = flags->from.month; vintage_day(vintage_of_month(month)) <= last; month++)
            names_add(vintages, month_text(month).text);
    }
    timetable_free(&timetable);
    return ok && (vintages->count ||
                  FAIL(error, "there is no vintage from %s to %s; widen --from and --to",
                       vintage_text(flags->from).text, vintage_text(flags->to).text));
}

static void add_runs(Plan *plan, const Names *vintages, int refit_months)
{
    Outline *outline = &plan->outline;
    Vintage fitted = {0}, vintage;
    for (int i = 0; i < vintages->count; i++) {
        (void)vintage_parse(vintages->items[i], &vintage);
        if (!fitted.month || vintage.month - fitted.month >= refit_months)
            fitted = vintage;
        names_take(&outline->runs, memory_format("%s/unbalanced", vintages->items[i]));
        names_take(&outline->fits, memory_format("%s/fit", vintage_text(fitted).text));
    }
    names_extend(&outline->writes, vintages);
    vintages_record_added(plan, vintages);
}

static bool check_dates(Plan *plan, bool dated, Error *error)
{
    const DeskFlags *flags = &plan->request->desk;
    if (command_has_flag(plan_command(plan, "transform"), "vintage"))
        return FAIL(error, "backtest does not take --vintage; give --from and --to");
    if (!flags->from.month || !flags->to.month)
        return dated ||
               FAIL(error, "no dates; give --from and --to, as --from 2015-01 --to 2019-12");
    return range_first_day(flags->from) <= vintage_day(flags->to) ||
           FAIL(error, "--from %s is after --to %s; give the earlier first",
                vintage_text(flags->from).text, vintage_text(flags->to).text);
}

/* The first of the files may be a folder or a zip of dated ones. */
static bool take_files(Plan *plan, bool dated, Error *error)
{
    const Names *files = &plan->request->files;
    Command *transform = plan_command(plan, "transform");
    if (dated) {
        for (int i = 1; i < files->count; i++)
            names_extend(&transform->added, &NAMES("--add", files->items[i]));
    } else if (!plan_take_files(plan, files, error)) {
        return false;
    }
    const bool ok = shared_settings_complete(plan, error);
    /* The settings that the backtest leaves are to fit the model as of today. */
    names_add(&transform->added, "--as-of");
    return ok && plan_configure(plan, transform, error);
}

static const char *default_target(Plan *plan, const Names *vintages)
{
    Sources sources;
    const bool read = vintages_peek(plan, vintages, NULL, &sources);
    const char *name = plan_default_target(plan, read ? &sources : NULL);
    sources_free(&sources);
    return name;
}

/*
 * Names the default target, lest a vintage that lacks it take another series. It is the first
 * vintage's, unless only the last has one by a usual name. Returns whether there is a target.
 */
static bool pin_target(Plan *plan, const Names *vintages)
{
    if (plan_names_target(plan))
        return true;
    const char *name = default_target(plan, &(Names){vintages->items, 1});
    if (!name || targets_find_default(&NAMES(name)) < 0) {
        const char *last = default_target(plan, vintages);
        name = last && (!name || targets_find_default(&NAMES(last)) >= 0) ? last : name;
    }
    if (name)
        names_extend(
            &plan_command(plan, "pattern")->added,
            &NAMES("--target", arena_format(plan->arena, "%s?", name), "--named-targets-only"));
    return name != NULL;
}

bool inputs_of_backtest(Plan *plan, Error *error)
{
    const DeskFlags *flags = &plan->request->desk;
    const char *first = plan->request->files.items[0];
    const bool dated = archive_is_named(first);
    int refit_months;
    if (!check_dates(plan, dated, error) ||
        !read_refit_months(flags->refit_every, &refit_months, error))
        return misused(plan);
    Names vintages = {0};
    bool ok = take_files(plan, dated, error) && (dated ? place_dated(plan, first, &vintages, error)
                                                       : list_dates(plan, &vintages, error));
    ok = ok && (vintages.count <= MOST_VINTAGES ||
                FAIL(error, "that is %d vintages, over the limit of %d; narrow --from and --to",
                     vintages.count, MOST_VINTAGES));
    if (ok) {
        add_runs(plan, &vintages, refit_months);
        if (dated ? pin_target(plan, &vintages) : plan_source_has_target(plan))
            names_add(&plan_command(plan, "history")->added, "--targets-only");
    }
    /* That halves the time of the news. */
    names_add(&plan_command(plan, "news")->added, "--targets-only");
    for (int i = 0; i < flags->rivals.count; i++)
        names_extend(&plan_command(plan, "score")->added,
                     &NAMES("--rivals", flags->rivals.items[i]));
    if (*plan->variables->rivals)
        names_extend(&plan_command(plan, "score")->added,
                     &NAMES("--rivals", plan->variables->rivals));
    names_free(&vintages);
    return ok;
}
