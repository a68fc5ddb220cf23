#include "gauss/library/for_r.h"

#include <string.h>

static const ragged_matrix *unpack(const int *packed, const double *data, ragged_matrix *matrix)
{
    if (packed[0] < 0)
        return NULL;
    *matrix = (ragged_matrix){packed[0], packed[1], packed + 2, packed + 3 + packed[0], data};
    return matrix;
}

#define UNPACK(packed, data) unpack(packed, data, &(ragged_matrix){0})

void ragged_r_analyse(ragged_law **law, int *status, const char **message, const int *g,
                      const int *symmetric, const int *missing, const int *m, const double *m_data,
                      const double *variance)
{
    if (!*law)
        *law = ragged_new();
    if (!*law) {
        *status = RAGGED_NO_MEMORY;
        *message = "out of memory";
        return;
    }
    const ragged_matrix *G = UNPACK(g, NULL), *S = UNPACK(symmetric, NULL), *M = UNPACK(m, m_data);
    *status = G ? ragged_analyse_equations(*law, G, S, missing, M, variance)
                : ragged_analyse_precision(*law, S, missing, M, variance);
    *message = ragged_message(*law);
}

void ragged_r_update(ragged_law **law, int *status, const char **message, const int *g,
                     const double *g_data, const int *symmetric, const double *symmetric_data,
                     const int *x, const double *x_data, const double *vector, const double *y,
                     const double *z)
{
    const ragged_matrix *G = UNPACK(g, g_data), *S = UNPACK(symmetric, symmetric_data);
    *status = G ? ragged_update_equations(*law, G, S, UNPACK(x, x_data), vector, y, z)
                : ragged_update_precision(*law, S, vector, y, z);
    *message = ragged_message(*law);
}

void ragged_r_read(ragged_law **law, int *status, const char **message, const char **what,
                   double *values)
{
    if (strcmp(*what, "draw") == 0) {
        *status = ragged_draw(*law, values, values);
    } else if (strcmp(*what, "mean") == 0) {
        *status = ragged_mean(*law, values);
    } else if (strcmp(*what, "variances") == 0) {
        *status = ragged_variances(*law, values);
    } else if (strcmp(*what, "log_likelihood") == 0) {
        *status = ragged_log_likelihood(*law, values);
    } else {
        *status = RAGGED_INVALID;
        *message = "read the draw, mean, variances or log_likelihood";
        return;
    }
    *message = ragged_message(*law);
}

void ragged_r_free(ragged_law **law)
{
    ragged_free(*law);
    *law = NULL;
}
