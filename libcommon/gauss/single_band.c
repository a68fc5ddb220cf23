#include "gauss/single_band.h"

#include <math.h>
#include <string.h>

SingleBand single_band_shape(int k, int lags, int periods)
{
    SingleBand band = {.k = k, .lags = lags, .order = k * periods};
    band.rows = (band.order + BLOCK - 1) / BLOCK;
    band.depth = k == BLOCK ? lags : ((lags + 1) * k + BLOCK - 2) / BLOCK;
    /* Unless blocks are squares, placing one writes zeros past it, and a column has room for them.
     */
    band.stride = BLOCK * (band.depth + (k == BLOCK ? 1 : 2));
    return band;
}

void single_band_clear(SingleBand *band)
{
    if (band->k != BLOCK)
        memset(band->values, 0, single_band_length(band) * sizeof *band->values);
    for (int i = band->order; i < band->rows * BLOCK; i++)
        *single_band_at(band, i, i) = 1;
}

void single_band_round(SingleBand *band, const BlockBand *factor)
{
    for (int j = 0; j < band->rows * BLOCK; j++)
        for (int i = j; i / BLOCK < band->rows && i / BLOCK - j / BLOCK <= band->depth; i++)
            *single_band_at(band, i, j) = (float)*block_band_at(factor, i, j);
}

double single_band_log_determinant(const SingleBand *factor)
{
    double sum = 0;
    for (int first = 0; first < factor->order; first += BLOCK) {
        double reciprocals = 1;
        for (int i = first; i < first + BLOCK; i++)
            reciprocals *= *single_band_at(factor, i, i);
        sum -= 2 * log(reciprocals);
    }
    return sum;
}
