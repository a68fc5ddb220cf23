#include "models/simulate/release.h"

#include "panel/calendar.h"
#include "panel/panel.h"
#include "panel/tcode.h"

#include <math.h>

/* A figure's error shrinks with each vintage, and is gone after this many. */
enum { REVISIONS = 3 };
static const double FIRST_RELEASE_ERROR = 0.1;
static const double STARTING_LEVEL = 100;

/* The anchors of the paper's model and of the robust preset, with their codes in FRED-MD. */
enum { NAMED_ANCHORS = 8 };
static const struct {
    const char *name;
    int tcode;
} ANCHORS[2][NAMED_ANCHORS] = {{{"USGOOD", 5},
                                {"T10YFFM", 1},
                                {"CUSR0000SAC", 6},
                                {"AAA", 2},
                                {"GS5", 2},
                                {"IPCONGD", 5},
                                {"S&P 500", 5},
                                {"EXSZUSx", 5}},
                               {{"USGOOD", 5},
                                {"T10YFFM", 1},
                                {"CUSR0000SAC", 6},
                                {"HOUST", 4},
                                {"GS5", 2},
                                {"IPCONGD", 5},
                                {"S&P 500", 5},
                                {"RETAILx", 5}}};

/* Units in which the levels stay of ordinary size, even when they are summed twice. */
static void choose_units(Publication *p, int n_time)
{
    const bool relative = p->tcode >= TCODE_LOG;
    switch (tcode_lags(p->tcode)) {
    case 0:
        p->mean = relative ? log(STARTING_LEVEL) : 2;
        p->unit = relative ? 0.05 : 0.5;
        break;
    case 1:
        p->mean = relative ? 0.002 : 0;
        p->unit = relative ? 0.005 : 0.2;
        break;
    default:
        p->unit = (relative ? 0.3 : 20) / pow(n_time, 1.5);
    }
}

/* The anchors are complete. Of the rest, a third are late with their figures. */
static Publication plan(int i, const Economy *economy, int shortest, Random *random)
{
    const int other = i - economy->n_factors;
    Publication p = {.tcode = TCODE_FIRST + i % TCODE_LAST, .hole_row = -1};
    if (i < NAMED_ANCHORS) {
        (void)snprintf(p.name, sizeof p.name, "%s", ANCHORS[economy->robust][i].name);
        p.tcode = ANCHORS[economy->robust][i].tcode;
    } else {
        (void)snprintf(p.name, sizeof p.name, "SIM%03d", i + 1);
    }
    choose_units(&p, economy->n_time);
    if (other >= 0 && other % 3 == 0)
        p.delay = other % 12 == 3 ? 2 : 1;
    if (other >= 0 && other % 12 == 1)
        p.first_row = shortest / 6 + random_below(random, shortest / 4);
    if (other >= 0 && other % 24 == 2)
        p.hole_row = shortest / 2 + random_below(random, shortest / 4);
    return p;
}

Agency agency_new(const Economy *economy, int first_month, int shortest, Random *random,
                  Arena *arena)
{
    const int n_cells = economy->n_time * economy->n_series;
    const Agency agency = {.economy = economy,
                           .series = ARENA_NEW(arena, Publication, economy->n_series),
                           .early_error = ARENA_NEW(arena, double, n_cells),
                           .first_month = first_month};
    for (int i = 0; i < economy->n_series; i++)
        agency.series[i] = plan(i, economy, shortest, random);
    for (int k = 0; k < n_cells; k++)
        agency.early_error[k] = FIRST_RELEASE_ERROR * random_normal(random);
    return agency;
}

/* The levels of series i, with the errors left when `newest` is its latest published month. */
static void fill_levels(Sheet *sheet, const Agency *agency, int i, int newest)
{
    const Publication *p = &agency->series[i];
    const int n = sheet->n_series;
    double *level = &sheet->value[PANEL_LEAD * n + i];
    for (int t = -PANEL_LEAD; t < 0; t++)
        level[t * n] = p->tcode == TCODE_LEVEL ? p->mean : STARTING_LEVEL;
    for (int t = 0; t < sheet->n_rows - PANEL_LEAD; t++) {
        const double error_left = fmax(0, 1 - (double)(newest - t) / REVISIONS);
        const double x =
            agency->economy->x[t * n + i] + error_left * agency->early_error[t * n + i];
        level[t * n] =
            tcode_invert(p->tcode, p->mean + p->unit * x, level[(t - 1) * n], level[(t - 2) * n]);
    }
}

static Sheet *blank_sheet(const Agency *agency, int n_time)
{
    Sheet *sheet = sheet_new("simulated vintage", PANEL_LEAD + n_time, agency->economy->n_series);
    sheet->simulated = true;
    for (int row = 0; row < sheet->n_rows; row++)
        sheet->day[row] = calendar_first_day(agency->first_month + row);
    for (int i = 0; i < sheet->n_series; i++) {
        names_add(&sheet->series, agency->series[i].name);
        sheet->tcode[i] = agency->series[i].tcode;
    }
    return sheet;
}

Sheet *agency_release(const Agency *agency, int n_time)
{
    Sheet *sheet = blank_sheet(agency, n_time);
    for (int i = 0; i < sheet->n_series; i++) {
        const Publication *p = &agency->series[i];
        fill_levels(sheet, agency, i, n_time - 1 - p->delay);
        for (int row = 0; row < sheet->n_rows; row++)
            if (row < p->first_row || row == p->hole_row || row >= sheet->n_rows - p->delay)
                sheet->value[row * sheet->n_series + i] = NAN;
    }
    return sheet;
}

Sheet *agency_final_figures(const Agency *agency)
{
    const int n_time = agency->economy->n_time;
    Sheet *sheet = blank_sheet(agency, n_time);
    for (int i = 0; i < sheet->n_series; i++)
        fill_levels(sheet, agency, i, n_time + REVISIONS);
    return sheet;
}
