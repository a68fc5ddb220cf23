/*
 * Allocation that does not return on failure: outside memory_attempt it prints one line and exits
 * with status 1. Sizes that come from a file are checked against the limits before they get here.
 */
#ifndef RAGGED_BASE_MEMORY_H
#define RAGGED_BASE_MEMORY_H

#include <stddef.h>

/* Says that memory ran out and exits, running only the handlers of at_quick_exit. */
_Noreturn void memory_exhausted(void);

/* Calls that unless so many bytes can be mapped: for libraries that take a refusal badly. */
void memory_require_room(size_t bytes);

/* Zeroed and aligned to a cache line; never NULL, even for no elements. Release with free. */
void *memory_array(size_t count, size_t size) __attribute__((malloc, returns_nonnull));

/* As realloc: the new part is not zeroed, and the alignment is malloc's. */
void *memory_resize(void *array, size_t count, size_t size) __attribute__((returns_nonnull));

/* A new string, as printf would write it. */
char *memory_format(const char *format, ...)
    __attribute__((format(printf, 1, 2), malloc, returns_nonnull));

#define NEW(type, count) ((type *)memory_array((size_t)(count), sizeof(type)))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Arrays that live and die together. A zeroed Arena is empty. */
typedef struct {
    void **arrays;
    size_t count;
} Arena;

void *arena_array(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));

/* Takes over an array from the heap, and returns it. Accepts NULL. */
void *arena_adopt(Arena *arena, void *array);

/* As memory_format. */
#define arena_format(arena, ...) ((char *)arena_adopt(arena, memory_format(__VA_ARGS__)))

void arena_free(Arena *arena);

#define ARENA_NEW(arena, type, count) ((type *)arena_array(arena, (size_t)(count), sizeof(type)))

#endif
