/* The C side of library.py: the loops that it times, on a law and arguments that it has made. */
#include <ragged.h>

#include <stddef.h>

/* Without G, only draws. Returns the last status. */
int repeat(int count, ragged_law *law, const ragged_matrix *G, const ragged_matrix *Sigma,
           const double *beta, const double *y, const double *z, double *draw)
{
    int status = RAGGED_OK;
    for (int i = 0; i < count && !status; i++) {
        if (G)
            status = ragged_update_equations(law, G, Sigma, NULL, beta, y, z);
        if (!status)
            status = ragged_draw(law, NULL, draw);
    }
    return status;
}
