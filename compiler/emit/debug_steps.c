/* The entries by which gdb's `step` and `next` go from one piece of PL7 code to the next. */
#include "emit/debugger.h"

/* A drum's routine is the only generated one without a task. */
bool is_unseen(const Emitter *emitter, const Routine *routine) {
    return emitter->options->serves_gdb && routine->kind == ROUTINE_GENERATED && !routine->task;
}

bool is_stepped_into(const Emitter *emitter, const Routine *routine) {
    return emitter->options->serves_gdb && routine->span.start && !is_unseen(emitter, routine) &&
           (routine->kind == ROUTINE_SECTION || routine->kind == ROUTINE_ACTION ||
            routine->kind == ROUTINE_GENERATED);
}

void put_debug_ending(Emitter *emitter, const Routine *routine) {
    const char *name = c_name(emitter, routine);
    if (!emitter->options->serves_gdb)
        return;
    /* Or what follows would be taken for the next lines of PL7. */
    put(emitter->out, "#line 1 \"<pl7c>\"\n");
    if (is_stepped_into(emitter, routine))
        putf(emitter->out, "bool %1$s(void) {\n    return pl7_run_stepped(lines_of_%1$s);\n}\n\n",
             name);
}

void put_debug_tables(Emitter *emitter) {
    if (!emitter->options->serves_gdb)
        return;
    put_copies(emitter);
    put_debug_names(emitter);
}
