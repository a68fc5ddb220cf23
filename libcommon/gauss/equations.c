/* A block with Sigma = L L' and W = L^-1 Gm adds W' W to K, and W' L^-1 gap to rhs. */
#include "gauss/equations.h"

#include "base/memory_attempt.h"
#include "gauss/cholesky.h"
#include "gauss/small.h"

#include <math.h>
#include <string.h>

/* About 4 GB while the pattern of K is being built. */
static const double MOST_TERMS = 1e8;

struct Equations {
    Sparse members;   /* a line for each block: its equations */
    Sparse touched;   /* a line for each block: the missing cells in those equations */
    int *row;         /* of each equation within its block */
    int *column;      /* of each entry of G within its block's W; -1 at an observed cell */
    int *place;       /* in K of each entry of each block's W' W, by rows of the upper triangle */
    double *factors;  /* each block's L, one after another */
    double *whitened; /* workspace for W, by columns */
    double *vector;   /* workspace for one value for each equation of a block */
    Arena arena;
};

typedef struct {
    int count;
    const int *items;
} Line;

static Line line_of(const Sparse *matrix, int line)
{
    const int start = matrix->indptr[line];
    return (Line){matrix->indptr[line + 1] - start, matrix->indices + start};
}

static int find_root(int *parent, int i)
{
    while (parent[i] != i)
        i = parent[i] = parent[parent[i]];
    return i;
}

/* The connected components of Sigma's pattern, by union-find. Each root is a block's first. */
static Sparse find_blocks(const Sparse *sigma)
{
    const int size = sigma->lines;
    int *parent = NEW(int, size), *block = NEW(int, size), blocks = 0;
    for (int i = 0; i < size; i++)
        parent[i] = i;
    for (int i = 0; i < size; i++)
        for (int k = sigma->indptr[i]; k < sigma->indptr[i + 1]; k++) {
            const int a = find_root(parent, i), b = find_root(parent, sigma->indices[k]);
            parent[a > b ? a : b] = a > b ? b : a;
        }
    Triplets members = {0};
    for (int i = 0; i < size; i++) {
        block[i] = parent[i] == i ? blocks++ : block[parent[i]];
        triplets_add(&members, block[i], i, 0);
    }
    memory_free(parent);
    memory_free(block);
    return triplets_compress(&members, blocks, size);
}

static Sparse find_touched(const Sparse *members, const Sparse *g, const int *number, int missing)
{
    Triplets touched = {0};
    for (int block = 0; block < members->lines; block++)
        for (int m = members->indptr[block]; m < members->indptr[block + 1]; m++) {
            const Line cells = line_of(g, members->indices[m]);
            for (int k = 0; k < cells.count; k++)
                if (number[cells.items[k]] >= 0)
                    triplets_add(&touched, block, number[cells.items[k]], 0);
        }
    return triplets_compress(&touched, members->lines, missing);
}

static bool allocate(Equations *equations, const Sparse *g, Error *error)
{
    double factors = 0, products = 0, whitened = 0, largest = 0;
    for (int block = 0; block < equations->members.lines; block++) {
        const double size = line_of(&equations->members, block).count;
        const double width = line_of(&equations->touched, block).count;
        factors += size * size;
        products += width * (width + 1) / 2;
        whitened = fmax(whitened, size * width);
        largest = fmax(largest, size);
    }
    if (factors + products + whitened > MOST_TERMS)
        return FAIL(error,
                    "G and Sigma are too dense for memory (the largest block of Sigma has %.0f "
                    "rows); use smaller blocks, or equations that each involve fewer missing cells",
                    largest);
    Arena *arena = &equations->arena;
    equations->row = ARENA_NEW(arena, int, g->lines);
    equations->column = ARENA_NEW(arena, int, sparse_entries(g));
    equations->place = ARENA_NEW(arena, int, products);
    equations->factors = ARENA_NEW(arena, double, factors);
    equations->whitened = ARENA_NEW(arena, double, whitened);
    equations->vector = ARENA_NEW(arena, double, largest);
    return true;
}

static void locate_in_blocks(Equations *equations, const Sparse *g, const int *number)
{
    const Sparse *touched = &equations->touched;
    for (int block = 0; block < touched->lines; block++) {
        const Line members = line_of(&equations->members, block);
        for (int row = 0; row < members.count; row++) {
            const int i = members.items[row];
            equations->row[i] = row;
            for (int k = g->indptr[i]; k < g->indptr[i + 1]; k++) {
                const int cell = number[g->indices[k]];
                equations->column[k] =
                    cell < 0 ? -1 : sparse_find(touched, block, cell) - touched->indptr[block];
            }
        }
    }
}

static Sparse locate_in_precision(const Sparse *touched, int *place)
{
    Triplets pairs = {0};
    for (int block = 0; block < touched->lines; block++)
        for (int a = touched->indptr[block]; a < touched->indptr[block + 1]; a++)
            for (int b = a; b < touched->indptr[block + 1]; b++)
                triplets_add(&pairs, touched->indices[a], touched->indices[b], 0);
    const Sparse precision = triplets_compress(&pairs, touched->width, touched->width);
    for (int block = 0; block < touched->lines; block++)
        for (int a = touched->indptr[block]; a < touched->indptr[block + 1]; a++)
            for (int b = a; b < touched->indptr[block + 1]; b++)
                *place++ = sparse_find(&precision, touched->indices[a], touched->indices[b]);
    return precision;
}

Equations *equations_analyse(const Sparse *g, const Sparse *sigma, const int *number, int missing,
                             Sparse *precision, Error *error)
{
    Equations *equations = NEW(Equations, 1);
    equations->members = find_blocks(sigma);
    equations->touched = find_touched(&equations->members, g, number, missing);
    if (!allocate(equations, g, error)) {
        equations_free(equations);
        return NULL;
    }
    locate_in_blocks(equations, g, number);
    *precision = locate_in_precision(&equations->touched, equations->place);
    return equations;
}

void equations_free(Equations *equations)
{
    if (!equations)
        return;
    sparse_free(&equations->members);
    sparse_free(&equations->touched);
    arena_free(&equations->arena);
    memory_free(equations);
}

static bool factor_block(const Equations *equations, const Sparse *sigma, Line members,
                         double *factor)
{
    const int size = members.count;
    memset(factor, 0, (size_t)size * size * sizeof *factor);
    for (int j = 0; j < size; j++)
        for (int k = sigma->indptr[members.items[j]]; k < sigma->indptr[members.items[j] + 1]; k++)
            factor[equations->row[sigma->indices[k]] * size + j] = sigma->data[k];
    bool sound = small_factor(size, factor);
    for (int j = 0; sound && j < size; j++) {
        const double root = factor[j * size + j];
        sound = root * root > SMALLEST_PIVOT * sigma->data[sigma->indptr[members.items[j]]];
    }
    return sound;
}

bool equations_factor(Equations *equations, const Sparse *sigma, int *bad_equation)
{
    double *factor = equations->factors;
    for (int block = 0; block < equations->members.lines; block++) {
        const Line members = line_of(&equations->members, block);
        if (!factor_block(equations, sigma, members, factor)) {
            *bad_equation = members.items[0];
            return false;
        }
        factor += members.count * members.count;
    }
    return true;
}

/* L^-1 times a block's part of x. */
static const double *whiten_vector(Equations *equations, Line members, const double *factor,
                                   const double *x)
{
    for (int row = 0; row < members.count; row++)
        equations->vector[row] = x[members.items[row]];
    small_solve(members.count, factor, equations->vector);
    return equations->vector;
}

/* W, by columns. */
static const double *whiten_columns(Equations *equations, Line members, const double *factor,
                                    const Sparse *g, int width)
{
    const int size = members.count;
    double *w = equations->whitened;
    memset(w, 0, (size_t)size * width * sizeof *w);
    for (int row = 0; row < size; row++)
        for (int k = g->indptr[members.items[row]]; k < g->indptr[members.items[row] + 1]; k++)
            if (equations->column[k] >= 0)
                w[equations->column[k] * size + row] = g->data[k];
    for (int column = 0; column < width; column++)
        small_solve(size, factor, w + column * size);
    return w;
}

void equations_reduce(Equations *equations, const Sparse *g, const double *gap, Sparse *precision,
                      double *rhs)
{
    memset(precision->data, 0, sparse_entries(precision) * sizeof *precision->data);
    memset(rhs, 0, precision->lines * sizeof *rhs);
    const double *factor = equations->factors;
    const int *place = equations->place;
    for (int block = 0; block < equations->members.lines; block++) {
        const Line members = line_of(&equations->members, block);
        const Line cells = line_of(&equations->touched, block);
        const int size = members.count;
        if (cells.count > 0) {
            const double *w = whiten_columns(equations, members, factor, g, cells.count);
            const double *v = whiten_vector(equations, members, factor, gap);
            for (int a = 0; a < cells.count; a++) {
                rhs[cells.items[a]] += small_dot(size, w + a * size, v);
                for (int b = a; b < cells.count; b++)
                    precision->data[*place++] += small_dot(size, w + a * size, w + b * size);
            }
        }
        factor += size * size;
    }
}

double equations_log_density(Equations *equations, const double *errors)
{
    const double *factor = equations->factors;
    double sum = -equations->members.width * log(2 * M_PI) / 2;
    for (int block = 0; block < equations->members.lines; block++) {
        const Line members = line_of(&equations->members, block);
        const double *v = whiten_vector(equations, members, factor, errors);
        for (int j = 0; j < members.count; j++)
            sum -= v[j] * v[j] / 2 + log(factor[j * members.count + j]);
        factor += members.count * members.count;
    }
    return sum;
}
