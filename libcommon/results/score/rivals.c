#include "results/score/rivals.h"

#include "panel/calendar.h"
#include "panel/series.h"

#include <math.h>
#include <stdlib.h>

/* A forecaster who has been silent for so many days has no standing figure. */
enum { LONGEST_SILENCE = 31 };

static bool is_about(const RivalsLine *line, const char *series, int quarter)
{
    return line->quarter == quarter &&
           (!*line->series || !*series || series_names_match(line->series, series));
}

/* Why two lines about one quarter cannot both stand, or NULL. */
static const char *find_clash(const RivalsLine *line, const RivalsLine *earlier)
{
    if (earlier->file == line->file && earlier->day == line->day)
        return "; remove one, or add a column vintage";
    if (fabs(earlier->outcome - line->outcome) > 0)
        return ", with another outcome; make them agree";
    if (fabs(earlier->released - line->released) > 0)
        return ", with another day of release; make them agree";
    return NULL;
}

bool rivals_check_last(const Rivals *rivals, Error *error)
{
    const RivalsLine *line = &rivals->lines[rivals->count - 1];
    for (const RivalsLine *earlier = rivals->lines; earlier < line; earlier++) {
        const char *clash =
            is_about(earlier, line->series, line->quarter) ? find_clash(line, earlier) : NULL;
        const bool apart = earlier->file != line->file;
        if (clash)
            return FAIL(error, "%s:%d: the same quarter as line %d%s%s%s", line->file, line->number,
                        earlier->number, apart ? " of " : "", apart ? earlier->file : "", clash);
    }
    return true;
}

void rivals_free(Rivals *rivals)
{
    names_free(&rivals->names);
    free(rivals->lines);
    arena_free(&rivals->arena);
    *rivals = (Rivals){0};
}

void rivals_assume_series(Rivals *rivals, const char *series)
{
    for (int k = 0; k < rivals->count; k++)
        if (!*rivals->lines[k].series)
            rivals->lines[k].series = arena_adopt(&rivals->arena, memory_format("%s", series));
}

bool rivals_check_series(const Rivals *rivals, const Names *series, Error *error)
{
    if (rivals->count > 0 && series->count == 0)
        return FAIL(error,
                    "%s: the study has no quarterly series to compare; add one, as make "
                    "gdp-nowcasts does",
                    rivals->lines->file);
    for (int k = 0, position; k < rivals->count; k++) {
        const char *name = rivals->lines[k].series;
        const char *file = rivals->lines[k].file;
        const int number = rivals->lines[k].number;
        if (!*name && series->count > 1)
            return FAIL(error,
                        "%s:%d: the study has %d quarterly series; name one in a column series",
                        file, number, series->count);
        if (*name && !series_require(series, name, &position, error))
            return FAIL_IN(error, "%s:%d: among the quarterly series", file, number);
    }
    return true;
}

double rivals_outcome(const Rivals *rivals, const char *series, int quarter)
{
    for (int k = 0; k < rivals->count; k++)
        if (is_about(&rivals->lines[k], series, quarter) && !isnan(rivals->lines[k].outcome))
            return rivals->lines[k].outcome;
    return NAN;
}

double rivals_release(const Rivals *rivals, const char *series, int quarter)
{
    for (int k = 0; k < rivals->count; k++)
        if (is_about(&rivals->lines[k], series, quarter) && !isnan(rivals->lines[k].released))
            return rivals->lines[k].released;
    return NAN;
}

double rivals_forecast(const Rivals *rivals, int rival, const char *series, int quarter,
                       Vintage vintage)
{
    const int today = vintage_day(vintage);
    int earliest =
        vintage.day_of_month ? today + 1 - LONGEST_SILENCE : calendar_first_day(vintage.month);
    double forecast = NAN;
    for (int k = 0; k < rivals->count; k++) {
        const RivalsLine *line = &rivals->lines[k];
        const int own = rival - line->first;
        if (line->day < earliest || line->day > today || own < 0 || own >= line->count ||
            isnan(line->forecasts[own]) || !is_about(line, series, quarter))
            continue;
        earliest = line->day;
        forecast = line->forecasts[own];
    }
    return forecast;
}
