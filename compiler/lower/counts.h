/* What the counters of the FOR loops around an index say of its value. */
#ifndef LOWER_COUNTS_H
#define LOWER_COUNTS_H

#include "model/code.h"

typedef struct Window {
    int64_t lowest, highest;
} Window;

/* A FOR whose counter nothing but its own step can change, and those around it. */
typedef struct Counted {
    const Stmt *loop;
    const struct Counted *outer;
} Counted;

/* Whether a lowered loop is a FOR that no jump enters, and whose body does not name its counter as
 * a target. The caller must rule out indexes, references and other tasks. */
bool keeps_its_count(Stmt *loop);
/* False if they are unknown, or if any step of the calculation could wrap. */
bool find_values(const Counted *loops, const Expr *expr, Window *values);
bool is_inside(Window inner, Window outer);

#endif
