/*
 * A CSV file of series,group,description. Rows above that header may give the data's title and
 * credit, as "title,Euro area". pipelines/presets/fred-md.csv is an example.
 */
#ifndef RAGGED_PANEL_CATALOGUE_H
#define RAGGED_PANEL_CATALOGUE_H

#include "panel/csv/table.h"
#include "panel/panel.h"

typedef struct {
    Table table;
    int first_row;                  /* of the series */
    int series, group, description; /* columns; past the table's end if absent */
    const char *title, *credit;     /* or NULL */
} Catalogue;

/* Takes over the table. Always call catalogue_free. */
bool catalogue_parse(Catalogue *catalogue, Table table, Error *error);
void catalogue_free(Catalogue *catalogue);

/* How many of the series it lists. */
int catalogue_count(const Catalogue *catalogue, const Names *series);

/* Each replaces what the panel has, wherever the catalogue has anything to say. */
void catalogue_give_groups(const Catalogue *catalogue, Panel *panel);
void catalogue_give_words(const Catalogue *catalogue, Panel *panel);

/* Both, from a user's file, with a note on the series that it passes over. */
bool catalogue_apply_file(Panel *panel, const char *path, Names *notes, Error *error);

/*
 * Labels the panel from FRED-MD's or FRED-QD's catalogue, if most of the file's series, and eight
 * at least, are in it. A simulated vintage borrows some of FRED-MD's names, and gets only groups.
 */
void catalogue_recognise(Panel *panel, const Names *series_of_file, bool simulated);

/* Whether a file of these series is recognised so. */
bool catalogue_knows(const Names *series_of_file, int frequency);

/* For each of a file's series: whether it is in that catalogue, and the file is recognised. Free
 * it. */
bool *catalogue_known_series(const Names *series_of_file, int frequency);

#endif
