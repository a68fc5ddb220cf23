/* A tool's input and output stores. They are apart so that a tool without any need not load HDF5.
 */
#include "io/provenance.h"
#include "io/tool.h"

#include <unistd.h>

static bool finish_stores(Tool *tool, bool ok, Error *error)
{
    ok = ok && (!tool->output || store_commit(tool->output, error));
    store_close(tool->output);
    store_close(tool->input);
    return ok;
}

bool tool_open_input(Tool *tool, Error *error)
{
    tool->finish_stores = finish_stores;
    tool->input = store_open(tool->input_path, error);
    tool->misused = !tool->input_path && isatty(STDIN_FILENO);
    return tool->input != NULL;
}

bool tool_create_output(Tool *tool, const char *const *except, Error *error)
{
    tool->finish_stores = finish_stores;
    tool->output = store_create(tool->output_path, error);
    tool->misused = !tool->output_path && isatty(STDOUT_FILENO);
    return tool->output &&
           (!tool->input || store_pass_on(tool->output, tool->input, except, error)) &&
           tool_record(tool, tool->output, error);
}

bool tool_record(const Tool *tool, Store *store, Error *error)
{
    return provenance_record(store, tool->command, tool->settings, error);
}
