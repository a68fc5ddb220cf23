/* Says which vintage each of a list of file names is. */
#include "io/limits.h"
#include "io/output.h"
#include "io/text.h"
#include "io/tool.h"
#include "panel/vintage_name.h"

#include <string.h>

static void print_name(const char *name, FILE *stream)
{
    static const char *const databases[] = {
        [DATABASE_NONE] = "-", [DATABASE_MONTHLY] = "md", [DATABASE_QUARTERLY] = "qd"};
    const VintageName vintage = vintage_name_parse(name);
    (void)fprintf(stream, "%s\t%s\t%s\t%s\n", databases[vintage.database],
                  vintage.vintage.month ? vintage_text(vintage.vintage).text : "-",
                  vintage.reissued ? "reissued" : "-", name);
}

static bool run(const Tool *tool, Error *error)
{
    Text text;
    const bool read = text_read(&text, tool->input_path, LIMIT_TEXT_BYTES, error);
    Output *output = read ? output_begin(tool->output_path, error) : NULL;
    for (char *rest = text.bytes, *name; output && (name = strsep(&rest, "\n"));)
        if (*name)
            print_name(name, output_stream(output));
    const bool ok = output && output_commit(output, error);
    output_close(output);
    text_free(&text);
    return ok;
}

int main(int argc, char **argv)
{
    Tool tool = {
        .name = "vintage-names",
        .summary =
            "Says which vintage each file name in a list is. It prints the database (md or "
            "qd), the month or day, \"reissued\" and the name, between tabs, with - for a blank.",
        .example = "unzip -Z1 fred-md.zip | vintage-names",
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &error), &error);
}
