/*
 * A block with Sigma = U' U and W = U'^-1 Gm adds W' W to K, and W' U'^-1 gap to rhs. Where it
 * repeats the block before, as each period of a VAR does, U, W and W' W are used again.
 */
#include "gauss/equations.h"

#include "base/memory_attempt.h"
#include "gauss/equation_plan.h"
#include "gauss/whitening.h"

#include <math.h>
#include <string.h>

struct Equations {
    EquationPlan plan;
    Isa isa;
    /* Workspace for one block. */
    Whitening dense;
    double *gram;
    double *vector, *product; /* a value for each equation, and for each missing cell */
    Arena arena;
};

static void allocate(Equations *equations)
{
    const EquationPlan *plan = &equations->plan;
    double rows = 0, size = 0, width = 0, gram = 0;
    for (int block = 0; block < plan->members.lines; block++) {
        const Whitening shape = {line_of(&plan->members, block).count,
                                 line_of(&plan->touched, block).count, NULL};
        rows = fmax(rows, (double)shape.size * whitening_stride(&shape));
        size = fmax(size, shape.size);
        const double padded = whitening_padded(shape.width);
        width = fmax(width, padded);
        gram = fmax(gram, shape.size > 1 ? shape.width * padded : 0);
    }
    equations->dense.rows = ARENA_NEW(&equations->arena, double, rows);
    equations->gram = ARENA_NEW(&equations->arena, double, gram);
    equations->vector = ARENA_NEW(&equations->arena, double, size);
    equations->product = ARENA_NEW(&equations->arena, double, width);
}

Equations *equations_analyse(const Sparse *g, const Sparse *sigma, const int *number, int missing,
                             Sparse *precision, Error *error)
{
    Equations *equations = NEW(Equations, 1);
    if (!equation_plan_make(&equations->plan, g, sigma, number, missing, precision, error)) {
        equations_free(equations);
        return NULL;
    }
    equations->isa = isa_best();
    allocate(equations);
    return equations;
}

void equations_free(Equations *equations)
{
    if (!equations)
        return;
    equation_plan_free(&equations->plan);
    arena_free(&equations->arena);
    memory_free(equations);
}

/* With Sigma alone, blocks are factored and W is left at 0. */
typedef struct {
    const Sparse *sigma, *g;
    const int *source;
    const double *gap;
    double *k, *rhs;
} Reduction;

static const double *values_of_g(const Reduction *of, int equation)
{
    return of->g->data + of->g->indptr[of->source[equation]];
}

static bool repeats(const EquationPlan *plan, int block, const Reduction *of)
{
    const BlockPlan *own = &plan->block[block];
    if (block == 0 || own->moves != own[-1].moves)
        return false;
    const Line members = line_of(&plan->members, block);
    for (int row = 0; of->g && row < members.count; row++)
        if (of->source[members.items[row]] != of->source[members.items[row - members.count]])
            return false;
    const Move *moves = plan->moves + own->moves;
    const double *now = of->sigma->data + own->sigma, *before = of->sigma->data + own[-1].sigma;
    for (int m = 0; m < own->of_sigma; m++)
        if (now[moves[m].from] != before[moves[m].from])
            return false;
    return true;
}

/* Gives the moves that follow. */
static const Move *move_values(const Move *moves, int count, const double *from, double *to)
{
    for (int m = 0; m < count; m++)
        to[moves[m].to] = from[moves[m].from];
    return moves + count;
}

/* Brings the workspace from the block before to this one. */
static bool whiten(Equations *equations, int block, const Reduction *of)
{
    const EquationPlan *plan = &equations->plan;
    if (repeats(plan, block, of))
        return true;
    const BlockPlan *own = &plan->block[block];
    const Move *moves = plan->moves + own->moves;
    Whitening *dense = &equations->dense;
    const Line members = line_of(&plan->members, block);
    dense->size = members.count;
    dense->width = line_of(&plan->touched, block).count;
    memset(dense->rows, 0, (size_t)dense->size * whitening_stride(dense) * sizeof *dense->rows);
    moves = move_values(moves, own->of_sigma, of->sigma->data + own->sigma, dense->rows);
    for (int row = 0; of->g && row < members.count; row++) {
        const int i = members.items[row];
        moves = move_values(moves, plan->missing_in[i], values_of_g(of, i), dense->rows);
    }
    if (!KERNEL_FOR(equations->isa, whitening_factor)(dense))
        return false;
    if (of->g)
        KERNEL_FOR(equations->isa, whitening_gram)(dense, equations->gram);
    return true;
}

/* Sets `vector` to U'^-1 times a block's part of x, and `product` to W' times that. */
static void whiten_vector(Equations *equations, Line members, const double *x)
{
    for (int row = 0; row < members.count; row++)
        equations->vector[row] = x[members.items[row]];
    KERNEL_FOR(equations->isa, whitening_apply)
    (&equations->dense, equations->vector, equations->product);
}

/* Adds weight * row[b] to K for b = a .. width - 1, and gives the places that follow. */
static inline const int *add_row(const int *place, double weight, const double *row, int a,
                                 int width, double *restrict k)
{
    const int count = width - a;
    if (count >= BLOCK && place[count - 1] - place[0] == count - 1) {
        k += place[0];
#pragma omp simd
        for (int b = 0; b < count; b++)
            k[b] += weight * row[a + b];
    } else {
        for (int b = 0; b < count; b++)
            k[place[b]] += weight * row[a + b];
    }
    return place + count;
}

static bool add_block(Equations *equations, int block, const Reduction *of)
{
    const EquationPlan *plan = &equations->plan;
    const Line cells = line_of(&plan->touched, block);
    if (!whiten(equations, block, of))
        return false;
    if (cells.count > 0)
        whiten_vector(equations, line_of(&plan->members, block), of->gap);
    const int *place = plan->places + plan->block[block].places;
    const double *row = equations->gram;
    for (int a = 0; a < cells.count; a++, row += whitening_padded(cells.count)) {
        of->rhs[cells.items[a]] += equations->product[a];
        place = add_row(place, 1, row, a, cells.count, of->k + plan->block[block].k);
    }
    return true;
}

/* A block of one equation, as all of a factor model's are, needs no factor. */
static bool add_equation(Equations *equations, int block, const Reduction *of)
{
    const EquationPlan *plan = &equations->plan;
    const BlockPlan *own = &plan->block[block];
    const double variance = of->sigma->data[own->sigma];
    if (own->of_g == 0 || !(variance > 0))
        return variance > 0;
    const Line cells = line_of(&plan->touched, block);
    const int equation = line_of(&plan->members, block).items[0];
    const double gap = of->gap[equation], *values = values_of_g(of, equation);
    const int *place = plan->places + own->places;
    double *row = equations->product;
    for (int a = 0; a < cells.count; a++)
        row[a] = values[plan->moves[own->moves + 1 + a].from];
    for (int a = 0; a < cells.count; a++) {
        const double weight = row[a] / variance;
        of->rhs[cells.items[a]] += weight * gap;
        place = add_row(place, weight, row, a, cells.count, of->k + own->k);
    }
    return true;
}

bool equations_reduce(Equations *equations, const Sparse *g, const int *source, const Sparse *sigma,
                      const double *gap, Sparse *precision, double *rhs, int *bad_equation)
{
    const Reduction of = {sigma, g, source, gap, precision->data, rhs};
    memset(precision->data, 0, sparse_entries(precision) * sizeof *precision->data);
    memset(rhs, 0, precision->lines * sizeof *rhs);
    for (int block = 0; block < equations->plan.members.lines; block++) {
        const Line members = line_of(&equations->plan.members, block);
        if (!(members.count == 1 ? add_equation(equations, block, &of)
                                 : add_block(equations, block, &of))) {
            *bad_equation = members.items[0];
            return false;
        }
    }
    return true;
}

double equations_log_density(Equations *equations, const Sparse *sigma, const double *errors)
{
    const Sparse *members = &equations->plan.members;
    const Whitening *dense = &equations->dense;
    double sum = -members->width * log(2 * M_PI) / 2;
    for (int block = 0; block < members->lines; block++) {
        const Line own = line_of(members, block);
        if (own.count == 1) {
            const double variance = sigma->data[equations->plan.block[block].sigma];
            const double error = errors[own.items[0]];
            sum -= (log(variance) + error / variance * error) / 2;
            continue;
        }
        (void)whiten(equations, block, &(Reduction){.sigma = sigma});
        whiten_vector(equations, own, errors);
        const double *v = equations->vector;
        for (ptrdiff_t j = 0; j < dense->size; j++)
            sum += log(dense->rows[j * whitening_stride(dense) + j]) - v[j] * v[j] / 2;
    }
    return sum;
}
