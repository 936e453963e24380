/* Logarithms, exponentials and angles, summed as power series to about 68 bits. */
#include "library/pc3000/series.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static const Pair LN_2 = {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56};
static const Pair LOG10_E = {0x1.bcb7b1526e50ep-2, 0x1.95355baaafad3p-57};
static const Pair HALF_PI = {0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54};

/* 1/0!, 1/1!, 1/2!... */
static const Pair INVERSE_FACTORIALS[] = {
    {0x1p+0, 0.0},
    {0x1p+0, 0.0},
    {0x1p-1, 0.0},
    {0x1.5555555555555p-3, 0x1.5555555555555p-57},
    {0x1.5555555555555p-5, 0x1.5555555555555p-59},
    {0x1.1111111111111p-7, 0x1.1111111111111p-63},
    {0x1.6c16c16c16c17p-10, -0x1.f49f49f49f49fp-65},
    {0x1.a01a01a01a01ap-13, 0x1.a01a01a01a01ap-73},
    {0x1.a01a01a01a01ap-16, 0x1.a01a01a01a01ap-76},
    {0x1.71de3a556c734p-19, -0x1.c154f8ddc6cp-73},
    {0x1.27e4fb7789f5cp-22, 0x1.cbbc05b4fa99ap-76},
    {0x1.ae64567f544e4p-26, -0x1.c062e06d1f209p-80},
    {0x1.1eed8eff8d898p-29, -0x1.2aec959e14c06p-83},
    {0x1.6124613a86d09p-33, 0x1.f28e0cc748ebep-87},
    {0x1.93974a8c07c9dp-37, 0x1.05d6f8a2efd1fp-92},
    {0x1.ae7f3e733b81fp-41, 0x1.1d8656b0ee8cbp-97},
    {0x1.ae7f3e733b81fp-45, 0x1.1d8656b0ee8cbp-101},
    {0x1.952c77030ad4ap-49, 0x1.ac981465ddc6cp-103},
    {0x1.6827863b97d97p-53, 0x1.eec01221a8b0bp-107},
    {0x1.2f49b46814157p-57, 0x1.2650f61dbdcb4p-112},
    {0x1.e542ba4020225p-62, 0x1.ea72b4afe3c2fp-120},
    {0x1.71b8ef6dcf572p-66, -0x1.d043ae40c4647p-120},
};

/* 1/1, 1/3, 1/5... */
static const Pair INVERSE_ODDS[] = {
    {0x1p+0, 0.0},
    {0x1.5555555555555p-2, 0x1.5555555555555p-56},
    {0x1.999999999999ap-3, -0x1.999999999999ap-57},
    {0x1.2492492492492p-3, 0x1.2492492492492p-57},
    {0x1.c71c71c71c71cp-4, 0x1.c71c71c71c71cp-58},
    {0x1.745d1745d1746p-4, -0x1.745d1745d1746p-59},
    {0x1.3b13b13b13b14p-4, -0x1.3b13b13b13b14p-58},
    {0x1.1111111111111p-4, 0x1.1111111111111p-60},
    {0x1.e1e1e1e1e1e1ep-5, 0x1.e1e1e1e1e1e1ep-61},
    {0x1.af286bca1af28p-5, 0x1.af286bca1af28p-59},
    {0x1.8618618618618p-5, 0x1.8618618618618p-59},
    {0x1.642c8590b2164p-5, 0x1.642c8590b2164p-60},
    {0x1.47ae147ae147bp-5, -0x1.eb851eb851eb8p-61},
    {0x1.2f684bda12f68p-5, 0x1.2f684bda12f68p-59},
};

/* The arc tangents of 0, 1/4, 2/4, 3/4 and 1. */
static const Pair QUARTER_ANGLES[] = {
    {0.0, 0.0},
    {0x1.f5b75f92c80ddp-3, 0x1.8ab6e3cf7afbdp-57},
    {0x1.dac670561bb4fp-2, 0x1.a2b7f222f65e2p-56},
    {0x1.4978fa3269ee1p-1, 0x1.2419a87f2a458p-56},
    {0x1.921fb54442d18p-1, 0x1.1a62633145c07p-55},
};

/* The bits of 1/(2 pi), with 64 zeros before the point. */
static const uint32_t TURNS_A_RADIAN[] = {
    0x00000000, 0x00000000, 0x28BE60DB, 0x9391054A, 0x7F09D5F4, 0x7D4D3770, 0x36D8A566, 0x4F10E410,
    0x7F9458EA, 0xF7AEF158, 0x6DC91B8E, 0x909374B8, 0x01924BBA, 0x82746487, 0x3F877AC7, 0x2C4A69CF,
    0xBA208D7D, 0x4BAED121, 0x3A671C09, 0xAD17DF90, 0x4E64758E, 0x60D4CE7D, 0x272117E2, 0xEF7E4A0E,
    0xC7FE25FF, 0xF7816603, 0xFBCBC462, 0xD6829B47, 0xDB4D9FB3, 0xC9F2C26D, 0xD3D18FD9, 0xA797FA8B,
    0x5D49EEB1, 0xFAF97C5E, 0xCF41CE7D, 0xE294A4BA, 0x9AFED7EC, 0x47E35742, 0x1580CC11,
};

/* Takes every `stride`th coefficient. Beyond the first `heavy` terms a double is precise enough. */
static Pair polynomial(Pair x, const Pair *coefficients, ptrdiff_t stride, int terms, int heavy) {
    Pair sum = pair_of(0.0);
    for (int n = terms - 1; n >= heavy; n--)
        sum.high = sum.high * x.high + coefficients[n * stride].high;
    for (int n = heavy - 1; n >= 0; n--)
        sum = pair_add(pair_multiply(sum, x), coefficients[n * stride]);
    return sum;
}

Pair pl7_pc3000_series_ln(double x) {
    int exponent;
    double mantissa = frexp(x, &exponent);
    if (mantissa < 0.7071) {
        mantissa *= 2.0;
        exponent--;
    }
    /* ln m = 2 atanh((m - 1) / (m + 1)) */
    const Pair s = pair_divide(pair_of(mantissa - 1.0), pair_add(pair_of(mantissa), pair_of(1.0)));
    const Pair half = pair_multiply(s, polynomial(pair_multiply(s, s), INVERSE_ODDS, 1, 14, 3));
    return pair_add(pair_multiply(pair_of(exponent), LN_2), pair_add(half, half));
}

double pl7_pc3000_series_log10(double x) {
    return pair_multiply(pl7_pc3000_series_ln(x), LOG10_E).high;
}

double pl7_pc3000_series_exp(Pair factor, double x) {
    const double estimate = factor.high * x;
    if (fabs(estimate) > 800.0)
        return estimate > 0.0 ? (double)INFINITY : 0.0;
    if (estimate == 0.0)
        return 1.0;
    const int twos = (int)(estimate * (1.0 / 0.693147) + (estimate < 0.0 ? -0.5 : 0.5));
    const Pair rest =
        pair_subtract(pair_multiply(factor, pair_of(x)), pair_multiply(pair_of(twos), LN_2));
    return scalbn(polynomial(rest, INVERSE_FACTORIALS, 1, 18, 5).high, twos);
}

enum { LIMBS = 6 };

/* The fraction of a turn that a positive angle leaves, highest limb first. Whole turns are never
 * computed, so the largest angle is as exact as the smallest (Payne and Hanek's reduction). */
static void fraction_of_turn(uint32_t limbs[LIMBS], double angle) {
    int exponent;
    const uint64_t mantissa = (uint64_t)(frexp(angle, &exponent) * 0x1p53);
    const int first_bit = exponent - 53 + 64;
    uint64_t low_carry = 0;
    uint64_t high_product = 0;
    for (int i = LIMBS - 1; i >= 0; i--) {
        const uint32_t *words = &TURNS_A_RADIAN[first_bit / 32 + i];
        const uint64_t bits = ((uint64_t)words[0] << 32 | words[1]) << first_bit % 32 >> 32;
        const uint64_t sum = bits * (uint32_t)mantissa + low_carry + (uint32_t)high_product;
        limbs[i] = (uint32_t)sum;
        low_carry = sum >> 32;
        high_product = (high_product >> 32) + bits * (mantissa >> 32);
    }
}

Quadrants pl7_pc3000_series_reduce(double angle) {
    if (angle < 0.785)
        return (Quadrants){0, pair_of(angle)};
    uint32_t limbs[LIMBS];
    fraction_of_turn(limbs, angle);
    const unsigned nearest = (limbs[0] + 0x20000000U) >> 30;
    Pair rest = pair_of((int32_t)(limbs[0] - (nearest << 30)) * 0x1p-30);
    double weight = 0x1p-30;
    for (int i = 1; i < LIMBS - 1; i++) {
        weight *= 0x1p-32;
        rest = pair_add(rest, pair_of(limbs[i] * weight));
    }
    return (Quadrants){nearest, pair_multiply(rest, HALF_PI)};
}

Pair pl7_pc3000_series_sin(unsigned quadrants, Pair rest) {
    const Pair z = pair_negate(pair_multiply(rest, rest));
    const Pair value = quadrants & 1
                           ? polynomial(z, INVERSE_FACTORIALS, 2, 11, 4)
                           : pair_multiply(rest, polynomial(z, INVERSE_FACTORIALS + 1, 2, 11, 4));
    return quadrants & 2 ? pair_negate(value) : value;
}

/* For 0 <= t <= 1: atan t = atan c + atan((t - c) / (1 + tc)), with c the nearest quarter. */
static Pair arc_tangent(Pair t) {
    const int quarters = (int)(t.high * 4.0 + 0.5);
    const Pair c = pair_of(quarters * 0.25);
    const Pair u = pair_divide(pair_subtract(t, c), pair_add(pair_of(1.0), pair_multiply(t, c)));
    const Pair z = pair_negate(pair_multiply(u, u));
    return pair_add(QUARTER_ANGLES[quarters],
                    pair_multiply(u, polynomial(z, INVERSE_ODDS, 1, 12, 3)));
}

double pl7_pc3000_series_angle(Pair y, Pair x) {
    const bool is_obtuse = x.high < 0.0;
    const Pair width = is_obtuse ? pair_negate(x) : x;
    const Pair acute = y.high <= width.high
                           ? arc_tangent(pair_divide(y, width))
                           : pair_subtract(HALF_PI, arc_tangent(pair_divide(width, y)));
    return is_obtuse ? pair_subtract(pair_add(HALF_PI, HALF_PI), acute).high : acute.high;
}
