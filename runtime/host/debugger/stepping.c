/* Carries gdb's `step` and `next` across the runtime, from one piece of PL7 code to the next.
 *
 * A piece does not return, or gdb would stop in its caller. It calls pl7_leave_stepped, whose
 * return gdb awaits at full speed, and in vain; announce then tells it where to stop. */
#include "core/objects.h"
#include "host/realtime/signals.h"

#include <pl7/debugger.h>
#include <pl7/generated.h>

#include <signal.h>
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

/* The labels are no functions, so that on ARM their addresses have no Thumb bit. */
PL7_ONCE static void pass_hook(void) {
    __asm__ volatile(".globl _Unwind_DebugHook, pl7_after_hook\n"
                     "_Unwind_DebugHook: nop\npl7_after_hook: nop"
                     :
                     :
                     : "memory");
}

/* While gdb steps, its breakpoint replaces the first of those two like instructions. */
static bool is_being_stepped(void) {
    extern const volatile uint8_t hook __asm__("_Unwind_DebugHook"), pl7_after_hook;
    return hook != pl7_after_hook;
}

/* A signal's handler would return onto the hook. gdb would take that for a second pass, lose the
 * breakpoint that it set at the first, and fail an assertion when that is next reached. */
static void pass_hook_once(void) {
    sigset_t all, before;
    sigfillset(&all);
    pl7_allow_faults(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    pass_hook();
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void announce(pl7_code code) {
#ifdef __arm__
    pl7_next_stop = (uintptr_t)code & ~1U;
#else
    pl7_next_stop = (uintptr_t)code;
#endif
    /* Two system calls for each piece would slow a scan that nobody steps through. */
    if (is_being_stepped())
        pass_hook_once();
    else
        pass_hook();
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
