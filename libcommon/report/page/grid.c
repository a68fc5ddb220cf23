#include "report/page/grid.h"

#include "base/memory.h"
#include "io/csv_write.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool ends_list(const Column *column)
{
    return !column->key && !column->heading;
}

static bool is_on_page(const Column *column)
{
    return column->heading && *column->heading;
}

static const char *class_of(const Column *column)
{
    static const char *const CLASSES[] = {"text", "prose", "number", "number"};
    return CLASSES[column->kind];
}

/* A browser would break one at its hyphens. */
static bool is_date(const char *text)
{
    const size_t length = strlen(text);
    return length <= strlen("2020-12-31") && isdigit((unsigned char)*text) &&
           strspn(text, "0123456789-") == length && strchr(text, '-');
}

/*
 * On a phone a long row's cells go under its name: in one line, or in even ones of up to four.
 * Shares are short, so a line holds more of them.
 */
static void begin_table(Page *page, const char *name, int cells, int shares)
{
    enum { BESIDE_NAME = 3, IN_ONE_LINE = 5, IN_SEVERAL = 4 };
    const int room = cells - shares + (2 * shares + 4) / 5;
    const int lines = room <= IN_ONE_LINE ? 1 : (room + IN_SEVERAL - 1) / IN_SEVERAL;
    page_print(page, "<div class=\"scroll\"><table id=\"%s\"", name);
    if (cells > BESIDE_NAME)
        page_print(page, " class=\"stacked\" style=\"--across:%d\"", (cells + lines - 1) / lines);
    page_print(page, "><thead><tr>");
}

Grid grid_begin(Page *page, const char *name, const Column *columns)
{
    Grid grid = {.page = page, .name = name, .columns = columns, .next = columns};
    int shown = 0, shares = 0;
    for (const Column *column = columns; !ends_list(column); column++) {
        if (column->key && !grid.csv)
            grid.csv = page_open_file(page, name, "csv");
        if (column->key)
            csv_print_text(column->key, grid.csv);
        shown += is_on_page(column);
        shares += is_on_page(column) && column->kind == COLUMN_SHARE;
    }
    if (grid.csv)
        fputs("simulated\n", grid.csv);
    grid.shown = shown > 0;
    if (!grid.shown)
        return grid;
    begin_table(page, name, shown - 1, shares);
    for (const Column *column = columns; !ends_list(column); column++)
        if (is_on_page(column))
            page_print(page, "<th class=\"%s\">%s</th>", class_of(column), column->heading);
    page_print(page, "</tr></thead><tbody>\n");
    return grid;
}

/* Opens the row if need be, and says whether the page has this cell. */
static bool begin_cell(const Grid *grid)
{
    const bool visible = grid->shown && !grid->hidden;
    if (visible && grid->next == grid->columns)
        fputs(grid->flagged  ? "<tr class=\"flagged\">"
              : grid->strong ? "<tr class=\"strong\">"
                             : "<tr>",
              grid->page->html);
    return visible && is_on_page(grid->next);
}

static void end_cell(Grid *grid)
{
    if (!ends_list(++grid->next))
        return;
    if (grid->csv)
        fprintf(grid->csv, "%d\n", grid->page->simulated);
    if (grid->shown && !grid->hidden)
        page_print(grid->page, "</tr>\n");
    grid->next = grid->columns;
    grid->hidden = grid->flagged = grid->strong = false;
}

static void end_number(Grid *grid, double value)
{
    if (grid->next->key)
        csv_print_number(value, grid->csv);
    end_cell(grid);
}

void grid_described(Grid *grid, const char *name, const char *description)
{
    const bool visible = begin_cell(grid);
    if (visible && *description)
        page_print(grid->page, "<td class=\"described\">%s <span>%s</span></td>", name,
                   description);
    else if (visible)
        page_print(grid->page, "<td class=\"%s%s\">%s</td>", class_of(grid->next),
                   is_date(name) ? " date" : "", name);
    if (grid->next->key)
        csv_print_text(name, grid->csv);
    end_cell(grid);
}

void grid_text(Grid *grid, const char *text)
{
    grid_described(grid, text, "");
}

void grid_number(Grid *grid, double value)
{
    const Column *column = grid->next;
    const bool visible = begin_cell(grid);
    if (visible && column->kind == COLUMN_SHARE)
        page_print(grid->page, "<td class=\"number share\" style=\"--share:%g\">%s</td>",
                   round(100 * fmin(1, fmax(0, value))) / 100,
                   phrase_number(100 * value, column->digits).text);
    else if (visible)
        page_print(grid->page, "<td class=\"number\">%s</td>",
                   phrase_number(value, column->digits).text);
    end_number(grid, value);
}

void grid_numbers(Grid *grid, const double *values, int count)
{
    for (int i = 0; i < count; i++)
        grid_number(grid, values[i]);
}

int grid_bar_length(double value, double largest)
{
    return largest > 0 && !isnan(value) ? (int)round(50 * fmax(-1, fmin(1, value / largest))) : 0;
}

void grid_bar(Grid *grid, double value, double largest)
{
    if (begin_cell(grid))
        page_print(grid->page, "<td class=\"number bar\" style=\"--bar:%d\">%s</td>",
                   grid_bar_length(value, largest), phrase_signed(value, grid->next->digits).text);
    end_number(grid, value);
}

void grid_band(Grid *grid, double low, double high)
{
    grid_text(grid, phrase_interval(low, high, grid->next->digits).text);
    grid_number(grid, low);
    grid_number(grid, high);
}

/* The length of a caption, less a last sentence that ends in a colon and so labels the link. */
static int length_before_label(const char *caption)
{
    const int length = (int)strlen(caption);
    int start = length;
    if (length > 0 && caption[length - 1] == ':')
        while (start > 0 && (start < 2 || strncmp(caption + start - 2, ". ", 2) != 0))
            start--;
    return start;
}

void grid_end(Grid *grid, const char *caption)
{
    if (grid->shown)
        page_print(grid->page, "</tbody></table></div>\n");
    page_print(grid->page, grid->shown ? "<p class=\"caption\">" : "<p class=\"caption files\">");
    const int length = length_before_label(caption);
    char *sentences = memory_format("%.*s", length, caption);
    page_print(grid->page, "%s<span class=\"label\">%s</span>", sentences, caption + length);
    free(sentences);
    if (grid->csv) {
        page_close_file(grid->page, grid->csv);
        page_link(grid->page, grid->name, "csv");
    }
    page_print(grid->page, "</p>\n");
}
