#include "stats/lattice.h"

#include <math.h>

enum { POINTS = 2 * LATTICE_REACH + 1, MIDDLE = LATTICE_POINTS - 1 };
static const double SPACING = 1.25; /* in standard deviations of the walk */

double lattice_log_density(const Lattice *lattice, const double *h)
{
    double sum = 0;
    for (int t = 0; t < lattice->length; t++) {
        const double rise = h[t] - (t ? h[t - 1] : lattice->h0);
        sum -= (h[t] + lattice->v[t] * exp(-h[t]) + rise * rise / lattice->sigma2) / 2;
    }
    return sum;
}

/* link[MIDDLE + d] is the walk's density, but for a constant, of the centre's rise plus d steps. */
static void fill_links(const Lattice *lattice, const double *centre, int t,
                       double link[2 * MIDDLE + 1])
{
    const double rise = (centre[t] - (t ? centre[t - 1] : lattice->h0)) / sqrt(lattice->sigma2);
    const double bend = exp(-SPACING * SPACING), tilt = exp(-rise * SPACING);
    double up = sqrt(bend) * tilt, down = sqrt(bend) / tilt;
    link[MIDDLE] = exp(-rise * rise / 2);
    for (int d = 1; d <= MIDDLE; d++) {
        link[MIDDLE + d] = link[MIDDLE + d - 1] * up;
        link[MIDDLE - d] = link[MIDDLE - d + 1] * down;
        up *= bend;
        down *= bend;
    }
}

double lattice_log_sum(const Lattice *lattice, const double *centre)
{
    const double step = SPACING * sqrt(lattice->sigma2),
                 start[LATTICE_POINTS] = {[LATTICE_REACH] = 1};
    double fall[POINTS], link[2 * MIDDLE + 1], log_sum = 0;
    for (int j = 0; j < POINTS; j++)
        fall[j] = exp(-(j - LATTICE_REACH) * step);
    for (int t = 0; t < lattice->length; t++) {
        const double *before = t ? lattice->forward[t - 1] : start;
        const double surprise = lattice->v[t] * exp(-centre[t]);
        double weight[LATTICE_POINTS] = {0}, total = 0;
        fill_links(lattice, centre, t, link);
        for (int i = 0; i < POINTS; i++)
#pragma GCC unroll 16
            for (int j = 0; j < LATTICE_POINTS; j++)
                weight[j] += before[i] * link[MIDDLE + j - i];
        for (int j = 0; j < POINTS; j++) {
            weight[j] *= exp(-((j - LATTICE_REACH) * step + surprise * (fall[j] - 1)) / 2);
            total += weight[j];
        }
        for (int j = 0; j < POINTS; j++)
            lattice->forward[t][j] = weight[j] * (1 / total);
        log_sum += log(total) - (centre[t] + surprise) / 2;
    }
    return log_sum;
}

void lattice_draw(const Lattice *lattice, const double *centre, Random *random, double *h)
{
    const double step = SPACING * sqrt(lattice->sigma2);
    double link[2 * MIDDLE + 1];
    int point = 0;
    for (int t = lattice->length - 1; t >= 0; t--) {
        double cumulative[POINTS], total = 0;
        for (int i = 0; i < POINTS; i++) {
            total +=
                lattice->forward[t][i] * (t + 1 < lattice->length ? link[MIDDLE + point - i] : 1);
            cumulative[i] = total;
        }
        const double target = total * random_uniform(random);
        for (point = 0; point < POINTS - 1 && cumulative[point] < target;)
            point++;
        h[t] = centre[t] + (point - LATTICE_REACH) * step;
        fill_links(lattice, centre, t, link);
    }
}
