/* The IF that keeps a float within constant limits, which needs no branch. */
#ifndef LOWER_FLOAT_CLAMPS_H
#define LOWER_FLOAT_CLAMPS_H

#include "lower/float_facts.h"

/* Either limit may be null. */
typedef struct Clamp {
    Place *subject;
    const Expr *lowest, *highest;
} Clamp;

/* Its subject is null if the statement is anything else, or nothing is known of the float. */
Clamp clamp_of(const Facts *facts, const Stmt *statement);
/* `*range` is that of `value`, and becomes that of the result. */
Expr *clamped(Arena *arena, Clamp clamp, Expr *value, Range *range);

#endif
