/* Nested settings, and the option types that the first stages do not have. */
#include "base/memory.h"
#include "io/flags.h"
#include "io/settings.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

typedef struct {
    double variance;
    json_t *anchors;
    int threads;
} Example;

static const Option OPTIONS[] = {
    {"variance", "dfm.priors.variance", OPTION_REAL, offsetof(Example, variance), .help = "",
     .min = 0.01, .max = INFINITY},
    {"anchors", "dfm.anchors", OPTION_JSON, offsetof(Example, anchors), .help = ""},
    {NULL, "sampler.threads", OPTION_INTEGER, offsetof(Example, threads), .help = "",
     .incidental = true},
    {0},
};

/* `expected` is the settings in force, or else the message. */
static void check(const char *file, char *flag, const char *expected)
{
    Example model = {.variance = 0.1};
    const OptionGroup groups[] = {{OPTIONS, &model}, {0}};
    json_t *settings = json_loads(file, 0, NULL), *values = json_array();
    Error error;
    const bool ok = settings_check(settings, groups, groups, &error) &&
                    settings_apply(settings, groups, &error) &&
                    flags_apply((char *[]){flag, NULL}, groups, values, &(Names){0}, &error);
    json_t *in_force = settings_in_force(groups);
    char *text = settings_text(in_force, false);
    assert_string_equal(ok ? text : error.message, expected);
    free(text);
    json_decref(in_force);
    json_decref(values);
    json_decref(settings);
}

static void values_print_as_typed_and_exactly(void **state)
{
    (void)state;
    check("{\"sampler\": {\"threads\": 4}}", "--anchors=[[\"A\"]]",
          "{\"dfm\": {\"priors\": {\"variance\": 0.1}, \"anchors\": [[\"A\"]]}}");
    check("{\"dfm\": {\"priors\": {\"variance\": 0.30000000000000004}}}", NULL,
          "{\"dfm\": {\"priors\": {\"variance\": 0.30000000000000004}, \"anchors\": null}}");
}

static void nested_mistakes_are_named(void **state)
{
    (void)state;
    check("{\"dfm\": {\"priors\": {\"varience\": 1}}}", NULL,
          "dfm.priors: unknown setting \"varience\"; did you mean \"variance\"?");
    check("{\"dfm\": {\"priors\": 1}}", NULL,
          "dfm.priors: is a group of settings; write them between { and }");
    check("{\"dfm\": {\"priors\": {\"variance\": 0}}}", NULL,
          "dfm.priors.variance: cannot be 0; give a number of at least 0.01");
    check("{}", "--variance=nan", "--variance: cannot be \"nan\"; give a number of at least 0.01");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_print_as_typed_and_exactly),
        cmocka_unit_test(nested_mistakes_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
