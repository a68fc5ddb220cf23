#include "results/score/settings.h"

#define FIELD(name) offsetof(ScoreSettings, name)

const Option score_options[] = {
    {"panel", NULL, OPTION_STRING, FIELD(study.panel), "NAME", .help = "the runs to score"},
    {"from", NULL, OPTION_VINTAGE, FIELD(study.from), "YYYY-MM[-DD]",
     .help = "the first vintage to read"},
    {"to", NULL, OPTION_VINTAGE, FIELD(study.to), "YYYY-MM[-DD]",
     .help = "the last vintage to read"},
    {"vintage", NULL, OPTION_LIST, FIELD(study.vintages), "YYYY-MM[-DD]",
     .help = "a vintage to read, in place of all that are in the folder"},
    {"period-from", NULL, OPTION_MONTH, FIELD(study.rules.from), "YYYY-MM",
     .help = "the first month whose nowcasts are scored; a quarter counts by its last"},
    {"period-to", NULL, OPTION_MONTH, FIELD(study.rules.to), "YYYY-MM",
     .help = "the last month whose nowcasts are scored"},
    {"rivals", NULL, OPTION_LIST, FIELD(rivals), "FILE",
     .help = "a table with a column quarter, one for each other forecaster, and maybe their day"},
    {"log-growth", NULL, OPTION_FLAG, FIELD(study.rules.log_growth),
     .help = "score a quarterly 400*dlog as it is, not as a compound annual rate"},
    {"without-from", NULL, OPTION_MONTH, FIELD(without.from), "YYYY-MM",
     .help = "the first month that the second sample leaves out"},
    {"without-to", NULL, OPTION_MONTH, FIELD(without.to), "YYYY-MM", .help = "the last such month"},
    {0},
};
