/* Allocation that never returns NULL. Sizes are checked against the limits and the node's memory
 * beforehand, so running out is exceptional: it ends the process with one line and status 1.
 * Everything here is released with free(). */
#ifndef ACNS_BASE_MEMORY_H
#define ACNS_BASE_MEMORY_H

#include <stddef.h>

/* Zeroed. */
void *memory_new(size_t count, size_t size) __attribute__((returns_nonnull));
/* Zeroed, and aligned for the widest vector. */
void *memory_new_aligned(size_t count, size_t size) __attribute__((returns_nonnull));
/* Like realloc: what is added is not zeroed. */
void *memory_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_copy(const void *block, size_t count, size_t size) __attribute__((returns_nonnull));

#define NEW(type, count) ((type *)memory_new(count, sizeof(type)))
#define NEW_ALIGNED(type, count) ((type *)memory_new_aligned(count, sizeof(type)))
#define RESIZE(type, block, count) ((type *)memory_resize(block, count, sizeof(type)))
#define COPY(type, block, count) ((type *)memory_copy(block, count, sizeof(type)))
#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
