/* Exact conversions between floats and decimal digits. */
#include "library/decimal.h"

#include <pl7/real.h>

enum {
    FRACTION_BITS = 23,
    UNIT_EXPONENT = 150, /* the biased exponent at which the last bit is worth 1 */
    INFINITY_BITS = 0x7F800000,
    LIMB_DIGITS = 9,
    LIMB_BASE = 1000000000,
    LIMBS = 13 /* 2^25 x 5^150, the longest number here, has 113 digits */
};

/* The magnitude mantissa x 2^exponent. */
typedef struct Binary {
    uint32_t mantissa;
    int32_t exponent;
} Binary;

typedef struct Whole {
    uint32_t limbs[LIMBS]; /* the lowest first */
    int32_t count;
} Whole;

static Binary split(uint32_t bits) {
    const int32_t biased = (int32_t)(bits >> FRACTION_BITS & 0xFF);
    const uint32_t fraction = bits & ((1U << FRACTION_BITS) - 1);
    if (biased == 0)
        return (Binary){fraction, 1 - UNIT_EXPONENT};
    return (Binary){fraction | 1U << FRACTION_BITS, biased - UNIT_EXPONENT};
}

static void multiply(Whole *whole, uint32_t factor) {
    uint64_t carry = 0;
    for (int32_t rank = 0; rank < whole->count; rank++) {
        carry += (uint64_t)whole->limbs[rank] * factor;
        whole->limbs[rank] = (uint32_t)(carry % LIMB_BASE);
        carry /= LIMB_BASE;
    }
    if (carry)
        whole->limbs[whole->count++] = (uint32_t)carry;
}

static void multiply_by_power(Whole *whole, uint32_t base, int32_t power) {
    while (power > 0) {
        uint32_t factor = 1;
        for (; power > 0 && factor < LIMB_BASE / 5; power--)
            factor *= base;
        multiply(whole, factor);
    }
}

static void drop_trailing_zeros(pl7_decimal *decimal) {
    while (decimal->count > 0 && decimal->digits[decimal->count - 1] == 0)
        decimal->count--;
    if (decimal->count == 0)
        decimal->exponent = 0;
}

static void append_digits(pl7_decimal *decimal, uint32_t limb, int32_t count) {
    for (int32_t rank = count - 1; rank >= 0; rank--, limb /= 10)
        decimal->digits[decimal->count + rank] = (uint8_t)(limb % 10);
    decimal->count += count;
}

/* 2^-n is 5^n / 10^n, so every binary fraction has a finite expansion. */
static void expand(pl7_decimal *decimal, Binary binary) {
    decimal->count = decimal->exponent = 0;
    if (binary.mantissa == 0)
        return;
    const int32_t zeros = __builtin_ctz(binary.mantissa);
    const int32_t exponent = binary.exponent + zeros;
    Whole whole = {{binary.mantissa >> zeros}, 1};
    multiply_by_power(&whole, exponent < 0 ? 5 : 2, exponent < 0 ? -exponent : exponent);

    int32_t leading_digits = 0;
    for (uint32_t rest = whole.limbs[whole.count - 1]; rest; rest /= 10)
        leading_digits++;
    append_digits(decimal, whole.limbs[whole.count - 1], leading_digits);
    for (int32_t rank = whole.count - 2; rank >= 0; rank--)
        append_digits(decimal, whole.limbs[rank], LIMB_DIGITS);
    decimal->exponent = decimal->count + (exponent < 0 ? exponent : 0);
    drop_trailing_zeros(decimal);
}

void pl7_decimal_from_real(pl7_decimal *decimal, float value) {
    expand(decimal, split(pl7_real_bits(value)));
}

static bool rounds_up(const pl7_decimal *decimal, int32_t count) {
    if (decimal->digits[count] != 5)
        return decimal->digits[count] > 5;
    for (int32_t rank = count + 1; rank < decimal->count; rank++)
        if (decimal->digits[rank])
            return true;
    return count > 0 && decimal->digits[count - 1] % 2 == 1;
}

void pl7_decimal_round(pl7_decimal *decimal, int32_t count) {
    if (count >= decimal->count)
        return;
    if (count < 0 || !rounds_up(decimal, count)) {
        decimal->count = count < 0 ? 0 : count;
        drop_trailing_zeros(decimal);
        return;
    }
    while (count > 0 && decimal->digits[count - 1] == 9)
        count--;
    if (count == 0) {
        decimal->digits[count++] = 0;
        decimal->exponent++;
    }
    decimal->digits[count - 1]++;
    decimal->count = count;
}

/* Neither may be zero. */
static int32_t compare(const pl7_decimal *a, const pl7_decimal *b) {
    if (a->exponent != b->exponent)
        return a->exponent - b->exponent;
    for (int32_t rank = 0; rank < a->count || rank < b->count; rank++) {
        const int32_t difference =
            (rank < a->count ? a->digits[rank] : 0) - (rank < b->count ? b->digits[rank] : 0);
        if (difference)
            return difference;
    }
    return 0;
}

/* Within a part in 10^14, for the exponents that a float can reach. */
static double estimate(const pl7_decimal *decimal) {
    uint64_t leading = 0;
    int32_t used = 0;
    for (; used < decimal->count && used < 18; used++)
        leading = leading * 10 + decimal->digits[used];
    const int32_t exponent = decimal->exponent - used;
    double scale = 1.0;
    double square = 10.0;
    for (int32_t rest = exponent < 0 ? -exponent : exponent; rest; rest >>= 1) {
        if (rest & 1)
            scale *= square;
        square *= square;
    }
    return exponent < 0 ? (double)leading / scale : (double)leading * scale;
}

float pl7_decimal_to_real(const pl7_decimal *decimal) {
    if (decimal->count <= 0 || decimal->exponent < -45)
        return 0.0F;
    if (decimal->exponent > 39)
        return pl7_real_from_bits(INFINITY_BITS);
    const double near = estimate(decimal);
    const uint32_t below = pl7_real_bits((float)(near * (1.0 - 1e-13)));
    if (below == pl7_real_bits((float)(near * (1.0 + 1e-13))))
        return pl7_real_from_bits(below);

    /* Too near the middle of two floats for a double to tell: compare with it digit by digit. */
    const Binary lower = split(below);
    pl7_decimal middle;
    expand(&middle, (Binary){lower.mantissa * 2 + 1, lower.exponent - 1});
    const int32_t order = compare(decimal, &middle);
    return pl7_real_from_bits(below + (order > 0 || (order == 0 && (below & 1U))));
}
