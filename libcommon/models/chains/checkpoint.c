#include "models/chains/checkpoint.h"

#include "base/memory.h"
#include "base/note.h"
#include "io/array.h"
#include "io/attribute.h"
#include "io/overwrite_guard.h"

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

static const char *const ENDINGS[] = {"", ".draws", ".partial"};

/* The first bytes of FILE.draws. */
typedef struct {
    uint64_t bytes, checksum;
} Extent;

/* A snapshot is a Header, the regions and a Trailer. Either end shows whose file it is. */
typedef struct {
    char magic[sizeof MAGIC];
    uint64_t run, region_bytes;
    Extent draws;
} Header;

typedef struct {
    uint64_t checksum; /* of all before it */
    char magic[sizeof MAGIC];
} Trailer;

struct Checkpoint {
    char *path;    /* NULL if there is none */
    int draws;     /* a descriptor */
    uint64_t used; /* the bytes of it that are this run's; an earlier run's may follow */
    Extent summed; /* as far as the last snapshot */
    Regions regions;
    uint64_t run;
    double interval, saved_at;
};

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
    const bool ours = !ferror(file) && (memcmp(magic, MAGIC, length) == 0 ||
                                        (fseek(file, -(long)sizeof magic, SEEK_END) == 0 &&
                                         fread(magic, sizeof magic, 1, file) == 1 &&
                                         memcmp(magic, MAGIC, sizeof magic) == 0));
    (void)fclose(file);
    return !ours;
}

/* They stay guarded until the tool ends, when the files are removed. */
static bool guard_files(const char *path, Error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT_OF(ENDINGS); i++) {
        char *name = memory_format("%s%s%s", strcmp(path, "-") == 0 ? "./" : "", path, ENDINGS[i]);
        ok = guard_output(name, error);
        free(name);
    }
    return ok;
}

Checkpoint *checkpoint_open(const char *path, double seconds, const Store *output, Regions regions,
                            Error *error)
{
    Checkpoint *checkpoint = NEW(Checkpoint, 1);
    *checkpoint = (Checkpoint){.draws = -1,
                               .summed.checksum = EMPTY_HASH,
                               .regions = regions,
                               .interval = seconds,
                               .saved_at = omp_get_wtime()};
    if (!path)
        return checkpoint;
    checkpoint->path = memory_format("%s", path);
    checkpoint->run = identify(output);
    bool ok =
        guard_files(path, error) &&
        (!is_other_file(path) ||
         FAIL(error, "%s: exists and is not a checkpoint; give --checkpoint another name", path));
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

static size_t regions_bytes(const Regions *regions)
{
    size_t bytes = 0;
    for (int i = 0; i < regions->count; i++)
        bytes += regions->items[i].bytes;
    return bytes;
}

/* Carries the checksum of a file on to its first `bytes`. False if it is shorter. */
static bool extend(Extent *extent, int file, uint64_t bytes)
{
    char block[1 << 16];
    while (extent->bytes < bytes) {
        const uint64_t left = bytes - extent->bytes;
        const ssize_t step =
            pread(file, block, left < sizeof block ? left : sizeof block, (off_t)extent->bytes);
        if (step <= 0)
            return false;
        extent->checksum = hash(extent->checksum, block, (size_t)step);
        extent->bytes += (uint64_t)step;
    }
    return true;
}

static bool begins_with(int file, Extent expected)
{
    Extent found = {.checksum = EMPTY_HASH};
    return extend(&found, file, expected.bytes) && found.checksum == expected.checksum;
}

static bool read_sound_header(int file, Header *header)
{
    if (pread(file, header, sizeof *header, 0) != sizeof *header)
        return false;
    const uint64_t end = sizeof *header + header->region_bytes;
    Trailer trailer;
    return pread(file, &trailer, sizeof trailer, (off_t)end) == sizeof trailer &&
           begins_with(file, (Extent){end, trailer.checksum});
}

static bool read_regions(const Regions *regions, int file)
{
    const size_t bytes = regions_bytes(regions);
    char *memory = NEW(char, bytes), *next = memory;
    const bool whole = pread(file, memory, bytes, sizeof(Header)) == (ssize_t)bytes;
    for (int i = 0; whole && i < regions->count; next += regions->items[i++].bytes)
        memcpy(regions->items[i].start, next, regions->items[i].bytes);
    free(memory);
    return whole;
}

/* Why the snapshot is of no use, or NULL once it is restored. */
static const char *restore_from(Checkpoint *checkpoint, int file)
{
    Header header;
    if (!read_sound_header(file, &header))
        return "is damaged, or from another release";
    if (header.run != checkpoint->run || header.region_bytes != regions_bytes(&checkpoint->regions))
        return "is from another input, setting or build";
    if (!begins_with(checkpoint->draws, header.draws))
        return "its draws are damaged";
    if (!read_regions(&checkpoint->regions, file))
        return "cannot be read";
    checkpoint->summed = header.draws;
    checkpoint->used = header.draws.bytes;
    return NULL;
}

bool checkpoint_restore(Checkpoint *checkpoint)
{
    const int file = checkpoint->path ? open(checkpoint->path, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0)
        return false;
    const char *fault = restore_from(checkpoint, file);
    close(file);
    if (fault) {
        note_print("%s: %s; starting afresh", checkpoint->path, fault);
        unlink(checkpoint->path); /* this run's draws are about to replace those it goes with */
    }
    return !fault;
}

static bool write_snapshot(Checkpoint *checkpoint, FILE *file)
{
    const Regions *regions = &checkpoint->regions;
    if (!extend(&checkpoint->summed, checkpoint->draws, checkpoint->used))
        return false;
    Header header = {.run = checkpoint->run,
                     .region_bytes = regions_bytes(regions),
                     .draws = checkpoint->summed};
    memcpy(header.magic, MAGIC, sizeof MAGIC);
    Trailer trailer = {.checksum = hash(EMPTY_HASH, &header, sizeof header)};
    memcpy(trailer.magic, MAGIC, sizeof MAGIC);
    bool ok = fwrite(&header, sizeof header, 1, file) == 1;
    for (int i = 0; ok && i < regions->count; i++) {
        const struct Region *region = &regions->items[i];
        trailer.checksum = hash(trailer.checksum, region->start, region->bytes);
        ok = fwrite(region->start, 1, region->bytes, file) == region->bytes;
    }
    return ok && fwrite(&trailer, sizeof trailer, 1, file) == 1 && fflush(file) == 0 &&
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
    if (place < checkpoint->summed.bytes)
        checkpoint->summed = (Extent){.checksum = EMPTY_HASH};
    if (place + bytes > checkpoint->used)
        checkpoint->used = place + bytes;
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
    if (is_other_file(path))
        return;
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++) {
        char *name = memory_format("%s%s", path, ENDINGS[i]);
        unlink(name);
        free(name);
    }
}
