#include "study/help.h"

#include "base/include_file.h"
#include "io/file.h"
#include "io/help.h"
#include "io/manual.h"
#include "study/kinds.h"

#include <stdlib.h>
#include <string.h>

INCLUDE_FILE(help_on_variables, "pipelines/help/variables.txt");

enum { NAME_WIDTH = 21, TEXT_COLUMN = NAME_WIDTH + 2 };

static const char SYNOPSIS[] =
    "ragged fit FILE... [options] -o FOLDER\n"
    "       ragged update FOLDER FILE... [--vintage DAY] [--refit]\n"
    "       ragged scenario FOLDER FILE [options]\n"
    "       ragged backtest FILE... --from DATE --to DATE [options] -o FOLDER\n"
    "       ragged compare A B -o FOLDER\n"
    "       ragged STUDY [-j JOBS] [VARIABLE=VALUE...]\n"
    "       ragged TOOL [options] [INPUT] [-o OUTPUT]\n"
    "       ragged help [TOOL]\n"
    "       ragged path\n";

static const char DESCRIPTION[] =
    "Bayesian factor estimates from FRED-MD vintages or your own data. A study writes its plan in "
    "its folder and has Make run it, with a job on each core. `ragged path` prints the folder of "
    "the tools, to put on the PATH.";

Names ragged_list_tools(const char *bin)
{
    Names files = {0}, tools = {0};
    (void)file_list(bin, "[!.]*", &files);
    for (int i = 0; i < files.count; i++) {
        char *path = memory_format("%s/%s", bin, files.items[i]), *program = process_find(path);
        if (program && strcmp(files.items[i], "ragged") != 0)
            names_add(&tools, files.items[i]);
        free(program);
        free(path);
    }
    names_free(&files);
    return tools;
}

typedef void PrintEntry(const char *name, const char *text);

static void print_tools(const char *bin, PrintEntry *print)
{
    Names tools = ragged_list_tools(bin);
    for (int i = 0; i < tools.count; i++) {
        char *path = memory_format("%s/%s", bin, tools.items[i]);
        Names lines = {0};
        (void)process_read(&NAMES(path, "--describe"), '\n', &lines);
        print(tools.items[i], lines.count ? lines.items[0] : "");
        names_free(&lines);
        free(path);
    }
    names_free(&tools);
}

static void print_studies(PrintEntry *print)
{
    for (const StudyKind *kind = KINDS; kind->name; kind++)
        print(kind->name, kind->summary);
}

static void print_plain(const char *name, const char *text)
{
    printf("  %-*s", NAME_WIDTH, name);
    help_print_wrapped(text, TEXT_COLUMN, TEXT_COLUMN);
}

void ragged_print_help(const char *bin)
{
    printf("Usage: %s\n", SYNOPSIS);
    help_print_wrapped(DESCRIPTION, 0, 0);
    printf("\nTools\n");
    print_tools(bin, print_plain);
    printf("\nStudies\n");
    print_studies(print_plain);
    printf("\n%s", help_on_variables);
}

static void print_roff(const char *name, const char *text)
{
    manual_print_text(".TP\n\\fB", name, "\\fR\n");
    manual_print_text("", text, "\n");
}

void ragged_print_manual(const char *bin)
{
    printf(".TH ragged 1 \"\" \"ragged " RAGGED_VERSION "\"\n.nh\n.ad l\n"
           ".SH NAME\nragged \\- Bayesian factor estimates from FRED\\-MD vintages\n");
    manual_print_text(".SH SYNOPSIS\n.nf\n       ", SYNOPSIS, ".fi\n");
    manual_print_text(".SH DESCRIPTION\n", DESCRIPTION,
                      "\n.SH TOOLS\nEach has a page, as ragged\\-transform(1).\n");
    print_tools(bin, print_roff);
    printf(".SH STUDIES\n");
    print_studies(print_roff);
    manual_print_text(".SH VARIABLES\n.nf\n", help_on_variables, ".fi\n");
}
