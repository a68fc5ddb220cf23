#include "models/chains/checkpoint.h"

#include "base/memory.h"
#include "io/array.h"
#include "io/attribute.h"

#include <errno.h>
#include <fcntl.h>
#include <omp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char MAGIC[16] = "ragged snapshot";

typedef struct {
    char magic[sizeof MAGIC];
    uint64_t run, checksum;
} Header;

struct Checkpoint {
    char *path; /* NULL if there is none */
    int draws;  /* a descriptor */
    Regions regions;
    uint64_t run;
    double interval, saved_at;
};

void regions_add(Regions *regions, void *start, size_t bytes)
{
    regions->items =
        memory_resize(regions->items, (size_t)regions->count + 1, sizeof *regions->items);
    regions->items[regions->count++] = (struct Region){start, bytes};
}

/* FNV-1a */
static const uint64_t EMPTY_HASH = UINT64_C(0xcbf29ce484222325);
static uint64_t hash(uint64_t sum, const void *data, size_t bytes)
{
    for (size_t i = 0; i < bytes; i++)
        sum = (sum ^ ((const unsigned char *)data)[i]) * UINT64_C(0x100000001b3);
    return sum;
}

static uint64_t hash_group(uint64_t sum, const Store *store, const char *group)
{
    Names arrays = {0};
    Error ignored; /* an array that is not numbers cannot reach a sampler */
    if (store_has(store, group))
        store_list(store, group, &arrays, &ignored);
    for (int i = 0; i < arrays.count; i++) {
        char *path = memory_format("%s/%s", group, arrays.items[i]);
        Shape shape;
        double *values = store_shape(store, path, &shape, &ignored)
                             ? store_read_doubles(store, path, &shape, &ignored)
                             : NULL;
        if (values)
            sum = hash(sum, values, shape_count(&shape) * sizeof *values);
        free(values);
        free(path);
    }
    names_free(&arrays);
    return sum;
}

static uint64_t identify(const Store *output)
{
    static const char *const groups[] = {"/panel", "/pattern", "/constraints", "/imputed"};
    struct stat program = {0};
    (void)stat("/proc/self/exe", &program);
    uint64_t sum = hash(EMPTY_HASH, &program.st_size, sizeof program.st_size);
    sum = hash(sum, &program.st_mtime, sizeof program.st_mtime);
    char *settings = store_get_text(output, "/", "config");
    sum = hash(sum, settings, settings ? strlen(settings) : 0);
    free(settings);
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        sum = hash_group(sum, output, groups[i]);
    return sum;
}

static bool cannot_write(const Checkpoint *checkpoint, Error *error)
{
    return FAIL(error, "%s: cannot save the checkpoint: %s; make room, or name another place",
                checkpoint->path, strerror(errno));
}

/* So that a slip in --checkpoint cannot cost the user a file. */
static bool is_other_file(const char *path)
{
    char magic[sizeof MAGIC] = "";
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    const size_t length = fread(magic, 1, sizeof magic, file);
    (void)fclose(file);
    return memcmp(magic, MAGIC, length) != 0;
}

Checkpoint *checkpoint_open(const char *path, double seconds, const Store *output, Regions regions,
                            Error *error)
{
    Checkpoint *checkpoint = NEW(Checkpoint, 1);
    *checkpoint = (Checkpoint){
        .draws = -1, .regions = regions, .interval = seconds, .saved_at = omp_get_wtime()};
    if (!path)
        return checkpoint;
    checkpoint->path = memory_format("%s", path);
    checkpoint->run = identify(output);
    bool ok =
        !is_other_file(path) ||
        FAIL(error, "%s: exists and is not a checkpoint; give --checkpoint another name", path);
    char *draws = memory_format("%s.draws", path);
    ok = ok && ((checkpoint->draws = open(draws, O_RDWR | O_CREAT | O_CLOEXEC, 0666)) >= 0 ||
                cannot_write(checkpoint, error));
    free(draws);
    if (ok)
        return checkpoint;
    checkpoint_close(checkpoint);
    return NULL;
}

void checkpoint_close(Checkpoint *checkpoint)
{
    if (!checkpoint)
        return;
    if (checkpoint->draws >= 0)
        close(checkpoint->draws);
    free(checkpoint->regions.items);
    free(checkpoint->path);
    free(checkpoint);
}

bool checkpoint_restore(Checkpoint *checkpoint)
{
    FILE *file = checkpoint->path ? fopen(checkpoint->path, "rb") : NULL;
    if (!file)
        return false;
    const Regions *regions = &checkpoint->regions;
    size_t bytes = 0;
    for (int i = 0; i < regions->count; i++)
        bytes += regions->items[i].bytes;
    Header header;
    char *memory = NEW(char, bytes), *next = memory;
    struct stat draws = {0};
    uint64_t draw_bytes = 0;
    const bool whole = fread(&header, sizeof header, 1, file) == 1 &&
                       header.run == checkpoint->run && fread(memory, 1, bytes, file) == bytes &&
                       hash(EMPTY_HASH, memory, bytes) == header.checksum &&
                       fread(&draw_bytes, sizeof draw_bytes, 1, file) == 1 &&
                       fstat(checkpoint->draws, &draws) == 0 &&
                       (uint64_t)draws.st_size >= draw_bytes;
    (void)fclose(file);
    for (int i = 0; whole && i < regions->count; next += regions->items[i++].bytes)
        memcpy(regions->items[i].start, next, regions->items[i].bytes);
    free(memory);
    if (!whole) /* this run's draws are about to replace those that it goes with */
        unlink(checkpoint->path);
    return whole;
}

/* The header, the regions, and then the length that FILE.draws had. */
static bool write_snapshot(const Checkpoint *checkpoint, FILE *file)
{
    const Regions *regions = &checkpoint->regions;
    Header header = {.run = checkpoint->run, .checksum = EMPTY_HASH};
    memcpy(header.magic, MAGIC, sizeof MAGIC);
    for (int i = 0; i < regions->count; i++)
        header.checksum = hash(header.checksum, regions->items[i].start, regions->items[i].bytes);
    const uint64_t draw_bytes = (uint64_t)lseek(checkpoint->draws, 0, SEEK_END);
    bool ok = fwrite(&header, sizeof header, 1, file) == 1;
    for (int i = 0; ok && i < regions->count; i++)
        ok = fwrite(regions->items[i].start, 1, regions->items[i].bytes, file) ==
             regions->items[i].bytes;
    return ok && fwrite(&draw_bytes, sizeof draw_bytes, 1, file) == 1 && fflush(file) == 0 &&
           fsync(fileno(file)) == 0;
}

bool checkpoint_save(Checkpoint *checkpoint, Error *error)
{
    const bool due = omp_get_wtime() - checkpoint->saved_at >= checkpoint->interval;
    if (!checkpoint->path || !due)
        return true;
    char *partial = memory_format("%s.partial", checkpoint->path);
    FILE *file = fopen(partial, "wb");
    bool ok = file && fsync(checkpoint->draws) == 0 && write_snapshot(checkpoint, file);
    ok = file && fclose(file) == 0 && ok && rename(partial, checkpoint->path) == 0;
    if (!ok) {
        cannot_write(checkpoint, error);
        unlink(partial);
    }
    free(partial);
    checkpoint->saved_at = omp_get_wtime();
    return ok;
}

bool checkpoint_put(Checkpoint *checkpoint, size_t place, const void *data, size_t bytes,
                    Error *error)
{
    for (size_t done = 0; checkpoint->path && done < bytes;) {
        const ssize_t step = pwrite(checkpoint->draws, (const char *)data + done, bytes - done,
                                    (off_t)(place + done));
        if (step <= 0)
            return cannot_write(checkpoint, error);
        done += (size_t)step;
    }
    return true;
}

bool checkpoint_get(Checkpoint *checkpoint, size_t place, void *data, size_t bytes, Error *error)
{
    return pread(checkpoint->draws, data, bytes, (off_t)place) == (ssize_t)bytes ||
           FAIL(error, "%s.draws: cannot be read; delete %s to start afresh", checkpoint->path,
                checkpoint->path);
}

void checkpoint_remove(const char *path)
{
    static const char *const endings[] = {"", ".draws", ".partial"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        char *name = memory_format("%s%s", path, endings[i]);
        unlink(name);
        free(name);
    }
}
