/*
 * Starts from the identity and takes the rows of M one at a time. The basis vectors that a row
 * sees are combined, each with its neighbour, into one fewer that it does not see. Solving each row
 * for one cell would be simpler, but overlapping rows then chain into dense vectors, and a sum over
 * a long gap makes B' K B dense; neighbours' differences stay short in both cases.
 */
#include "gauss/null_space.h"

#include "base/memory_attempt.h"

#include <math.h>
#include <stdlib.h>

/* These are relative to the largest entry of the row or vector concerned. */
static const double ROUNDING = 1e-15;  /* taken as zero */
static const double REDUNDANT = 1e-11; /* a row that sees no more than this adds nothing */
static const double WEAK_PIVOT = 0.25; /* dividing by less would make neighbours nearly parallel */

typedef struct {
    int index;
    double value;
} Entry;

typedef struct {
    Entry *entries;
    int length, capacity;
} List;

typedef struct {
    int cells;
    List *vectors;  /* sorted by cell, largest entry 1; empty once used up */
    List *holders;  /* for each cell, the vectors that have ever held it */
    double *row;    /* the current row, dense, largest entry 1 */
    int *last_seen; /* for each vector, 1 + the last row that looked at it */
    List seen;      /* the vectors that the current row sees, and its product with each */
    List spare;
    double log_jacobian;
} Elimination;

static void list_add(List *list, int index, double value)
{
    if (list->length == list->capacity) {
        list->capacity = 2 * list->capacity + 2;
        list->entries = memory_resize(list->entries, list->capacity, sizeof *list->entries);
    }
    list->entries[list->length++] = (Entry){index, value};
}

static double list_largest(const List *list)
{
    double largest = 0;
    for (int k = 0; k < list->length; k++)
        largest = fmax(largest, fabs(list->entries[k].value));
    return largest;
}

static int compare_entries(const void *left, const void *right)
{
    return ((const Entry *)left)->index - ((const Entry *)right)->index;
}

/* Takes from one seen vector the multiple of another that hides it from the current row. */
static void hide(Elimination *state, Entry target, Entry pivot)
{
    List *vector = &state->vectors[target.index], *sum = &state->spare;
    const List *other = &state->vectors[pivot.index];
    const double multiple = target.value / pivot.value;
    sum->length = 0;
    for (int a = 0, b = 0; a < vector->length || b < other->length;) {
        const int own_cell = a < vector->length ? vector->entries[a].index : state->cells;
        const int other_cell = b < other->length ? other->entries[b].index : state->cells;
        double value = own_cell <= other_cell ? vector->entries[a++].value : 0;
        if (other_cell <= own_cell)
            value -= multiple * other->entries[b++].value;
        if (other_cell < own_cell)
            list_add(&state->holders[other_cell], target.index, 0);
        list_add(sum, own_cell < other_cell ? own_cell : other_cell, value);
    }

    const double largest = list_largest(sum);
    vector->length = 0;
    for (int k = 0; k < sum->length; k++)
        if (fabs(sum->entries[k].value) > ROUNDING * largest)
            list_add(vector, sum->entries[k].index, sum->entries[k].value / largest);
    state->log_jacobian -= log(largest);
}

static void look_at(Elimination *state, int row, int index)
{
    if (state->last_seen[index] == row + 1)
        return;
    state->last_seen[index] = row + 1;
    const List *vector = &state->vectors[index];
    double product = 0;
    for (int k = 0; k < vector->length; k++)
        product += state->row[vector->entries[k].index] * vector->entries[k].value;
    if (fabs(product) > 8 * ROUNDING)
        list_add(&state->seen, index, product);
}

/* Fills state->seen, and returns the number by which the row was divided. */
static double find_seen(Elimination *state, const Sparse *rows, int row)
{
    const int start = rows->indptr[row], end = rows->indptr[row + 1];
    double scale = 0;
    for (int k = start; k < end; k++)
        scale = fmax(scale, fabs(rows->data[k]));
    state->seen.length = 0;
    if (scale == 0)
        return scale;

    for (int k = start; k < end; k++)
        state->row[rows->indices[k]] = rows->data[k] / scale;
    for (int k = start; k < end; k++) {
        const List *holders = &state->holders[rows->indices[k]];
        for (int h = 0; h < holders->length; h++)
            look_at(state, row, holders->entries[h].index);
    }
    for (int k = start; k < end; k++)
        state->row[rows->indices[k]] = 0;
    return scale;
}

/* Returns false for a row that the earlier ones imply. */
static bool eliminate(Elimination *state, const Sparse *rows, int row)
{
    const double scale = find_seen(state, rows, row);
    const List *seen = &state->seen;
    if (seen->length == 0 || list_largest(seen) <= REDUNDANT)
        return false;
    qsort(seen->entries, seen->length, sizeof *seen->entries, compare_entries);

    Entry pivot = seen->entries[0];
    double strongest = fabs(pivot.value);
    for (int k = 1; k < seen->length; k++) {
        const Entry next = seen->entries[k];
        if (fabs(next.value) < WEAK_PIVOT * strongest) {
            hide(state, next, pivot);
        } else {
            hide(state, pivot, next);
            pivot = next;
            strongest = fmax(strongest, fabs(next.value));
        }
    }
    state->vectors[pivot.index].length = 0;
    state->log_jacobian -= log(fabs(pivot.value) * scale);
    return true;
}

/* By last cell, then the shorter first, then as given. */
static int compare_rows(const void *left, const void *right, void *matrix)
{
    const Sparse *rows = matrix;
    const int a = *(const int *)left, b = *(const int *)right;
    const int length_a = rows->indptr[a + 1] - rows->indptr[a];
    const int length_b = rows->indptr[b + 1] - rows->indptr[b];
    const int last_a = length_a ? rows->indices[rows->indptr[a + 1] - 1] : -1;
    const int last_b = length_b ? rows->indices[rows->indptr[b + 1] - 1] : -1;
    if (last_a != last_b)
        return last_a - last_b;
    return length_a != length_b ? length_a - length_b : a - b;
}

static Elimination elimination_start(int cells)
{
    Elimination state = {.cells = cells,
                         .vectors = NEW(List, cells),
                         .holders = NEW(List, cells),
                         .row = NEW(double, cells),
                         .last_seen = NEW(int, cells)};
    for (int i = 0; i < cells; i++) {
        list_add(&state.vectors[i], i, 1);
        list_add(&state.holders[i], i, 0);
    }
    return state;
}

/* Returns the vectors that are left, as the columns of a matrix, and releases the rest. */
static Sparse elimination_finish(Elimination *state)
{
    Triplets triplets = {0};
    int dimension = 0;
    for (int i = 0; i < state->cells; i++) {
        const List *vector = &state->vectors[i];
        for (int k = 0; k < vector->length; k++)
            triplets_add(&triplets, vector->entries[k].index, dimension, vector->entries[k].value);
        dimension += vector->length > 0;
        memory_free(vector->entries);
        memory_free(state->holders[i].entries);
    }
    memory_free(state->vectors);
    memory_free(state->holders);
    memory_free(state->row);
    memory_free(state->last_seen);
    memory_free(state->seen.entries);
    memory_free(state->spare.entries);
    return triplets_compress(&triplets, state->cells, dimension);
}

NullSpace null_space_find(const Sparse *rows)
{
    int *order = NEW(int, rows->lines);
    for (int i = 0; i < rows->lines; i++)
        order[i] = i;
    qsort_r(order, rows->lines, sizeof *order, compare_rows, (void *)rows);

    NullSpace space = {.independent = NEW(bool, rows->lines)};
    Elimination state = elimination_start(rows->width);
    for (int i = 0; i < rows->lines; i++)
        space.independent[order[i]] = eliminate(&state, rows, order[i]);
    space.log_jacobian = state.log_jacobian;
    space.basis = elimination_finish(&state);
    memory_free(order);
    return space;
}

void null_space_free(NullSpace *space)
{
    sparse_free(&space->basis);
    memory_free(space->independent);
    *space = (NullSpace){0};
}
