/* The paper's boxplots of inefficiency factors, pooled over a panel's runs. */
#include "report/data/order.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST, LOWER, MEDIAN, UPPER, MOST, BOX_VALUES };

/* NaN where the panel has no such block. */
typedef struct {
    double value[BOX_VALUES];
} Box;

typedef struct {
    Box box[N_PANELS][N_BLOCKS];
    double highest;
    bool of_paper; /* the model is the paper's, so its figures can be compared */
} Boxes;

static Box pool(const Study *study, PanelKind panel, int block)
{
    Sample all = {0};
    FOR_EACH_RUN (run, study) {
        const Sample *own = &run->inefficiency[block];
        if (run->panel != panel || own->count == 0)
            continue;
        all.values = memory_resize(all.values, all.count + own->count, sizeof *all.values);
        memcpy(all.values + all.count, own->values, own->count * sizeof *all.values);
        all.count += own->count;
    }
    Box box = {{0, 0.25, 0.5, 0.75, 1}};
    order_quantiles(all.values, all.count, box.value, BOX_VALUES);
    free(all.values);
    return box;
}

static void draw_panel(Page *page, const Boxes *boxes, PanelKind panel)
{
    static const char *const STYLES[] = {
        "using 1:3:2:6:5 with candlesticks whiskerbars 0.5 fs empty",
        "using 1:4:4:4:4 with candlesticks lw 2"};
    Plot plot =
        plot_begin(page, (Figure){phrase("inefficiency-%s", PANEL_NAMES[panel]).text,
                                  phrase("Inefficiency factors, %s", PANEL_LEGENDS[panel]).text,
                                  "sweeps for each effective draw", "block,min,q25,median,q75,max",
                                  PLOT_HALF, PLOT_HEIGHT});
    plot_command(
        &plot,
        "set logscale y\nset yrange [0.5:%g]\nset xrange [-0.6:%g]\nset boxwidth 0.5\nset xtics ()",
        1.5 * boxes->highest, N_BLOCKS - 0.4);
    if (boxes->of_paper)
        plot_command(&plot,
                     "set arrow from graph 0, first 100 to graph 1, first 100 nohead back dt 2 "
                     "lc rgb " PLOT_AMBER);
    for (int b = 0; b < N_BLOCKS; b++) {
        plot_command(&plot, "set xtics add (%s %d)", BLOCK_NAMES[b].label, b);
        plot_label(&plot, BLOCK_NAMES[b].group);
        plot_values(&plot, boxes->box[panel][b].value, BOX_VALUES);
    }
    for (size_t layer = 0; layer < COUNT_OF(STYLES); layer++) {
        plot_layer(&plot, phrase("%s lc rgb %s", STYLES[layer], PANEL_COLOURS[panel]).text, NULL);
        for (int b = 0; b < N_BLOCKS; b++) {
            const double *value = boxes->box[panel][b].value;
            if (!isnan(value[MEDIAN]))
                PLOT_ROW(&plot, b, value[LEAST], value[LOWER], value[MEDIAN], value[UPPER],
                         value[MOST]);
        }
    }
    plot_end(&plot, "");
}

#define OF_BOXES                                                                                   \
    "Quartiles and extremes over all runs, of the missing values, factors f, loadings A, "         \
    "log-volatilities h at a few dates, their variances σ², and the AR coefficients "            \
    "ψ of the errors and φ of the factors."

static void list_boxes(Page *page, const Boxes *boxes)
{
    static const Column columns[] = {
        {.key = "panel"},  {.key = "block"}, {.key = "min"}, {.key = "q25"},
        {.key = "median"}, {.key = "q75"},   {.key = "max"}, {0},
    };
    Grid grid = grid_begin(page, "inefficiency", columns);
    for (PanelKind panel = 0; panel < N_PANELS; panel++)
        for (int b = 0; b < N_BLOCKS; b++)
            if (!isnan(boxes->box[panel][b].value[MEDIAN])) {
                grid_text(&grid, PANEL_NAMES[panel]);
                grid_text(&grid, BLOCK_NAMES[b].group);
                grid_numbers(&grid, boxes->box[panel][b].value, BOX_VALUES);
            }
    grid_end(&grid,
             boxes->of_paper ? OF_BOXES " The paper reports all below the dashed line." : OF_BOXES);
}

void draw_inefficiency(Page *page, const Study *study)
{
    Boxes boxes = {.highest = 100,
                   .of_paper = study->lead->method.factor_model && !study->lead->method.departures};
    for (PanelKind panel = 0; panel < N_PANELS; panel++)
        for (int b = 0; b < N_BLOCKS; b++) {
            boxes.box[panel][b] = pool(study, panel, b);
            boxes.highest = fmax(boxes.highest, boxes.box[panel][b].value[MOST]);
        }
    page_print(
        page, "<h3>Inefficiency factors</h3>\n<p>The sweeps that it takes to get one "
              "effective draw. They are measured on the kept draws, so none can fall much "
              "below its run's thinning, which the table above gives.</p>\n<div class=\"pair\">\n");
    for (PanelKind panel = 0; panel < N_PANELS; panel++)
        if (study->has_panel[panel])
            draw_panel(page, &boxes, panel);
    page_print(page, "</div>\n");
    list_boxes(page, &boxes);
}
