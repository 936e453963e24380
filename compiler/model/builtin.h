/* The table of built-in functions: one row tells the checker and the emitter all they need. */
#ifndef MODEL_BUILTIN_H
#define MODEL_BUILTIN_H

#include "model/type.h"

#include <stddef.h>

/* How an operand reaches the C function. T is uint8_t for a bit or a byte, int16_t, int32_t or
 * float; in a table a double word is pl7_dword and a float pl7_real. In PC3000, UDINT and the times
 * are uint32_t, a real is double, and a string is `const pl7_text *`. */
typedef enum Passing {
    PASS_VALUE,    /* T */
    PASS_OUT,      /* T *, which the function always writes */
    PASS_IN_OUT,   /* T * */
    PASS_TABLE,    /* const T *, int32_t count */
    PASS_TABLE_OUT /* T *, int32_t count; for bits: uint8_t *bits, uint8_t *history, int32_t count
                    */
} Passing;

typedef struct Parameter {
    const char *name; /* PC3000's other spellings follow, each after a '|' */
    Type type;
    Passing passing;
    int16_t length;   /* the least length of a table, if it has one */
    bool is_optional; /* 0 when left out */
} Parameter;

typedef enum BuiltinTrait {
    TRAIT_NONE = 0,
    TRAIT_OPERATOR = 1,         /* no C function of its own: the checker makes it an operation */
    TRAIT_SAME_LENGTHS = 2,     /* its two tables must be equally long */
    TRAIT_ARCHIVE = 4,          /* needs the archive cards, and may read or write any %MW */
    TRAIT_EXCHANGE = 8,         /* needs Modbus, and writes its tables after it has returned */
    TRAIT_SERIAL = 1 << 20,     /* the same, for text on a PORT */
    TRAIT_WHOLE_OR_EMPTY = 16,  /* PC3000: a result too long for its variable is stored as '' */
    TRAIT_EXTERNAL = 32,        /* declared in the source and written by the user in C */
    TRAIT_ALSO_FLOAT = 64,      /* its result, a word, may be assigned to a float */
    TRAIT_DIGITS = 128,         /* a word object given for its double word gets zeros above it */
    TRAIT_WIDE_AS_RANK = 256,   /* its result is a word, unless its rank is a double-word object */
    TRAIT_FROM_FIRST = 512,     /* a table is named by its first element, and has up to `length` */
    TRAIT_WORD_EXPONENT = 1024, /* a word may be given for its second float */
    TRAIT_CHOSEN_BY_SECOND = 2048, /* its second argument, which it writes, chooses the row */
    TRAIT_IMMEDIATE = 4096,        /* reads or writes I/O in the middle of a cycle */
    TRAIT_PERIODIC = 8192,         /* needs a task with a period */
    TRAIT_TIMED = 1 << 21,         /* reads the time without a hint: no scan may be skipped */
    TRAIT_KEEPS_TIME = 1 << 22,    /* in its last argument, and calls pl7_hint_at_timer */
    TRAIT_CALENDAR = 1 << 23,      /* calls pl7_hint_at_calendar; a table written is a DT */
    TRAIT_YIELDS = 16384 /* a FUNCTION may take its name, as programs did before it was built in */
} BuiltinTrait;

enum { MAX_PARAMETERS = 16 };

/* Rows with one name are neighbours; the type of the first argument chooses among them. A result
 * that is a table (PASS_TABLE_OUT) or a PC3000 string is passed first, and the C function returns
 * nothing. A table ends with a row whose name is null. */
typedef struct Builtin {
    const char *name;
    const char *function;
    Parameter result;
    Parameter parameters[MAX_PARAMETERS]; /* up to the first of TYPE_NONE */
    BuiltinTrait traits;
    const char
        *meaning; /* a sentence without its full stop; the first row of a name speaks for all */
} Builtin;

int32_t parameter_count(const Builtin *row);

#endif
