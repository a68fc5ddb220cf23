/* Delays as days of the calendar, and the days on which a backtest has news. */
#include "base/memory.h"
#include "io/file.h"
#include "panel/calendar.h"
#include "panel/delay.h"
#include "panel/timetable.h"
#include "testing.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char folder[] = "/tmp/timetable-XXXXXX";

static const char *const FILES[][2] = {
    {"2020-06.csv", "date,A,B\n2020-01,1,1\n2020-02,2,2\n2020-03,3,3\n2020-04,4,4\n2020-05,5,\n"},
    {"releases.csv", "date,Q_20200130,Q_20200429,R_20200415\n"
                     "2019Q3,1,1,1\n2019Q4,2,2,2\n2020Q1,,3,3\n"},
};

static int write_files(__attribute__((unused)) void **unused)
{
    bool ok = mkdtemp(folder) && chdir(folder) == 0;
    for (size_t k = 0; ok && k < COUNT_OF(FILES); k++)
        ok = file_write(FILES[k][0], FILES[k][1], strlen(FILES[k][1]), &(Error){0});
    return !ok;
}

static int remove_files(__attribute__((unused)) void **unused)
{
    for (size_t k = 0; k < COUNT_OF(FILES); k++)
        unlink(FILES[k][0]);
    return rmdir(folder);
}

static void check(Names delays, bool dated, bool pseudo_real_time, Names days)
{
    const SourceSettings reading = {.delays = delays};
    const TransformSettings settings = {.add = NAMES("releases.csv"), .series = NAMES("Q")};
    const TimetableSpan span = {vintage_of_month(12 * 2020 + 3), vintage_of_month(12 * 2020 + 5),
                                dated};
    Timetable timetable;
    Error error;
    if (!timetable_find(&timetable, "2020-06.csv", &reading, &settings, span, NULL, &error))
        fail_msg("%s", error.message);
    assert_int_equal(timetable.pseudo_real_time, pseudo_real_time);
    assert_int_equal(timetable.count, days.count);
    for (int k = 0; k < days.count; k++)
        assert_string_equal(calendar_day_text(timetable.days[k]).text, days.items[k]);
    timetable_free(&timetable);
}

TEST(days_are_those_of_the_delays_and_of_the_releases_in_use)
{
    check(NAMES("A=5d"), false, true,
          NAMES("2020-04-05", "2020-04-29", "2020-04-30", "2020-05-05", "2020-05-31", "2020-06-05",
                "2020-06-30"));
}

TEST(dated_files_and_releases_are_true_real_time)
{
    check((Names){0}, true, false, NAMES("2020-04-29"));
}

TEST(the_last_end_is_the_last_that_is_released)
{
    const Delay delays[] = {
        {DELAY_DAYS, -10}, {DELAY_DAYS, 45}, {DELAY_MONTHS, 0}, {DELAY_MONTHS, 2}};
    for (size_t k = 0; k < COUNT_OF(delays); k++)
        for (int day = calendar_day(2019, 12, 1); day < calendar_day(2021, 4, 1); day++) {
            const int end = delay_last_end(delays[k], day);
            assert_true(delay_release(delays[k], end) <= day);
            assert_true(delay_release(delays[k], end + 1) > day);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(days_are_those_of_the_delays_and_of_the_releases_in_use),
        cmocka_unit_test(dated_files_and_releases_are_true_real_time),
        cmocka_unit_test(the_last_end_is_the_last_that_is_released),
    };
    return cmocka_run_group_tests(tests, write_files, remove_files);
}
