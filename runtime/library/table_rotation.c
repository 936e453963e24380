/* ROL_ and ROR_: turning a table in place, in linear time and a fixed amount of stack. */
#include "library/operands.h"

#include <string.h>

enum { SPARE_BYTES = 256 };

static void swap_bytes(uint8_t *restrict a, uint8_t *restrict b, size_t size) {
    for (size_t rank = 0; rank < size; rank++) {
        const uint8_t kept = a[rank];
        a[rank] = b[rank];
        b[rank] = kept;
    }
}

/* Stays a call: given a small known bound, gcc would pick a slow string instruction. */
__attribute__((noinline)) static void move_bytes(void *dest, const void *source, size_t size) {
    memmove(dest, source, size);
}

/* Exchanges the first `front` bytes with the `back` bytes that follow them. */
static void exchange(uint8_t *bytes, size_t front, size_t back) {
    /* Each swap puts the shorter part in its final place. */
    while (front > SPARE_BYTES && back > SPARE_BYTES) {
        if (front <= back) {
            swap_bytes(bytes, bytes + back, front);
            back -= front;
        } else {
            swap_bytes(bytes, bytes + front, back);
            bytes += back;
            front -= back;
        }
    }
    uint8_t spare[SPARE_BYTES];
    if (front <= back) {
        move_bytes(spare, bytes, front);
        move_bytes(bytes, bytes + front, back);
        move_bytes(bytes + back, spare, front);
    } else {
        move_bytes(spare, bytes + front, back);
        move_bytes(bytes + back, bytes, front);
        move_bytes(bytes, spare, back);
    }
}

static void rotate(void *table, int32_t count, size_t element_size, int32_t places, bool upward) {
    if (places <= 0 || count <= 0)
        return;
    const int32_t front = upward ? count - places % count : places % count;
    exchange(table, (size_t)front * element_size, (size_t)(count - front) * element_size);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): T is a type */
#define ROTATIONS(K, T)                                                                            \
    void pl7_rol_ar##K(int16_t places, T *table, int32_t count) {                                  \
        rotate(table, count, sizeof(T), places, true);                                             \
    }                                                                                              \
    void pl7_ror_ar##K(int16_t places, T *table, int32_t count) {                                  \
        rotate(table, count, sizeof(T), places, false);                                            \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

ROTATIONS(w, int16_t)
ROTATIONS(d, pl7_dword)
ROTATIONS(r, pl7_real)
