/* The numeric functions: their domains, their limits and their errors. */
#include "library/pc3000/series.h"

#include <pl7/pc3000.h>

static double invalid(enum pl7_pc3000_operation operation) {
    return pl7_pc3000_abnormal(NAN, NAN, NAN, operation);
}

/* IEEE 754 defines sqrt and fmod to the last bit, so every C library agrees on them. */
double pl7_pc3000_sqrt(double in) {
    if (!(in >= 0.0))
        return invalid(PL7_PC3000_OP_SQRT);
    return pl7_pc3000_checked(sqrt(in), in, in, PL7_PC3000_OP_SQRT);
}

double pl7_pc3000_modulus(double dividend, double divisor) {
    if (!isfinite(dividend) || isnan(divisor) || divisor == 0.0)
        return invalid(PL7_PC3000_OP_MODULUS);
    return fmod(dividend, divisor);
}

static bool has_finite_logarithm(double in) {
    return in > 0.0 && isfinite(in);
}

static double abnormal_logarithm(double in) {
    if (in == 0.0)
        return -INFINITY;
    return in > 0.0 ? in : (double)NAN;
}

double pl7_pc3000_ln(double in) {
    if (!has_finite_logarithm(in))
        return pl7_pc3000_abnormal(abnormal_logarithm(in), in, in, PL7_PC3000_OP_LN);
    return pl7_pc3000_series_ln(in).high;
}

double pl7_pc3000_log10(double in) {
    if (!has_finite_logarithm(in))
        return pl7_pc3000_abnormal(abnormal_logarithm(in), in, in, PL7_PC3000_OP_LOG);
    return pl7_pc3000_series_log10(in);
}

double pl7_pc3000_exp(double in) {
    if (isnan(in))
        return invalid(PL7_PC3000_OP_EXP);
    return pl7_pc3000_checked(pl7_pc3000_series_exp(pair_of(1.0), in), in, in, PL7_PC3000_OP_EXP);
}

/* PC3000 defines a power as EXP(exponent * LN(base)). The extra precision keeps 2 ** 3 exact. */
double pl7_pc3000_power(double base, double exponent) {
    const Pair logarithm =
        has_finite_logarithm(base) ? pl7_pc3000_series_ln(base) : pair_of(abnormal_logarithm(base));
    if (isnan(logarithm.high * exponent))
        return invalid(PL7_PC3000_OP_POWER);
    return pl7_pc3000_checked(pl7_pc3000_series_exp(logarithm, exponent), base, exponent,
                              PL7_PC3000_OP_POWER);
}

/* Odd functions are computed for the magnitude of `in`. */
static double odd(double value, double in) {
    return signbit(in) ? -value : value;
}

double pl7_pc3000_sin(double in) {
    if (!isfinite(in))
        return invalid(PL7_PC3000_OP_SIN);
    const Quadrants angle = pl7_pc3000_series_reduce(fabs(in));
    return odd(pl7_pc3000_series_sin(angle.count, angle.rest).high, in);
}

double pl7_pc3000_cos(double in) {
    if (!isfinite(in))
        return invalid(PL7_PC3000_OP_COS);
    const Quadrants angle = pl7_pc3000_series_reduce(fabs(in));
    return pl7_pc3000_series_sin(angle.count + 1, angle.rest).high;
}

double pl7_pc3000_tan(double in) {
    if (!isfinite(in))
        return invalid(PL7_PC3000_OP_TAN);
    const Quadrants angle = pl7_pc3000_series_reduce(fabs(in));
    const Pair sine = pl7_pc3000_series_sin(angle.count, angle.rest);
    const Pair cosine = pl7_pc3000_series_sin(angle.count + 1, angle.rest);
    return odd(pair_divide(sine, cosine).high, in);
}

/* Of a right triangle whose hypotenuse is 1. */
static Pair other_side(double side) {
    const Pair one = pair_of(1.0);
    return pair_sqrt(
        pair_multiply(pair_subtract(one, pair_of(side)), pair_add(one, pair_of(side))));
}

double pl7_pc3000_asin(double in) {
    if (!(fabs(in) <= 1.0))
        return invalid(PL7_PC3000_OP_ASIN);
    return odd(pl7_pc3000_series_angle(pair_of(fabs(in)), other_side(in)), in);
}

double pl7_pc3000_acos(double in) {
    if (!(fabs(in) <= 1.0))
        return invalid(PL7_PC3000_OP_ACOS);
    return pl7_pc3000_series_angle(other_side(in), pair_of(in));
}

double pl7_pc3000_atan(double in) {
    if (isnan(in))
        return invalid(PL7_PC3000_OP_ATAN);
    /* Steeper slopes all give a right angle, and would overflow a pair. */
    const double slope = pl7_pc3000_min_real(fabs(in), 0x1p100);
    return odd(pl7_pc3000_series_angle(pair_of(slope), pair_of(1.0)), in);
}
