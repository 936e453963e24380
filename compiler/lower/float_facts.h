/* The ranges that float objects are known to have at one point of the code. */
#ifndef LOWER_FLOAT_FACTS_H
#define LOWER_FLOAT_FACTS_H

#include "lower/float_ranges.h"

enum { MOST_FACTS = 48 };

/* Either a float and its range, or an index and the value that it was given. */
typedef struct Fact {
    const Place *place;
    Range range;
    struct Mirror *mirror; /* a local that has the same value, if there is one */
    Expr *index;           /* in terms of objects that have not been written since */
} Fact;

typedef struct Facts {
    Fact items[MOST_FACTS];
    size_t count;
} Facts;

/* All zeros if nothing is known. */
Fact fact_about(const Facts *facts, const Place *place);
void learn_range(Facts *facts, const Place *place, Range range);
/* `range` and `mirror` matter only for a float. */
void learn_assignment(Facts *facts, const Stmt *statement, Range range, struct Mirror *mirror);
/* Of a float whose range is not known. */
void learn_mirror(Facts *facts, const Place *place, struct Mirror *mirror);
void forget_mirrors(Facts *facts);
/* Forgets all about the areas whose kind has its bit in `kinds`. */
void forget_areas(Facts *facts, uint32_t kinds);
/* Keeps what holds whichever of two paths was taken. */
void merge_facts(Facts *facts, const Facts *others);
bool is_same_object(const Facts *facts, const Place *a, const Place *b);

#endif
