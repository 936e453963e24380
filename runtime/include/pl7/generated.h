/* The one header that generated code includes. */
#ifndef PL7_GENERATED_H
#define PL7_GENERATED_H

#include <pl7/archive.h>
#include <pl7/integer.h>
#include <pl7/library.h>
#include <pl7/pc3000.h>
#include <pl7/program.h>
#include <pl7/real.h>

#define PL7_UNUSED __attribute__((unused))
/* A DFB's code exists once, and a long routine that was cut into parts stays cut. */
#ifdef __clang__
#define PL7_ONCE __attribute__((noinline))
#else
#define PL7_ONCE __attribute__((noinline, noclone))
#endif

/* A comparison with a foregone result is valid PL7, and no fault of the C. */
#pragma GCC diagnostic ignored "-Wtautological-compare"
#pragma GCC diagnostic ignored "-Wtype-limits"
#pragma GCC diagnostic ignored "-Woverlength-strings"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wbool-compare"
#endif

#endif
