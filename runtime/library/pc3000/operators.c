/* The rare paths of real arithmetic: which error a result is, and what stands for it. */
#include <pl7/pc3000.h>

#include <math.h>

static enum pl7_pc3000_code classify(double result, double a, double b) {
    if (isnan(result))
        return PL7_PC3000_INVALID;
    /* An infinity that came in, or a pole such as 1/0 or LN(0), is exact and so no overflow. */
    if (isinf(a) || isinf(b) || a == 0.0 || b == 0.0)
        return PL7_PC3000_INFINITE;
    return PL7_PC3000_OVERFLOW;
}

double pl7_pc3000_abnormal(double result, double a, double b, enum pl7_pc3000_operation operation) {
    pl7_pc3000_report(classify(result, a, b), operation);
    return isnan(result) ? __builtin_nan("") : result;
}

float pl7_pc3000_abnormal_single(double value) {
    pl7_pc3000_report(classify(value, value, value), PL7_PC3000_OP_TO_SINGLE);
    return isnan(value) ? __builtin_nanf("") : (float)value;
}

int64_t pl7_pc3000_saturate(double value, int64_t lowest, int64_t highest) {
    if (isnan(value)) {
        pl7_pc3000_report(PL7_PC3000_INVALID, PL7_PC3000_OP_TO_INTEGER);
        return 0;
    }
    pl7_pc3000_report(PL7_PC3000_OVERFLOW, PL7_PC3000_OP_TO_INTEGER);
    return value < 0.0 ? lowest : highest;
}
