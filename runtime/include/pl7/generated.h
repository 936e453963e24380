/* What generated code includes, besides its dialect's library. */
#ifndef PL7_GENERATED_H
#define PL7_GENERATED_H

#include <pl7/archive.h>
#include <pl7/integer.h>
#include <pl7/ports.h>
#include <pl7/program.h>
#include <pl7/real.h>
#include <pl7/reference.h>

/* A DFB's code exists once, and a long routine that was cut into parts stays cut. */
#ifdef __clang__
#define PL7_ONCE __attribute__((noinline))
#else
#define PL7_ONCE __attribute__((noinline, noclone))
#endif

/* A large application's files of code know each field of its memory as a symbol, which the file of
 * tables places. Without a stated alignment, x86-64 would take a long array to have one of 16. */
#define PL7_FIELD(alignment) extern __attribute__((visibility("hidden"), aligned(alignment)))
#define PL7_PLACE_FIELD(symbol, offset)                                                            \
    __asm__(".globl " #symbol "\n.set " #symbol ", PLC - (%n0)" : : "i"(offset))

/* They may know only the first members of a DFB's instance, through a structure that begins alike.
 */
#define PL7_MAY_ALIAS __attribute__((may_alias))
#define PL7_PINS(type, instance) (*(struct pins_of_##type *)&(instance))

/* A PC3000 string literal, and a PC3000 time or UDINT that lives in %MW. */
#define PL7_TEXT_OF(count, text) (&(const pl7_text){count, text})
typedef uint32_t pl7_udint __attribute__((may_alias, aligned(2)));
#define PL7_UDINT_AT(word) (*(pl7_udint *)&(word))

PL7_INLINE void pl7_flush(uint8_t *overflow) {
    pl7_system.S[PL7_S_OVERFLOW] |= *overflow;
    *overflow = 0;
}

/* IL's stack, where it lasts across a jump: bit 0 of its first double word is the top. */
PL7_INLINE int32_t pl7_stack_pushed(int32_t stack, uint8_t bit) {
    return (int32_t)((uint32_t)stack << 1 | bit);
}

PL7_INLINE uint8_t pl7_stack_top(int32_t stack) {
    return (uint32_t)stack & 1U;
}

PL7_INLINE int32_t pl7_stack_popped(int32_t stack, int32_t deeper) {
    return (int32_t)((uint32_t)stack >> 1 | (uint32_t)deeper << 31);
}

/* A comparison with a foregone result is valid PL7, and no fault of the C. */
#pragma GCC diagnostic ignored "-Wtautological-compare"
#pragma GCC diagnostic ignored "-Wtype-limits"
#pragma GCC diagnostic ignored "-Wsign-compare" /* NOT %MB0 = -6 */
#pragma GCC diagnostic ignored "-Woverlength-strings"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wbool-compare"
#endif

#endif
