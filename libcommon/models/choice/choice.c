#include "models/choice/choice.h"

#include "base/memory.h"
#include "models/choice/clusters.h"
#include "models/choice/lead.h"
#include "models/choice/monthly.h"
#include "models/dfm/files/estimate.h"
#include "models/dfm/files/problem.h"
#include "panel/anchors.h"
#include "panel/copies.h"
#include "panel/notes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A factor needs an anchor and two companions, and some periods to be told from noise. */
enum { SERIES_PER_FACTOR = 3, PERIODS_PER_FACTOR = 10, LEAST_PERIODS = 4 };

/* The cells that a chain may sweep in all: 3,200 sweeps of 130 series over 800 months. */
static const double CHAIN_CELLS = 3200.0 * 800 * (130 + 30);

/* A sweep costs as if the panel had this many more series, and as many for each aggregated one. */
enum { OVERHEAD_SERIES = 30, LEAST_SWEEPS = 1600 };

/* Components are added until they explain this share of the anchor that was chosen for the target.
 */
static const double LEAD_EXPLAINED = 0.25;

#define FIELD(name) offsetof(ChoiceSettings, name)

const Option choice_options[] = {
    {"factors", "dfm.factors", OPTION_JSON, FIELD(factors), "K",
     .help = "a number, or auto for Bai and Ng's criterion", .borrowed = true},
    {"anchors", "dfm.anchors", OPTION_JSON, FIELD(anchors), "JSON",
     .help = "as for gibbs-dfm, or auto for one series from each cluster", .borrowed = true},
    {"blocks", "dfm.blocks", OPTION_JSON, FIELD(blocks), "JSON",
     .help = "as for gibbs-dfm, or auto for the series that move with each anchor",
     .borrowed = true},
    {"max-sweeps", "sampler.max_sweeps", OPTION_JSON, FIELD(max_sweeps), "N",
     .help = "as for gibbs-dfm, or auto for fewer the larger the panel is", .borrowed = true},
    {"most-factors", NULL, OPTION_INTEGER, FIELD(most_factors), "K",
     "the most that the criterion may choose", .min = 1, .max = MAX_FACTORS},
    {"all-anchors", NULL, OPTION_FLAG, FIELD(all_anchors),
     .help = "where anchors are listed, --factors auto is one for each"},
    {"criterion", NULL, OPTION_FLAG, FIELD(criterion),
     .help = "also note the criterion's value for each number of factors"},
    {0},
};

/* What is to be chosen, and within what. */
typedef struct {
    bool factors, anchors, blocks, sweeps;
    int least, most; /* factors */
} Request;

/* What the choice is made from. */
typedef struct {
    const Panel *panel;
    const Targets *targets;
    Screened data;
    int *original; /* [series] as from copies_find */
    Lead lead;
} Evidence;

static bool is_auto(const json_t *value)
{
    return json_is_string(value) && strcmp(json_string_value(value), "auto") == 0;
}

static bool read_request(Request *request, const ChoiceSettings *settings, Error *error)
{
    const bool none = !is_auto(settings->factors) && !is_auto(settings->anchors) &&
                      !is_auto(settings->blocks) && !is_auto(settings->max_sweeps);
    *request = (Request){.factors = is_auto(settings->factors) || (none && !settings->factors),
                         .anchors = is_auto(settings->anchors) || (none && !settings->anchors),
                         .sweeps = is_auto(settings->max_sweeps),
                         .least = 1,
                         .most = settings->most_factors};
    request->blocks = is_auto(settings->blocks) || (request->anchors && settings->blocks);
    if (!request->factors) {
        const Option count = {.type = OPTION_INTEGER, .min = 1, .max = MAX_FACTORS};
        request->most = dfm_default_job().model.spec.factors;
        if (settings->factors && !option_set(&count, &request->most, settings->factors, error))
            return FAIL_IN(error, "dfm.factors");
        request->least = request->most;
    } else if (!request->anchors) {
        json_t *list = anchors_in_force(settings->anchors);
        const int listed = (int)fmin(fmax((double)json_array_size(list), 1), MAX_FACTORS);
        json_decref(list);
        if (settings->all_anchors)
            request->least = listed;
        if (settings->all_anchors || listed < request->most)
            request->most = listed;
    }
    return true;
}

static int count_core(const Screened *data)
{
    int core = 0;
    for (int i = 0; i < data->series; i++)
        core += data->core[i];
    return core;
}

static bool fit_request_to(Request *request, const Screened *data, Error *error)
{
    const int core = count_core(data);
    if (core < request->least || data->periods < LEAST_PERIODS * request->least)
        return FAIL(error,
                    "%d series over %d periods are too few to choose %d factor%s from, counting "
                    "those that have values in half of the periods; %s",
                    core, data->periods, request->least, request->least == 1 ? "" : "s",
                    request->least == 1 ? "give more data" : "ask for fewer, or --factors auto");
    const int room =
        (int)fmin((double)core / SERIES_PER_FACTOR, (double)data->periods / PERIODS_PER_FACTOR);
    request->most = (int)fmax(request->least, fmin(request->most, room));
    return true;
}

static void note_count(const Request *request, const Screened *data, int criterion, int found,
                       int kept, Names *notes)
{
    if (request->least == request->most) {
        notes_add(notes, "%d factor%s, %s", kept, kept == 1 ? "" : "s",
                  request->anchors ? "the cap for this panel" : "for the anchors given");
        return;
    }
    char *crises = memory_format(", leaving out %d with many outliers", data->crises);
    notes_add(notes,
              "%d factor%s by Bai and Ng's criterion, of at most %d, from %d series over %d "
              "periods%s",
              criterion, criterion == 1 ? "" : "s", request->most, count_core(data), data->periods,
              data->crises ? crises : "");
    free(crises);
    if (found > criterion)
        notes_add(notes, "%d in all, so that they explain the anchor of factor 1", found);
    if (kept < found)
        notes_add(notes, "keeping %d of them, since a factor needs three series of its own", kept);
}

static json_t *name_anchors(const Panel *panel, const Components *components,
                            const Anchors *anchors, Names *notes)
{
    json_t *list = json_array();
    for (int j = 0; j < anchors->factors; j++) {
        const int i = anchors->anchor[j];
        json_array_append_new(list, json_string(panel->series.items[i]));
        notes_add(notes, "anchor %d: %s%s%s; %.0f%% explained", j + 1, panel->series.items[i],
                  *panel_description(panel, i) ? ", " : "", panel_description(panel, i),
                  100 * components_explain(components, i));
        if (panel_is_aggregated(panel, i))
            notes_add(notes,
                      "%s is monthly, and mixes slowly as an anchor on a weekly calendar; for a "
                      "monthly calendar, give the monthly file first",
                      panel->series.items[i]);
    }
    return list;
}

/*
 * Copies load on no factor, or together they would draw one to their own noise. The targets load on
 * all, as do the series whose frequency is too low for them to have been judged.
 */
static void overrule_blocks(const Evidence *evidence, int factors, bool *loads, Names *notes)
{
    const Panel *panel = evidence->panel;
    Names copies = {0};
    for (int i = 0; i < panel->n_series; i++) {
        const bool is_target = targets_find(evidence->targets, i) >= 0;
        const bool is_copy = !is_target && evidence->original[i] != i;
        const bool unjudged = panel_is_aggregated(panel, i) && !evidence->data.core[i];
        loads[i * factors] = !lead_has_rival(&evidence->lead, &evidence->data, i);
        for (int j = 0; (is_target || is_copy || unjudged) && j < factors; j++)
            loads[i * factors + j] = !is_copy;
        if (is_copy)
            names_add(&copies, panel->series.items[i]);
    }
    notes_list(notes, "these copies load on no factor", &copies, "their originals count for them");
}

/*
 * Factor 1's block names its exceptions, so that it takes in a series that is new in a later
 * vintage. A name ends in '?', since such a vintage or the balanced panel may lack the series.
 */
static json_t *name_blocks(const Panel *panel, const bool *loads, int factors, Names *notes)
{
    json_t *blocks = json_array();
    Names sizes = {0};
    for (int j = 0; j < factors; j++) {
        json_t *block = j == 0 ? json_pack("[s]", "all") : json_array();
        int size = 0;
        for (int i = 0; i < panel->n_series; i++) {
            const bool member = loads[i * factors + j];
            size += member;
            if (member == (j > 0))
                json_array_append_new(
                    block, json_sprintf("%s%s?", member ? "" : "-", panel->series.items[i]));
        }
        notes_add(&sizes, "%d", size);
        json_array_append_new(blocks, block);
    }
    if (json_array_size(json_array_get(blocks, 0)) == 1)
        json_array_set_new(blocks, 0, json_string("all"));
    char *text = names_join(&sizes, ", ");
    if (factors > 1)
        notes_add(notes, "blocks: the factors have %s of the %d series", text, panel->n_series);
    free(text);
    names_free(&sizes);
    return blocks;
}

/* The criterion may miss the target's cluster, so the lead is judged with one more component. */
static bool choose_lead(Evidence *evidence, int found, int most, Error *error)
{
    if (!evidence->lead.merit)
        return true;
    Components more;
    const int count = found < most ? found + 1 : most;
    if (!components_find(&more, &evidence->data, count, count, error))
        return false;
    lead_choose(&evidence->lead, &evidence->data, &more);
    free(more.loading);
    return true;
}

/* On failure the components are freed. */
static bool extend_to_lead(Components *components, Evidence *evidence, int most, Error *error)
{
    if (!choose_lead(evidence, components->count, most, error)) {
        free(components->loading);
        return false;
    }
    const int lead = evidence->lead.series;
    while (lead >= 0 && components->count < most &&
           components_explain(components, lead) < LEAD_EXPLAINED) {
        free(components->loading);
        if (!components_find(components, &evidence->data, components->count + 1, most, error))
            return false;
    }
    return true;
}

static void note_lead(const Evidence *evidence, Names *notes)
{
    if (evidence->targets->count == 0)
        return;
    const char *target = evidence->panel->series.items[evidence->targets->series[0]];
    if (evidence->lead.series < 0)
        notes_add(notes,
                  "no series clearly moves with the target, %s, so factor 1 is the panel's "
                  "broadest; check the target's transformation",
                  target);
    else
        notes_add(notes,
                  "factor 1 is chosen for the target, %s, with which its anchor has a correlation "
                  "of %.2f",
                  target, evidence->lead.correlation[evidence->lead.series]);
}

static bool choose_model(json_t *dfm, Evidence *evidence, Request *request,
                         const ChoiceSettings *settings, Names *notes, Error *error)
{
    const Panel *panel = evidence->panel;
    const Screened *data = &evidence->data;
    Components components;
    if (!fit_request_to(request, data, error) ||
        !components_find(&components, data, request->least, request->most, error))
        return false;
    const Components judged = components;
    if (!extend_to_lead(&components, evidence, request->most, error))
        return false;
    Anchors anchors = {.factors = components.count};
    if (request->anchors)
        anchors = clusters_choose_anchors(&components, data, evidence->lead.series);
    const bool ok = request->anchors || dfm_find_anchors(panel, settings->anchors, anchors.factors,
                                                         anchors.anchor, error);
    if (request->factors && request->anchors && request->blocks)
        clusters_drop_thin(&components, data, &anchors);
    json_object_set_new(dfm, "factors", json_integer(anchors.factors));
    if (request->factors)
        note_count(request, data, judged.count, components.count, anchors.factors, notes);
    for (int k = request->least; settings->criterion && k <= request->most; k++)
        notes_add(notes, "criterion for %d: %.6f", k, judged.criterion[k]);
    if (request->anchors) {
        json_object_set_new(dfm, "anchors", name_anchors(panel, &components, &anchors, notes));
        note_lead(evidence, notes);
    }
    if (ok && request->blocks) {
        bool *loads = NEW(bool, data->series *anchors.factors);
        clusters_find_blocks(&components, data, &anchors, loads);
        overrule_blocks(evidence, anchors.factors, loads, notes);
        json_object_set_new(dfm, "blocks", name_blocks(panel, loads, anchors.factors, notes));
        free(loads);
    }
    free(components.loading);
    return ok;
}

/*
 * A target is no anchor, which would load on one factor alone and might lose its own lags. On a
 * weekly calendar a weekly anchor is preferred, since the chains mix better.
 */
static Evidence gather(const Panel *panel, const Targets *targets, bool for_anchors)
{
    Panel *monthly = monthly_view(panel);
    const Panel *view = monthly ? monthly : panel;
    Evidence evidence = {panel,
                         targets,
                         screen_panel(view->y, view->n_time, view->n_series),
                         copies_find(panel),
                         {.series = -1}};
    Screened *data = &evidence.data;
    for (int i = 0; i < panel->n_series; i++) {
        data->core[i] = data->core[i] && evidence.original[i] == i;
        data->quality[i] *= panel_is_aggregated(panel, i) ? 0.5 : 1;
        data->barred[i] = panel->suspects[i] > 0 || targets_find(targets, i) >= 0;
    }
    if (for_anchors && targets->count > 0)
        evidence.lead = lead_measure(view, targets->series[0], data);
    panel_free(monthly);
    return evidence;
}

static int sweeps_for(const Panel *panel)
{
    int width = OVERHEAD_SERIES;
    for (int i = 0; i < panel->n_series; i++)
        width += panel_is_aggregated(panel, i) ? OVERHEAD_SERIES : 1;
    const double sweeps = CHAIN_CELLS / panel->n_time / width;
    return (int)fmin(fmax(sweeps, LEAST_SWEEPS), dfm_default_job().chains.max_sweeps);
}

json_t *choice_make(const Panel *panel, const Targets *targets, const ChoiceSettings *settings,
                    Names *notes, Error *error)
{
    Request request;
    if (!read_request(&request, settings, error))
        return NULL;
    json_t *dfm = json_object(), *choice = json_pack("{so}", "dfm", dfm);
    if (!request.anchors && settings->anchors)
        json_object_set(dfm, "anchors", settings->anchors);
    if (!request.blocks && settings->blocks)
        json_object_set(dfm, "blocks", settings->blocks);
    if (request.sweeps)
        json_object_set_new(choice, "sampler", json_pack("{si}", "max_sweeps", sweeps_for(panel)));
    if (!request.factors && !request.anchors && !request.blocks)
        return choice;
    if (request.blocks && !is_auto(settings->blocks))
        notes_add(notes, "dfm.blocks is replaced, since blocks go with their anchors");
    Evidence evidence = gather(panel, targets, request.anchors);
    const bool ok = choose_model(dfm, &evidence, &request, settings, notes, error);
    screened_free(&evidence.data);
    free(evidence.original);
    lead_free(&evidence.lead);
    if (ok)
        return choice;
    json_decref(choice);
    return NULL;
}
