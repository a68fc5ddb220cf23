#include "stats/wishart.h"

#include "gauss/small.h"

#include <math.h>

/* With S = C C' and Bartlett's A A' ~ W(degrees, I), the draw is R R' for R = C A'^-1. */
bool inverse_wishart_draw(int n, double degrees, double *matrix, double *workspace, Random *random)
{
    if (!small_factor(n, matrix))
        return false;
    double *bartlett = workspace, *root = workspace + n * n;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < i; j++)
            bartlett[i * n + j] = random_normal(random);
        bartlett[i * n + i] = sqrt(2 * random_gamma(random, (degrees - i) / 2));
    }
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++)
            root[i * n + j] = j <= i ? matrix[i * n + j] : 0;
        small_solve(n, bartlett, root + i * n);
    }
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            matrix[i * n + j] = matrix[j * n + i] = small_dot(n, root + i * n, root + j * n);
    return true;
}
