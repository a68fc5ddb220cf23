#include "results/news/evidence.h"

#include <math.h>
#include <stdlib.h>

/* Restating rounds, which is no revision. */
static const double ROUNDING = 1e-9;

/* Unless it is of a published value, a variance that changes by more is other information's. */
static const double NOISE_DRIFT = 1.5;

static double settled(double old, double new)
{
    return fabs(old - new) < ROUNDING ? new : old;
}

static double standardised(const Panel *panel, int series, double transformed)
{
    return (transformed - panel->center[series]) / panel->scale[series];
}

/* Only what the old run saw counts: not an outlier that it left out. */
static double old_value(const VintageMatch *match, int t, int series)
{
    const int row = match->row[t], column = match->column[series];
    if (row < 0 || column < 0 || isnan(*panel_y(match->other, row, column)))
        return NAN;
    return settled(standardised(match->own, series, vintage_match_published(match, t, series)),
                   *panel_y(match->own, t, series));
}

/* One vintage's missing cell is (x - shift) / stretch, where x is a cell of the grid. */
typedef struct {
    int cell; /* -1 if the grid has no such cell */
    double shift, stretch;
} Place;

static Place *new_places(const Pair *pair, int processes)
{
    const Pattern *pattern = pair->new.run.pattern;
    Place *places = NEW(Place, pattern->n_cells);
    for (int cell = 0; cell < pattern->n_cells; cell++)
        places[cell] =
            (Place){pattern->cell_time[cell] * processes + pattern->cell_series[cell], 0, 1};
    return places;
}

static Place *old_places(const Pair *pair, int processes)
{
    const VintageMatch *match = &pair->match;
    const Pattern *pattern = pair->old.run.pattern;
    Place *places = NEW(Place, pattern->n_cells);
    for (int cell = 0; cell < pattern->n_cells; cell++)
        places[cell].cell = -1;
    for (int i = 0; i < match->own->n_series; i++) {
        const int column = match->column[i];
        const double shift = standardised(match->own, i, vintage_match_restate(match, i, 0));
        if (isnan(shift))
            continue;
        const double stretch =
            match->other->scale[column] * vintage_match_scale(match, i) / match->own->scale[i];
        for (int cell = pattern->first_cell[column]; cell < pattern->first_cell[column + 1];
             cell++) {
            const int t = pattern->cell_time[cell] - pair->old_shift;
            if (t >= 0 && t < match->own->n_time && match->row[t] == pattern->cell_time[cell])
                places[cell] = (Place){t * processes + i, shift, stretch};
        }
    }
    return places;
}

/*
 * As rows over the grid, scaled so that a row on one series keeps its weights. A row that has no
 * cells, or one that the grid lacks, is left out. Frees the places.
 */
static Constraints restate(const Constraints *own, Place *places, size_t cells)
{
    const Sparse *rows = &own->rows;
    Constraints restated = {.z = NEW(double, rows->lines), .variance = NEW(double, rows->lines)};
    Triplets entries = {0};
    int count = 0;
    for (int row = 0; row < rows->lines; row++) {
        const int begin = rows->indptr[row], end = rows->indptr[row + 1];
        bool placed = begin < end;
        for (int k = begin; k < end; k++)
            placed = placed && places[rows->indices[k]].cell >= 0;
        if (!placed)
            continue;
        const double unit = places[rows->indices[begin]].stretch;
        restated.z[count] = own->z[row] * unit;
        restated.variance[count] = own->variance[row] * unit * unit;
        for (int k = begin; k < end; k++) {
            const Place *place = &places[rows->indices[k]];
            const double weight = rows->data[k] * (unit / place->stretch);
            triplets_add(&entries, count, place->cell, weight);
            restated.z[count] += weight * place->shift;
        }
        count++;
    }
    restated.rows = triplets_compress(&entries, count, (int)cells);
    free(places);
    return restated;
}

static bool are_alike(double a, double b)
{
    return fabs(a - b) <= 1e-6 * fmax(fabs(a), fabs(b));
}

/* Whether the old vintage has a value for the period that ends in this cell of the grid. */
static bool was_published(const VintageMatch *match, div_t cell)
{
    return panel_has_value(match->other, match->row[cell.quot], match->column[cell.rem]);
}

/* A published value gains noise when it is no longer the newest, and is no news for that. */
static bool same_statement(const Constraints *a, int a_row, const Constraints *b, int b_row,
                           bool published)
{
    int j = a->rows.indptr[a_row], k = b->rows.indptr[b_row];
    const int end = a->rows.indptr[a_row + 1];
    bool same = end - j == b->rows.indptr[b_row + 1] - k &&
                (published || (a->variance[a_row] <= NOISE_DRIFT * b->variance[b_row] &&
                               b->variance[b_row] <= NOISE_DRIFT * a->variance[a_row]));
    for (; same && j < end; j++, k++)
        same =
            a->rows.indices[j] == b->rows.indices[k] && are_alike(a->rows.data[j], b->rows.data[k]);
    return same;
}

/* Appends a statement that neither vintage knows yet, and returns its item. */
static size_t add_statement(Evidence *evidence, Triplets *entries, const Constraints *from, int row)
{
    const int statement = (int)(evidence->items - evidence->cells);
    for (int k = from->rows.indptr[row]; k < from->rows.indptr[row + 1]; k++)
        triplets_add(entries, statement, from->rows.indices[k], from->rows.data[k]);
    evidence->variance[statement] = from->variance[row];
    evidence->old[evidence->items] = evidence->new[evidence->items] = NAN;
    return evidence->items++;
}

static void merge_statements(Evidence *evidence, const VintageMatch *match, const Constraints *old,
                             const Constraints *new)
{
    Triplets entries = {0};
    for (int row = 0; row < new->rows.lines; row++)
        evidence->new[add_statement(evidence, &entries, new, row)] = new->z[row];
    Sparse by_cell = sparse_transpose(&new->rows);
    for (int row = 0; row < old->rows.lines; row++) {
        const int cell = old->rows.indices[old->rows.indptr[row]];
        const int last = old->rows.indices[old->rows.indptr[row + 1] - 1];
        const bool published = was_published(match, div(last, evidence->processes));
        int k = by_cell.indptr[cell];
        while (k < by_cell.indptr[cell + 1] &&
               !(isnan(evidence->old[evidence->cells + by_cell.indices[k]]) &&
                 same_statement(old, row, new, by_cell.indices[k], published)))
            k++;
        const size_t item = k < by_cell.indptr[cell + 1]
                                ? evidence->cells + by_cell.indices[k]
                                : add_statement(evidence, &entries, old, row);
        evidence->old[item] = settled(old->z[row], evidence->new[item]);
    }
    sparse_free(&by_cell);
    evidence->statements =
        triplets_compress(&entries, (int)(evidence->items - evidence->cells), (int)evidence->cells);
}

Evidence evidence_gather(const Pair *pair)
{
    const Panel *panel = pair->new.run.panel;
    const int processes = panel->n_series + pair->new.draws.factors;
    const size_t cells = (size_t)panel->n_time * processes;
    Constraints old = restate(&pair->old.constraints, old_places(pair, processes), cells);
    Constraints new = restate(&pair->new.constraints, new_places(pair, processes), cells);
    const size_t most = (size_t)old.rows.lines + new.rows.lines;
    Evidence evidence = {.cells = cells,
                         .items = cells,
                         .processes = processes,
                         .variance = NEW(double, most),
                         .old = NEW(double, cells + most),
                         .new = NEW(double, cells + most)};
    for (int t = 0, cell = 0; t < panel->n_time; t++)
        for (int i = 0; i < processes; i++, cell++) {
            evidence.old[cell] = i < panel->n_series ? old_value(&pair->match, t, i) : NAN;
            evidence.new[cell] = i < panel->n_series ? *panel_y(panel, t, i) : NAN;
        }
    merge_statements(&evidence, &pair->match, &old, &new);
    constraints_free(&old);
    constraints_free(&new);
    return evidence;
}

void evidence_free(Evidence *evidence)
{
    sparse_free(&evidence->statements);
    free(evidence->variance);
    free(evidence->old);
    free(evidence->new);
    *evidence = (Evidence){0};
}

int evidence_series(const Evidence *evidence, size_t item)
{
    const Sparse *statements = &evidence->statements;
    if (item >= evidence->cells)
        item = statements->indices[statements->indptr[item - evidence->cells + 1] - 1];
    return (int)(item % evidence->processes);
}
