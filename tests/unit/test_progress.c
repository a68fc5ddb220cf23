/* The progress reporter. Its clock is wound back, so nothing here waits. */
#include "io/progress.h"

#include <pty.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

/* Standard error, turned into a pipe or a terminal. */
typedef struct {
    int saved, reader;
    char text[256];
} Capture;

static Capture capture_begin(bool terminal)
{
    int ends[2];
    assert_int_equal(terminal ? openpty(&ends[0], &ends[1], NULL, NULL, NULL) : pipe(ends), 0);
    const Capture capture = {.saved = dup(STDERR_FILENO), .reader = ends[0]};
    dup2(ends[1], STDERR_FILENO);
    close(ends[1]);
    return capture;
}

static const char *capture_end(Capture *capture)
{
    dup2(capture->saved, STDERR_FILENO);
    close(capture->saved);
    size_t length = 0;
    while (length + 1 < sizeof capture->text &&
           read(capture->reader, capture->text + length, 1) > 0)
        length++;
    close(capture->reader);
    return capture->text;
}

static void update_after(Progress *progress, double seconds, long done)
{
    progress->started -= seconds;
    progress->shown -= seconds;
    progress->logged -= seconds;
    progress_update(progress, done);
}

static void a_log_gets_sparse_lines_with_the_time_left(void **state)
{
    (void)state;
    Capture capture = capture_begin(false);
    Progress progress = progress_start("tool", "draws", 1000, false);
    update_after(&progress, 1, 1);
    update_after(&progress, 9000, 900);
    update_after(&progress, 1, 901);
    update_after(&progress, 100, 999);
    progress_finish(&progress);
    assert_string_equal(capture_end(&capture), "tool: 900 of 1000 draws, 17 min left\n"
                                               "tool: 999 of 1000 draws, 10 s left\n");
}

static void a_terminal_gets_one_line_that_is_cleared_at_the_end(void **state)
{
    (void)state;
    Capture capture = capture_begin(true);
    Progress progress = progress_start("tool", "draws", 1000, false);
    update_after(&progress, 1, 999);
    progress_finish(&progress);
    assert_string_equal(capture_end(&capture), "\r\033[Ktool: 999 of 1000 draws, 1 s left\r\033[K");
}

static void nothing_is_said_when_quiet_or_before_the_first_step(void **state)
{
    (void)state;
    Capture capture = capture_begin(true);
    for (int quiet = 0; quiet <= 1; quiet++) {
        Progress progress = progress_start("tool", "draws", 1000, quiet);
        update_after(&progress, 100, quiet ? 500 : 0);
        progress_finish(&progress);
    }
    assert_string_equal(capture_end(&capture), "");
}

static void a_watcher_gets_the_live_line_without_escapes(void **state)
{
    (void)state;
    Capture capture = capture_begin(false);
    const int output = dup(STDOUT_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    setenv("RAGGED_PROGRESS", "1", true);
    progress_watch_tools();
    dup2(output, STDOUT_FILENO);
    Progress progress = progress_start("tool", "draws", 1000, false);
    update_after(&progress, 1, 999);
    progress_finish(&progress);
    close(progress.screen);
    const char *text = capture_end(&capture);
    assert_non_null(strstr(text, " \rtool: 999 of 1000 draws, 1 s left\r "));
    assert_null(strpbrk(text, "\033\n"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_log_gets_sparse_lines_with_the_time_left),
        cmocka_unit_test(a_terminal_gets_one_line_that_is_cleared_at_the_end),
        cmocka_unit_test(nothing_is_said_when_quiet_or_before_the_first_step),
        cmocka_unit_test(a_watcher_gets_the_live_line_without_escapes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
