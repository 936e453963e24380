/* Whatever an operation makes of values within their ranges must lie within the range worked out.
 */
#include "../unit.h"

#include "lower/float_ranges.h"

#include <pl7/real.h>

#include <math.h>

typedef struct Sample {
    float value;
    Range range;
} Sample;

static uint32_t draw(uint32_t count) {
    static uint64_t seed;
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(seed >> 33) % count;
}

/* A power of two or a close neighbour, with either sign. */
static float near_power(int32_t exponent) {
    return pl7_real_from_bits(draw(2) << 31 | (((uint32_t)(127 + exponent) << 23) + draw(4) - 1));
}

static Sample draw_operand(void) {
    static const int32_t EDGES[] = {-32, -32, -32, -31, 0, 31, 32};
    if (!draw(4)) {
        const float constant = draw(8) ? near_power((int32_t)draw(250) - 124) : 0.0F;
        return (Sample){constant, range_of_constant(constant)};
    }
    if (!draw(8))
        return (Sample){draw(2) ? INT16_MIN : (float)draw(3), range_of_integer(TYPE_WORD)};
    const float value = draw(8) ? near_power(EDGES[draw(COUNT_OF(EDGES))]) : 0.0F;
    Sample sample = {value, {0}};
    if (!pl7_is_extreme(pl7_real_bits(value))) {
        sample.range = moderated(sample.range, PL7_MODERATE_EXPONENT);
        sample.range.is_never_zero = value != 0.0F && draw(2);
    }
    return sample;
}

static double exact_result(Operator op, double a, double b) {
    switch (op) {
    case OP_ADD: return a + b;
    case OP_SUBTRACT: return a - b;
    case OP_MULTIPLY: return a * b;
    case OP_DIVIDE: return a / b;
    case OP_ABS: return fabs(a);
    default: return sqrt(a);
    }
}

static void assert_within(Sample sample) {
    const double size = fabs((double)sample.value);
    assert_false(sample.range.is_never_negative && sample.value < 0.0F);
    assert_false(sample.range.is_never_zero && size == 0.0);
    if (size == 0.0)
        return;
    assert_true(pl7_is_normal(sample.value));
    assert_true(size >= ldexp(1.0, sample.range.least) && size <= ldexp(1.0, sample.range.most));
    assert_true(fmod(size, ldexp(1.0, sample.range.grain)) == 0.0);
}

static Sample draw_result(int depth, int *proofs) {
    static const Operator OPERATORS[] = {OP_ADD,      OP_SUBTRACT, OP_SUBTRACT, OP_MULTIPLY,
                                         OP_MULTIPLY, OP_DIVIDE,   OP_ABS,      OP_SQRT};
    if (!depth)
        return draw_operand();
    const Operator op = OPERATORS[draw(COUNT_OF(OPERATORS))];
    const Sample a = draw_result(depth - 1, proofs);
    const Sample b = draw_result((int)draw((uint32_t)depth), proofs);
    const Range range = range_of_operation(op, a.range, b.range);
    if (!range.is_known)
        return draw_operand();
    const double exact = exact_result(op, a.value, b.value);
    Sample result = {(float)exact, range};
    assert_true((result.value == 0.0F) == (exact == 0.0));
    assert_within(result);
    ++*proofs;
    if (!draw(8))
        result.range = either_range(range, b.range);
    else if (!draw(8) && !pl7_is_extreme(pl7_real_bits(result.value)))
        result.range = moderated(range, PL7_MODERATE_EXPONENT);
    return result;
}

TEST(results_lie_within_their_ranges) {
    int proofs = 0;
    for (int round = 0; round < 100000; round++)
        draw_result(4, &proofs);
    assert_true(proofs > 200000);
}

TEST(a_guard_passes_just_its_magnitudes) {
    for (uint32_t top = 0; top < 512; top++) {
        for (uint32_t step = 0; step < 3; step++) {
            const uint32_t bits = (top << 23) + step - 1;
            const float size = fabsf(pl7_real_from_bits(bits));
            const bool is_moderate = size >= 0x1p-32F && size < 0x1p32F;
            assert_int_equal(pl7_is_extreme_or_zero(bits), !is_moderate);
            assert_int_equal(pl7_is_extreme(bits), !is_moderate && size != 0.0F);
            assert_int_equal(pl7_is_extreme_total(bits),
                             !(size >= 0x1p-32F && size < 0x1p96F) && size != 0.0F);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_lie_within_their_ranges),
        cmocka_unit_test(a_guard_passes_just_its_magnitudes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
