/* FNV-1a, and a quicker hash for the cache. */
#ifndef SUPPORT_HASH_H
#define SUPPORT_HASH_H

#include <stddef.h>
#include <stdint.h>

#define EMPTY_HASH UINT64_C(14695981039346656037)

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size);
/* With its terminator, so that a list of texts has one reading. */
uint64_t hash_text(uint64_t hash, const char *text);
/* For long texts. Its values may differ between machines and releases. */
uint64_t hash_quickly(uint64_t hash, const char *bytes, size_t size);

#endif
