#include "report/history/headline.h"

#include "panel/calendar.h"
#include "report/data/order.h"
#include "report/data/target_path.h"

#include <stdlib.h>
#include <string.h>

enum { RELEASES_NAMED = 3 };

/* With the minus sign that any terminal has. */
static Phrase plain(Phrase number)
{
    static const char MINUS[] = "−";
    for (char *sign = number.text; (sign = strstr(sign, MINUS));) {
        *sign++ = '-';
        memmove(sign, sign + strlen(MINUS) - 1, strlen(sign + strlen(MINUS) - 1) + 1);
    }
    return number;
}

static void print_band(const Summary *summary, Band band, const char *units, int digits,
                       bool converged, FILE *stream)
{
    fprintf(stream, ": %s%s (68%% band %s)", plain(phrase_number(band.mean, digits)).text, units,
            plain(phrase_interval(band.low, band.high, digits)).text);
    if (*summary->vintage)
        fprintf(stream, ", as of %s", summary->vintage);
    fputs(converged ? ".\n" : "; it has not converged.\n", stream);
}

static void print_releases(const News *news, const NowcastMove *move, int digits, FILE *stream)
{
    const int count = news->series.count;
    const double *impact = news->by_series[NEWS_RELEASE] + (size_t)move->entry * count;
    int *order = rank_by_size(impact, count), named = 0;
    for (; named < count && named < RELEASES_NAMED && impact[order[named]] != 0; named++)
        fprintf(stream, "%s%s %s", named ? ", " : " (", news->series.items[order[named]],
                plain(phrase_signed(move->slope * impact[order[named]], digits)).text);
    fputs(named ? ")" : "", stream);
    free(order);
}

static void print_move(const News *news, NowcastMove move, int digits, FILE *stream)
{
    if (!news || move.entry < 0)
        return;
    fprintf(stream, "Change since %s: %s, from new releases %s",
            *news->old_vintage ? news->old_vintage : "the vintage before",
            plain(phrase_signed(move.change, digits)).text,
            plain(phrase_signed(move.part[NEWS_RELEASE], digits)).text);
    print_releases(news, &move, digits, stream);
    fprintf(stream, ", %s.\n", plain(move_beyond_releases(&move, digits)).text);
}

static void print_nowcast(const Standing *standing, const PeriodEstimate *period, FILE *stream)
{
    const Panel *panel = standing->periods->panel;
    const Units units = units_of(panel, period->series);
    const Band band = period_band(panel, period);
    fprintf(stream, "Nowcast of %s in %s", panel->series.items[period->series],
            period_text(panel, period->series, period->row).text);
    print_band(standing->periods, band, phrase(" %s%s", *units.sign ? "" : "in ", units.words).text,
               headline_digits(units, band), period->block->converged[period->quantity], stream);
    print_move(standing->news, move_of_period(standing->news, panel, period), units.digits, stream);
}

static void print_factor(const Standing *standing, FILE *stream)
{
    const Summary *summary = standing->factors;
    const Block *block = summary->factor;
    const int i = summary->latest * block->axes[1].length;
    const int day = summary->panel->time[summary->latest];
    const int frequency = panel_frequency(summary->panel);
    const double *quantiles = block->estimate.quantiles + i;
    const size_t n = block->count;
    fprintf(stream, "Factor 1 in %s",
            frequency == QUARTERLY
                ? phrase_quarter(calendar_month_of(day)).text
                : (frequency == WEEKLY ? calendar_day_text : calendar_month_text)(day).text);
    print_band(summary, (Band){block->estimate.mean[i], quantiles[Q16 * n], quantiles[Q84 * n]}, "",
               2, block->converged[i], stream);
    const News *news = standing->news;
    const bool explained = news && news->month == calendar_month_of(day);
    print_move(news, move_of_entry(news, explained ? 0 : -1, (Units){.scale = 1}), 2, stream);
}

void headline_print_standing(const Standing *standing, FILE *stream)
{
    fputs(standing->periods->simulated ? "SIMULATED DATA. " : "", stream);
    for (PeriodEstimate period = {0}; standing_next(standing, &period);)
        if (period.target == 0) {
            print_nowcast(standing, &period, stream);
            return;
        }
    if (standing->factors && standing->factors->factor->count > 0)
        print_factor(standing, stream);
    else
        fputs("No target has an unpublished period.\n", stream);
}

bool headline_print(const char *summary_path, const char *news_path, FILE *stream, Error *error)
{
    Store *store = store_open(summary_path, error);
    Standing standing = {0};
    const bool ok = store && standing_read(&standing, store, news_path, error);
    if (ok)
        headline_print_standing(&standing, stream);
    standing_free(&standing);
    store_close(store);
    return ok;
}
