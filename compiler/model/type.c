/* Facts about types. */
#include "model/type.h"

static const struct {
    const char *one, *table;
    int32_t size;
    const char *keyword, *table_keyword;
} TYPES[] = {
    [TYPE_NONE] = {"no value", "no value", 0, "", ""},
    [TYPE_ERROR] = {"a value", "a table", 0, "", ""},
    [TYPE_BIT] = {"a bit", "a table of bits", 1, "BOOL", "AR_X"},
    [TYPE_BYTE] = {"a byte", "a string", 1, "BYTE", "STRING"},
    [TYPE_WORD] = {"a word", "a table of words", 2, "WORD", "AR_W"},
    [TYPE_DWORD] = {"a double word", "a table of double words", 4, "DWORD", "AR_D"},
    [TYPE_REAL] = {"a float", "a table of floats", 4, "REAL", "AR_R"},
    [TYPE_BLOCK] = {"a function block", "", 0, "", ""},
    [TYPE_INSTANCE] = {"a DFB instance", "", 0, "", ""},
    [TYPE_STATION] = {"an ADR# address", "", 0, "ADR#", ""},
    [TYPE_UDINT] = {"a UDINT", "", 4, "UDINT", ""},
    [TYPE_DOUBLE] = {"a REAL", "", 8, "REAL", ""},
    [TYPE_TIME] = {"a TIME", "", 4, "TIME", ""},
    [TYPE_DATE] = {"a DATE", "", 4, "DATE", ""},
    [TYPE_TOD] = {"a TIME_OF_DAY", "", 4, "TIME_OF_DAY", ""},
    [TYPE_DT] = {"a DATE_AND_TIME", "", 4, "DATE_AND_TIME", ""},
    [TYPE_TEXT] = {"a STRING", "", 256, "STRING", ""},
};

const char *type_phrase(Type type, bool is_table) {
    return is_table ? TYPES[type].table : TYPES[type].one;
}

const char *type_keyword(Type type, bool is_table) {
    return is_table ? TYPES[type].table_keyword : TYPES[type].keyword;
}

int32_t type_size(Type type) {
    return TYPES[type].size;
}

bool type_is_integer(Type type) {
    return type == TYPE_BYTE || type == TYPE_WORD || type == TYPE_DWORD || type == TYPE_UDINT;
}
