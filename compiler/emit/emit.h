/* Writes a lowered program as C. */
#ifndef EMIT_EMIT_H
#define EMIT_EMIT_H

#include "lower/lower.h"

typedef struct EmitOptions {
    const char *name;        /* of the application */
    const char *description; /* for the monitor, or null */
    uint64_t variant;        /* 0, or what tells it from others that are made of the same sources */
    bool marks_lines;        /* so that a debugger shows the PL7 source */
    bool serves_gdb;         /* and its names, and steps through nothing else */
    bool can_force_memory;
    const char *const *services; /* their names, up to a null; or null */
    bool may_split;              /* into several files */
} EmitOptions;

/* How hard the C compiler should work on a file. */
typedef enum Effort {
    EFFORT_TABLES,
    EFFORT_CALLS,
    EFFORT_RUNGS,
    EFFORT_BLOCKS,
    EFFORT_LOOPS
} Effort;

typedef struct CFile {
    const char *name; /* which ends up in the executable */
    const char *text;
    Effort effort;
    uint64_t cost; /* to compile, beside the others */
} CFile;

typedef VECTOR(CFile) CFiles;

CFiles emit_c(const Lowered *lowered, const EmitOptions *options);
/* The C prototypes of the program's FUNCTIONs. */
const char *emit_prototypes(const Program *program);

#endif
