/* One value from a whole table: SUM, MAX_, MIN_ and OCCUR_. */
#include "library/operands.h"

enum { WORDS_IN_A_DWORD_SUM = 65536, INFINITY_BITS = 0x7F800000 };

/* Only the total counts for %S18: partial sums may leave the range and come back. */
int16_t pl7_sum_arw(const int16_t *table, int32_t count) {
    int64_t total = 0;
    while (count > 0) {
        const int32_t size = least(count, WORDS_IN_A_DWORD_SUM);
        int32_t part = 0;
        for (int32_t rank = 0; rank < size; rank++)
            part += table[rank];
        total += part;
        table += size;
        count -= size;
    }
    if (total != (int16_t)total)
        pl7_raise(PL7_S_OVERFLOW);
    return (int16_t)total;
}

int32_t pl7_sum_ard(const pl7_dword *table, int32_t count) {
    int64_t total = 0;
    for (int32_t rank = 0; rank < count; rank++)
        total += table[rank];
    if (total != (int32_t)total)
        pl7_raise(PL7_S_OVERFLOW);
    return (int32_t)total;
}

/* Each addition rounds, so their order is part of the result and cannot be vectorised. */
float pl7_sum_arr(const pl7_real *table, int32_t count) {
    float total = 0.0F;
    for (int32_t rank = 0; rank < count; rank++)
        total = pl7_add_real(total, pl7_operand(table[rank]));
    return total;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and operators */
#define EXTREME(name, T, Scalar, beats, worst)                                                     \
    Scalar name(const T *table, int32_t count) {                                                   \
        Scalar best = worst;                                                                       \
        for (int32_t rank = 0; rank < count; rank++) {                                             \
            const Scalar element = table[rank];                                                    \
            best = element beats best ? element : best;                                            \
        }                                                                                          \
        return best;                                                                               \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

EXTREME(pl7_max_arw, int16_t, int16_t, >, INT16_MIN)
EXTREME(pl7_min_arw, int16_t, int16_t, <, INT16_MAX)
EXTREME(pl7_max_ard, pl7_dword, int32_t, >, INT32_MIN)
EXTREME(pl7_min_ard, pl7_dword, int32_t, <, INT32_MAX)

/* Compares bits as integers, which vectorises where a float maximum does not. */
PL7_INLINE float extreme_real(const pl7_real *table, int32_t count, bool wants_max) {
    int32_t best = wants_max ? INT32_MIN : INT32_MAX;
    int32_t denormals = 0;
    int32_t nans = 0;
    for (int32_t rank = 0; rank < count; rank++) {
        const int32_t bits = (int32_t)pl7_real_bits(table[rank]);
        best = wants_max ? greatest(best, ordered_bits(bits)) : least(best, ordered_bits(bits));
        denormals |= -(int32_t)is_denormal(table[rank]);
        nans |= -((bits & INT32_MAX) > INFINITY_BITS);
    }
    if (denormals)
        pl7_raise_float(PL7_FLOAT_DENORMAL);
    if (nans)
        return invalid_result();
    return pl7_sum_result(pl7_operand(pl7_real_from_bits((uint32_t)ordered_bits(best))));
}

float pl7_max_arr(const pl7_real *table, int32_t count) {
    return extreme_real(table, count, true);
}

float pl7_min_arr(const pl7_real *table, int32_t count) {
    return extreme_real(table, count, false);
}

int16_t pl7_occur_arw(const int16_t *table, int32_t count, int16_t value) {
    int32_t total = 0;
    while (count > 0) {
        /* A counter as narrow as the elements fills the vector's lanes. */
        const int32_t size = least(count, UINT16_MAX);
        uint16_t part = 0;
        for (int32_t rank = 0; rank < size; rank++)
            part = (uint16_t)(part + (table[rank] == value));
        total += part;
        table += size;
        count -= size;
    }
    return pl7_count_as_word(total);
}

int16_t pl7_occur_ard(const pl7_dword *table, int32_t count, int32_t value) {
    int32_t total = 0;
    for (int32_t rank = 0; rank < count; rank++)
        total += table[rank] == value;
    return pl7_count_as_word(total);
}

int16_t pl7_occur_arr(const pl7_real *table, int32_t count, float value) {
    value = pl7_operand(value);
    int32_t total = 0;
    int32_t denormals = 0;
    for (int32_t rank = 0; rank < count; rank++) {
        total += table[rank] == value;
        denormals += is_denormal(table[rank]);
    }
    if (denormals)
        pl7_raise_float(PL7_FLOAT_DENORMAL);
    return pl7_count_as_word(value == 0.0F ? total + denormals : total);
}
