#include "study/request.h"

#include "io/file.h"
#include "io/flags.h"
#include "study/kinds.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool misused(Request *request)
{
    request->misused = true;
    return false;
}

bool request_read_variables(Request *request, const Names *words, Error *error)
{
    for (int i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        if (strcmp(word, "-h") == 0 || strcmp(word, "--help") == 0) {
            request->help = true;
        } else if (*word == '-') {
            i += make_take_flag(&request->make, words, i) - 1;
        } else if (!strchr(word, '=')) {
            error_set(error, "unexpected argument \"%s\"; write it as DATA=%s, or see ragged help",
                      word, word);
            return misused(request);
        } else if (!variables_assign(&request->variables, word, &request->arena, error)) {
            return misused(request);
        }
    }
    return true;
}

/* The flags that stand for a study's variables, or ask for something in its place. */
typedef struct {
    const char *output, *config;
    int seed, threads; /* -1 if not given */
    bool quiet, help, list_flags;
} OwnFlags;

#define FIELD(name) offsetof(OwnFlags, name)

static const Option OWN_OPTIONS[] = {
    {"output", NULL, OPTION_STRING, FIELD(output), .help = "the folder of the results",
     .letter = 'o'},
    {"config", NULL, OPTION_STRING, FIELD(config), .help = "settings: a JSON file or a preset",
     .letter = 'c'},
    {"seed", NULL, OPTION_INTEGER, FIELD(seed), .help = "the seed of the draws", .max = INT_MAX},
    {"threads", NULL, OPTION_INTEGER, FIELD(threads),
     .help = "threads of the sampler; 0 is one for each chain", .max = 1024},
    {"quiet", NULL, OPTION_FLAG, FIELD(quiet), .help = "only warnings", .letter = 'q'},
    {"help", NULL, OPTION_FLAG, FIELD(help), .help = "the help", .letter = 'h'},
    {"list-flags", NULL, OPTION_FLAG, FIELD(list_flags), .help = "the flags"},
    {0},
};

static const char *const EVERY_NAMES[] = {"auto", "month", "week", "release", NULL};

const Option update_flags[] = {
    {"refit", NULL, OPTION_FLAG, offsetof(DeskFlags, refit), .help = "estimate anew"},
    {0},
};

const Option scenario_flags[] = {
    {"scenario", NULL, OPTION_STRING, offsetof(DeskFlags, scenario), .help = "the assumptions"},
    {0},
};

const Option backtest_flags[] = {
    {"from", NULL, OPTION_VINTAGE, offsetof(DeskFlags, from), .help = "the first vintage"},
    {"to", NULL, OPTION_VINTAGE, offsetof(DeskFlags, to), .help = "the last vintage"},
    {"every", NULL, OPTION_CHOICE, offsetof(DeskFlags, every), .help = "how often to nowcast",
     .choices = EVERY_NAMES},
    {"refit-every", NULL, OPTION_STRING, offsetof(DeskFlags, refit_every),
     .help = "how often to estimate anew"},
    {"rivals", NULL, OPTION_LIST, offsetof(DeskFlags, rivals), .help = "others' nowcasts"},
    {"keep-draws", NULL, OPTION_FLAG, offsetof(DeskFlags, keep_draws),
     .help = "keep every vintage's draws"},
    {0},
};

/* The graph gives these to the stages itself, or they ask for something in place of their work. */
static bool is_reserved(const char *flag)
{
    const Names reserved = NAMES("csv", "json", "table", "checkpoint", "run", "as-baseline",
                                 "print-settings", "list-inputs", "manual", "describe", "version");
    char *name = memory_format("%.*s", (int)strcspn(flag, "="), flag);
    const bool found = names_find(&reserved, name) >= 0;
    free(name);
    return found;
}

/* The stages that take flags, in the order in which they are offered one. */
typedef struct {
    OwnFlags own;
    const Stage *stages[MOST_STAGES];
    StageTool *tools[MOST_STAGES];
    int count;
    OptionGroup all[MOST_STAGES * TOOL_MAX_GROUPS + 1]; /* OWN_OPTIONS and the study's first */
    json_t *values;                                     /* the request's */
} Takers;

static void takers_begin(Takers *takers, Request *request)
{
    static const Option none[] = {{0}};
    if (!request->values)
        request->values = json_array();
    *takers = (Takers){.own = {.seed = -1, .threads = -1}, .values = request->values};
    OptionGroup *next = takers->all;
    *next++ = (OptionGroup){OWN_OPTIONS, &takers->own};
    *next++ = (OptionGroup){request->kind->flags ? request->kind->flags : none, &request->desk};
    for (int order = 1; order <= MOST_STAGES; order++)
        FOR_EACH_STAGE(stage)
        {
            if (stage->flag_order != order || !(stage->studies & request->kind->family))
                continue;
            StageTool *tool = takers->tools[takers->count] = stage_tool_new(stage);
            takers->stages[takers->count++] = stage;
            for (const OptionGroup *group = tool->tool.groups; group->options; group++)
                *next++ = *group;
        }
}

static void takers_end(Takers *takers)
{
    for (int i = 0; i < takers->count; i++)
        stage_tool_free(takers->tools[i]);
}

/* Offers the flag at `at` to some groups. Returns the words that they took, or 0. */
static int offer(Takers *takers, const OptionGroup *groups, const Names *words, int at,
                 Error *error)
{
    const int span = flags_span(words->items[at], groups);
    char *flag[3] = {words->items[at],
                     span == 2 && at + 1 < words->count ? words->items[at + 1] : NULL};
    return flags_apply(flag, groups, takers->values, &(Names){0}, error) ? span : 0;
}

/* Returns the words taken, or 0. The first that knows the flag says what is wrong with it. */
static int route(Request *request, Takers *takers, const Names *words, int at, Error *error)
{
    const char *word = words->items[at];
    const OptionGroup own[] = {takers->all[0], takers->all[1], {0}};
    if (word[1] == '-' && is_reserved(word + 2))
        return FAIL(error, "%s does not take %.*s; its results and settings are in the folder",
                    request->kind->name, (int)strcspn(word, "="), word);
    if (flags_span(word, own)) {
        /* A list is replaced by each call, so a repeated flag's values are gathered here. */
        Names earlier = request->desk.rivals;
        request->desk.rivals = (Names){0};
        const int taken = offer(takers, own, words, at, error);
        names_extend(&earlier, &request->desk.rivals);
        names_free(&request->desk.rivals);
        request->desk.rivals = earlier;
        return taken;
    }
    for (int i = 0; i < takers->count; i++) {
        const int taken = offer(takers, takers->tools[i]->tool.groups, words, at, error);
        for (int k = 0; k < taken; k++)
            names_add(&request->flags[takers->stages[i] - STAGES], words->items[at + k]);
        if (taken)
            return taken;
    }
    return offer(takers, takers->all, words, at, error);
}

static void set_variables(Request *request, const OwnFlags *own)
{
    Variables *variables = &request->variables;
    Arena *arena = &request->arena;
    if (own->output)
        variables->out = arena_format(arena, "%s%s", *own->output == '-' ? "./" : "", own->output);
    if (own->config)
        variables->config = arena_format(arena, "%s", own->config);
    if (own->seed >= 0)
        variables->seed = arena_format(arena, "%d", own->seed);
    if (own->threads >= 0)
        variables->threads = own->threads ? arena_format(arena, "%d", own->threads) : "chains";
    request->make.quiet |= own->quiet;
    if (request->desk.keep_draws)
        variables->keep = "all";
    request->help = own->help;
    request->list_flags = own->list_flags;
}

bool request_read_flags(Request *request, const Names *words, Error *error)
{
    Takers takers;
    takers_begin(&takers, request);
    int taken = 1;
    bool flags_ended = false;
    for (int at = 0; taken && at < words->count; at += taken) {
        const char *word = words->items[at];
        taken = 1;
        if (flags_ended || word[0] != '-' || !word[1])
            names_take(&request->files, memory_format("%s%s", *word == '-' ? "./" : "", word));
        else if (strcmp(word, "--") == 0)
            flags_ended = true;
        else
            taken = route(request, &takers, words, at, error);
    }
    set_variables(request, &takers.own);
    takers_end(&takers);
    return taken || misused(request);
}

static bool asks_only(const Request *request)
{
    return request->help || request->list_flags;
}

static bool require_files(const Request *request, Error *error)
{
    return request->files.count > 0 ||
           FAIL(error, "no data; name a CSV file, or see ragged help %s", request->kind->name);
}

static bool require_out(const Request *request, Error *error)
{
    return (request->variables.out && *request->variables.out) ||
           FAIL(error, "no folder for the results; give -o FOLDER");
}

/* The place of --scenario among the words of `fit` or `update`, or -1. */
static int find_scenario(const StudyKind *kind, const Names *words)
{
    for (int i = 0; i < words->count && strcmp(words->items[i], "--") != 0; i++)
        if (strcmp(words->items[i], "--scenario") == 0 ||
            strncmp(words->items[i], "--scenario=", 11) == 0)
            return kind->family & (IN_FIT | IN_UPDATE) ? i : -1;
    return -1;
}

bool request_split_scenario(const StudyKind *kind, const Names *words, Names *first, Names *then)
{
    const int at = find_scenario(kind, words);
    const int span = at < 0 || strchr(words->items[at], '=') ? 1 : 2;
    if (at < 0 || at + span > words->count)
        return false;
    for (int i = 0; i < words->count; i++)
        if (i < at || i >= at + span)
            names_add(first, words->items[i]);
    Request request = {.kind = kind};
    const bool read = request_read_flags(&request, first, &(Error){0});
    const Names *files = &request.files;
    const char *folder = files->count && file_is_folder(files->items[0]) ? files->items[0] : NULL;
    const bool splits = !read || (!asks_only(&request) && files->count > (folder != NULL));
    folder = folder ? folder : request.variables.out;
    names_add(then, folder ? folder : "");
    names_extend(then, &(Names){words->items + at, span});
    if (request.make.quiet)
        names_add(then, "--quiet");
    request_free(&request);
    return splits;
}

bool request_read_scenario(Request *request, const Names *words, Error *error)
{
    const bool as_fit = request->kind->family == IN_FIT;
    Variables *variables = &request->variables;
    Names *files = &request->files;
    request->kind = kind_named("scenario");
    if (!request_read_flags(request, words, error) || asks_only(request))
        return !request->misused;
    if (as_fit && files->count == 0 && variables->out) {
        names_add(files, variables->out);
        variables->out = NULL;
    }
    if (request->desk.scenario)
        names_add(files, request->desk.scenario);
    if (files->count != 2)
        return FAIL(error, "name the fit's folder and one file, as ragged scenario FOLDER FILE");
    if (!variables->out)
        variables->out =
            arena_format(&request->arena, "%s/scenarios/%s", files->items[0],
                         (char *)arena_adopt(&request->arena, scenario_name_of(files->items[1])));
    return true;
}

bool request_read_files(Request *request, const Names *words, Error *error)
{
    if (find_scenario(request->kind, words) >= 0)
        return request_read_scenario(request, words, error);
    return request_read_flags(request, words, error) &&
           (asks_only(request) || (require_files(request, error) && require_out(request, error)));
}

bool request_read_folder_and_files(Request *request, const Names *words, Error *error)
{
    if (find_scenario(request->kind, words) >= 0)
        return request_read_scenario(request, words, error);
    if (!request_read_flags(request, words, error) || asks_only(request))
        return !request->misused;
    Names *files = &request->files;
    if (request->variables.out || files->count < 2)
        return FAIL(error, "name the folder and then the files, as ragged %s FOLDER FILE...",
                    request->kind->name);
    request->variables.out = arena_adopt(&request->arena, files->items[0]);
    memmove(files->items, files->items + 1, --files->count * sizeof *files->items);
    return true;
}

bool request_read_pair(Request *request, const Names *words, Error *error)
{
    if (!request_read_flags(request, words, error) || asks_only(request))
        return !request->misused;
    if (request->files.count != 2)
        return FAIL(error, "name two folders, as ragged %s A B -o FOLDER", request->kind->name);
    return require_out(request, error);
}

void request_list_flags(Request *request, void (*print)(const Option *option))
{
    Takers takers;
    takers_begin(&takers, request);
    FOR_EACH_OPTION (group, option, takers.all)
        if (option->flag && !is_reserved(option->flag))
            print(option);
    takers_end(&takers);
}

void request_free(Request *request)
{
    names_free(&request->files);
    for (int i = 0; i < MOST_STAGES; i++)
        names_free(&request->flags[i]);
    names_free(&request->desk.rivals);
    json_decref(request->values);
    names_free(&request->make.flags);
    arena_free(&request->arena);
}
