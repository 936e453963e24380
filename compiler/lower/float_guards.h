/* The two copies of a stretch of float code. */
#ifndef LOWER_FLOAT_GUARDS_H
#define LOWER_FLOAT_GUARDS_H

#include "lower/float_facts.h"
#include "lower/lowerer.h"

/* Of the first three, each asks more than the one before. */
typedef enum Demand { MODERATE_TOTAL, MODERATE, MODERATE_DIVISOR, NOT_NEGATIVE } Demand;

typedef struct Guard {
    Place *place; /* null for a result that no object holds */
    Demand demand;
    bool is_in_arm; /* of an IF */
} Guard;

typedef VECTOR(Guard) GuardList;

typedef struct Stretch {
    StmtList fast, checked;
    GuardList guards;
    Facts facts;  /* at the end of the fast copy */
    int32_t gain; /* at run time, over the code as it was */
    VECTOR(struct Mirror *) mirrors;
} Stretch;

/* float_guards.c */
bool is_float_operation(const Expr *expr);
bool is_conversion_to_integer(const Expr *expr);
Stmt *leaving_if_unmet(Arena *arena, Span span, Guard guard, Label *label);
Range premised_range(Demand demand);
/* Changes nothing. The fast copy takes the objects in `premises` to be in their premised range. */
Stretch copy_stretch(Lowered *lowered, const Stmt *first, const Stmt *end, GuardList premises);
void replace_with_stretch(Arena *arena, Stmt **link, Stmt *end, const Stretch *stretch);

/* float_loops.c. For a stretch in the body of a loop without labels. What must run before the loop
 * is added to `opening`. */
Stretch copy_stretch_of_loop(Lowered *lowered, Stmt *loop, const Stmt *first, const Stmt *end,
                             StmtList *opening);

#endif
