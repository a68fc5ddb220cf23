/* The table of stages: each tool that a study may run, with the options that it takes. */
#ifndef RAGGED_STUDY_STAGES_H
#define RAGGED_STUDY_STAGES_H

#include "information/information.h"
#include "information/scenario.h"
#include "models/bridge/settings.h"
#include "models/choice/choice.h"
#include "models/dfm/files/update.h"
#include "models/var/files/estimate.h"
#include "panel/selection.h"
#include "panel/sources.h"
#include "report/report.h"
#include "results/outlook/outlook.h"
#include "study/tool_options.h"

/* The settings of any stage's tool. */
typedef struct {
    TransformSettings transform;
    SourceSettings source;
    Selection selection;
    InformationSettings information;
    ChoiceSettings choice;
    PrecisionSettings precision;
    ImputeSettings impute;
    DfmJob dfm;
    VarJob var;
    int var_model;
    ScenarioSettings scenario;
    UpdateSettings update;
    BridgeSettings bridge;
    SummaryOutputs outputs;
    Convergence convergence;
    OutlookSettings outlook;
    ReportSettings report;
} StageSettings;

/* The studies that have a stage, as bits. */
enum {
    IN_REAL_TIME = 1 << 0,
    IN_FIT = 1 << 1,
    IN_VAR = 1 << 2,
    IN_UPDATE = 1 << 3,
    IN_BACKTEST = 1 << 4,
    IN_COMPARISON = 1 << 5,
    IN_SCENARIO = 1 << 6,
    IN_DESK = IN_UPDATE | IN_BACKTEST,
    IN_FACTOR_MODEL = IN_REAL_TIME | IN_FIT | IN_DESK,
    IN_ALL = IN_FACTOR_MODEL | IN_VAR /* that estimate */
};

/* What else a plan must know of a stage, as bits. */
enum {
    STAGE_SEEDED = 1 << 0,   /* takes SEED */
    STAGE_SAMPLES = 1 << 1,  /* takes a checkpoint, and takes long */
    STAGE_CHOOSES = 1 << 2,  /* runs only where a setting is "auto" */
    STAGE_CHOSEN = 1 << 3,   /* reads the settings that were chosen */
    STAGE_OPTIONAL = 1 << 4, /* a study can do without its result */
    STAGE_THREADED = 1 << 5, /* takes THREADS */
    STAGE_IN_RUN = 1 << 6,   /* a change to it renews every run */
    STAGE_SWITCHED = 1 << 7, /* its variable may be "on" or "off", for the flag of its own name */
};

typedef struct {
    const char *name;     /* of its tool, its command in the plan, and its record */
    const char *variable; /* by which users swap it or give it flags; or NULL */
    unsigned studies, traits;
    int flag_order; /* a flag of `ragged fit` goes to the lowest that takes it; 0 takes none */
    struct {
        const Option *options;
        size_t offset;         /* in StageSettings */
    } tables[TOOL_MAX_GROUPS]; /* none if it has neither a variable nor settings */
} Stage;

/* In the order in which they run, ending in {0}. */
extern const Stage STAGES[];
enum { MOST_STAGES = 32 };

#define FOR_EACH_STAGE(stage) for (const Stage *(stage) = STAGES; (stage)->name; (stage)++)

/* The name must be in the table. */
const Stage *stage_named(const char *name);

/* A stage's tool as it would start. It points into itself, so it is never copied. */
typedef struct {
    Tool tool;
    StageSettings settings;
} StageTool;

/* With the defaults, ready for tool_configure. Always call stage_tool_free. */
StageTool *stage_tool_new(const Stage *stage);
void stage_tool_free(StageTool *tool);

#endif
