/* Carries gdb's `step` and `next` across the runtime, from one piece of PL7 code to the next.
 *
 * A piece does not return, or gdb would stop in its caller. It calls pl7_leave_stepped, whose
 * return gdb awaits at full speed, and in vain; announce then tells it where to stop. */
#include "core/objects.h"

#include <pl7/debugger.h>
#include <pl7/generated.h>

#include <string.h>

/* gdb follows the C library's longjmp, and would stop where that lands. */
#if !defined(__clang__) || defined(__x86_64__) || defined(__i386__)
#define MARK(way) __builtin_setjmp(way)
#define JUMP(way) __builtin_longjmp(way, 1)
#else
#define MARK(way) 0
#define JUMP(way) (void)(way)
#endif

enum { JUMP_WORDS = 5 };

static const pl7_copies *const copies = &pl7_program_copies;
static void **way_out;
static volatile bool has_ended_cycle;
volatile uintptr_t pl7_next_stop;

void pl7_update_copies(uint32_t first, uint32_t count) {
    for (uint32_t rank = first; rank < first + count; rank++)
        copies->values[rank] = pl7_get_image(&copies->objects[rank], 0);
}

/* The time moves between cycles, and a step's starts again when it is entered. */
static void update_stale_copies(void) {
    static uint32_t cycle;
    for (uint32_t rank = 0; !cycle && rank < copies->count; rank++)
        pl7_find(copies->names[rank], &copies->objects[rank]);
    const bool has_evolved =
        copies->steps && memcmp(copies->steps_seen, copies->steps, copies->step_count) != 0;
    if (has_evolved)
        memcpy(copies->steps_seen, copies->steps, copies->step_count);
    if (has_evolved || cycle != pl7_core.cycle)
        pl7_update_copies(0, copies->count);
    cycle = pl7_core.cycle;
}

/* The label is no function, so that on ARM its address has no Thumb bit either. */
PL7_ONCE static void announce(pl7_code code) {
#ifdef __arm__
    pl7_next_stop = (uintptr_t)code & ~1U;
#else
    pl7_next_stop = (uintptr_t)code;
#endif
    __asm__ volatile(".globl _Unwind_DebugHook\n_Unwind_DebugHook: nop" : : : "memory");
}

PL7_ONCE bool pl7_leave_stepped(bool ends_cycle) {
    has_ended_cycle = ends_cycle;
    JUMP(way_out);
    return ends_cycle;
}

bool pl7_run_stepped(pl7_code code) {
    void *way[JUMP_WORDS], **const outer = way_out;
    update_stale_copies();
    way_out = way;
    if (!MARK(way)) {
        announce(code);
        code();
    }
    way_out = outer;
    return has_ended_cycle;
}

bool pl7_run_unseen(pl7_code code) {

    const bool ends_cycle = code();
    pl7_update_copies(0, copies->count);
    return ends_cycle;
}
