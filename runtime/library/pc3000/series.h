/* The elementary functions from IEEE's basic operations alone. C libraries differ in a double's
 * last bit, which truncating to an integer would show. Callers test the domains. */
#ifndef PL7_LIBRARY_PC3000_SERIES_H
#define PL7_LIBRARY_PC3000_SERIES_H

#include "library/pc3000/pair.h"

/* `x` is positive and finite. */
Pair pl7_pc3000_series_ln(double x);
double pl7_pc3000_series_log10(double x);
/* e to the power `factor` times `x`, where that product is a number. */
double pl7_pc3000_series_exp(Pair factor, double x);

/* An angle as whole right angles, modulo 4, and at most half a right angle more or less. */
typedef struct Quadrants {
    unsigned count;
    Pair rest;
} Quadrants;

/* `angle` is finite and not negative. */
Quadrants pl7_pc3000_series_reduce(double angle);
Pair pl7_pc3000_series_sin(unsigned quadrants, Pair rest);
/* The direction of the point (x, y), for a `y` that is not negative. */
double pl7_pc3000_series_angle(Pair y, Pair x);

#endif
