/*
 * How one series is to enter a panel:
 * NAME[=[MULTIPLIER*]TRANSFORMATION][,KIND][,FREQUENCY][,year-to-date][,delay=DELAY].
 */
#ifndef RAGGED_PANEL_RECIPE_H
#define RAGGED_PANEL_RECIPE_H

#include "panel/delay.h"
#include "panel/panel.h"

typedef struct {
    char *name;    /* to be freed */
    bool optional; /* the name ended in '?' */
    int tcode;     /* 0 for the file's own */
    bool yearly;   /* the difference spans a year */
    Form form;
    double multiplier;
    Aggregation aggregation; /* used wherever the series' frequency is not the calendar's */
    int frequency;           /* at which it is published; 0 to judge by its values */
    Delay delay;
} Recipe;

#define RECIPE_DEFAULTS ((Recipe){.multiplier = 1, .aggregation = AGGREGATION_AVERAGE})

/* Reads the like of "GDP=400*dlog,flow,delay=2". On failure too, the name is to be freed. */
bool recipe_parse(const char *text, Recipe *recipe, Error *error);

/* As if the recipe had named the form as its transformation. */
void recipe_set_form(Recipe *recipe, Form form);

/* The flag that gives a series that form, to paste into a shell. A new string. */
char *recipe_flag(const char *name, Form form);

/* Whether any of the recipes is for one of the series. */
bool recipes_name_any(const Names *recipes, const Names *series);

#endif
