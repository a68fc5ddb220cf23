#include "base/memory_attempt.h"

#include <search.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64 };

typedef struct {
    void *block;
    void (*release)(void *);
} Record;

/* With any other model of storage, the loader allocates at a thread's first use, or aborts. */
static _Thread_local struct {
    jmp_buf *way_out; /* NULL outside an attempt */
    void *records;    /* a tsearch tree of the attempt's blocks */
} attempt __attribute__((tls_model("initial-exec")));

static int compare_records(const void *left, const void *right)
{
    const uintptr_t a = (uintptr_t)((const Record *)left)->block;
    const uintptr_t b = (uintptr_t)((const Record *)right)->block;
    return (a > b) - (a < b);
}

static Record *find_record(void *block)
{
    Record **found = tfind(&(Record){.block = block}, &attempt.records, compare_records);
    return found ? *found : NULL;
}

static void *remember(void *block)
{
    if (!attempt.way_out)
        return block;
    Record *record = malloc(sizeof *record);
    if (record)
        *record = (Record){.block = block};
    if (record && tsearch(record, &attempt.records, compare_records))
        return block;
    free(record);
    free(block);
    memory_fail();
}

static void forget(void *block)
{
    Record *record = find_record(block);
    if (record)
        tdelete(record, &attempt.records, compare_records);
    free(record);
}

static void release_record(void *item)
{
    Record *record = item;
    if (record->release)
        record->release(record->block);
    free(record->block);
    free(record);
}

static void end_attempt(void (*dispose_of_record)(void *))
{
    tdestroy(attempt.records, dispose_of_record);
    attempt.records = NULL;
    attempt.way_out = NULL;
}

bool memory_attempt(void (*work)(void *), void *context)
{
    jmp_buf way_out;
    if (setjmp(way_out)) {
        end_attempt(release_record);
        return false;
    }
    attempt.way_out = &way_out;
    work(context);
    end_attempt(free);
    return true;
}

void memory_on_failure(void *block, void (*release)(void *))
{
    Record *record = find_record(block);
    if (record)
        record->release = release;
}

_Noreturn void memory_fail(void)
{
    if (attempt.way_out)
        longjmp(*attempt.way_out, 1);
    memory_exhausted();
}

void memory_free(void *block)
{
    forget(block);
    free(block);
}

static size_t bytes_for(size_t count, size_t size)
{
    if (size && count > SIZE_MAX / size)
        memory_fail();
    return count && size ? count * size : 1;
}

void *memory_array(size_t count, size_t size)
{
    const size_t bytes = bytes_for(count, size);
    void *array = NULL;
    if (posix_memalign(&array, CACHE_LINE, bytes) != 0)
        memory_fail();
    return remember(memset(array, 0, bytes));
}

void *memory_resize(void *array, size_t count, size_t size)
{
    const size_t bytes = bytes_for(count, size);
    forget(array);
    void *resized = realloc(array, bytes);
    if (!resized) {
        free(array);
        memory_fail();
    }
    return remember(resized);
}

char *memory_format(const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        memory_fail();
    return remember(text);
}

void *arena_adopt(Arena *arena, void *array)
{
    arena->arrays = memory_resize(arena->arrays, arena->count + 1, sizeof *arena->arrays);
    return arena->arrays[arena->count++] = array;
}

void *arena_array(Arena *arena, size_t count, size_t size)
{
    return arena_adopt(arena, memory_array(count, size));
}

void arena_free(Arena *arena)
{
    for (size_t i = 0; i < arena->count; i++)
        memory_free(arena->arrays[i]);
    memory_free(arena->arrays);
    *arena = (Arena){0};
}
