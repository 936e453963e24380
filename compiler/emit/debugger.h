/* What the C of an executable built with -g has for gdb. Its other half is pl7/debugger.h. */
#ifndef EMIT_DEBUGGER_H
#define EMIT_DEBUGGER_H

#include "emit/emitter.h"

typedef struct ShownMember {
    const char *name;
    Type type;
} ShownMember;

typedef struct CopyRange {
    int32_t first, count;
} CopyRange;

typedef struct Copies {
    VECTOR(const char *) names;
    NOTES(CopyRange) of_blocks;
} Copies;

/* debug_copies.c. False past a block's last member. */
bool shown_member(Arena *arena, const Block *block, int32_t rank, ShownMember *member);
CopyRange copies_of_block(Emitter *emitter, const Area *area);
/* The calls that must follow a statement which changes blocks, or null. */
const char *copy_updates(Emitter *emitter, const Stmt *statement);
void put_copies(Emitter *emitter);

/* debug_names.c */
void put_debug_names(Emitter *emitter);
/* The name with a _ after it, if gdb would take it for something else. */
const char *name_for_gdb(Arena *arena, const char *name);
/* What keeps a function's own variables from hiding symbols such as t1 and overflow. */
const char *local_prefix(const Emitter *emitter);
/* If so, the code must not share a file with the tables, whose names gdb would find first. */
bool tables_may_hide_symbols(const Program *program);

/* debug_scopes.c. Last in a file, for the DFBs whose code it has. */
void put_debug_scopes(Emitter *emitter);

/* debug_steps.c. Whether the runtime, and no PL7 line, is what calls a routine. */
bool is_stepped_into(const Emitter *emitter, const Routine *routine);
/* Whether a routine that PL7 lines call has none of its own. */
bool is_unseen(const Emitter *emitter, const Routine *routine);
/* What follows each function. */
void put_debug_ending(Emitter *emitter, const Routine *routine);
void put_debug_tables(Emitter *emitter);

#endif
