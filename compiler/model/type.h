/* The types of values in checked and lowered programs. */
#ifndef MODEL_TYPE_H
#define MODEL_TYPE_H

#include <stdbool.h>
#include <stdint.h>

typedef enum Type {
    TYPE_NONE,
    TYPE_ERROR, /* already reported: accepted anywhere, so that one mistake gives one error */
    TYPE_BIT,
    TYPE_BYTE,
    TYPE_WORD,
    TYPE_DWORD, /* also PC3000's signed integers */
    TYPE_REAL,
    TYPE_BLOCK,    /* %TM, %C and their kin */
    TYPE_INSTANCE, /* of a DFB */
    TYPE_STATION,  /* an ADR# address, or a table that holds one */
    /* PC3000 */
    TYPE_UDINT,
    TYPE_DOUBLE, /* a real inside an expression */
    TYPE_TIME,
    TYPE_DATE,
    TYPE_TOD,
    TYPE_DT,
    TYPE_TEXT
} Type;

/* For messages: "a word", "a table of floats". */
const char *type_phrase(Type type, bool is_table);
/* As a declaration has it: "WORD", "AR_R". Empty for a type that none can name. */
const char *type_keyword(Type type, bool is_table);
int32_t type_size(Type type);
bool type_is_integer(Type type);

#endif
