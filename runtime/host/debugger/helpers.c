/* The one copy of each of the headers' small functions that code built with -g calls. */
#define PL7_INLINE extern inline
#define PL7_MAY_INLINE PL7_INLINE

#include <pl7/coverage.h>
#include <pl7/generated.h>
#include <pl7/library.h>
#include <pl7/m221_library.h>
#include <pl7/pc3000.h>

/* Not every program has these, and a linker may keep the functions that it never calls. */
#pragma weak pl7_counters
#pragma weak pl7_program_chart
