#include "models/dfm/tile.h"

#include "base/vector.h"

/* Compiles `pass` with the sizes of the paper and of the robust preset as constants, so that it
 * unrolls, and in general. */
#define WITH_SIZES(pass, tile, ...)                                                                \
    do {                                                                                           \
        if ((tile)->factors == 8 && (tile)->lags == 2)                                             \
            pass(tile, 8, 2, __VA_ARGS__);                                                         \
        else if ((tile)->factors == 8 && (tile)->lags == 4)                                        \
            pass(tile, 8, 4, __VA_ARGS__);                                                         \
        else if ((tile)->lags == 2)                                                                \
            pass(tile, (tile)->factors, 2, __VA_ARGS__);                                           \
        else                                                                                       \
            pass(tile, (tile)->factors, (tile)->lags, __VA_ARGS__);                                \
    } while (0)

/* The tiles of a panel outgrow the second-level cache, so a pass asks for its rows this early. */
enum { MONTHS_AHEAD = 32 };

INLINE void fetch_later_row(const Lanes *row)
{
    fetch_ahead(row, MONTHS_AHEAD * sizeof *row);
}

/* value * tied, which is 0 or 1. Masking leaves the multipliers free. */
INLINE Vec if_tied(Vec value, const Lanes *tied, int strip)
{
    return (Vec)((VecInt)value & ((VecInt)vec_get(tied, strip) > 0));
}

/* The lag polynomial: 1, -ar_1, -ar_2, ... */
INLINE void get_filter(const DfmTile *tile, int strip, int lags, Vec filter[MAX_LAGS + 1])
{
    filter[0] = vec_all(1);
    for (int l = 1; l <= lags; l++)
        filter[l] = -vec_get(&tile->ar[l - 1], strip);
}

INLINE void residuals(const DfmTile *tile, int factors, int lags, Span span, bool errors_too)
{
    const Lanes *x = tile->x, *tied = tile->tied;
    Lanes *e = tile->e, *u = tile->u;
    const float *f = tile->f + (ptrdiff_t)span.from * factors;
    for (ptrdiff_t t = span.from; t < span.to; t++, f += factors) {
        Vec common[LANES / WIDTH] = {0};
        if (errors_too) {
            fetch_later_row(&x[t]);
            fetch_later_row(&tied[t]);
            fetch_later_row(&e[t]);
            fetch_later_row(&u[t]);
            for (int j = 0; j < factors; j++)
                FOR_EACH_STRIP (strip)
                    common[strip / WIDTH] += vec_get(&tile->loading[j], strip) * f[j];
        }
        FOR_EACH_STRIP (strip) {
            Vec rest = vec_get(errors_too ? &x[t] : &e[t], strip);
            if (errors_too) {
                rest -= vec_get(&tied[t], strip) * common[strip / WIDTH];
                vec_put(&e[t], strip, rest);
            }
            for (int l = lags; l > 0; l--)
                rest -= vec_get(&tile->ar[l - 1], strip) * vec_get(&e[t - l], strip);
            vec_put(&u[t], strip, rest);
        }
    }
}

void KERNEL(dfm_tile_errors)(const DfmTile *tile, Span span)
{
    WITH_SIZES(residuals, tile, span, true);
}

void KERNEL(dfm_tile_innovations)(const DfmTile *tile, Span span)
{
    WITH_SIZES(residuals, tile, span, false);
}

/*
 * Moments are summed BATCH months at a time, which keeps the rounding error near that of one batch.
 * The loadings' regression has too many for the registers. So a batch's columns are built first,
 * stay in the first-level cache, and are multiplied in groups of GROUP x GROUP.
 */
enum { BATCH = 32, GROUP = 3, MOST_COLUMNS = (MAX_FACTORS + GROUP) / GROUP * GROUP };

INLINE Span batch_from(int first, Span span)
{
    return (Span){first, first + BATCH < span.to ? first + BATCH : span.to};
}

INLINE void clear_moments(int columns, Lanes *moments)
{
    for (int m = 0; m < moment_index(columns, 0); m++)
        moments[m] = (Lanes){0};
}

INLINE int padded(int columns)
{
    return (columns + GROUP - 1) / GROUP * GROUP;
}

INLINE void add_group(const Lanes *batch, int strip, int months, int columns, int a, int b,
                      bool diagonal, Lanes *moments)
{
    Vec sum[GROUP * GROUP] = {0};
#pragma GCC unroll 2
    for (int t = 0; t < months; t++, batch += padded(columns)) {
        UNROLLED
        for (int s = 0; s < GROUP * GROUP; s++)
            if (!diagonal || s % GROUP <= s / GROUP)
                sum[s] +=
                    vec_get(&batch[a + s / GROUP], strip) * vec_get(&batch[b + s % GROUP], strip);
    }
    UNROLLED
    for (int s = 0; s < GROUP * GROUP; s++)
        if ((!diagonal || s % GROUP <= s / GROUP) && a + s / GROUP < columns) {
            Lanes *moment = &moments[moment_index(a + s / GROUP, b) + s % GROUP];
            vec_put(moment, strip, vec_get(moment, strip) + sum[s]);
        }
}

INLINE void add_groups(const Lanes *batch, int months, int columns, Lanes *moments)
{
#pragma GCC unroll 1
    FOR_EACH_STRIP (strip)
        for (int a = 0; a < columns; a += GROUP) {
            for (int b = 0; b < a; b += GROUP)
                add_group(batch, strip, months, columns, a, b, false, moments);
            add_group(batch, strip, months, columns, a, a, true, moments);
        }
}

/* One month's filtered factors and then its innovation, all times root. */
INLINE void build_row(const DfmTile *tile, int factors, int lags, ptrdiff_t t, Lanes *restrict row)
{
    const Lanes *x = tile->x + t, *tied = tile->tied + t;
    const float *f = tile->f + t * factors;
    Vec weight[LANES / WIDTH][MAX_LAGS + 1], rest[LANES / WIDTH];
    fetch_later_row(x);
    fetch_later_row(tied);
    fetch_later_row(&tile->root[t]);
    FOR_EACH_STRIP (strip) {
        const Vec root = vec_get(&tile->root[t], strip);
        rest[strip / WIDTH] = root * vec_get(x, strip);
        weight[strip / WIDTH][0] = if_tied(root, tied, strip);
        for (int l = 1; l <= lags; l++) {
            const Vec term = root * vec_get(&tile->ar[l - 1], strip);
            rest[strip / WIDTH] -= term * vec_get(x - l, strip);
            weight[strip / WIDTH][l] = if_tied(term, tied - l, strip);
        }
    }
#pragma GCC unroll 4
    for (int j = 0; j < factors; j++)
        FOR_EACH_STRIP (strip) {
            Vec sum = weight[strip / WIDTH][0] * f[j];
            for (int l = 1; l <= lags; l++)
                sum -= weight[strip / WIDTH][l] * f[j - l * factors];
            vec_put(&row[j], strip, sum);
            rest[strip / WIDTH] -= sum * vec_get(&tile->loading[j], strip);
        }
    FOR_EACH_STRIP (strip)
        vec_put(&row[factors], strip, rest[strip / WIDTH]);
    for (int c = factors + 1; c < padded(factors + 1); c++)
        row[c] = (Lanes){0};
}

INLINE void regress_on_factors(const DfmTile *tile, int factors, int lags, Span span,
                               Lanes *moments)
{
    const int columns = factors + 1;
    Lanes rows[BATCH * MOST_COLUMNS];
    clear_moments(columns, moments);
    for (int first = span.from; first < span.to; first += BATCH) {
        const int months = batch_from(first, span).to - first;
        for (ptrdiff_t r = 0; r < months; r++)
            build_row(tile, factors, lags, first + r, &rows[r * padded(columns)]);
        add_groups(rows, months, columns, moments);
    }
}

void KERNEL(dfm_tile_loading_moments)(const DfmTile *tile, Span span, Lanes *moments)
{
    WITH_SIZES(regress_on_factors, tile, span, moments);
}

INLINE void add_lags(const DfmTile *tile, int strip, int lags, Span batch, Lanes *moments)
{
    const int count = moment_index(lags, lags);
    Vec sum[(MAX_LAGS + 1) * (MAX_LAGS + 2) / 2];
    UNROLLED
    for (int m = 0; m < count; m++)
        sum[m] = vec_all(0);
    for (ptrdiff_t t = batch.from; t < batch.to; t++) {
        const Lanes *e = &tile->e[t - 1];
        const Vec root = vec_get(&tile->root[t], strip);
        if (strip == 0)
            fetch_later_row(&tile->root[t]);
        for (int b = 0; b < lags; b++) {
            const Vec weighted = root * root * vec_get(e - b, strip);
            for (int a = b; a < lags; a++)
                sum[moment_index(a, b)] += weighted * vec_get(e - a, strip);
            sum[moment_index(lags, b)] += weighted * vec_get(&tile->u[t], strip);
        }
    }
    UNROLLED
    for (int m = 0; m < count; m++)
        vec_put(&moments[m], strip, vec_get(&moments[m], strip) + sum[m]);
}

INLINE void regress_on_lags(const DfmTile *tile, int factors, int lags, Span span, Lanes *moments)
{
    (void)factors;
    clear_moments(lags + 1, moments);
    for (int first = span.from; first < span.to; first += BATCH)
        FOR_EACH_STRIP (strip)
            add_lags(tile, strip, lags, batch_from(first, span), moments);
}

void KERNEL(dfm_tile_ar_moments)(const DfmTile *tile, Span span, Lanes *moments)
{
    WITH_SIZES(regress_on_lags, tile, span, moments);
}

/* Month t enters the innovations of months t .. t + lags; root is 0 after the sample. */
INLINE void weigh_strip(const DfmTile *tile, int strip, int lags, Span span, ptrdiff_t stride,
                        Lanes *curvature, Lanes *gradient)
{
    const Lanes *root = tile->root + span.from, *u = tile->u + span.from;
    const Lanes *tied = tile->tied + span.from;
    const ptrdiff_t months = span.to - span.from;
    Vec filter[MAX_LAGS + 1], weight[MAX_LAGS + 1];
    get_filter(tile, strip, lags, filter);
    for (int s = 1; s <= lags; s++)
        weight[s] = vec_get(&root[s - 1], strip) * vec_get(&root[s - 1], strip);
    for (ptrdiff_t r = 0; r < months; r++, root++, u++, tied++) {
        if (strip == 0) {
            fetch_later_row(root + lags);
            fetch_later_row(u + lags);
        } else if (strip == WIDTH)
            fetch_later_row(tied);
        Vec entry[MAX_LAGS + 1];
        for (int s = 0; s < lags; s++)
            weight[s] = weight[s + 1];
        weight[lags] = vec_get(&root[lags], strip) * vec_get(&root[lags], strip);
        entry[0] = weight[0];
        Vec slope = entry[0] * vec_get(u, strip);
        for (int s = 1; s <= lags; s++) {
            entry[s] = weight[s] * filter[s];
            slope += entry[s] * vec_get(&u[s], strip);
        }
        const Vec own = vec_get(tied, strip);
        vec_put(&gradient[r * stride], strip, slope * own);
        for (int l = 0; l <= lags; l++) {
            Vec sum = l ? entry[0] * filter[l] : entry[0];
            for (int s = 1; s + l <= lags; s++)
                sum += entry[s] * filter[s + l];
            const Vec both = (Vec)((VecBits)own & (VecBits)vec_get(tied - l, strip));
            vec_put(&curvature[(l * months + r) * stride], strip, sum * both);
        }
    }
}

INLINE void weights(const DfmTile *tile, int factors, int lags, Span span, int stride,
                    Lanes *curvature, Lanes *gradient)
{
    (void)factors;
    FOR_EACH_STRIP (strip)
        weigh_strip(tile, strip, lags, span, stride, curvature, gradient);
}

void KERNEL(dfm_tile_weights)(const DfmTile *tile, Span span, int stride, Lanes *curvature,
                              Lanes *gradient)
{
    WITH_SIZES(weights, tile, span, stride, curvature, gradient);
}
