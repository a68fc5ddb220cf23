#include "study/plan.h"

#include "base/note.h"
#include "io/file.h"
#include "io/limits.h"
#include "io/output.h"
#include "io/temporary.h"
#include "panel/target.h"
#include "study/kinds.h"
#include "study/makefile.h"
#include "study/ownership.h"
#include "study/shared_settings.h"

#include <errno.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

Command *plan_command(Plan *plan, const char *stage)
{
    return &plan->commands[stage_named(stage) - STAGES];
}

bool plan_configure(Plan *plan, Command *command, Error *error)
{
    const char *config = plan->variables->config;
    if (command_configure(command, plan->settings, *config ? config : "settings.json", error))
        return true;
    plan->request->misused |= command->tool->tool.misused;
    return false;
}

void plan_place(Plan *plan, const char *name, Text content)
{
    plan->placements = memory_resize(plan->placements, plan->n_placements + 1, sizeof(Placement));
    plan->placements[plan->n_placements++] =
        (Placement){arena_format(plan->arena, "%s", name), content};
}

static const Text *find_placed(const Plan *plan, const char *name)
{
    for (int i = 0; i < plan->n_placements; i++)
        if (strcmp(plan->placements[i].name, name) == 0 && plan->placements[i].content.bytes)
            return &plan->placements[i].content;
    return NULL;
}

const char *plan_scratch_copy(Plan *plan, const char *name)
{
    const Text *content = find_placed(plan, name);
    char *path = arena_format(plan->arena, "%s/%s", plan->scratch, name);
    const char *folder = arena_format(plan->arena, "%.*s", (int)(strrchr(path, '/') - path), path);
    Error error;
    return content && output_make_folder(folder, &error) &&
                   file_write(path, content->bytes, content->size, &error)
               ? path
               : NULL;
}

void plan_add_files(Plan *plan, const Names *files)
{
    plan->source = arena_format(plan->arena, "%s", files->items[0]);
    for (int i = 1; i < files->count; i++)
        names_extend(&plan_command(plan, "transform")->added, &NAMES("--add", files->items[i]));
}

bool plan_take_files(Plan *plan, const Names *files, Error *error)
{
    for (int i = 0; i < files->count; i++)
        if (!file_is_regular(files->items[i]))
            return FAIL(error, "%s: %s; name each file of data", files->items[i],
                        access(files->items[i], F_OK) == 0 ? "is not an ordinary file"
                                                           : "no such file");
    plan_add_files(plan, files);
    return true;
}

/* Takes over the text. */
static void place_record(Plan *plan, const char *name, char *text)
{
    char *ended = memory_format("%s\n", text);
    plan_place(plan, arena_format(plan->arena, RECORDS "/%s", name),
               (Text){.bytes = ended, .size = strlen(ended)});
    free(text);
}

static char *fingerprint_as_planned(const Plan *plan, const char *path)
{
    const size_t length = strlen(plan->outline.out);
    const bool inside = strncmp(path, plan->outline.out, length) == 0 && path[length] == '/';
    const Text *placed = inside ? find_placed(plan, path + length + 1) : NULL;
    return placed ? fingerprint_bytes(path, placed->bytes, placed->size) : fingerprint_file(path);
}

void plan_record_files(Plan *plan, const char *name, const Names *paths)
{
    Names lines = {0};
    for (int i = 0; i < paths->count; i++)
        names_take(&lines, fingerprint_as_planned(plan, paths->items[i]));
    place_record(plan, name, names_join(&lines, "\n"));
    names_free(&lines);
}

void plan_assign(Plan *plan, const char *name, const char *text)
{
    names_take(&plan->assignments, makefile_assignment(name, text));
}

void plan_assign_words(Plan *plan, const char *name, const Names *words)
{
    plan_assign(plan, name, arena_adopt(plan->arena, shell_join(words)));
}

/* The program has said what is wrong, so the message is left empty. */
static bool run_program(const char *program, const Names *arguments, Error *error)
{
    Names words = {0};
    names_add(&words, program);
    names_extend(&words, arguments);
    const int status = process_run(&words, (Streams){.output = STDERR_FILENO});
    names_free(&words);
    return status == 0 || FAIL(error, "%s", "");
}

static const char *script_path(Plan *plan, const char *script)
{
    return arena_format(plan->arena, "%s/scripts/%s", plan->variables->pipelines, script);
}

bool plan_fetch(Plan *plan, const char *script, const Names *arguments, Error *error)
{
    if (!plan->request->make.dry_run)
        return run_program(script_path(plan, script), arguments, error);
    note_print("would fetch what is absent: %s %s", script,
               (char *)arena_adopt(plan->arena, shell_join(arguments)));
    return true;
}

const char *plan_simulate(Plan *plan, const Names *arguments, const char *prefix, Error *error)
{
    const char *folder = arena_format(plan->arena, "%s/simulated", plan->scratch);
    Names words = {0};
    names_extend(&words, arguments);
    names_extend(&words, &NAMES("-q", "-o", folder));
    Names files = {0};
    bool ok = run_program("simulate", &words, error) && file_list(folder, "*", &files);
    for (int i = 0; ok && i < files.count; i++) {
        Text content;
        ok = text_read(&content, arena_format(plan->arena, "%s/%s", folder, files.items[i]),
                       LIMIT_TEXT_BYTES, error);
        plan_place(plan, arena_format(plan->arena, "%s%s", prefix, files.items[i]), content);
    }
    names_free(&files);
    names_free(&words);
    return ok ? folder : NULL;
}

bool plan_bridges(Plan *plan)
{
    const Command *bridge = plan_command(plan, "bridge");
    if (!bridge->stage)
        return false;
    if (bridge->tool->settings.bridge.use != BRIDGE_AUTO)
        return bridge->tool->settings.bridge.use == BRIDGE_ON;
    if (*plan->variables->stages[bridge->stage - STAGES] ||
        plan->outline.kind->family != IN_REAL_TIME)
        return true;
    const char *model = plan_command(plan, "gibbs-dfm")->tool->settings.dfm.model.name;
    return model && strcmp(model, "robust") == 0;
}

const char *plan_default_target(Plan *plan, const Sources *sources)
{
    const TransformSettings *settings = &plan_command(plan, "transform")->tool->settings.transform;
    Names notes = {0};
    Panel *panel =
        sources ? transform_inputs(sources->inputs, sources->count, settings, &notes, &(Error){0})
                : NULL;
    const Targets targets = panel ? targets_read(panel, NULL) : (Targets){0};
    const char *name = targets.count
                           ? arena_format(plan->arena, "%s", panel->series.items[*targets.series])
                           : NULL;
    panel_free(panel);
    names_free(&notes);
    return name;
}

bool plan_names_target(Plan *plan)
{
    return json_array_size(settings_get(plan->settings, "pattern.target")) ||
           plan_command(plan, "pattern")->tool->settings.selection.target.count;
}

bool plan_has_target(Plan *plan, const Sources *sources)
{
    return plan_names_target(plan) || plan_default_target(plan, sources);
}

bool plan_source_has_target(Plan *plan)
{
    const StageSettings *settings = &plan_command(plan, "transform")->tool->settings;
    Sources sources;
    Names notes = {0};
    const bool read = sources_read(&sources, plan->source, &settings->source, &settings->transform,
                                   &notes, &(Error){0});
    const bool found = plan_has_target(plan, read ? &sources : NULL);
    sources_free(&sources);
    names_free(&notes);
    return found;
}

static bool make_scratch(Plan *plan, Error *error)
{
    char *path = arena_format(plan->arena, "%s/ragged-XXXXXX", temporary_folder());
    plan->scratch = mkdtemp(path);
    return plan->scratch || FAIL(error, "%s: cannot write: %s; set TMPDIR to a writable folder",
                                 temporary_folder(), strerror(errno));
}

static bool read_commands(Plan *plan, Error *error)
{
    const Variables *variables = plan->variables;
    const char *path = getenv("PATH");
    (void)setenv("PATH", arena_format(plan->arena, "%s:%s", variables->bin, path ? path : ""),
                 true);
    (void)setenv("BIN", variables->bin, true);
    FOR_EACH_STAGE(stage)
    {
        const ptrdiff_t row = stage - STAGES;
        Command *command = &plan->commands[row];
        if (!(stage->studies & plan->outline.kind->family))
            continue;
        if (!command_read(command, stage, variables->stages[row], variables->bin, error))
            return false;
        names_extend(&command->words, &plan->request->flags[row]);
        if (stage->traits & STAGE_SEEDED && *variables->seed)
            names_extend(&command->added, &NAMES("--seed", variables->seed));
    }
    return true;
}

static bool configure_all(Plan *plan, Error *error)
{
    for (Command *command = plan->commands; command < plan->commands + MOST_STAGES; command++)
        if (command->stage && !plan_configure(plan, command, error))
            return false;
    return true;
}

/* THREADS=chains is a thread for each chain, but on this machine no more than it has cores. */
static void count_threads(Plan *plan)
{
    if (strcmp(plan->variables->threads, "chains") != 0)
        return;
    const int chains = plan->outline.kind->family == IN_VAR
                           ? plan_command(plan, "gibbs-var")->tool->settings.var.chains.chains
                           : plan_command(plan, "gibbs-dfm")->tool->settings.dfm.chains.chains;
    const int most = *plan->variables->cluster ? chains : make_cores();
    plan->variables->threads = arena_format(plan->arena, "%d", chains < most ? chains : most);
}

static bool check_cluster(Plan *plan, Error *error)
{
    const Variables *variables = plan->variables;
    if (!*variables->cluster)
        return true;
    if (strcmp(variables->cluster, "slurm") != 0)
        return FAIL(error, "CLUSTER=%s: give CLUSTER=slurm, or leave it out", variables->cluster);
    (void)setenv("THREADS", variables->threads, true);
    (void)setenv("CLUSTER_OPTIONS", variables->cluster_options, true);
    return plan->request->make.dry_run ||
           run_program(script_path(plan, "slurm-job"), &NAMES("--check"), error);
}

static bool record_stage(Plan *plan, const Command *command, Error *error)
{
    Names lines = {0}, files = {0};
    command_record(command, plan->settings, &lines);
    command_list_files(command, &files);
    if (strcmp(command->stage->name, "transform") == 0 && plan->source) {
        names_take(&lines, fingerprint_file(plan->source));
        names_add(&files, plan->source);
    }
    if (command == plan_command(plan, "merge-settings"))
        names_take(&lines, settings_text(plan->settings, false));
    if (command == plan_command(plan, "bridge"))
        names_add(&lines, plan_bridges(plan) ? "on" : "off");
    place_record(plan, command->stage->name, names_join(&lines, "\n"));
    bool ok = true;
    for (int i = 0; ok && i < files.count; i++)
        ok = ownership_check_input(plan->outline.out, files.items[i], error);
    names_free(&files);
    names_free(&lines);
    return ok;
}

static bool record_all(Plan *plan, Error *error)
{
    for (Command *command = plan->commands; command < plan->commands + MOST_STAGES; command++)
        if (makefile_has_command(plan, command) && !record_stage(plan, command, error))
            return false;
    if (plan->outline.chooses)
        place_record(plan, "chosen-from", outline_vintage(plan->outline.runs.items[0]));
    place_record(plan, "settings.json", settings_text(plan->settings, true));
    place_record(plan, "outline.json", outline_text(&plan->outline));
    return true;
}

/* The study's own settings.json may be given to it: the stages read a copy. */
static bool check_config(Plan *plan, Error *error)
{
    const char *config = plan->variables->config;
    const bool own =
        file_is_same(config, arena_format(plan->arena, "%s/settings.json", plan->outline.out));
    plan_assign(plan, "GIVEN_SETTINGS", own ? "settings.json" : "");
    return own || ownership_check_input(plan->outline.out, config, error);
}

/* Updates cannot be made again, since their files are gone. */
static bool spare_updates(const Outline *outline, Error *error)
{
    Names records = {0};
    char *folder = outline_path(outline, ".", RECORDS);
    (void)file_list(folder, UPDATE_RECORD "*", &records);
    const bool has_updates = records.count && file_exists_in(outline->out, "history.csv");
    names_free(&records);
    free(folder);
    return !has_updates || outline->kind->family == IN_UPDATE ||
           FAIL(error,
                "%s: holds a history of updates, which this would replace; use ragged update "
                "--refit, or another folder",
                outline->out);
}

static bool plan_bridge(Plan *plan, Error *error)
{
    const bool bridges = plan_bridges(plan);
    plan_assign(plan, "BRIDGES", bridges ? "yes" : "");
    if (bridges && names_find(&plan->outline.runs, ".") >= 0)
        names_split(&plan->outline.writes, "bridged.h5 bridged.log bridged.failed", " ");
    plan->request->misused =
        bridges &&
        !bridge_settings_check(&plan_command(plan, "bridge")->tool->settings.bridge, error);
    return !plan->request->misused;
}

static void begin_outline(Plan *plan)
{
    Outline *outline = &plan->outline;
    outline->out = memory_format("%s", plan->variables->out);
    outline->plan = memory_format("%s", makefile_name(outline->out));
    names_split(&outline->writes, outline->kind->writes, " ");
    names_add(&outline->writes, "commands.txt");
}

bool plan_make(Plan *plan, Request *request, Error *error)
{
    const StudyKind *kind = request->kind;
    Outline *outline = &plan->outline;
    *plan = (Plan){.request = request,
                   .variables = &request->variables,
                   .outline.kind = kind,
                   .arena = &request->arena};
    if (!variables_check(plan->variables, plan->arena, error))
        return false;
    begin_outline(plan);
    if (!spare_updates(outline, error) || !ownership_check(outline->out, &outline->writes, error) ||
        !check_config(plan, error) || !read_commands(plan, error) ||
        !shared_settings_read(plan, error) || !configure_all(plan, error))
        return false;
    if (outline->chooses && kind->family == IN_UPDATE)
        return FAIL(error,
                    "an update keeps the fit's factors; to choose anew, fit in another folder");
    if (outline->chooses)
        names_extend(&outline->writes, &NAMES("choice", "settings.json"));
    count_threads(plan);
    return check_cluster(plan, error) && make_scratch(plan, error) &&
           kind->find_inputs(plan, error) && configure_all(plan, error) &&
           plan_bridge(plan, error) && ownership_check(outline->out, &outline->writes, error) &&
           record_all(plan, error);
}

static bool is_in_place(const Placement *placement, const char *path)
{
    return placement->content.bytes &&
           file_holds(path, placement->content.bytes, placement->content.size);
}

static bool place(const Plan *plan, const Placement *placement, Error *error)
{
    char *path = outline_path(&plan->outline, ".", placement->name);
    char *folder = memory_format("%.*s", (int)(strrchr(path, '/') - path), path);
    const bool ok = is_in_place(placement, path) ||
                    (output_make_folder(folder, error) &&
                     file_write(path, placement->content.bytes, placement->content.size, error));
    free(folder);
    free(path);
    return ok;
}

bool plan_write(const Plan *plan, Error *error)
{
    const Outline *outline = &plan->outline;
    if (!ownership_claim(outline->out, &outline->writes, error))
        return false;
    /* An earlier plan must never be run with the records of this one. */
    char *path = outline_path(outline, ".", outline->plan);
    char *hidden = outline_path(outline, ".", MAKEFILE_HIDDEN);
    (void)unlink(path);
    (void)unlink(hidden);
    bool ok = true;
    for (int i = 0; ok && i < plan->n_placements; i++)
        ok = place(plan, &plan->placements[i], error);
    ok = ok && makefile_write(plan, outline->out, NULL, path, error);
    free(hidden);
    free(path);
    return ok;
}

bool plan_preview(const Plan *plan, Error *error)
{
    Names changed = {0};
    for (int i = 0; i < plan->n_placements; i++) {
        char *path = outline_path(&plan->outline, ".", plan->placements[i].name);
        if (!is_in_place(&plan->placements[i], path))
            names_add(&changed, plan->placements[i].name);
        free(path);
    }
    /* Where OUT is not yet made, any folder without results will do. */
    const char *folder = file_is_folder(plan->outline.out) ? plan->outline.out : plan->scratch;
    const char *scratch = arena_adopt(plan->arena, realpath(plan->scratch, NULL));
    const char *path = arena_format(plan->arena, "%s/preview.mk", scratch ? scratch : "");
    const bool ok = makefile_write(plan, folder, &changed, path, error);
    names_free(&changed);
    if (*plan->variables->config)
        printf("# with the settings of %s\n", plan->variables->config);
    return ok && (make_run(&plan->request->make, folder, path, &(Names){0}, 0) == 0 ||
                  FAIL(error, "%s", ""));
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

void plan_drop_scratch(Plan *plan)
{
    if (plan->scratch)
        (void)nftw(plan->scratch, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    for (int i = 0; i < plan->n_placements; i++)
        text_free(&plan->placements[i].content);
    plan->scratch = NULL;
    plan->n_placements = 0;
}

void plan_free(Plan *plan)
{
    plan_drop_scratch(plan);
    free(plan->placements);
    for (int i = 0; i < MOST_STAGES; i++)
        command_free(&plan->commands[i]);
    names_free(&plan->assignments);
    json_decref(plan->settings);
    outline_free(&plan->outline);
}
