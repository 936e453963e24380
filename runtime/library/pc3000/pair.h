/* Numbers held as the sum of two doubles, which carry about 100 bits (Dekker's arithmetic). */
#ifndef PL7_LIBRARY_PC3000_PAIR_H
#define PL7_LIBRARY_PC3000_PAIR_H

#include <math.h>

/* A fused multiply and add would change the bits. gcc never fuses under -std=c11. */
#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#endif

/* `high` is the double nearest to the whole. */
typedef struct Pair {
    double high, low;
} Pair;

static inline Pair pair_of(double value) {
    return (Pair){value, 0.0};
}

static inline Pair pair_negate(Pair a) {
    return (Pair){-a.high, -a.low};
}

static inline Pair pair_normalise(double large, double small) {
    const double sum = large + small;
    return (Pair){sum, small - (sum - large)};
}

static inline Pair pair_add(Pair a, Pair b) {
    const double sum = a.high + b.high;
    const double from_b = sum - a.high;
    const double lost = (a.high - (sum - from_b)) + (b.high - from_b);
    return pair_normalise(sum, lost + (a.low + b.low));
}

static inline Pair pair_subtract(Pair a, Pair b) {
    return pair_add(a, pair_negate(b));
}

/* Halves of 26 bits, whose products are exact. */
static inline Pair split_in_halves(double value) {
    const double spread = value * (0x1p27 + 1.0);
    const double high = spread - (spread - value);
    return (Pair){high, value - high};
}

static inline Pair pair_multiply(Pair a, Pair b) {
    const Pair x = split_in_halves(a.high);
    const Pair y = split_in_halves(b.high);
    const double product = a.high * b.high;
    const double lost = x.high * y.high - product + x.high * y.low + x.low * y.high + x.low * y.low;
    return pair_normalise(product, lost + (a.high * b.low + a.low * b.high));
}

static inline Pair pair_divide(Pair a, Pair b) {
    const double quotient = a.high / b.high;
    const Pair rest = pair_subtract(a, pair_multiply(b, pair_of(quotient)));
    return pair_normalise(quotient, rest.high / b.high);
}

static inline Pair pair_sqrt(Pair a) {
    if (a.high == 0.0)
        return a;
    const Pair root = pair_of(sqrt(a.high));
    const Pair rest = pair_subtract(a, pair_multiply(root, root));
    return pair_normalise(root.high, rest.high / (2.0 * root.high));
}

#endif
