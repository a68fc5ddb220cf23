#include "models/chains/draws.h"

#include "base/memory.h"
#include "base/note.h"
#include "io/array.h"
#include "io/attribute.h"
#include "io/path.h"
#include "io/progress.h"
#include "models/chains/parallel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH_DRAWS = 50, BATCH_BYTES = 64 << 20 };
enum { MOST_PASSES = 32 }; /* each doubles the sweeps, whose cap is an int */

/* Where a run has got to. */
typedef struct {
    int thin;
    int draw;    /* the first of the batch under way */
    int batches; /* before it, in all passes */
} Position;

typedef struct {
    const Sampler *sampler;
    const ChainSettings *settings;
    int batch;      /* draws of each chain that are held at once */
    Shape *shape;   /* of each quantity's array */
    size_t *size;   /* of one draw of it */
    float **buffer; /* for each quantity: chain x batch x size */
    float **cursor; /* chain x quantity: where the draw under way goes */
    int count;      /* draws in the batch under way */
    Position at;
    Position saved; /* what the checkpoint holds: `at` as it was then */
    int passes;
    double rhat[MOST_PASSES]; /* the worst after each */
    Checkpoint *checkpoint;
    Arena arena;
} Stream;

static Path path_of(const Quantity *quantity)
{
    return path_in("/posterior", quantity->name);
}

/* The size of one draw, from the lengths of the axes that the quantity names. */
static bool measure(const Store *store, const Quantity *quantity, size_t *size, Error *error)
{
    char *axes = memory_format("%s", quantity->axes), *rest = NULL;
    bool ok = true;
    *size = 1;
    for (char *axis = strtok_r(axes, ",", &rest); ok && axis; axis = strtok_r(NULL, ",", &rest)) {
        Shape shape = {0};
        ok = store_shape(store, path_in("/posterior", axis).text, &shape, error);
        *size *= (size_t)shape.size[0];
    }
    free(axes);
    return ok;
}

static bool open_stream(Stream *stream, Store *store, Error *error)
{
    const Sampler *sampler = stream->sampler;
    const int chains = stream->settings->chains, draws = stream->settings->draws;
    stream->shape = ARENA_NEW(&stream->arena, Shape, sampler->count);
    stream->size = ARENA_NEW(&stream->arena, size_t, sampler->count);
    stream->buffer = ARENA_NEW(&stream->arena, float *, sampler->count);
    stream->cursor = ARENA_NEW(&stream->arena, float *, (size_t)chains *(size_t)sampler->count);
    double bytes = 1;
    for (int q = 0; q < sampler->count; q++) {
        if (!measure(store, &sampler->quantities[q], &stream->size[q], error))
            return false;
        bytes += (double)stream->size[q] * chains * sizeof(float);
    }
    stream->batch = (int)fmax(1, fmin(fmin(BATCH_DRAWS, draws), BATCH_BYTES / bytes));

    bool ok = store_axis_index(store, "/posterior/chain", 0, chains, error) &&
              store_axis_index(store, "/posterior/draw", 0, draws, error);
    for (int q = 0; ok && q < sampler->count; q++) {
        const Quantity *quantity = &sampler->quantities[q];
        char *axes = memory_format("chain,draw%s%s", *quantity->axes ? "," : "", quantity->axes);
        ok = store_create_floats(store, path_of(quantity).text, axes, &SHAPE(1, stream->batch),
                                 error) &&
             store_shape(store, path_of(quantity).text, &stream->shape[q], error);
        free(axes);
        stream->buffer[q] = ARENA_NEW(&stream->arena, float,
                                      stream->size[q] * (size_t)chains * (size_t)stream->batch);
    }
    return ok;
}

static float *slot(const Stream *stream, int q, int chain, int draw)
{
    return stream->buffer[q] +
           ((size_t)chain * (size_t)stream->batch + (size_t)draw) * stream->size[q];
}

static bool fill_batch(void *context, int chain, Error *error)
{
    const Stream *stream = context;
    const Sampler *sampler = stream->sampler;
    float **values = stream->cursor + (ptrdiff_t)chain * sampler->count;
    for (int draw = 0; draw < stream->count; draw++) {
        for (int q = 0; q < sampler->count; q++)
            values[q] = slot(stream, q, chain, draw);
        if (!sampler->advance(sampler->context, chain, stream->at.draw + draw, stream->at.thin,
                              values, error))
            return FAIL_IN(error, "%s: chain %d", sampler->input, chain);
        for (int q = 0; q < sampler->count; q++)
            for (size_t i = 0; i < stream->size[q]; i++)
                if (!isfinite(values[q][i]))
                    return FAIL(error,
                                "%s: chain %d: a draw of %s is not finite; check the data's scale "
                                "and the priors",
                                sampler->input, chain, sampler->quantities[q].name);
    }
    return true;
}

/* Between the store, from draw `first` on, and `count` draws of the batch. */
static bool transfer(const Stream *stream, int first, int count, bool to_store, Store *store,
                     Error *error)
{
    bool ok = true;
    for (int q = 0; q < stream->sampler->count; q++)
        for (int chain = 0; ok && stream->size[q] && chain < stream->settings->chains; chain++) {
            const Path path = path_of(&stream->sampler->quantities[q]);
            const int start[SHAPE_MAX_RANK] = {chain, first};
            Shape slab = stream->shape[q];
            slab.size[0] = 1;
            slab.size[1] = count;
            float *values = slot(stream, q, chain, 0);
            ok = to_store ? store_write_slab(store, path.text, start, slab.size, values, error)
                          : store_read_slab(store, path.text, start, slab.size, values, error);
        }
    return ok;
}

/* Makes draws 0, 2, 4 ... of the batch its first `count`. */
static void close_ranks(const Stream *stream, int count)
{
    for (int q = 0; q < stream->sampler->count; q++)
        for (int chain = 0; chain < stream->settings->chains; chain++)
            for (int draw = 1; draw < count; draw++)
                memcpy(slot(stream, q, chain, draw), slot(stream, q, chain, 2 * draw),
                       stream->size[q] * sizeof(float));
}

/* Moves every second stored draw, up to the last, to the front; drawing goes on from there. */
static bool thin_out(Stream *stream, Store *store, Error *error)
{
    const int draws = stream->settings->draws, kept = draws / 2;
    for (int to = 0, from = draws - 2 * kept + 1; to < kept;) {
        const int read = draws - from < stream->batch ? draws - from : stream->batch;
        const int count = (read + 1) / 2;
        if (!transfer(stream, from, read, false, store, error))
            return false;
        close_ranks(stream, count);
        if (!transfer(stream, to, count, true, store, error))
            return false;
        to += count;
        from += 2 * count;
    }
    stream->at.draw = kept;
    stream->at.thin *= 2;
    return true;
}

/* Copies the batch to the checkpoint, or back from it. */
static bool mirror_batch(const Stream *stream, bool back, Error *error)
{
    const size_t draws = (size_t)stream->settings->chains * (size_t)stream->batch;
    size_t place = 0;
    for (int q = 0; q < stream->sampler->count; q++)
        place += (size_t)stream->at.batches * draws * stream->size[q] * sizeof(float);
    bool ok = true;
    for (int q = 0; ok && q < stream->sampler->count; q++) {
        const size_t bytes = draws * stream->size[q] * sizeof(float);
        ok = back ? checkpoint_get(stream->checkpoint, place, stream->buffer[q], bytes, error)
                  : checkpoint_put(stream->checkpoint, place, stream->buffer[q], bytes, error);
        place += bytes;
    }
    return ok;
}

/* Fills the store from at.draw on: out of the checkpoint as far as that goes, then by sampling. */
static bool run_pass(Stream *stream, bool quiet, Store *store, Error *error)
{
    const int draws = stream->settings->draws, threads = chains_claim_threads(stream->settings);
    Position *at = &stream->at;
    Progress progress =
        progress_start(stream->sampler->tool, "sweeps of each chain", (long)draws * at->thin,
                       quiet || at->thin < stream->saved.thin);
    bool ok = true;
    for (; ok && at->draw < draws; at->draw += stream->count, at->batches++) {
        stream->count = draws - at->draw < stream->batch ? draws - at->draw : stream->batch;
        const bool replay = at->batches < stream->saved.batches;
        if (!replay) {
            stream->saved = *at;
            ok = checkpoint_save(stream->checkpoint, error) &&
                 parallel_run(fill_batch, stream, stream->settings->chains, threads, error);
        }
        ok = ok && mirror_batch(stream, replay, error) &&
             transfer(stream, at->draw, stream->count, true, store, error);
        if (!replay)
            progress_update(&progress, (long)(at->draw + stream->count) * at->thin);
    }
    progress_finish(&progress);
    return ok;
}

/* Sets `done` unless the run should go on to twice its length. */
static bool judge_pass(Stream *stream, const Convergence *convergence, const Store *store,
                       bool *done, Error *error)
{
    const Sampler *sampler = stream->sampler;
    const ChainSettings *settings = stream->settings;
    *done = !settings->until_converged ||
            2L * settings->draws * stream->at.thin > settings->max_sweeps ||
            (sampler->split_for_good && sampler->split_for_good(sampler->context));
    if (*done)
        return true;
    double *rhat = &stream->rhat[stream->passes++];
    if (!posterior_worst_rhat(store, convergence->scope, rhat, error))
        return false;
    *done = *rhat < convergence->rhat_limit;
    if (!*done && !rhat_is_falling(stream->rhat, stream->passes)) {
        note_print(
            "%s: stopped lengthening the run at %d sweeps, since R-hat is not falling (%.2f, "
            "%.2f, %.2f); the chains may be in different modes, or need a far larger --thin",
            sampler->input, settings->draws * stream->at.thin, rhat[-2], rhat[-1], rhat[0]);
        *done = true;
    }
    return true;
}

static bool begin(Stream *stream, bool quiet, const Store *store, Error *error)
{
    const Sampler *sampler = stream->sampler;
    const ChainSettings *settings = stream->settings;
    Regions regions = {0};
    regions_add(&regions, &stream->saved, sizeof stream->saved);
    if (sampler->regions)
        sampler->regions(sampler->context, &regions);
    stream->checkpoint = checkpoint_open(sampler->regions ? settings->checkpoint : NULL,
                                         settings->checkpoint_seconds, store, regions, error);
    if (!stream->checkpoint)
        return false;
    if (!checkpoint_restore(stream->checkpoint))
        return !sampler->warm_up || sampler->warm_up(sampler->context, error);
    if (!quiet)
        (void)fprintf(stderr, "%s: %s: resuming at draw %d\n", sampler->tool, settings->checkpoint,
                      stream->saved.draw);
    return true;
}

bool draws_run(const Sampler *sampler, const ChainSettings *settings,
               const Convergence *convergence, bool quiet, Store *store, Error *error)
{
    Stream stream = {.sampler = sampler, .settings = settings, .at.thin = settings->thin};
    bool ok = open_stream(&stream, store, error) && begin(&stream, quiet, store, error);
    for (bool done = false; ok && !done;)
        ok = run_pass(&stream, quiet, store, error) &&
             judge_pass(&stream, convergence, store, &done, error) &&
             (done || thin_out(&stream, store, error));
    checkpoint_close(stream.checkpoint);
    arena_free(&stream.arena);
    return ok && store_set_int(store, "/posterior", "warmup", settings->warmup, error) &&
           store_set_int(store, "/posterior", "draws", settings->draws, error) &&
           store_set_int(store, "/posterior", "thin", stream.at.thin, error);
}

int draws_finish(Tool *tool, const ChainSettings *settings, bool ok, Error *error)
{
    char *checkpoint = settings->checkpoint ? memory_format("%s", settings->checkpoint) : NULL;
    const int status = tool_finish(tool, ok, error);
    if (checkpoint && status == STATUS_DONE)
        checkpoint_remove(checkpoint);
    free(checkpoint);
    return status;
}
