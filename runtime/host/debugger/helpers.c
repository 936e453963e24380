/* The one copy of each of the headers' small functions that code built with -g calls. */
#define PL7_INLINE extern inline
#define PL7_MAY_INLINE PL7_INLINE
#include <pl7/system.h>

/* Those of a chart are in chart_helpers.c, so that a program without one does not link its engine.
 */
#undef PL7_INLINE
#define PL7_INLINE static inline PL7_UNUSED
#include <pl7/chart.h>
#undef PL7_INLINE
#define PL7_INLINE extern inline

#include <pl7/coverage.h>
#include <pl7/generated.h>
#include <pl7/library.h>
#include <pl7/m221_library.h>
#include <pl7/pc3000.h>

/* Not every program has them, and a linker may keep the functions that it never calls. */
#pragma weak pl7_counters
