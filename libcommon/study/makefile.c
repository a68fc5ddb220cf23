#include "study/makefile.h"

#include "io/file.h"
#include "io/output.h"
#include "study/kinds.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FIRST_LINE "# The plan of a study, as ragged wrote it. Running ragged again replaces it."

enum { LINE_WIDTH = 96 };

const char *makefile_name(const char *out)
{
    char *path = memory_format("%s/Makefile", out);
    Names lines = file_lines(path);
    struct stat status;
    const bool ours =
        lstat(path, &status) != 0 || (lines.count && strcmp(lines.items[0], FIRST_LINE) == 0);
    names_free(&lines);
    free(path);
    return ours ? "Makefile" : MAKEFILE_HIDDEN;
}

/* `spaces` says whether they too are escaped, as in the name of a file to include. */
static char *escape(const char *text, bool spaces)
{
    char *escaped = NEW(char, strlen(text) * sizeof "$(newline)" + 1), *end = escaped;
    for (const char *c = text; *c; c++) {
        if (*c == '#' || *c == '\n')
            end = stpcpy(end, *c == '#' ? "$(hash)" : "$(newline)");
        else if (*c == '$' || (*c == ' ' && spaces))
            end = stpcpy(end, *c == '$' ? "$$" : "\\ ");
        else
            *end++ = *c;
    }
    return escaped;
}

char *makefile_assignment(const char *name, const char *text)
{
    char *escaped = escape(text, false);
    char *line = memory_format("%s :=%s%s", name, *text ? " " : "", escaped);
    free(escaped);
    return line;
}

static void print_assignment(const char *name, const char *text, FILE *stream)
{
    char *line = makefile_assignment(name, text);
    (void)fprintf(stream, "%s\n", line);
    free(line);
}

static void print_word(const char *before, const char *word, FILE *stream)
{
    char *quoted = shell_quote(word), *escaped = escape(quoted, false);
    (void)fprintf(stream, "%s%s", before, escaped);
    free(escaped);
    free(quoted);
}

/* A path in OUT is written through $(out), so that the folder may be moved. */
static void print_argument(const Plan *plan, const char *word, FILE *stream)
{
    const size_t length = strlen(plan->outline.out);
    if (strncmp(word, plan->outline.out, length) == 0 && word[length] == '/')
        print_word(" $(out)/", word + length + 1, stream);
    else
        print_word(" ", word, stream);
}

static void print_list(const char *lead, const Names *names, FILE *stream)
{
    int column = fprintf(stream, "%s", lead);
    for (int i = 0; i < names->count; i++) {
        if (column + (int)strlen(names->items[i]) > LINE_WIDTH)
            column = fprintf(stream, " \\\n   ");
        column += fprintf(stream, " %s", names->items[i]);
    }
    (void)fputc('\n', stream);
}

bool makefile_has_command(const Plan *plan, const Command *command)
{
    return command->stage && (plan->outline.chooses || !(command->stage->traits & STAGE_CHOOSES));
}

static void print_command(const Plan *plan, const Command *command, const char *suffix,
                          const char *settings, FILE *stream)
{
    const Stage *stage = command->stage;
    (void)fprintf(stream, "%s%s =", stage->name, suffix);
    for (int i = 0; i < command->words.count; i++)
        print_word(" ", command->words.items[i], stream);
    (void)fprintf(stream, " $1 -o $2 -c $(out)/%s/settings.json", settings);
    for (int i = 0; i < command->added.count; i++)
        print_argument(plan, command->added.items[i], stream);
    if (stage->traits & STAGE_SAMPLES && command->own)
        (void)fprintf(stream, " --checkpoint $(out)/$*%s.checkpoint", stage->name);
    (void)fputs(stage->traits & STAGE_THREADED ? " --threads $(THREADS)\n" : "\n", stream);
}

/* On a cluster Make has many jobs, so the stages that stay on the login node take turns. */
static void print_manner(const Plan *plan, const Stage *stage, FILE *stream)
{
    Names jobs = {0};
    names_split(&jobs, plan->variables->cluster_stages, ", ");
    const bool is_job = names_find(&jobs, "all") >= 0 || names_find(&jobs, stage->name) >= 0;
    names_free(&jobs);
    const char *place = !*plan->variables->cluster ? ""
                        : is_job                   ? " --through $(pipelines)/scripts/slurm-job"
                                                   : " --lock $(out)/.turn";
    if (*place || stage->traits & (STAGE_SAMPLES | STAGE_OPTIONAL))
        (void)fprintf(stream, "%s.manner =%s%s%s\n", stage->name,
                      stage->traits & STAGE_SAMPLES ? " --announce" : "",
                      stage->traits & STAGE_OPTIONAL ? " --optional" : "", place);
}

static void print_commands(const Plan *plan, FILE *stream)
{
    const bool chooses = plan->outline.chooses;
    (void)fputs("\n# Each stage's command. $1 is its input and $2 its output.\n", stream);
    for (const Command *command = plan->commands; command < plan->commands + MOST_STAGES;
         command++) {
        if (!makefile_has_command(plan, command))
            continue;
        const bool chosen = chooses && command->stage->traits & STAGE_CHOSEN;
        print_command(plan, command, "", chosen ? "choice" : RECORDS, stream);
        if (chooses && strcmp(command->stage->name, "pattern") == 0)
            print_command(plan, command, ".unchosen", RECORDS, stream);
    }
    (void)fputs("\n# How run-stage starts them.\n", stream);
    for (const Command *command = plan->commands; command < plan->commands + MOST_STAGES; command++)
        if (makefile_has_command(plan, command))
            print_manner(plan, command->stage, stream);
}

static void print_places(const Plan *plan, const char *folder, FILE *stream)
{
    char *start = getcwd(NULL, 0), *full = realpath(folder, NULL);
    const char *path = getenv("PATH");
    (void)fputs("\n# The commands run in `start`, from where this folder is `out`.\n", stream);
    print_word("start := ", start ? start : ".", stream);
    print_word("\nout := ", plan->outline.out, stream);
    print_word("\npipelines := ", plan->variables->pipelines, stream);
    print_word("\nbin := ", plan->variables->bin, stream);
    (void)fputc('\n', stream);
    print_assignment("FOLDER", full ? full : folder, stream);
    print_assignment("export PATH", path ? path : "", stream);
    print_assignment("export THREADS", plan->variables->threads, stream);
    print_assignment("export CLUSTER_OPTIONS", plan->variables->cluster_options, stream);
    free(start);
    free(full);
}

static void print_study(const Plan *plan, FILE *stream)
{
    const Outline *outline = &plan->outline;
    (void)fputs("\n# The study. Its settings are in " RECORDS "/settings.json.\n", stream);
    print_assignment("STUDY", outline->kind->name, stream);
    print_list("RUNS :=", &outline->runs, stream);
    print_list("FROZEN :=", &(Names){outline->runs.items, outline->frozen}, stream);
    if (outline->fits.count)
        print_list("FITS :=", &outline->fits, stream);
    print_assignment("SAMPLER", outline->kind->family == IN_VAR ? "gibbs-var" : "gibbs-dfm",
                     stream);
    print_assignment("CHOOSES", outline->chooses ? "yes" : "", stream);
    print_assignment("KEEP", plan->variables->keep, stream);
    (void)fputs("source :=", stream);
    if (plan->source)
        print_argument(plan, plan->source, stream);
    (void)fputc('\n', stream);
    for (int i = 0; i < plan->assignments.count; i++)
        (void)fprintf(stream, "%s\n", plan->assignments.items[i]);
}

bool makefile_write(const Plan *plan, const char *folder, const Names *changed, const char *path,
                    Error *error)
{
    Output *output = output_begin(path, error);
    if (!output)
        return false;
    FILE *stream = output_stream(output);
    (void)fputs(FIRST_LINE
                "\n#     make -j 4        resumes the study\n"
                "#     make -n          shows the commands that are due; with -B, all of them\n"
                "# The commands that made a folder's files are in its commands.txt.\n\n"
                "hash := \\#\ndefine newline\n\n\nendef\n",
                stream);
    print_places(plan, folder, stream);
    print_study(plan, stream);
    print_commands(plan, stream);
    (void)fputc('\n', stream);
    if (changed)
        print_list(".PHONY:", changed, stream);
    char *pipelines = escape(plan->variables->pipelines, true);
    (void)fprintf(stream, "GRAPH := %s/graph\nRULES := %s\ninclude $(GRAPH)/main.mk\n", pipelines,
                  plan->outline.kind->rules);
    free(pipelines);
    const bool ok = output_commit(output, error);
    output_close(output);
    return ok;
}
