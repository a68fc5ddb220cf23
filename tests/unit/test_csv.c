/* Numbers, dates and whole sheets: examples, then seeded properties. */
#include "base/memory.h"
#include "base/random.h"
#include "panel/calendar.h"
#include "panel/csv/dates.h"
#include "panel/csv/sheet.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static Sheet *parse(const char *csv, size_t size, Error *error)
{
    Text text = {.name = "test.csv", .bytes = NEW(char, size + 1), .size = size};
    memcpy(text.bytes, csv, size);
    Table table;
    Sheet *sheet =
        table_parse(&table, &text, error) ? sheet_from_table(&table, DECIMAL_AUTO, error) : NULL;
    table_free(&table);
    text_free(&text);
    return sheet;
}

static void numbers_are_read_in_every_spelling(void **state)
{
    (void)state;
    const struct {
        const char *cell;
        Decimal decimal;
        double value;
    } cases[] = {
        {"1,234.5", DECIMAL_POINT, 1234.5},    {"1.234,5", DECIMAL_COMMA, 1234.5},
        {"1,234", DECIMAL_POINT, 1234},        {"1,234", DECIMAL_COMMA, 1.234},
        {"1'234'567", DECIMAL_POINT, 1234567}, {"1\u202F234,5", DECIMAL_COMMA, 1234.5},
        {"\u22122.5", DECIMAL_POINT, -2.5},    {"(2.5)", DECIMAL_POINT, -2.5},
        {"2.5-", DECIMAL_POINT, -2.5},         {"－１２．５", DECIMAL_POINT, -12.5},
        {"+.5", DECIMAL_POINT, 0.5},           {"1,5E-03", DECIMAL_COMMA, 0.0015},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double value;
        if (!number_parse(cases[i].cell, cases[i].decimal, &value) || value != cases[i].value)
            fail_msg("%s was read as %g", cases[i].cell, value);
    }
}

static void near_numbers_are_refused(void **state)
{
    (void)state;
    const char *const cells[] = {"1,23", "0,123", "1234,567", "1,2345", "1.2.3", "+",
                                 "1e",   "e5",    "inf",      "0x10",   "1e999", "5%",
                                 "(-1)", "(1",    "-1-",      "1-2"};
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        double value;
        if (number_parse(cells[i], DECIMAL_POINT, &value))
            fail_msg("%s was read as %g", cells[i], value);
    }
}

static void near_dates_are_refused(void **state)
{
    (void)state;
    const char *const cells[] = {"2019-02-29", "13/13/2020", "2020-13", "2020Q5", "1959.1",
                                 "2020",       "Ja-59",      "",        "-21581", "1/1/1/2020"};
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        if (date_is_readable(cells[i]))
            fail_msg("%s was read as a date", cells[i]);
    assert_true(date_is_readable("2020-02-29"));
}

static void the_column_settles_order_and_century(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"date,A\n1/2/1999,1\n1/3/1999,1\n", "1999-02-01"},
        {"date,A\n2/1/1999,1\n3/1/1999,1\n", "1999-02-01"},
        {"date,A\n1/2/1999,1\n1/9/1999,1\n1/16/1999,1\n", "1999-01-02"},
        {"date,A\nDec-49,1\nJan-50,1\n", "1949-12-01"},
        {"date,A\nJan-00,1\nDec-99,1\n", "1999-12-01"},
        {"date,A\nDec-99,1\n1900-01-01,1\n", "1899-12-01"},
        {"date,A\n1959Q1,1\n1959Q2,1\n", "1959-03-01"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        Sheet *sheet = parse(cases[i][0], strlen(cases[i][0]), &error);
        assert_string_equal(sheet ? calendar_day_text(sheet->day[0]).text : error.message,
                            cases[i][1]);
        sheet_free(sheet);
    }
}

static Sheet *random_sheet(Random *random)
{
    Sheet *sheet = sheet_new("random", 2 + random_below(random, 30), 1 + random_below(random, 6));
    const int first_month = 12 * 1900 + random_below(random, 12 * 150);
    for (int t = 0; t < sheet->n_rows; t++)
        sheet->day[t] = calendar_first_day(first_month + t);
    for (int i = 0; i < sheet->n_series; i++) {
        const char *const oddities[] = {"", ", b", " \"q\"", ": é", ";"};
        char *name = memory_format("S%d%s", i, oddities[random_below(random, 5)]);
        names_add(&sheet->series, name);
        free(name);
        sheet->tcode[i] = 1 + random_below(random, 7);
    }
    for (int k = 0; k < sheet->n_rows * sheet->n_series; k++) {
        const double value = random_normal(random) * pow(10, random_below(random, 30) - 12);
        sheet->value[k] = random_uniform(random) < 0.2 ? NAN : value;
    }
    return sheet;
}

/* Once it is inlined, GCC 12 takes the result for a pointer to `csv` itself, and warns. */
__attribute__((noinline)) static char *print(const Sheet *sheet, size_t *size)
{
    char *csv = NULL;
    FILE *stream = open_memstream(&csv, size);
    sheet_print(sheet, stream);
    assert_int_equal(fclose(stream), 0);
    return csv;
}

static void a_printed_sheet_reads_back_the_same(void **state)
{
    (void)state;
    Random random = random_stream(1, 0);
    for (int trial = 0; trial < 300; trial++) {
        Sheet *sheet = random_sheet(&random);
        size_t size;
        char *csv = print(sheet, &size);
        Error error;
        Sheet *again = parse(csv, size, &error);
        char *csv_again = again ? print(again, &size) : NULL;
        assert_string_equal(again ? csv_again : error.message, csv);
        free(csv_again);
        free(csv);
        sheet_free(again);
        sheet_free(sheet);
    }
}

/* A comma lost or gained would move values into the wrong series. Only a first or last row may be
 * short, as at a ragged edge, and then with a note. */
static void a_row_of_the_wrong_length_is_never_read_in_silence(void **state)
{
    (void)state;
    Random random = random_stream(2, 0);
    for (int trial = 0; trial < 1000; trial++) {
        Sheet *sheet = random_sheet(&random);
        size_t size;
        char *csv = print(sheet, &size);
        const char *data = strchr(strstr(csv, "Transform"), '\n');
        const char *comma = strchr(data + random_below(&random, (int)strlen(data)), ',');
        if (comma) {
            char *damaged = memory_format("%.*s%s%s", (int)(comma - csv), csv,
                                          trial % 2 ? ",," : "", comma + 1);
            Error error;
            Sheet *read = parse(damaged, strlen(damaged), &error);
            const bool at_edge = comma < strchr(data + 1, '\n') || !strchr(comma, '\n')[1];
            if (read && (trial % 2 || !at_edge || read->notes.count == 0))
                fail_msg("accepted:\n%s", damaged);
            sheet_free(read);
            free(damaged);
        }
        free(csv);
        sheet_free(sheet);
    }
}

static void damaged_bytes_give_a_sheet_or_a_message(void **state)
{
    (void)state;
    static const char bytes[] = ",;\t\"\n\r.-/e09 \xFF\xC2";
    Random random = random_stream(3, 0);
    for (int trial = 0; trial < 2000; trial++) {
        Sheet *sheet = random_sheet(&random);
        size_t size;
        char *csv = print(sheet, &size);
        for (int edits = 1 + random_below(&random, 4); edits > 0; edits--)
            csv[random_below(&random, (int)size)] = bytes[random_below(&random, sizeof bytes)];
        Error error = {""};
        Sheet *damaged = parse(csv, size, &error);
        if (!damaged &&
            (strncmp(error.message, "test.csv:", 9) != 0 || !strchr(error.message, ';')))
            fail_msg("no file or no cure in: %s", error.message);
        sheet_free(damaged);
        free(csv);
        sheet_free(sheet);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_read_in_every_spelling),
        cmocka_unit_test(near_numbers_are_refused),
        cmocka_unit_test(near_dates_are_refused),
        cmocka_unit_test(the_column_settles_order_and_century),
        cmocka_unit_test(a_printed_sheet_reads_back_the_same),
        cmocka_unit_test(a_row_of_the_wrong_length_is_never_read_in_silence),
        cmocka_unit_test(damaged_bytes_give_a_sheet_or_a_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
