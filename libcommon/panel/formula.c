#include "panel/formula.h"

#include "base/memory.h"
#include "panel/series.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST_NESTING = 50, LONGEST_LAG = 1000 };

/* Short, since an economy's exposure to a price changes: think of one that begins to export oil. */
static const double NET_HALF_LIFE_YEARS = 3;

/* By how many arrays each takes from the stack: none, one, two. */
typedef enum { NUMBER, SERIES, LOG, LAG, DIFF, ADD, SUBTRACT, MULTIPLY, DIVIDE, NET } Operation;

struct FormulaStep {
    Operation operation;
    double operand; /* the number, the ingredient, or the periods of a lag or difference */
};

typedef struct {
    Formula *formula;
    const char *at;
    int depth;
    Error *error;
} Parser;

static bool emit(Parser *parser, Operation operation, double operand)
{
    Formula *formula = parser->formula;
    formula->steps = memory_resize(formula->steps, formula->n_steps + 1, sizeof(FormulaStep));
    formula->steps[formula->n_steps++] = (FormulaStep){operation, operand};
    return true;
}

static char peek(Parser *parser)
{
    while (isspace((unsigned char)*parser->at))
        parser->at++;
    return *parser->at;
}

static bool accept(Parser *parser, char sign)
{
    const bool found = peek(parser) == sign;
    parser->at += found;
    return found;
}

static bool fail_for_want_of(Parser *parser, const char *what)
{
    static const char cure[] = "follow the like of X=100*diff(S.P.500)/(lag(A, 3) + B)";
    return peek(parser) ? FAIL(parser->error, "needs %s before \"%s\"; %s", what, parser->at, cure)
                        : FAIL(parser->error, "needs %s at its end; %s", what, cure);
}

static bool expect(Parser *parser, char sign)
{
    return accept(parser, sign) || fail_for_want_of(parser, (char[]){'"', sign, '"', '\0'});
}

static bool read_periods(Parser *parser, double *periods)
{
    *periods = 1;
    if (!accept(parser, ','))
        return true;
    char *end;
    *periods = (double)strtol(parser->at, &end, 10);
    if (*periods < 1 || *periods > LONGEST_LAG)
        return fail_for_want_of(parser, "a number of periods, from 1 to 1000,");
    parser->at = end;
    return true;
}

/* NOLINTBEGIN(misc-no-recursion): DEEPEST_NESTING bounds it. */
static bool read_sum(Parser *parser);

static bool read_call(Parser *parser, const char *name)
{
    const int known = names_find(&NAMES("log", "lag", "diff", "dlog", "net"), name);
    if (known < 0)
        return FAIL(parser->error, "%s is no function; use log, lag, diff, dlog or net", name);
    double periods;
    bool ok = read_sum(parser);
    if (strstr(name, "log"))
        ok = ok && emit(parser, LOG, 0);
    if (strcmp(name, "net") == 0)
        ok = ok && expect(parser, ',') && read_sum(parser) && emit(parser, NET, 0);
    else if (strcmp(name, "log") != 0)
        ok = ok && read_periods(parser, &periods) &&
             emit(parser, strcmp(name, "lag") == 0 ? LAG : DIFF, periods);
    return ok && expect(parser, ')');
}

static bool is_in_name(unsigned char c)
{
    return isalnum(c) || c >= 0x80 || c == '_' || c == '.' || c == '|';
}

static bool read_named(Parser *parser)
{
    const char *start = parser->at;
    while (is_in_name((unsigned char)*parser->at))
        parser->at++;
    char *name = memory_format("%.*s", (int)(parser->at - start), start);
    Names *ingredients = &parser->formula->ingredients;
    const bool is_call = accept(parser, '(');
    if (!is_call && names_find(ingredients, name) < 0)
        names_add(ingredients, name);
    const bool ok =
        is_call ? read_call(parser, name) : emit(parser, SERIES, names_find(ingredients, name));
    free(name);
    return ok;
}

static bool read_factor(Parser *parser)
{
    if (parser->depth == DEEPEST_NESTING)
        return FAIL(parser->error, "is nested too deeply; derive a part of it first");
    parser->depth++;
    const unsigned char next = (unsigned char)peek(parser);
    char *end;
    const double number = strtod(parser->at, &end);
    bool ok;
    if (accept(parser, '(')) {
        ok = read_sum(parser) && expect(parser, ')');
    } else if (accept(parser, '-')) {
        ok = emit(parser, NUMBER, -1) && read_factor(parser) && emit(parser, MULTIPLY, 0);
    } else if ((isdigit(next) || next == '.') && !is_in_name((unsigned char)*end)) {
        parser->at = end;
        ok = emit(parser, NUMBER, number);
    } else {
        ok = is_in_name(next) ? read_named(parser)
                              : fail_for_want_of(parser, "a series or a number");
    }
    parser->depth--;
    return ok;
}

static bool read_product(Parser *parser)
{
    bool ok = read_factor(parser);
    for (char sign; ok && (sign = peek(parser)) && strchr("*/", sign);)
        ok = accept(parser, sign) && read_factor(parser) &&
             emit(parser, sign == '*' ? MULTIPLY : DIVIDE, 0);
    return ok;
}

static bool read_sum(Parser *parser)
{
    bool ok = read_product(parser);
    for (char sign; ok && (sign = peek(parser)) && strchr("+-", sign);)
        ok = accept(parser, sign) && read_product(parser) &&
             emit(parser, sign == '+' ? ADD : SUBTRACT, 0);
    return ok;
}
/* NOLINTEND(misc-no-recursion) */

/* A new string. */
static char *trimmed(const char *text)
{
    text += strspn(text, " ");
    int length = (int)strlen(text);
    while (length && text[length - 1] == ' ')
        length--;
    return memory_format("%.*s", length, text);
}

bool formula_parse(Formula *formula, const char *text, Error *error)
{
    char *copy = memory_format("%s", text), *comment = copy;
    char *expression = strsep(&comment, "#");
    *formula = (Formula){.name = trimmed(strsep(&expression, "="))};
    formula->optional = series_strip_optional(formula->name);
    Parser parser = {formula, expression, .error = error};
    const bool ok =
        ((expression && *formula->name) ||
         FAIL(error, "is no formula; write the like of REAL=SALES/PRICES")) &&
        read_sum(&parser) && (!peek(&parser) || fail_for_want_of(&parser, "+, -, * or /")) &&
        (formula->ingredients.count || FAIL(error, "names no series; a constant cannot enter"));
    if (ok)
        formula->description = trimmed(comment ? comment : expression);
    free(copy);
    return ok;
}

void formula_free(Formula *formula)
{
    free(formula->name);
    free(formula->description);
    names_free(&formula->ingredients);
    free(formula->steps);
}

int formula_find_ingredient(const Formula *formula, int ingredient, const Names *series)
{
    Names names = {0};
    names_split(&names, formula->ingredients.items[ingredient], "|");
    int found = -1;
    for (int k = 0; found < 0 && k < names.count; k++)
        found = series_find(series, names.items[k]);
    names_free(&names);
    return found;
}

/*
 * x less what z explains of it, by least squares through the origin on the periods up to its own,
 * the earlier ones discounted. The first year's values only serve the regression.
 */
static void take_net(double *x, const double *z, int n_periods, int per_year)
{
    const double discount = exp2(-1 / (NET_HALF_LIFE_YEARS * per_year));
    double zx = 0, zz = 0;
    for (int t = 0, seen = 0; t < n_periods; t++) {
        const bool known = !isnan(x[t]) && !isnan(z[t]);
        if (known) {
            zx = discount * zx + z[t] * x[t];
            zz = discount * zz + z[t] * z[t];
        }
        x[t] = known && ++seen > per_year ? x[t] - (zz > 0 ? zx / zz : 0) * z[t] : NAN;
    }
}

/* Of period t; x is the array that takes the result, and z a second one, if the step has it. */
static double value_after(FormulaStep step, const double *x, const double *z, int t)
{
    const int before = step.operation == LAG || step.operation == DIFF ? t - (int)step.operand : 0;
    switch (step.operation) {
    case NUMBER:
        return step.operand;
    case SERIES:
        return z[t];
    case LOG:
        return x[t] <= 0 ? INFINITY : log(x[t]);
    case LAG:
        return before < 0 ? NAN : x[before];
    case DIFF:
        return before < 0 ? NAN : x[t] - x[before];
    case ADD:
        return x[t] + z[t];
    case SUBTRACT:
        return x[t] - z[t];
    case MULTIPLY:
        return x[t] * z[t];
    default:
        return z[t] == 0 && !isnan(x[t]) ? INFINITY : x[t] / z[t];
    }
}

double *formula_apply(const Formula *formula, const double *values, int n_periods, int per_year,
                      int *n_undefined)
{
    /* A stack of arrays, which ends with the result alone. */
    double *stack = NEW(double, (size_t)formula->n_steps *n_periods);
    ptrdiff_t top = -1;
    *n_undefined = 0;
    for (int k = 0; k < formula->n_steps; k++) {
        const FormulaStep step = formula->steps[k];
        top += (step.operation <= SERIES) - (step.operation >= ADD);
        double *x = stack + top * n_periods;
        const double *z =
            step.operation == SERIES ? values + (size_t)step.operand * n_periods : x + n_periods;
        if (step.operation == NET)
            take_net(x, z, n_periods, per_year);
        /* Backwards, so that a lag finds its value unchanged. */
        for (int t = n_periods - 1; step.operation != NET && t >= 0; t--) {
            const double value = value_after(step, x, z, t);
            *n_undefined += isinf(value) != 0;
            x[t] = isinf(value) ? NAN : value;
        }
    }
    return stack;
}
