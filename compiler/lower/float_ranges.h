/* What a float can be, and what an operation can make of it. */
#ifndef LOWER_FLOAT_RANGES_H
#define LOWER_FLOAT_RANGES_H

#include "model/code.h"

/* The value is 0, or has a magnitude from 2^least to 2^most and is a multiple of 2^grain. Rounding
 * keeps all three, so they hold for a computed result if they hold for the exact one. */
typedef struct Range {
    bool is_known; /* if not, the rest means nothing, and even a NaN is possible */
    bool is_never_zero, is_never_negative;
    int32_t least, most, grain;
} Range;

Range range_of_constant(double value);
Range range_of_integer(Type type);
/* What is left of `range` once a guard has shown it to be 0, or from 2^-32 to 2^most. */
Range moderated(Range range, int32_t most);
/* Widened to take in every multiple of the least normal float, which no sum of them can leave. */
Range of_any_grain(Range range);
bool is_within(Range inner, Range outer);
/* The range of a value that comes from one or the other. */
Range either_range(Range a, Range b);
/* Known only if the operation can raise no flag. ABS and SQRT ignore `right`. */
Range range_of_operation(Operator op, Range left, Range right);

#endif
