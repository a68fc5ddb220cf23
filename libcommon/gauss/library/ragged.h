/*
 * libragged: the missing-data step of Chan, Poon and Zhu (2023), for any Gibbs sampler.
 *
 * A vector y of n cells is Gaussian, and some cells are missing. A ragged_law is the distribution
 * of y given the observed cells and the constraints z = M y + e. Analyse the patterns once; then in
 * each sweep update the values, and draw. Every vector has n values unless its comment says not.
 *
 * No function prints, exits or keeps a pointer that it is given. After any failure the law can be
 * used again. Updates, draws and means allocate nothing.
 *
 * One thread uses a law at a time, even to read it. Different laws share nothing, and the library
 * starts no threads.
 */
#ifndef RAGGED_H
#define RAGGED_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The release, as "MAJOR.MINOR.PATCH". */
const char *ragged_version(void);

typedef enum {
    RAGGED_OK = 0,
    RAGGED_INVALID = 1,               /* an argument, the constraints or the order of calls */
    RAGGED_NOT_POSITIVE_DEFINITE = 2, /* to working precision */
    RAGGED_NO_MEMORY = 3
} ragged_status;

/*
 * Compressed rows, as SciPy's csr_matrix: row i has data[k] in column indices[k], for
 * indptr[i] <= k < indptr[i + 1]. Columns count from 0, and rise strictly along a row.
 * A symmetric matrix (Q or Sigma) holds either triangle, or both.
 */
typedef struct {
    int rows, columns;
    const int *indptr, *indices;
    const double *data;
} ragged_matrix;

typedef struct ragged_law ragged_law;

/* NULL if memory has run out. */
ragged_law *ragged_new(void);

/* Accepts NULL. */
void ragged_free(ragged_law *law);

/* One line on why the law's last call failed, or "". The next call on the law replaces it. */
const char *ragged_message(const ragged_law *law);

/*
 * Analysis fixes the pattern of Q, or those of G and Sigma (their data is not read), and:
 *     missing    not 0 at each missing cell; NULL if all are missing;
 *     M          a row for each constraint and n columns; NULL if there are none;
 *     variance   of each row's independent normal error, 0 for a hard row; NULL if all are hard.
 * It replaces any earlier analysis. If it fails, the law stays as it was.
 *
 * An update sets the values. Its matrices may lack entries of the patterns, but not add any.
 *     y          is read at the observed cells only; NULL if there are none;
 *     z          has a value for each row of M; NULL if there are none.
 * If it fails, nothing can be read from the law until another succeeds.
 */

/* y ~ N(Q^-1 b, Q^-1). */
ragged_status ragged_analyse_precision(ragged_law *law, const ragged_matrix *Q, const int *missing,
                                       const ragged_matrix *M, const double *variance);
ragged_status ragged_update_precision(ragged_law *law, const ragged_matrix *Q, const double *b,
                                      const double *y, const double *z);

/*
 * G y = X beta + N(0, Sigma), with G square and Sigma block diagonal in some order of its rows.
 * X may have another pattern at each update; NULL is the identity. beta has a value for each
 * column.
 */
ragged_status ragged_analyse_equations(ragged_law *law, const ragged_matrix *G,
                                       const ragged_matrix *Sigma, const int *missing,
                                       const ragged_matrix *M, const double *variance);
ragged_status ragged_update_equations(ragged_law *law, const ragged_matrix *G,
                                      const ragged_matrix *Sigma, const ragged_matrix *X,
                                      const double *beta, const double *y, const double *z);

/* Starts the law's own generator. Different streams of one seed never overlap. */
ragged_status ragged_seed(ragged_law *law, uint64_t seed, uint64_t stream);

/*
 * Writes the observed cells and a draw of the missing ones. `normals` holds an independent standard
 * normal for each missing cell; with NULL they come from the law's generator, once that is seeded.
 * The two arrays may be the same.
 */
ragged_status ragged_draw(ragged_law *law, const double *normals, double *y);

/* Exact. An observed cell has its value, and variance 0. */
ragged_status ragged_mean(ragged_law *law, double *mean);
ragged_status ragged_variances(ragged_law *law, double *variances);

/*
 * One value: log p(observed cells, z). It needs all of Q to be positive definite, or G to be
 * invertible; the other functions need only that the missing cells be determined.
 */
ragged_status ragged_log_likelihood(ragged_law *law, double *log_likelihood);

#ifdef __cplusplus
}
#endif

#endif
