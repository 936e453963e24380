/* Assignment, arithmetic and logic on whole tables, in loops that the compiler can vectorise. */
#include "library/operands.h"

#include <string.h>

typedef enum Operation { ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, AND, OR, XOR } Operation;

enum { REAL_BLOCK = 64 };

/* Exact, since a float has bits to spare; unlike an integer division it has a vector form. */
PL7_INLINE int32_t word_quotient(int16_t a, int16_t b) {
    return (int32_t)((float)a / (float)(b | (b == 0)));
}

/* These two equal integer.h's operations, whose overflow built-ins do not vectorise. A fault sets
 * the sign bit of `*faults`. */
PL7_INLINE int16_t element_w(Operation operation, int16_t a, int16_t b, int16_t *faults) {
    const int16_t if_zero = (int16_t) - (b == 0);
    int16_t result = 0;
    switch (operation) {
    case ADD:
        result = (int16_t)(a + b);
        *faults |= (int16_t)((a ^ result) & (b ^ result));
        break;
    case SUBTRACT:
        result = (int16_t)(a - b);
        *faults |= (int16_t)((a ^ b) & (a ^ result));
        break;
    case MULTIPLY:
        result = (int16_t)((uint32_t)(uint16_t)a * (uint16_t)b);
        *faults |= (int16_t) - ((int16_t)(a * b >> 16) != (int16_t)(result >> 15));
        break;
    case DIVIDE:
        result = (int16_t)((int16_t)word_quotient(a, b) & ~if_zero);
        *faults |= (int16_t)(if_zero | (a & b & result));
        break;
    case REMAINDER:
        result = (int16_t)((a - (int16_t)word_quotient(a, b) * b) & ~if_zero);
        *faults |= if_zero;
        break;
    case AND: return (int16_t)(a & b);
    case OR: return (int16_t)(a | b);
    case XOR: return (int16_t)(a ^ b);
    }
    return result;
}

PL7_INLINE int32_t element_d(Operation operation, int32_t a, int32_t b, int32_t *faults) {
    uint8_t overflow = 0;
    int32_t result = 0;
    switch (operation) {
    case ADD:
        result = (int32_t)((uint32_t)a + (uint32_t)b);
        *faults |= (a ^ result) & (b ^ result);
        break;
    case SUBTRACT:
        result = (int32_t)((uint32_t)a - (uint32_t)b);
        *faults |= (a ^ b) & (a ^ result);
        break;
    case MULTIPLY: result = pl7_multiply_dword(a, b, &overflow); break;
    case DIVIDE: result = pl7_divide_dword(a, b, &overflow); break;
    case REMAINDER: result = pl7_remainder_dword(a, b, &overflow); break;
    case AND: return a & b;
    case OR: return a | b;
    case XOR: return a ^ b;
    }
    *faults |= -(int32_t)overflow;
    return result;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types */

/* In every `apply`, a step of 0 makes a scalar of an operand. */
#define INTEGER_LOOP(K, T, Scalar)                                                                 \
    PL7_INLINE void apply_##K(Operation operation, T *dest, int32_t count, const T *a,             \
                              int32_t a_step, const T *b, int32_t b_step) {                        \
        Scalar faults = 0;                                                                         \
        for (int32_t rank = 0; rank < count; rank++)                                               \
            dest[rank] = element_##K(operation, a[rank * a_step], b[rank * b_step], &faults);      \
        if (faults < 0)                                                                            \
            pl7_raise(PL7_S_OVERFLOW);                                                             \
    }

INTEGER_LOOP(w, int16_t, int16_t)
INTEGER_LOOP(d, pl7_dword, int32_t)

static float checked_real(Operation operation, float a, float b) {
    a = pl7_operand(a);
    b = pl7_operand(b);
    switch (operation) {
    case ADD: return pl7_add_real(a, b);
    case SUBTRACT: return pl7_subtract_real(a, b);
    case MULTIPLY: return pl7_multiply_real(a, b);
    default: return pl7_divide_real(a, b);
    }
}

/* The bare operation. `*doubts` becomes non-zero unless checked_real would agree, without a flag.
 */
PL7_INLINE float unchecked_real(Operation operation, float a, float b, int32_t *doubts) {
    float result;
    bool may_be_zero = true;
    switch (operation) {
    case ADD: result = a + b; break;
    case SUBTRACT: result = a - b; break;
    case MULTIPLY:
        result = a * b;
        may_be_zero = (a == 0.0F) | (b == 0.0F);
        break;
    default:
        result = a / b;
        may_be_zero = a == 0.0F;
        break;
    }
    const bool is_ordinary = pl7_is_normal(result) | (may_be_zero & (result == 0.0F));
    *doubts |= -((int32_t)is_denormal(a) | (int32_t)is_denormal(b) | !is_ordinary);
    return result;
}

/* Whether writing `dest` in ascending rank changes elements of `source` before they are read. */
PL7_INLINE bool feeds_back(const pl7_real *dest, const pl7_real *source, int32_t step) {
    return step != 0 && dest != source && points_into(dest, source, REAL_BLOCK * sizeof(float));
}

/* Tries a block without checks, and does it again one by one if anything in it was unusual. */
PL7_INLINE void apply_r(Operation operation, pl7_real *dest, int32_t count, const pl7_real *a,
                        int32_t a_step, const pl7_real *b, int32_t b_step) {
    const bool is_serial = feeds_back(dest, a, a_step) || feeds_back(dest, b, b_step);
    for (; count > 0; count -= REAL_BLOCK) {
        const int32_t size = least(count, REAL_BLOCK);
        float results[REAL_BLOCK];
        int32_t doubts = is_serial;
        for (int32_t rank = 0; rank < size; rank++)
            results[rank] = unchecked_real(operation, a[rank * a_step], b[rank * b_step], &doubts);
        if (doubts) {
            for (int32_t rank = 0; rank < size; rank++)
                dest[rank] = checked_real(operation, a[rank * a_step], b[rank * b_step]);
        } else {
            pl7_table_copy_r(dest, count, results, size);
        }
        dest += size;
        a += size * a_step;
        b += size * b_step;
    }
}

#define OPERATOR(name, operation, K, T, Scalar)                                                    \
    void pl7_table_##name##_##K##_tt(T *dest, int32_t count, const T *a, int32_t a_count,          \
                                     const T *b, int32_t b_count) {                                \
        apply_##K(operation, dest, least(count, least(a_count, b_count)), a, 1, b, 1);             \
    }                                                                                              \
    void pl7_table_##name##_##K##_ts(T *dest, int32_t count, const T *a, int32_t a_count,          \
                                     Scalar b) {                                                   \
        apply_##K(operation, dest, least(count, a_count), a, 1, &b, 0);                            \
    }                                                                                              \
    void pl7_table_##name##_##K##_st(T *dest, int32_t count, Scalar a, const T *b,                 \
                                     int32_t b_count) {                                            \
        apply_##K(operation, dest, least(count, b_count), &a, 0, b, 1);                            \
    }

/* The copy stays a call: given a small known bound, gcc would pick a slow string instruction. */
#define OPERATORS(K, T, Scalar)                                                                    \
    OPERATOR(add, ADD, K, T, Scalar)                                                               \
    OPERATOR(subtract, SUBTRACT, K, T, Scalar)                                                     \
    OPERATOR(multiply, MULTIPLY, K, T, Scalar)                                                     \
    OPERATOR(divide, DIVIDE, K, T, Scalar)                                                         \
    void pl7_table_fill_##K(T *dest, int32_t count, Scalar value) {                                \
        for (int32_t rank = 0; rank < count; rank++)                                               \
            dest[rank] = value;                                                                    \
    }                                                                                              \
    __attribute__((noinline)) void pl7_table_copy_##K(T *dest, int32_t count, const T *source,     \
                                                      int32_t source_count) {                      \
        memmove(dest, source, (size_t)not_negative(least(count, source_count)) * sizeof(T));       \
    }

#define INTEGER_OPERATORS(K, T, Scalar)                                                            \
    OPERATORS(K, T, Scalar)                                                                        \
    OPERATOR(remainder, REMAINDER, K, T, Scalar)                                                   \
    OPERATOR(and, AND, K, T, Scalar)                                                               \
    OPERATOR(or, OR, K, T, Scalar)                                                                 \
    OPERATOR(xor, XOR, K, T, Scalar)                                                               \
    void pl7_table_not_##K(T *dest, int32_t count, const T *source, int32_t source_count) {        \
        pl7_table_xor_##K##_ts(dest, count, source, source_count, -1);                             \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

INTEGER_OPERATORS(w, int16_t, int16_t)
INTEGER_OPERATORS(d, pl7_dword, int32_t)
OPERATORS(r, pl7_real, float)
