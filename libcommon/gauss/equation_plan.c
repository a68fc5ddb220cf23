#include "gauss/equation_plan.h"

#include "base/memory_attempt.h"
#include "gauss/whitening.h"

#include <math.h>
#include <string.h>

/* About 4 GB while the pattern of K is being built. */
static const double MOST_TERMS = 1e8;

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

static bool allocate(EquationPlan *plan, const Sparse *g, const Sparse *sigma, Error *error)
{
    double factors = 0, products = 0, whitened = 0, largest = 0;
    for (int block = 0; block < plan->members.lines; block++) {
        const double size = line_of(&plan->members, block).count;
        const double width = line_of(&plan->touched, block).count;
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
    plan->block = NEW(BlockPlan, plan->members.lines);
    plan->missing_in = NEW(int, g->lines);
    plan->moves = NEW(Move, sparse_entries(sigma) + sparse_entries(g));
    plan->places = NEW(int, products);
    return true;
}

static Sparse shape_precision(const Sparse *touched)
{
    Triplets pairs = {0};
    for (int block = 0; block < touched->lines; block++)
        for (int a = touched->indptr[block]; a < touched->indptr[block + 1]; a++)
            for (int b = a; b < touched->indptr[block + 1]; b++)
                triplets_add(&pairs, touched->indices[a], touched->indices[b], 0);
    return triplets_compress(&pairs, touched->width, touched->width);
}

/* Where in a block's line of the matrix an item is. */
static int rank_in(const Sparse *matrix, int block, int item)
{
    return sparse_find(matrix, block, item) - matrix->indptr[block];
}

/* Both write the block's list at `count`, keep it unless it is the last block's, and count anew. */

static int plan_moves(EquationPlan *plan, int block, const Sparse *g, const Sparse *sigma,
                      const int *number, int count)
{
    const Line members = line_of(&plan->members, block);
    const Whitening shape = {members.count, line_of(&plan->touched, block).count, NULL};
    const int stride = whitening_stride(&shape);
    BlockPlan *own = &plan->block[block];
    Move *moves = plan->moves + count;
    own->sigma = sigma->indptr[members.items[0]];
    for (int row = 0; row < members.count; row++) {
        const int i = members.items[row];
        for (int k = sigma->indptr[i]; k < sigma->indptr[i + 1]; k++)
            moves[own->of_sigma++] = (Move){
                k - own->sigma, row * stride + rank_in(&plan->members, block, sigma->indices[k])};
    }
    for (int row = 0; row < members.count; row++) {
        const int i = members.items[row], first = row * stride + whitening_padded(members.count);
        for (int k = g->indptr[i]; k < g->indptr[i + 1]; k++)
            if (number[g->indices[k]] >= 0) {
                moves[own->of_sigma + own->of_g++] =
                    (Move){k - g->indptr[i],
                           first + rank_in(&plan->touched, block, number[g->indices[k]])};
                plan->missing_in[i]++;
            }
    }
    const int length = own->of_sigma + own->of_g;
    const bool as_before = block > 0 && own[-1].of_sigma == own->of_sigma &&
                           own[-1].of_g == own->of_g &&
                           memcmp(plan->moves + own[-1].moves, moves, length * sizeof *moves) == 0;
    own->moves = as_before ? own[-1].moves : count;
    return as_before ? count : count + length;
}

static int plan_places(EquationPlan *plan, int block, const Sparse *precision, int count)
{
    const Line cells = line_of(&plan->touched, block);
    BlockPlan *own = &plan->block[block];
    int *places = plan->places + count, length = 0;
    own->k = cells.count ? precision->indptr[cells.items[0]] : 0;
    for (int a = 0; a < cells.count; a++)
        for (int b = a; b < cells.count; b++)
            places[length++] = sparse_find(precision, cells.items[a], cells.items[b]) - own->k;
    const bool as_before =
        block > 0 && line_of(&plan->touched, block - 1).count == cells.count &&
        memcmp(plan->places + own[-1].places, places, length * sizeof *places) == 0;
    own->places = as_before ? own[-1].places : count;
    return as_before ? count : count + length;
}

bool equation_plan_make(EquationPlan *plan, const Sparse *g, const Sparse *sigma, const int *number,
                        int missing, Sparse *precision, Error *error)
{
    *plan = (EquationPlan){.members = find_blocks(sigma)};
    plan->touched = find_touched(&plan->members, g, number, missing);
    if (!allocate(plan, g, sigma, error))
        return false;
    *precision = shape_precision(&plan->touched);
    int moves = 0, places = 0;
    for (int block = 0; block < plan->members.lines; block++) {
        moves = plan_moves(plan, block, g, sigma, number, moves);
        places = plan_places(plan, block, precision, places);
    }
    plan->moves = memory_resize(plan->moves, moves, sizeof *plan->moves);
    plan->places = memory_resize(plan->places, places, sizeof *plan->places);
    return true;
}

void equation_plan_free(EquationPlan *plan)
{
    sparse_free(&plan->members);
    sparse_free(&plan->touched);
    memory_free(plan->block);
    memory_free(plan->missing_in);
    memory_free(plan->moves);
    memory_free(plan->places);
}
