#include "panel/csv/headings.h"

#include "panel/csv/date.h"
#include "panel/csv/numbers.h"
#include "panel/series.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_HEADING = 40 };

/* In lower case and without punctuation, each between spaces. */
static const char *const WORDS[] = {
    [HEADING_DATE] = " date dates sasdate observationdate obsdate refdate timeperiod time period "
                     "periode période periodo datum fecha data ",
    [HEADING_YEAR] = " year yr jahr annee année anno año ano jaar ",
    [HEADING_QUARTER] = " quarter qtr quartal trimestre kwartaal ",
    [HEADING_MONTH] = " month mon mth monat mois mese mes maand ",
    [HEADING_PERIOD] = " period periode période periodo ",
    [HEADING_DAY] = " day tag jour giorno dia día dag ",
    [HEADING_VALUE] =
        " value values obsvalue observationvalue observation valeur wert valor valore "
        "waarde ",
    [HEADING_OBSERVATION] = " obsvalue ",
    [HEADING_IDENTIFIER] = " series seriesid serieskey seriescode seriesname key id identifier "
                           "uniqueidentifier mnemonic ticker variable name vector cdid idbank ",
    [HEADING_DESCRIPTION] = " description seriesdescription title seriestitle label libellé ",
    [HEADING_GROUP] = " group groups category block ",
    [HEADING_TRANSFORMATION] =
        " tcode tcodes transform transformation transformations transf trans "
        "transformcode transformationcode transformationcodes ",
    [HEADING_CODE] = " code codes ",
    [HEADING_ATTRIBUTE] = " status obsstatus obsconf obsflag obscom obsprebreak confstatus flag "
                          "flags flagcodes footnote footnotes footnotecodes note notes comment "
                          "symbol decimals uomid scalarid coordinate unitmult "
                          "terminated observationstatus ",
    [HEADING_SUMMARY] = " total grandtotal sum summe mean average median min max count stdev ",
    [HEADING_UNCERTAINTY] = " sd se std stdev stddev stderr sigma error standarderror "
                            "standarddeviation variance uncertainty ",
    [HEADING_VALID_FROM] = " realtimestart realtimestartdate vintage vintagedate releasedate ",
    [HEADING_VALID_TO] = " realtimeend realtimeenddate ",
};

bool heading_is(const char *cell, HeadingKind kind)
{
    char word[LONGEST_HEADING + 3] = " ";
    size_t length = 1;
    for (const unsigned char *c = (const unsigned char *)cell; *c; c++) {
        if (length > LONGEST_HEADING)
            return false;
        if (*c > 127 || isalnum(*c))
            word[length++] = (char)tolower(*c);
    }
    word[length] = ' ';
    return strstr(WORDS[kind], word) != NULL;
}

int headings_find(const Table *table, int row, HeadingKind kind)
{
    for (int column = 0; column < table->rows[row].n_cells; column++)
        if (heading_is(table_cell(table, row, column), kind))
            return column;
    return -1;
}

/* It has neither a date nor a number. */
static bool is_footnote(const Table *table, int row, int dates)
{
    for (int column = 0; column < table->rows[row].n_cells; column++)
        if (number_is_present(table_cell(table, row, column)))
            return false;
    const char *date = table_cell(table, row, dates);
    return !date_is_begun(date) || !strpbrk(date, DIGITS);
}

void headings_drop_margins(Table *table)
{
    for (int row = 0; row + 1 < table->n_rows; row++) {
        int dates = headings_find(table, row, HEADING_DATE);
        dates = dates < 0 ? headings_find(table, row, HEADING_QUARTER) : dates;
        dates = dates < 0 ? headings_find(table, row, HEADING_MONTH) : dates;
        if (dates < 0 || !date_is_readable(table_cell(table, row + 1, dates)))
            continue;
        while (is_footnote(table, table->n_rows - 1, dates))
            table->n_rows--;
        table->n_rows -= row;
        memmove(table->rows, table->rows + row, (size_t)table->n_rows * sizeof *table->rows);
        return;
    }
}

int headings_find_series(const Table *table, const Names *series, int *first_row)
{
    int best = -1, most = 0;
    for (int column = 0; column < table->n_columns; column++) {
        int count = 0, first = 0;
        for (int row = table->n_rows - 1; row >= 0; row--)
            if (series_find(series, table_cell(table, row, column)) >= 0) {
                count++;
                first = row;
            }
        if (count > most) {
            most = count;
            best = column;
            *first_row = first;
        }
    }
    return best;
}
