#include "support/hash.h"

#include <string.h>

/* State files hold such values, so this must never change. */
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    for (size_t rank = 0; rank < size; rank++)
        hash = (hash ^ ((const uint8_t *)bytes)[rank]) * 1099511628211U;
    return hash;
}

uint64_t hash_quickly(uint64_t hash, const char *bytes, size_t size) {
    for (uint64_t word; size >= sizeof word; bytes += sizeof word, size -= sizeof word) {
        memcpy(&word, bytes, sizeof word);
        hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 32;
    }
    return hash_bytes(hash, bytes, size);
}

uint64_t hash_text(uint64_t hash, const char *text) {
    return hash_bytes(hash, text, strlen(text) + 1);
}
