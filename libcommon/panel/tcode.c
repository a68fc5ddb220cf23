#include "panel/tcode.h"

#include <math.h>

bool tcode_is_valid(double code)
{
    return code >= TCODE_FIRST && code <= TCODE_LAST && code == floor(code);
}

bool tcode_takes_log(int code)
{
    return code >= TCODE_LOG && code <= TCODE_GROWTH_CHANGE;
}

int tcode_without_log(int code)
{
    return code - 3;
}

double tcode_linear_level(int code, double x)
{
    return tcode_takes_log(code) ? log(x) : x;
}

int tcode_lags(int code)
{
    return code == TCODE_PERCENT_CHANGE ? 2 : (code - 1) % 3;
}

bool tcode_aggregates(int code, bool even)
{
    return code != TCODE_PERCENT_CHANGE && (even || tcode_lags(code) < 2);
}

double tcode_apply(int code, double x, double x1, double x2)
{
    switch (code) {
    case 1:
        return x;
    case 2:
        return x - x1;
    case 3:
        return (x - x1) - (x1 - x2);
    case 4:
        return log(x);
    case 5:
        return log(x) - log(x1);
    case 6:
        return (log(x) - log(x1)) - (log(x1) - log(x2));
    case 7:
        return x / x1 - x1 / x2;
    default:
        return NAN;
    }
}

double tcode_invert(int code, double value, double x1, double x2)
{
    switch (code) {
    case 1:
        return value;
    case 2:
        return x1 + value;
    case 3:
        return x1 + (x1 - x2) + value;
    case 4:
        return exp(value);
    case 5:
        return x1 * exp(value);
    case 6:
        return x1 * (x1 / x2) * exp(value);
    case 7:
        return x1 * (x1 / x2 + value);
    default:
        return NAN;
    }
}
