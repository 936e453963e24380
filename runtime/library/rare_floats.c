/* The checked operations as functions, for code that seldom runs and should be quick to compile. */
#include <pl7/library.h>

float pl7_rare_operand(float value) {
    return pl7_operand(value);
}

float pl7_rare_add_real(float a, float b) {
    return pl7_add_real(a, b);
}

float pl7_rare_subtract_real(float a, float b) {
    return pl7_subtract_real(a, b);
}

float pl7_rare_multiply_real(float a, float b) {
    return pl7_multiply_real(a, b);
}

float pl7_rare_divide_real(float a, float b) {
    return pl7_divide_real(a, b);
}

float pl7_rare_abs_real(float value) {
    return pl7_abs_real(value);
}

float pl7_rare_sqrt_real(float value) {
    return pl7_sqrt_real(value);
}
