/* As helpers.c, for the small functions of a chart. */
#include <pl7/system.h>

#undef PL7_INLINE
#define PL7_INLINE extern inline
#include <pl7/chart.h>
