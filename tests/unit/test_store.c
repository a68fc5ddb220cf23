/* The parts of the store that samplers use and the first stages do not. */
#include "base/memory.h"
#include "io/array.h"
#include "io/attribute.h"
#include "io/output.h"

#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

static Error error;

static int enter_empty_folder(void **state)
{
    char *folder = memory_format("%s/ragged-test-XXXXXX", P_tmpdir);
    *state = folder;
    return mkdtemp(folder) ? chdir(folder) : -1;
}

/* Fails if the test left anything else behind. */
static int remove_folder(void **state)
{
    (void)unlink("a.h5");
    const int status = rmdir(*state);
    free(*state);
    return status;
}

static Store *store_of_draws(void)
{
    Store *store = store_create("a.h5", &error);
    assert_true(store && store_axis_index(store, "/g/chain", 0, 2, &error) &&
                store_axis_index(store, "/g/draw", 0, 3, &error) &&
                store_create_floats(store, "/g/x", "chain,draw", &SHAPE(1, 2), &error));
    return store;
}

static void slabs_are_overwritten_and_read_back_before_commit(void **state)
{
    (void)state;
    Store *store = store_of_draws();
    assert_true(
        store_write_slab(store, "/g/x", (int[]){1, 0}, (int[]){1, 3}, (float[]){1, 2, 3}, &error));
    assert_true(
        store_write_slab(store, "/g/x", (int[]){1, 1}, (int[]){1, 1}, (float[]){7}, &error));
    float x[4];
    assert_true(store_read_slab(store, "/g/x", (int[]){0, 1}, (int[]){2, 2}, x, &error));
    assert_true(isnan(x[0]) && isnan(x[1]) && x[2] == 7 && x[3] == 3);
    assert_false(store_write_slab(store, "/g/x", (int[]){1, 2}, (int[]){1, 2}, x, &error));
    assert_false(store_read_slab(store, "/g/x", (int[]){2, 0}, (int[]){1, 1}, x, &error));
    assert_int_not_equal(access("a.h5", F_OK), 0);
    store_close(store);
}

static void assert_names(Names *names, const char *expected)
{
    char *joined = names_join(names, ",");
    assert_string_equal(joined, expected);
    free(joined);
    names_free(names);
}

static void arrays_axes_and_attributes_are_passed_on(void **state)
{
    (void)state;
    Store *store = store_of_draws();
    assert_true(store_write_doubles(store, "/g/scalar", "", &(double){2.5}, &error) &&
                store_set_double(store, "/g", "offset", 1e-4, &error) &&
                store_set_int(store, "/gone", "n", 1, &error) && store_commit(store, &error));
    store_close(store);
    Store *input = store_open("a.h5", &error), *output = store_create("b.h5", &error);
    assert_true(store_pass_on(output, input, EXCEPT("/gone", "/g/sc"), &error));

    Names names = {0};
    assert_true(store_list(output, "/g", &names, &error));
    assert_names(&names, "x,scalar");
    assert_true(store_axis_names(output, "/g/x", &names, &error));
    assert_names(&names, "chain,draw");
    assert_true(store_get_double(output, "/g", "offset", 0) == 1e-4);
    assert_false(store_has(output, "/gone"));
    double *scalar = store_read_finite(output, "/g/scalar", &(Shape){0}, &error);
    assert_true(scalar && *scalar == 2.5);
    free(scalar);
    store_close(input);
    store_close(output);
}

static void readers_check_shapes_and_values(void **state)
{
    (void)state;
    Store *store = store_of_draws();
    Shape shape = SHAPE(2, SHAPE_ANY);
    free(store_read_doubles(store, "/g/x", &shape, &error));
    assert_int_equal(shape.size[1], 3);
    assert_null(store_read_doubles(store, "/g/x", &SHAPE(3, SHAPE_ANY), &error));
    assert_non_null(strstr(error.message, "/g/x has shape (2, 3), not (3, any)"));
    assert_null(store_read_finite(store, "/g/x", &shape, &error));
    assert_non_null(strstr(error.message, "not a finite number"));
    assert_false(store_create_floats(store, "/g/square", "draw,draw", NULL, &error));
    store_close(store);
}

/* The child leaves by exit for signal 0. */
static int status_of_interrupted_writer(int signal_number)
{
    (void)fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        if (signal_number)
            (void)signal(signal_number, SIG_DFL);
        Output *output = output_begin("unfinished", &error);
        if (output && signal_number)
            (void)raise(signal_number);
        exit(output ? 0 : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    return status;
}

static void an_interrupted_writer_leaves_nothing(void **state)
{
    (void)state;
    assert_int_equal(WTERMSIG(status_of_interrupted_writer(SIGINT)), SIGINT);
    assert_int_equal(WTERMSIG(status_of_interrupted_writer(SIGTERM)), SIGTERM);
    assert_int_equal(status_of_interrupted_writer(0), 0);
}

#define IN_FOLDER(test) cmocka_unit_test_setup_teardown(test, enter_empty_folder, remove_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        /* First, because a process installs its signal handlers only once. */
        IN_FOLDER(an_interrupted_writer_leaves_nothing),
        IN_FOLDER(slabs_are_overwritten_and_read_back_before_commit),
        IN_FOLDER(arrays_axes_and_attributes_are_passed_on),
        IN_FOLDER(readers_check_shapes_and_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
