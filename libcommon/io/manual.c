#include "io/manual.h"

#include "io/help.h"

#include <stdlib.h>
#include <string.h>

/* Roff would read these as commands, or set them as typographic marks that cannot be pasted. */
static const char *escape_for(char c)
{
    switch (c) {
    case '\\':
        return "\\e";
    case '-':
        return "\\-";
    case '\'':
        return "\\(aq";
    case '`':
        return "\\(ga";
    case '^':
        return "\\(ha";
    case '~':
        return "\\(ti";
    default:
        return NULL;
    }
}

static void print_part(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '.' && (i == 0 || text[i - 1] == '\n'))
            printf("\\&");
        if (escape_for(text[i]))
            printf("%s", escape_for(text[i]));
        else
            printf("%c", text[i]);
    }
}

void manual_print_text(const char *before, const char *text, const char *after)
{
    printf("%s", before);
    print_part(text, strlen(text));
    printf("%s", after);
}

static void print_option(const Option *option, const void *settings)
{
    printf(".TP\n");
    if (option->letter)
        printf("\\fB\\-%c\\fR, ", option->letter);
    if (option->flag)
        manual_print_text("\\fB\\-\\-", option->flag, "\\fR");
    else
        manual_print_text("\\fB", option->key, "\\fR");
    if (option->flag && help_placeholder(option))
        manual_print_text(" \\fI", help_placeholder(option), "\\fR");
    char *text = help_description(option, settings);
    manual_print_text("\n", text, "\n");
    free(text);
}

static void print_section(const char *heading, const OptionGroup *groups, bool flagged)
{
    int printed = 0;
    FOR_EACH_OPTION (group, option, groups)
        if (flagged == (option->flag != NULL)) {
            if (printed++ == 0)
                printf(".SH %s\n", heading);
            print_option(option, group->settings);
        }
}

static void print_head(const Tool *tool)
{
    manual_print_text(".TH ragged\\-", tool->name,
                      " 1 \"\" \"ragged " RAGGED_VERSION "\"\n.nh\n.ad l\n");
    manual_print_text(".SH NAME\nragged\\-", tool->name, " \\- ");
    print_part(tool->summary, help_first_sentence(tool));
    manual_print_text("\n.SH SYNOPSIS\n\\fBragged ", tool->name, "\\fR [options] ");
    manual_print_text("", help_synopsis(tool), "\n");
    manual_print_text(".SH DESCRIPTION\n", tool->summary, "\n");
}

void manual_print(const Tool *tool, const OptionGroup *common)
{
    print_head(tool);
    print_section("OPTIONS", tool->groups, true);
    print_section("SETTINGS WITHOUT A FLAG", tool->groups, false);
    print_section("COMMON OPTIONS", common, true);
    printf(".SH EXAMPLE\nPut \\fBragged\\fR before the name of each tool, or first run "
           "\\fBPATH=$(ragged\\ path):$PATH\\fR.\n");
    manual_print_text(".PP\n.nf\n", tool->example, "\n.fi\n");
    printf(".SH SEE ALSO\n.BR ragged (1)\n");
}
