/* Interval arithmetic on the exponents of floats. */
#include "lower/float_ranges.h"

#include <pl7/real.h>

#include <string.h>

enum { LEAST_NORMAL = -126, MOST_FINITE = 127, FRACTION_BITS = 23, OUT_OF_REACH = 1000 };

static int32_t lesser(int32_t a, int32_t b) {
    return a < b ? a : b;
}

static int32_t greater(int32_t a, int32_t b) {
    return a > b ? a : b;
}

/* No magnitude lies between these bounds. */
static const Range ONLY_ZERO = {.is_known = true,
                                .is_never_negative = true,
                                .least = OUT_OF_REACH,
                                .most = -OUT_OF_REACH,
                                .grain = OUT_OF_REACH};

static Range settled(Range range) {
    if (range.least > range.most)
        return ONLY_ZERO;
    range.is_known = range.least >= LEAST_NORMAL && range.most <= MOST_FINITE;
    range.grain = greater(range.grain, range.least - FRACTION_BITS);
    return range.is_known ? range : (Range){0};
}

Range range_of_constant(double value) {
    enum { WIDE_FRACTION_BITS = 52, WIDE_BIAS = 1023 };
    if (value == 0)
        return ONLY_ZERO;
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    const int32_t exponent = (int32_t)(bits << 1 >> (WIDE_FRACTION_BITS + 1)) - WIDE_BIAS;
    const int32_t places = WIDE_FRACTION_BITS - __builtin_ctzll(bits | 1ULL << WIDE_FRACTION_BITS);
    return settled((Range){.is_never_zero = true,
                           .is_never_negative = value > 0,
                           .least = exponent,
                           .most = exponent + (places != 0),
                           .grain = exponent - places});
}

Range range_of_integer(Type type) {
    return settled((Range){.most = 8 * type_size(type) - 1});
}

Range moderated(Range range, int32_t most) {
    if (!range.is_known)
        range = (Range){.least = -OUT_OF_REACH, .most = OUT_OF_REACH, .grain = -OUT_OF_REACH};
    range.least = greater(range.least, -PL7_MODERATE_EXPONENT);
    range.most = lesser(range.most, most);
    return settled(range);
}

Range of_any_grain(Range range) {
    range.least = range.grain = LEAST_NORMAL;
    return range;
}

bool is_within(Range inner, Range outer) {
    return inner.is_known && inner.least >= outer.least && inner.most <= outer.most &&
           inner.grain >= outer.grain && inner.is_never_zero >= outer.is_never_zero &&
           inner.is_never_negative >= outer.is_never_negative;
}

Range either_range(Range a, Range b) {
    if (!a.is_known || !b.is_known)
        return (Range){0};
    return settled((Range){.is_never_zero = a.is_never_zero && b.is_never_zero,
                           .is_never_negative = a.is_never_negative && b.is_never_negative,
                           .least = lesser(a.least, b.least),
                           .most = greater(a.most, b.most),
                           .grain = lesser(a.grain, b.grain)});
}

/* Terms cancel only if they are within a factor of two. What remains is then a multiple of the last
 * place of the smaller, which is at least half that of the larger. */
static Range range_of_sum(Range a, Range b, bool can_cancel) {
    Range sum = either_range(a, b);
    /* A term of less than half the last place of the upper bound cannot carry a sum past it. */
    sum.most += sum.most - lesser(a.most, b.most) <= FRACTION_BITS + 1;
    sum.is_never_negative = !can_cancel;
    sum.is_never_zero = !can_cancel && (a.is_never_zero || b.is_never_zero);
    if (can_cancel)
        sum.least =
            greater(sum.grain, lesser(sum.least, greater(a.least, b.least) - FRACTION_BITS - 1));
    return settled(sum);
}

static Range range_of_product(Range a, Range b) {
    return settled((Range){.is_never_zero = a.is_never_zero && b.is_never_zero,
                           .is_never_negative = a.is_never_negative && b.is_never_negative,
                           .least = a.least + b.least,
                           .most = a.most + b.most,
                           .grain = a.grain + b.grain});
}

static Range range_of_quotient(Range a, Range b) {
    if (!b.is_never_zero)
        return (Range){0};
    return settled((Range){.is_never_zero = a.is_never_zero,
                           .is_never_negative = a.is_never_negative && b.is_never_negative,
                           .least = a.least - b.most,
                           .most = a.most - b.least,
                           .grain = -OUT_OF_REACH});
}

static Range range_of_root(Range range) {
    if (!range.is_never_negative)
        return (Range){0};
    range.least = (range.least - 1) / 2;
    range.most = (range.most + 1) / 2;
    range.grain = -OUT_OF_REACH;
    return settled(range);
}

Range range_of_operation(Operator op, Range left, Range right) {
    if (!left.is_known || (op != OP_ABS && op != OP_SQRT && !right.is_known))
        return (Range){0};
    switch (op) {
    case OP_ADD:
        return range_of_sum(left, right, !left.is_never_negative || !right.is_never_negative);
    case OP_SUBTRACT: return range_of_sum(left, right, true);
    case OP_MULTIPLY: return range_of_product(left, right);
    case OP_DIVIDE: return range_of_quotient(left, right);
    case OP_SQRT: return range_of_root(left);
    case OP_ABS: left.is_never_negative = true; return left;
    default: return (Range){0};
    }
}
