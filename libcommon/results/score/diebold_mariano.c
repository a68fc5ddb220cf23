#include "results/score/diebold_mariano.h"

#include <math.h>

/* P(|T| > |t|), by the finite series in cos(atan(t / sqrt(degrees))) that whole degrees allow. */
static double student_tails(double t, int degrees)
{
    const double angle = atan(fabs(t) / sqrt(degrees)), cosine = cos(angle);
    const int odd = degrees % 2;
    double sum = 0, term = odd ? cosine : 1;
    for (int power = odd; power <= degrees - 2; power += 2) {
        sum += term;
        term *= cosine * cosine * (power + 1) / (power + 2);
    }
    return fmax(0, 1 - (odd ? M_2_PI * (angle + sin(angle) * sum) : sin(angle) * sum));
}

static double long_run_variance(const double *x, int count, double mean, int lags)
{
    double sum = 0;
    for (int lag = 0; lag <= lags; lag++)
        for (int t = lag; t < count; t++)
            sum += (lag ? 2 : 1) * (x[t] - mean) * (x[t - lag] - mean);
    return sum / count;
}

AccuracyTest diebold_mariano(const double *differences, int count, int steps)
{
    const double n = count;
    double mean = 0;
    for (int t = 0; t < count; t++)
        mean += (differences[t] - mean) / (t + 1);
    if (count <= steps)
        return (AccuracyTest){NAN, NAN};
    const double h = long_run_variance(differences, count, mean, steps - 1) > 0 ? steps : 1;
    const double variance = long_run_variance(differences, count, mean, (int)h - 1);
    if (!(variance > 0))
        return (AccuracyTest){NAN, NAN};
    const double statistic = mean * sqrt((n + 1 - 2 * h + h * (h - 1) / n) / variance);
    return (AccuracyTest){statistic, student_tails(statistic, count - 1)};
}
