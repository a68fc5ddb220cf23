#include "study/shared_settings.h"

#include "io/file.h"
#include "io/settings_merge.h"
#include "study/kinds.h"

#include <string.h>

static bool lay_preset(Plan *plan, const char *name, Error *error)
{
    const char *path =
        arena_format(plan->arena, "%s/presets/%s.json", plan->variables->pipelines, name);
    return settings_merge(plan->settings, path, error);
}

static bool lay_fitted(Plan *plan, Error *error)
{
    const char *out = plan->outline.out;
    if (!file_exists_in(out, "settings.json") || !file_exists_in(out, "posterior.h5"))
        return FAIL(error, "%s: holds no fit; name a folder that ragged fit wrote", out);
    return settings_merge(plan->settings, arena_format(plan->arena, "%s/settings.json", out),
                          error);
}

static bool set_targets(Plan *plan, Error *error)
{
    Names names = {0};
    names_split(&names, plan->variables->target, ",");
    json_t *list = json_array();
    bool ok = true;
    for (int i = 0; ok && i < names.count; i++)
        ok = json_array_append_new(list,
                                   json_string(names.items[i] + strspn(names.items[i], " "))) == 0;
    if (names.count)
        settings_put(plan->settings, "pattern.target", json_incref(list));
    json_decref(list);
    names_free(&names);
    return ok || FAIL(error, "TARGET is not UTF-8 text; type the name again");
}

/* The option of choose-factors that `word` is the flag of, if it is also the sampler's. */
static const Option *shared_option(const char *word)
{
    for (const Option *option = choice_options; option->help; option++)
        if (option->key && option->type == OPTION_JSON && strncmp(word, "--", 2) == 0 &&
            strcspn(word + 2, "=") == strlen(option->flag) &&
            strncmp(word + 2, option->flag, strlen(option->flag)) == 0)
            return option;
    return NULL;
}

/* The sampler's flags that the choice concerns, as settings. It loses those that are "auto". */
static json_t *take_shared_flags(Command *sampler)
{
    json_t *given = json_object();
    Names kept = {0};
    const Names *words = &sampler->words;
    for (int i = 0, span; i < words->count; i += span) {
        const char *word = words->items[i], *joined = strchr(word, '=');
        const Option *option = joined || i + 1 < words->count ? shared_option(word) : NULL;
        span = option && !joined ? 2 : 1;
        json_t *value =
            option ? option_parse(option, joined ? joined + 1 : words->items[i + 1]) : NULL;
        const bool is_auto = json_is_string(value) && strcmp(json_string_value(value), "auto") == 0;
        if (option)
            settings_put(given, option->key, value);
        for (int k = 0; !is_auto && k < span; k++)
            names_add(&kept, words->items[i + k]);
    }
    names_free(&sampler->words);
    sampler->words = kept;
    return given;
}

/* A flag of choose-factors is any JSON, so it is the sampler that must find fault with its value.
 */
static bool check_choice(Plan *plan, json_t *asked, Error *error)
{
    Command *sampler = plan_command(plan, "gibbs-dfm"),
            *choice = plan_command(plan, "choose-factors");
    const bool blocks_given =
        command_has_flag(sampler, "blocks") || command_has_flag(choice, "blocks");
    if (blocks_given && json_is_string(settings_get(asked, "dfm.anchors")) &&
        !json_is_string(settings_get(asked, "dfm.blocks")))
        return FAIL(error,
                    "--blocks needs --anchors, since each block goes with its factor's anchor");
    json_t *flagged = json_object();
    for (const Option *option = choice_options; option->help; option++)
        if (option->key && command_has_flag(choice, option->flag))
            settings_put(flagged, option->key, json_incref(settings_get(asked, option->key)));
    const bool ok = command_configure(sampler, flagged, "flags", error);
    json_decref(flagged);
    return ok;
}

/* The balanced panel must keep the sampler's anchors, and the first draw must find them. */
static bool share_model(Plan *plan, Error *error)
{
    Command *choice = plan_command(plan, "choose-factors");
    json_t *given = take_shared_flags(plan_command(plan, "gibbs-dfm"));
    if (!plan_configure(plan, choice, error)) {
        json_decref(given);
        return false;
    }
    if (settings_have_auto(choice->tool->tool.settings) || settings_have_auto(given) ||
        settings_get(given, "dfm.anchors"))
        settings_lay_over(plan->settings, given);
    json_decref(given);
    if (!plan_configure(plan, choice, error))
        return false;
    json_t *asked = choice->tool->tool.settings;
    plan->outline.chooses = settings_have_auto(asked);
    plan->request->misused = !check_choice(plan, asked, error);
    return !plan->request->misused;
}

bool shared_settings_read(Plan *plan, Error *error)
{
    const unsigned family = plan->outline.kind->family;
    plan->settings = json_object();
    if (family & (IN_FIT | IN_BACKTEST) &&
        !(lay_preset(plan, "robust", error) && lay_preset(plan, "fit", error)))
        return false;
    if (family == IN_FIT && !lay_preset(plan, "outlook", error))
        return false;
    if (family == IN_UPDATE && !lay_fitted(plan, error))
        return false;
    return (!*plan->variables->config ||
            settings_merge(plan->settings, plan->variables->config, error)) &&
           set_targets(plan, error) && (!(family & IN_FACTOR_MODEL) || share_model(plan, error));
}

bool shared_settings_complete(Plan *plan, Error *error)
{
    /* A user who lists anchors wants a factor for each. */
    names_add(&plan_command(plan, "choose-factors")->words, "--all-anchors");
    for (int order = 1; order <= MOST_STAGES; order++)
        FOR_EACH_STAGE(stage)
        {
            Command *command = &plan->commands[stage - STAGES];
            if (stage->flag_order != order || !command->stage)
                continue;
            if (!plan_configure(plan, command, error))
                return false;
            json_t *in_force = json_deep_copy(command->tool->tool.settings);
            /* The other stages were not shown what is "auto", and hold defaults in its place. */
            for (const Option *option = choice_options; option->help; option++)
                if (option->key && option->type == OPTION_JSON && !(stage->traits & STAGE_CHOOSES))
                    settings_put(in_force, option->key, NULL);
            settings_lay_over(plan->settings, in_force);
            json_decref(in_force);
        }
    return true;
}
