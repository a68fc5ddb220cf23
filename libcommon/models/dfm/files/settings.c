#include "models/dfm/files/settings.h"

static const char *const REGIONS[] = {"below-one", "stationary", NULL};
static const char *const ERRORS[] = {"gaussian", "student", "outliers", NULL};
static const char *const SHOCKS[] = {"gaussian", "student", NULL};
static const char *const STARTS[] = {"anchors", "scattered", NULL};
static const char *const KINDS[] = {"tuned", "plain", NULL};
static const char *const KERNELS[] = {"auto", "scalar", "portable", "avx2", "avx512", NULL};

#define SPEC(field) offsetof(DfmSettings, spec.field)
#define PRIOR(key, field, text, least, most)                                                       \
    {                                                                                              \
        NULL, "dfm.priors." key, OPTION_REAL, SPEC(field), .help = (text), .min = (least),         \
                                                           .max = (most)                           \
    }
#define POSITIVE(key, field, text) PRIOR(key, field, text, 1e-12, 1e12)

const Option dfm_options[] = {
    {"factors", "dfm.factors", OPTION_INTEGER, SPEC(factors), "K",
     "common factors; choose-factors finds how many", .min = 1, .max = MAX_FACTORS},
    {"error-lags", "dfm.error_lags", OPTION_INTEGER, SPEC(error_lags), "P",
     "lags of each series' error", .min = 0, .max = MAX_LAGS},
    {"factor-lags", "dfm.factor_lags", OPTION_INTEGER, SPEC(factor_lags), "Q",
     "lags of each factor", .min = 0, .max = MAX_LAGS},
    {"anchors", "dfm.anchors", OPTION_JSON, offsetof(DfmSettings, anchors), "JSON",
     .help = "the series that defines each factor, or alternatives for it: [\"INDPRO\", [\"GS5\", "
             "\"GS10\"]]"},
    {"errors", "dfm.errors", OPTION_CHOICE, SPEC(errors), "LAW",
     "the law of the series' innovations, given their volatility", .choices = ERRORS},
    {NULL, "dfm.degrees_of_freedom", OPTION_REAL, SPEC(degrees), .help = "of Student-t errors",
     .min = 2, .max = 1000},
    {"factor-shocks", "dfm.factor_shocks", OPTION_CHOICE, SPEC(shocks), "LAW",
     "the law of the factors' innovations, given their volatility", .choices = SHOCKS},
    {NULL, "dfm.shock_degrees_of_freedom", OPTION_REAL, SPEC(shock_degrees),
     .help = "of the factors' Student-t innovations", .min = 2, .max = 1000},
    {"shared-scale", "dfm.shared_scale", OPTION_FLAG, SPEC(shared_scale),
     .help = "give each month one scale that multiplies the shocks to all errors and factors"},
    {NULL, "dfm.shared_degrees_of_freedom", OPTION_REAL, SPEC(shared_degrees),
     .help = "of the shared scale", .min = 2, .max = 1000},
    {"scale-memory", "dfm.scale_memory", OPTION_REAL, SPEC(shared_memory), "SHARE",
     "of a large shared scale that is expected to remain a month later", .min = 0, .max = 0.95},
    {"volatility-persistence", "dfm.volatility_persistence", OPTION_REAL, SPEC(persistence), "RHO",
     "of each log-volatility about its own level; 1 is a random walk", .min = 0.1, .max = 1},
    {"floor", "dfm.floor", OPTION_REAL, offsetof(DfmSettings, floor), "SHARE",
     "under each error's variance, as a share of its series' usual monthly variance", .min = 0,
     .max = 1},
    {"blocks", "dfm.blocks", OPTION_JSON, offsetof(DfmSettings, blocks), "JSON",
     .help = "the series or groups that load on each factor, [\"all\", [\"Prices\"]], or the "
             "factors of each, {\"all\": [1], \"Prices\": [1, 2]}"},
    {"drifting-mean", "dfm.drifting_means", OPTION_LIST, offsetof(DfmSettings, drifting), "NAME",
     .help = "a series or group, or \"target\", whose mean follows a slow random walk"},
    {NULL, "dfm.name", OPTION_STRING, offsetof(DfmSettings, name),
     .help = "what the report calls this model"},
    {"white-error", "dfm.white_errors", OPTION_LIST, offsetof(DfmSettings, white), "NAME",
     .help = "a series or group, or \"anchors\", whose error has no AR terms"},
    {NULL, "dfm.restriction", OPTION_CHOICE, SPEC(region), .help = "on the AR coefficients",
     .choices = REGIONS},
    {NULL, "dfm.offset", OPTION_REAL, SPEC(offset),
     .help = "c in log(u^2 + c): a soft floor on every variance", .min = 1e-12, .max = 1},
    PRIOR("loading_mean", loading.mean, "of each free loading", -100, 100),
    POSITIVE("loading_variance", loading.variance, "of each free loading"),
    PRIOR("psi_mean", psi.mean, "of each AR coefficient of the errors", -1, 1),
    POSITIVE("psi_variance", psi.variance, "of each AR coefficient of the errors"),
    PRIOR("phi_mean", phi.mean, "of each AR coefficient of the factors", -1, 1),
    POSITIVE("phi_variance", phi.variance, "of each AR coefficient of the factors"),
    PRIOR("h0_mean", h0.mean, "of each log-volatility before the sample", -20, 20),
    POSITIVE("h0_variance", h0.variance, "of each log-volatility before the sample"),
    POSITIVE("sigma2_shape", sigma2_shape, "of the inverse gamma prior of sigma2_h"),
    POSITIVE("sigma2_scale", sigma2_scale, "of the inverse gamma prior of sigma2_h"),
    POSITIVE("trend_shape", trend_shape, "of the inverse gamma prior of sigma2_trend"),
    POSITIVE("trend_scale", trend_scale, "of the inverse gamma prior of sigma2_trend"),
    PRIOR("outlier_a", outlier_a, "of the beta prior of a series' chance of an outlier", 0.1, 1e9),
    PRIOR("outlier_b", outlier_b, "of the beta prior of a series' chance of an outlier", 1, 1e9),
    {0},
};

#define SAMPLER(field) offsetof(DfmSamplerSettings, field)
#define SEARCH(field, type, text, least, most)                                                     \
    {                                                                                              \
        NULL, "sampler.search." #field, type, SAMPLER(plan.search.field),                          \
            .help = (text), .min = (least), .max = (most)                                          \
    }

const Option dfm_sampler_options[] = {
    {"sampler", "sampler.kind", OPTION_CHOICE, SAMPLER(plan.kind), "KIND",
     "plain is the textbook Gibbs sampler, as a baseline", .choices = KINDS},
    {"start", "sampler.start", OPTION_CHOICE, SAMPLER(plan.start), "WHERE",
     "where chains begin without a search: at the anchors, or scattered far apart",
     .choices = STARTS},
    {"start-from", "sampler.start_from", OPTION_STRING, SAMPLER(start_from), "FILE",
     .help = "begin where the chains of this earlier posterior ended, and without a search"},
    {"search-rounds", "sampler.search_rounds", OPTION_INTEGER, SAMPLER(plan.search.rounds), "N",
     "rounds of the search for the leading mode; 0 starts each chain at the anchors", .min = 0,
     .max = 1000},
    {"keep-anchors", "sampler.keep_anchors", OPTION_INTEGER, SAMPLER(plan.search.kept_anchors), "N",
     "choose no mode, however heavy, in which one of the first N factors leaves its anchor",
     .min = 0, .max = MAX_FACTORS},
    SEARCH(trials, OPTION_INTEGER, "independent trials in each round", 1, MOST_TRIALS),
    SEARCH(spare_factors, OPTION_INTEGER, "that a trial adds, and then drops again", 0,
           MAX_FACTORS),
    SEARCH(beam_width, OPTION_INTEGER, "sets of factors that a trial ends with", 1,
           MOST_CANDIDATES),
    SEARCH(grow_sweeps, OPTION_INTEGER, "after the spare factors are added", 1, 100000),
    SEARCH(drop_sweeps, OPTION_INTEGER, "after a factor is dropped", 1, 100000),
    SEARCH(settle_sweeps, OPTION_INTEGER, "before a new mode's mass is measured", 1, 100000),
    SEARCH(race_sweeps, OPTION_INTEGER, "the most that are spent on the mass of one mode", 1,
           1000000),
    SEARCH(clear_lead, OPTION_REAL, "in mass that ends the race, in Monte Carlo standard errors", 0,
           1000),
    SEARCH(anchor_credit, OPTION_REAL,
           "added to a mode's log mass for each anchor followed, a month", 0, 1000),
    {"reading", "sampler.reading", OPTION_CHOICE, SAMPLER(plan.reading), "WHICH",
     "of the largest shock: factor 1 follows its anchor there, or leaves it, or each by its weight",
     .choices = DFM_READING_NAMES},
    {"crossing-sweeps", "sampler.crossing_sweeps", OPTION_INTEGER, SAMPLER(plan.crossing_sweeps),
     "N", "the length of a first try to cross between modes; 0 for none", .min = 0, .max = 100000},
    {"keep-volatility", "sampler.keep_volatility", OPTION_FLAG, SAMPLER(keep_volatility),
     .help = "store every draw of the log-volatility paths, as /posterior/h"},
    {"kernels", "sampler.kernels", OPTION_CHOICE, SAMPLER(kernels), "SET",
     "the instruction set of the vector kernels", .choices = KERNELS},
    {0},
};

DfmSamplerSettings dfm_default_sampler(void)
{
    const DfmSearchPlan search = {
        .rounds = 2,
        .trials = 1,
        .spare_factors = 5,
        .beam_width = 6,
        .grow_sweeps = 70,
        .drop_sweeps = 8,
        .settle_sweeps = 30,
        .race_sweeps = 960,
        .kept_anchors = 1,
        /* On FRED-MD dfm_log_mass overrates a mode with one anchor fewer by this much. */
        .anchor_credit = 0.1,
        .clear_lead = 3,
    };
    return (DfmSamplerSettings){.plan = {.kind = DFM_TUNED,
                                         .search = search,
                                         .reading = READING_COMMON,
                                         .crossing_sweeps = 250}};
}

bool dfm_choose_kernels(DfmSamplerSettings *settings, Error *error)
{
    settings->plan.isa = settings->kernels ? (Isa)(settings->kernels - 1) : isa_best();
    return settings->plan.isa <= isa_best() ||
           FAIL(error, "this processor cannot run the %s kernels; use --kernels %s or auto",
                isa_name(settings->plan.isa), isa_name(isa_best()));
}
