#include "io/csv_write.h"

#include "base/memory.h"
#include "io/output.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void csv_print_text(const char *text, FILE *stream)
{
    const char first = text[strspn(text, " \t\r\n")];
    const bool formula = first && strchr("=+-@", first);
    const bool quoted = strpbrk(text, "\",;\t\r\n") != NULL;
    fprintf(stream, "%s%s", quoted ? "\"" : "", formula ? "'" : "");
    for (const char *c = text; *c; c++) {
        if (*c == '"')
            fputc('"', stream);
        fputc(*c, stream);
    }
    fputs(quoted ? "\"," : ",", stream);
}

void csv_print_number(double value, FILE *stream)
{
    if (!isnan(value))
        fprintf(stream, "%.8g", value);
    fputc(',', stream);
}

bool csv_write_file(const char *folder, const char *name, void (*print)(const void *, FILE *),
                    const void *content, Error *error)
{
    char *path = memory_format("%s/%s.csv", folder, name);
    Output *output = output_make_folder(folder, error) ? output_begin(path, error) : NULL;
    if (output)
        print(content, output_stream(output));
    const bool ok = output && output_commit(output, error);
    output_close(output);
    free(path);
    return ok;
}
