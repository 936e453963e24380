/* What the generated code of an executable built with -g includes first. */
#ifndef PL7_DEBUGGER_H
#define PL7_DEBUGGER_H

/* The headers' small functions are called in the runtime, which has no lines for `step` to enter.
 */
#ifndef PL7_INLINE
#define PL7_INLINE extern inline __attribute__((gnu_inline))
#define PL7_MAY_INLINE PL7_INLINE
#endif

#include <pl7/program.h>

/* Runs a section, an action or a step's transitions, so that a pending `step` or `next` stops in
 * it. `code` ends with pl7_leave_stepped. */
bool pl7_run_stepped(pl7_code code);
bool pl7_leave_stepped(bool ends_cycle);
/* Runs code that has no PL7 line. */
bool pl7_run_unseen(pl7_code code);
/* While it steps, gdb takes a pass through _Unwind_DebugHook for an exception. It reads the second
 * parameter, which is this, and stops there unless the frame where the step began is waiting. */
extern volatile uintptr_t pl7_next_stop;

/* A debugger can only read memory, so what is worked out when it is read is copied for it. */
typedef struct pl7_copies {
    uint32_t count, step_count;
    const char *const *names;
    pl7_object *objects;
    int32_t *values;
    const uint8_t *steps;
    uint8_t *steps_seen;
} pl7_copies;
extern const pl7_copies pl7_program_copies;
void pl7_update_copies(uint32_t first, uint32_t count);

/* A DWARF unit that gives PL7's names to parts of the memory, which C has no way to do. Its entries
 * are the statements of a function that is never called, so that they can use offsetof. They go
 * in a subsection, since clang counts on its own unit being the first. */
#define PL7_IN_SECTION(section, text)                                                              \
    ".pushsection " section ", 1, \"\", %%progbits\n" text "\n.popsection"
#define PL7_DWARF(text, number) __asm__(PL7_IN_SECTION(".debug_info", text) : : "i"(number))
#define PL7_DWARF_TYPE_OF(type) ".4byte .Lpl7_" #type " - .Lpl7_unit\n"
#define PL7_DWARF_NAME(name) ".asciz \"" name "\"\n"

/* An abbreviation is its number, its tag, whether it has children, and attributes with forms. */
#define PL7_DWARF_ABBREVIATIONS                                                                    \
    ".Lpl7_abbreviations:\n"                                                                       \
    ".byte 1, 0x11, 1, 0x03, 0x08, 0x13, 0x0B, 0x11, 0x01, 0x12, 0x0B, 0, 0\n" /* unit */          \
    ".byte 2, 0x24, 0, 0x03, 0x08, 0x3E, 0x0B, 0x0B, 0x0B, 0, 0\n"             /* base type */     \
    ".byte 3, 0x01, 1, 0x49, 0x13, 0, 0\n"                                     /* array */         \
    ".byte 4, 0x21, 0, 0x37, 0x0F, 0, 0\n"                                     /* its length */    \
    ".byte 5, 0x21, 0, 0x37, 0x18, 0, 0\n"                                     /* which varies */  \
    ".byte 6, 0x13, 1, 0x03, 0x08, 0x0B, 0x06, 0, 0\n"                         /* structure */     \
    ".byte 7, 0x0D, 0, 0x03, 0x08, 0x49, 0x13, 0x38, 0x0F, 0, 0\n"             /* member */        \
    ".byte 8, 0x34, 0, 0x03, 0x08, 0x49, 0x13, 0x3F, 0x19, 0x02, 0x18, 0, 0\n" /* variable */      \
    ".byte 9, 0x2E, 1, 0x03, 0x08, 0x11, 0x01, 0x12, 0x0B, 0, 0\n"             /* function */      \
    ".byte 10, 0x05, 0, 0x03, 0x08, 0x49, 0x13, 0x02, 0x18, 0, 0\n"            /* parameter */     \
    ".byte 0"

#define PL7_HOOK_RANGE ".dc.a _Unwind_DebugHook\n.byte 1\n"
#define PL7_HOOK_PARAMETER(name)                                                                   \
    PL7_DWARF(".byte 10\n" PL7_DWARF_NAME(name)                                                    \
                  PL7_DWARF_TYPE_OF(pointer) ".byte 1 + %c0, 0x03\n.dc.a pl7_next_stop",           \
              sizeof(void *))
#define PL7_DESCRIBE_HOOK()                                                                        \
    PL7_DWARF(".Lpl7_pointer: .byte 2\n" PL7_DWARF_NAME("pl7_code_address") ".byte 7, %c0",        \
              sizeof(void *));                                                                     \
    PL7_DWARF(".byte 9\n" PL7_DWARF_NAME("_Unwind_DebugHook") PL7_HOOK_RANGE, 0);                  \
    PL7_HOOK_PARAMETER("frame");                                                                   \
    PL7_HOOK_PARAMETER("handler");                                                                 \
    PL7_DWARF(".byte 0", 0)

#define PL7_BEGIN_NAMES()                                                                          \
    __asm__(PL7_IN_SECTION(".debug_abbrev", PL7_DWARF_ABBREVIATIONS) : :);                         \
    PL7_DWARF(".Lpl7_unit: .4byte .Lpl7_unit_end - .Lpl7_unit - 4\n.2byte 4\n"                     \
              ".4byte .Lpl7_abbreviations\n.byte %c0, 1\n" PL7_DWARF_NAME(                         \
                  "PL7") ".byte 0x0C\n" PL7_HOOK_RANGE,                                            \
              sizeof(void *));                                                                     \
    PL7_DESCRIBE_HOOK()
#define PL7_END_NAMES() PL7_DWARF(".byte 0\n.Lpl7_unit_end:", 0)

enum { PL7_AS_BOOLEAN = 2, PL7_AS_FLOAT = 4, PL7_AS_SIGNED = 5, PL7_AS_UNSIGNED = 7 };
enum { PL7_AS_CHARACTER = 8 };
#define PL7_SCALAR_TYPE(type, encoding, size)                                                      \
    PL7_DWARF(".Lpl7_" #type ": .byte 2\n" PL7_DWARF_NAME(#type) ".byte %c0, " #size, encoding)
#define PL7_TABLE_TYPE(type, element, count)                                                       \
    PL7_DWARF(".Lpl7_" #type ": .byte 3\n" PL7_DWARF_TYPE_OF(element) ".byte 4\n.uleb128 %c0\n"    \
                                                                      ".byte 0",                   \
              count)
/* Its length is the byte at `offset` in `base`. */
#define PL7_TEXT_TYPE(type, base, offset)                                                          \
    PL7_DWARF(".Lpl7_" #type                                                                       \
              ": .byte 3\n" PL7_DWARF_TYPE_OF(BYTE) ".byte 5, 2f - 1f\n1:\n"                       \
                                                    ".byte 0x03\n.dc.a " #base                     \
                                                    " + %c0\n.byte 0x94, 1\n2: .byte 0",           \
              offset)
#define PL7_BEGIN_STRUCTURE(type, size)                                                            \
    PL7_DWARF(".Lpl7_" #type ": .byte 6\n" PL7_DWARF_NAME("pl7_" #type) ".4byte %c0", size)
#define PL7_MEMBER(name, type, offset)                                                             \
    PL7_DWARF(".byte 7\n" PL7_DWARF_NAME(name) PL7_DWARF_TYPE_OF(type) ".uleb128 %c0", offset)
#define PL7_END_STRUCTURE() PL7_DWARF(".byte 0", 0)

/* `where` is made of those that follow, whose distances count from `offset`. */
#define PL7_VARIABLE(name, type, offset, where)                                                    \
    PL7_DWARF(".byte 8\n" PL7_DWARF_NAME(name)                                                     \
                  PL7_DWARF_TYPE_OF(type) ".uleb128 2f - 1f\n1:\n" where "2:",                     \
              offset)
#define PL7_IN(base, distance) ".byte 0x03\n.dc.a " #base " + %c0 + " #distance "\n"
#define PL7_BYTES_IN(base, distance, size) PL7_IN(base, distance) ".byte 0x93, " #size "\n"
#define PL7_BIT_IN(base, distance, bit) PL7_IN(base, distance) ".byte 0x9D, 1, " #bit "\n"
#define PL7_SEVEN_ZEROS ".byte 0x30, 0x9F, 0x9D, 7, 0\n"

#endif
