/* When the series of a panel are published, and what was therefore known on a day. */
#ifndef RAGGED_PANEL_PUBLICATION_H
#define RAGGED_PANEL_PUBLICATION_H

#include "panel/delay.h"
#include "panel/sources.h"

typedef struct {
    int source, column; /* among the Sources, and in that one's sheet */
    int frequency;      /* at which it is published */
    Delay delay;        /* none for a series whose file is of real time */
} Publication;

/* One for each series of a file that the panel takes, itself or through a formula. */
typedef struct {
    Publication *items;
    int count;
} Publications;

/*
 * For sources that are whole. A series of an input that `is_later` gets its recipe's delay, or else
 * that of --delays, or else the one that its file's edge shows. Always free `items`.
 */
bool publications_find(Publications *publications, const Sources *sources, const Names *delays,
                       const TransformSettings *settings, Names *notes, Error *error);

/* The day on which a row of the series' sheet comes out, by its delay. */
int publication_day(const Publication *publication, const Sheet *sheet, int row);

/* Leaves in each input that `is_later` only what was out by the vintage, and no empty last rows. */
void publications_cut(const Publications *publications, Sources *sources);

#endif
