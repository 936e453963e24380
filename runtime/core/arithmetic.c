/* The parts of scalar arithmetic that are too rare or too long to inline. */
#include <pl7/integer.h>
#include <pl7/real.h>

static const uint32_t CANONICAL_NAN = 0x7FC00000U;

float pl7_abnormal_result(float result, bool cannot_be_zero) {
    if (__builtin_isnan(result)) {
        pl7_raise_float(PL7_FLOAT_INVALID);
        return pl7_real_from_bits(CANONICAL_NAN);
    }
    if (__builtin_isinf(result)) {
        pl7_raise_float(PL7_FLOAT_OVERFLOW);
        return result;
    }
    if (pl7_is_normal(result) || (result == 0.0F && !cannot_be_zero))
        return result;
    pl7_raise_float(PL7_FLOAT_UNDERFLOW);
    return 0.0F;
}

float pl7_abnormal_quotient(float dividend, float divisor) {
    const float quotient = dividend / divisor;
    if (divisor == 0.0F && __builtin_isinf(quotient)) {
        pl7_raise_float(PL7_FLOAT_ZERO_DIVISOR);
        return quotient;
    }
    return pl7_abnormal_result(quotient, dividend != 0.0F && !__builtin_isinf(divisor));
}

int32_t pl7_integer_root(int32_t value) {
    uint32_t root = 0;
    for (uint32_t bit = 1U << 15; bit; bit >>= 1)
        if ((root | bit) * (root | bit) <= (uint32_t)value)
            root |= bit;
    return (int32_t)root;
}

void pl7_unpack_bits(uint8_t *bits, uint8_t *history, int32_t count, int32_t packed) {
    uint32_t rest = (uint32_t)packed;
    for (int32_t rank = 0; rank < count; rank++, rest >>= 1)
        pl7_write_bit(bits, history, rank, rest & 1U);
}

void pl7_assign_bits(uint8_t *bits, uint8_t *history, int32_t count, const uint8_t *source,
                     int32_t source_count) {
    const int32_t copied = source_count < count ? source_count : count;
    if (history)
        __builtin_memmove(history, bits, (size_t)count);
    __builtin_memmove(bits, source, (size_t)copied);
    __builtin_memset(bits + copied, 0, (size_t)(count - copied));
}
