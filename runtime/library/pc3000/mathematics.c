/* The numeric functions. Domains are tested here, as C libraries differ outside them. */
#include <pl7/pc3000.h>

#include <math.h>

static double checked(double result, double in, enum pl7_pc3000_operation operation) {
    return pl7_pc3000_checked(result, in, in, operation);
}

double pl7_pc3000_sqrt(double in) {
    return checked(in >= 0.0 ? sqrt(in) : (double)NAN, in, PL7_PC3000_OP_SQRT);
}

double pl7_pc3000_ln(double in) {
    return checked(in >= 0.0 ? log(in) : (double)NAN, in, PL7_PC3000_OP_LN);
}

double pl7_pc3000_log10(double in) {
    return checked(in >= 0.0 ? log10(in) : (double)NAN, in, PL7_PC3000_OP_LOG);
}

double pl7_pc3000_exp(double in) {
    return checked(exp(in), in, PL7_PC3000_OP_EXP);
}

double pl7_pc3000_modulus(double dividend, double divisor) {
    const double rest = divisor != 0.0 ? fmod(dividend, divisor) : (double)NAN;
    return pl7_pc3000_checked(rest, dividend, divisor, PL7_PC3000_OP_MODULUS);
}

/* A power is defined as EXP(exponent * LN(base)). That gives its domain; pow keeps 2 ** 3 exact. */
static bool has_power(double base, double exponent) {
    if (!(base >= 0.0) || isnan(exponent))
        return false;
    if (base == 0.0 || isinf(base))
        return exponent != 0.0;
    return base != 1.0 || !isinf(exponent);
}

double pl7_pc3000_power(double base, double exponent) {
    const double power = has_power(base, exponent) ? pow(fabs(base), exponent) : (double)NAN;
    return pl7_pc3000_checked(power, base, exponent, PL7_PC3000_OP_POWER);
}

double pl7_pc3000_sin(double in) {
    return checked(sin(in), in, PL7_PC3000_OP_SIN);
}

double pl7_pc3000_cos(double in) {
    return checked(cos(in), in, PL7_PC3000_OP_COS);
}

double pl7_pc3000_tan(double in) {
    return checked(tan(in), in, PL7_PC3000_OP_TAN);
}

double pl7_pc3000_asin(double in) {
    return checked(fabs(in) <= 1.0 ? asin(in) : (double)NAN, in, PL7_PC3000_OP_ASIN);
}

double pl7_pc3000_acos(double in) {
    return checked(fabs(in) <= 1.0 ? acos(in) : (double)NAN, in, PL7_PC3000_OP_ACOS);
}

double pl7_pc3000_atan(double in) {
    return checked(atan(in), in, PL7_PC3000_OP_ATAN);
}
