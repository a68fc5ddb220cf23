/* The order of calls, the statuses, and recovery when memory runs out. */
#include "gauss/library/ragged.h"

#include "base/memory_attempt.h"
#include "base/version.h"
#include "gauss/library/arguments.h"
#include "gauss/library/problem.h"

#include <math.h>
#include <stdlib.h>

struct ragged_law {
    Problem *problem;   /* NULL before the first analysis */
    Conditional *whole; /* with every cell missing; analysed when a likelihood first needs it */
    bool updated, seeded;
    Random random;
    Error error;
};

const char *ragged_version(void)
{
    return RAGGED_VERSION;
}

ragged_law *ragged_new(void)
{
    return calloc(1, sizeof(ragged_law));
}

void ragged_free(ragged_law *law)
{
    if (!law)
        return;
    problem_free(law->problem);
    conditional_free(law->whole);
    free(law);
}

const char *ragged_message(const ragged_law *law)
{
    return law ? law->error.message : "the law is NULL";
}

/* Every call starts here, and so forgets the last one's message. */
static bool begin(ragged_law *law)
{
    if (law)
        law->error.message[0] = '\0';
    return law != NULL;
}

static bool begin_reading(ragged_law *law, const double *result, const char *name)
{
    return begin(law) &&
           (law->updated ||
            FAIL(&law->error, "the law has no values; analyse it, then update it without error")) &&
           check_given(result, name, &law->error);
}

/* A step that allocates, with its input or output. */
typedef struct {
    ragged_law *law;
    const GivenPatterns *given;
    double *result;
    bool ok;
} Step;

static ragged_status attempt(void (*work)(void *), Step step)
{
    if (memory_attempt(work, &step))
        return step.ok ? RAGGED_OK : RAGGED_INVALID;
    error_set(&step.law->error, "out of memory; allow more, or use fewer cells");
    return RAGGED_NO_MEMORY;
}

static void analyse_problem(void *context)
{
    Step *step = context;
    ragged_law *law = step->law;
    Problem *problem = problem_analyse(step->given, &law->error);
    step->ok = problem != NULL;
    if (!step->ok)
        return;
    problem_free(law->problem);
    conditional_free(law->whole);
    law->problem = problem;
    law->whole = NULL;
    law->updated = false;
}

static ragged_status analyse(ragged_law *law, const GivenPatterns *given)
{
    return begin(law) ? attempt(analyse_problem, (Step){.law = law, .given = given})
                      : RAGGED_INVALID;
}

static ragged_status failure_at(int bad_cell)
{
    return bad_cell < 0 ? RAGGED_INVALID : RAGGED_NOT_POSITIVE_DEFINITE;
}

static ragged_status update(ragged_law *law, const GivenValues *given)
{
    if (!begin(law) ||
        !(law->problem || FAIL(&law->error, "the law has no patterns; analyse it first")))
        return RAGGED_INVALID;
    int bad_cell;
    law->updated = problem_update(law->problem, given, &bad_cell, &law->error);
    return law->updated ? RAGGED_OK : failure_at(bad_cell);
}

ragged_status ragged_analyse_precision(ragged_law *law, const ragged_matrix *Q, const int *missing,
                                       const ragged_matrix *M, const double *variance)
{
    return analyse(law, &(GivenPatterns){false, NULL, Q, missing, M, variance});
}

ragged_status ragged_update_precision(ragged_law *law, const ragged_matrix *Q, const double *b,
                                      const double *y, const double *z)
{
    return update(law, &(GivenValues){false, NULL, Q, NULL, b, y, z});
}

ragged_status ragged_analyse_equations(ragged_law *law, const ragged_matrix *G,
                                       const ragged_matrix *Sigma, const int *missing,
                                       const ragged_matrix *M, const double *variance)
{
    return analyse(law, &(GivenPatterns){true, G, Sigma, missing, M, variance});
}

ragged_status ragged_update_equations(ragged_law *law, const ragged_matrix *G,
                                      const ragged_matrix *Sigma, const ragged_matrix *X,
                                      const double *beta, const double *y, const double *z)
{
    return update(law, &(GivenValues){true, G, Sigma, X, beta, y, z});
}

ragged_status ragged_seed(ragged_law *law, uint64_t seed, uint64_t stream)
{
    if (!begin(law))
        return RAGGED_INVALID;
    law->random = random_stream(seed, stream);
    law->seeded = true;
    return RAGGED_OK;
}

ragged_status ragged_draw(ragged_law *law, const double *normals, double *y)
{
    if (!begin_reading(law, y, "y"))
        return RAGGED_INVALID;
    Conditional *conditional = law->problem->conditional;
    if (normals) {
        if (!check_vector(normals, conditional->precision.lines, "normals", &law->error))
            return RAGGED_INVALID;
        conditional_draw_with(conditional, normals, y);
    } else if (law->seeded) {
        conditional_draw(conditional, &law->random, y);
    } else {
        /* With a default seed, two laws in one sampler would share their noise. */
        error_set(&law->error, "the law has no seed; seed it, or give the normals");
        return RAGGED_INVALID;
    }
    return RAGGED_OK;
}

ragged_status ragged_mean(ragged_law *law, double *mean)
{
    if (!begin_reading(law, mean, "mean"))
        return RAGGED_INVALID;
    conditional_mean(law->problem->conditional, mean);
    return RAGGED_OK;
}

static void find_variances(void *context)
{
    Step *step = context;
    step->ok =
        conditional_variances(step->law->problem->conditional, step->result, &step->law->error);
}

ragged_status ragged_variances(ragged_law *law, double *variances)
{
    if (!begin_reading(law, variances, "variances"))
        return RAGGED_INVALID;
    return attempt(find_variances, (Step){.law = law, .result = variances});
}

static void analyse_whole(void *context)
{
    Step *step = context;
    ragged_law *law = step->law;
    law->whole = conditional_analyse(&law->problem->joint, NULL, NULL, &law->error);
    step->ok = law->whole != NULL;
}

static ragged_status update_whole(ragged_law *law)
{
    const Joint *joint = &law->problem->joint;
    const ragged_status status =
        law->whole ? RAGGED_OK : attempt(analyse_whole, (Step){.law = law});
    int bad_cell;
    if (status != RAGGED_OK ||
        conditional_update(law->whole, joint, NULL, NULL, &bad_cell, &law->error))
        return status;
    if (bad_cell >= 0)
        error_set(&law->error, "%s at cell %d (counted from 0), so y has no density",
                  joint->by_equations ? "G is singular" : "Q is not positive definite", bad_cell);
    return failure_at(bad_cell);
}

ragged_status ragged_log_likelihood(ragged_law *law, double *log_likelihood)
{
    if (!begin_reading(law, log_likelihood, "log_likelihood"))
        return RAGGED_INVALID;
    const Joint *joint = &law->problem->joint;
    const bool recursive = joint_is_recursive(joint);
    const ragged_status status = recursive ? RAGGED_OK : update_whole(law);
    if (status != RAGGED_OK)
        return status;
    const double value =
        conditional_log_likelihood(law->problem->conditional, joint, recursive ? NULL : law->whole);
    if (!isfinite(value)) {
        error_set(&law->error, "the log-likelihood overflows; rescale the data");
        return RAGGED_INVALID;
    }
    *log_likelihood = value;
    return RAGGED_OK;
}
