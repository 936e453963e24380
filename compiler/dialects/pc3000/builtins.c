/* The functions of the PC3000 dialect. A row marked "also" is another spelling in its manual. */
#include "dialects/pc3000/pc3000.h"

// clang-format off
#define C_NAME(name) .function = "pl7_pc3000_" #name
#define PARAMETER(names, kind) {.name = (names), .type = TYPE_##kind}
#define GIVES(name, kind) C_NAME(name), .result = {.type = TYPE_##kind}
#define CALL(name, kind, ...) GIVES(name, kind), .parameters = {__VA_ARGS__}

#define UNARY(name, kind, in) CALL(name, kind, PARAMETER("IN", in))
#define BINARY(name, kind, in1, in2) CALL(name, kind, PARAMETER("IN1", in1), PARAMETER("IN2", in2))
#define SELECT(name, kind) \
    CALL(name, kind, PARAMETER("G", BIT), PARAMETER("IN0|INO", kind), PARAMETER("IN1|INI", kind))

#define STRING(names) PARAMETER(names, TEXT)
#define INTEGER(names) PARAMETER(names, DWORD)
#define JUSTIFY(name) CALL(name, TEXT, STRING("STR"), INTEGER("FIELD_WIDTH"))
#define EXTRACT(name, kind) CALL(name, kind, STRING("STR"), INTEGER("INDEX")), \
    .meaning = "Element INDEX, from 0, of STR taken as an array"
#define PACK(name, kind) \
    CALL(name, TEXT, STRING("STR"), INTEGER("INDEX"), PARAMETER("VAL", kind)), \
    .traits = TRAIT_WHOLE_OR_EMPTY, \
    .meaning = "STR taken as an array, with VAL as its element INDEX, from 0"

const Builtin PC3000_BUILTINS[] = {
    /* Numeric */
    {"ABS_REAL", UNARY(abs_real, DOUBLE, DOUBLE), .meaning = "The magnitude"},
    {"ABS_DINT", UNARY(abs_dint, DWORD, DWORD), .meaning = "The magnitude"},
    {"SQRT", UNARY(sqrt, DOUBLE, DOUBLE), .meaning = "The square root"},
    {"LN", UNARY(ln, DOUBLE, DOUBLE), .meaning = "The natural logarithm"},
    {"LOG", UNARY(log10, DOUBLE, DOUBLE), .meaning = "The logarithm to base 10"},
    {"EXP", UNARY(exp, DOUBLE, DOUBLE), .meaning = "The exponential: e to that power"},
    {"MODULUS", BINARY(modulus, DOUBLE, DOUBLE, DOUBLE),
     .meaning = "The remainder of IN1 / IN2, with IN1's sign"},
    {"MOD", BINARY(modulus, DOUBLE, DOUBLE, DOUBLE),
     .meaning = "The remainder of IN1 / IN2, with IN1's sign"}, /* also */
    {"EXPT", CALL(power, DOUBLE, PARAMETER("BASE", DOUBLE),
                  PARAMETER("POWER|EXPONENT|PUISSANCE|EXPOSANT", DOUBLE)),
     .meaning = "The first to the power of the second"},
    {"SIN", UNARY(sin, DOUBLE, DOUBLE), .meaning = "The sine of an angle in radians"},
    {"COS", UNARY(cos, DOUBLE, DOUBLE), .meaning = "The cosine of an angle in radians"},
    {"TAN", UNARY(tan, DOUBLE, DOUBLE), .meaning = "The tangent of an angle in radians"},
    {"ASIN", UNARY(asin, DOUBLE, DOUBLE), .meaning = "The arc sine, in radians"},
    {"ACOS", UNARY(acos, DOUBLE, DOUBLE), .meaning = "The arc cosine, in radians"},
    {"ATAN", UNARY(atan, DOUBLE, DOUBLE), .meaning = "The arc tangent, in radians"},

    /* Selection */
    {"SEL_BOOL", SELECT(sel_bool, BIT), .meaning = "IN1 if G, else IN0"},
    {"SEL_DINT", SELECT(sel_dint, DWORD), .meaning = "IN1 if G, else IN0"},
    {"SEL_REAL", SELECT(sel_real, DOUBLE), .meaning = "IN1 if G, else IN0"},
    {"SEL_TIME", SELECT(sel_time, TIME), .meaning = "IN1 if G, else IN0"},
    {"SEL_DATE", SELECT(sel_time, DATE), .meaning = "IN1 if G, else IN0"},
    {"SEL_TIME_OF_DAY", SELECT(sel_time, TOD), .meaning = "IN1 if G, else IN0"},
    {"SEL_DATE_OF_DAY", SELECT(sel_time, TOD), .meaning = "IN1 if G, else IN0"}, /* also */
    {"SEL_DATE_AND_TIME", SELECT(sel_time, DT), .meaning = "IN1 if G, else IN0"},
    {"SEL_STRING", SELECT(sel_string, TEXT), .meaning = "IN1 if G, else IN0"},
    {"MAX_DINT", BINARY(max_dint, DWORD, DWORD, DWORD), .meaning = "The larger"},
    {"MAX_REAL", BINARY(max_real, DOUBLE, DOUBLE, DOUBLE), .meaning = "The larger"},
    {"AX_REAL", BINARY(max_real, DOUBLE, DOUBLE, DOUBLE), .meaning = "The larger"}, /* also */
    {"MIN_DINT", BINARY(min_dint, DWORD, DWORD, DWORD), .meaning = "The smaller"},
    {"MIN_REAL", BINARY(min_real, DOUBLE, DOUBLE, DOUBLE), .meaning = "The smaller"},

    /* Strings */
    {"EQUAL", BINARY(equal, BIT, TEXT, TEXT), .meaning = "Whether the strings have the same bytes"},
    {"LEN", UNARY(len, DWORD, TEXT), .meaning = "The number of characters"},
    {"LEFT", CALL(left, TEXT, STRING("IN"), INTEGER("L")), .meaning = "The first L characters"},
    {"RIGHT", CALL(right, TEXT, STRING("IN"), INTEGER("L")), .meaning = "The last L characters"},
    {"MID", CALL(mid, TEXT, STRING("IN"), INTEGER("L"), INTEGER("P")),
     .meaning = "The L characters at P, which counts from 1"},
    {"CONCAT", BINARY(concat, TEXT, TEXT, TEXT), .meaning = "IN1, then IN2"},
    {"INSERT", CALL(insert, TEXT, STRING("IN1|IN"), STRING("IN2"), INTEGER("P")),
     .meaning = "IN1 with IN2 in place of its character P, or in front if P is 0"},
    {"DELETE", CALL(delete, TEXT, STRING("IN"), INTEGER("L"), INTEGER("P")),
     .meaning = "The string without its L characters at P"},
    {"REPLACE", CALL(replace, TEXT, STRING("IN1"), STRING("IN2"), INTEGER("L"), INTEGER("P")),
     .meaning = "IN1 with IN2 in place of its L characters at P"},
    {"FIND", BINARY(find, DWORD, TEXT, TEXT), .meaning = "The first position of IN2 in IN1, or 0"},
    {"JUSTIFY_LEFT", JUSTIFY(justify_left), .meaning = "STR padded with spaces on its right"},
    {"JUSTIFY_RIGHT", JUSTIFY(justify_right), .meaning = "STR padded with spaces on its left"},
    {"JUSTIFY_CENTRE", JUSTIFY(justify_centre), .meaning = "STR padded with spaces on both sides"},

    /* Type conversion, where DT in a name means DATE */
    {"DINT_TO_REAL", UNARY(dint_to_real, DOUBLE, DWORD), .meaning = "The nearest float"},
    {"REAL_TO_DINT", UNARY(real_to_dint, DWORD, DOUBLE), .meaning = "The nearest integer"},
    {"TRUNC", UNARY(to_dint, DWORD, DOUBLE), .meaning = "The whole part of a float"},
    {"TIME_TO_REAL", UNARY(time_to_real, DOUBLE, TIME), .meaning = "The duration in seconds"},
    {"REAL_TO_TIME", UNARY(real_to_time, TIME, DOUBLE), .meaning = "That many seconds"},
    {"TIME_TO_UDINT", UNARY(retype, UDINT, TIME), .meaning = "The duration in milliseconds"},
    {"UDINT_TO_TIME", UNARY(retype, TIME, UDINT), .meaning = "That many milliseconds"},
    {"DATE_AND_TIME_TO_TOD", UNARY(time_of_day, TOD, DT), .meaning = "The time of day"},
    {"DATE_AND_TIME_TO_DT", UNARY(date, DATE, DT), .meaning = "The date"},
    {"DATE_TO_TIME_TO_DT", UNARY(date, DATE, DT), .meaning = "The date"}, /* also */
    {"CONCAT_DATE_TOD", BINARY(concat_date_tod, DT, DATE, TOD),
     .meaning = "Joins a date and a time of day"},
    {"CONCAT_TO_DINT", BINARY(concat_date_tod, DT, DATE, TOD),
     .meaning = "Joins a date and a time of day"}, /* also */
    {"DT_TO_UDINT", UNARY(retype, UDINT, DATE), .meaning = "The seconds since 1970"},
    {"DT_TO_UDINT", UNARY(retype, UDINT, DT), .meaning = "The seconds since 1970"},
    {"UDINT_TO_DT", UNARY(date, DATE, UDINT),
     .meaning = "The date in which that second since 1970 falls"},

    /* String conversion */
    {"STRING_TO_DINT", UNARY(string_to_dint, DWORD, TEXT), .meaning = "Reads a decimal number"},
    {"HEX_STRING_TO_UDINT", UNARY(hex_string_to_udint, UDINT, TEXT),
     .meaning = "Reads a hexadecimal number"},
    {"HEX_STRING_TO_DINT", UNARY(hex_string_to_udint, UDINT, TEXT),
     .meaning = "Reads a hexadecimal number"}, /* also */
    {"BIN_STRING_TO_UDINT", UNARY(bin_string_to_udint, UDINT, TEXT),
     .meaning = "Reads a binary number"},
    {"OCT_STRING_TO_UDINT", UNARY(oct_string_to_udint, UDINT, TEXT),
     .meaning = "Reads an octal number"},
    {"STRING_TO_REAL", UNARY(string_to_real, DOUBLE, TEXT), .meaning = "Reads a decimal number"},
    {"STRING_TO_TIME", UNARY(string_to_time, TIME, TEXT),
     .meaning = "Reads a duration such as 5d14h12m18s100ms"},
    {"HMS_STRING_TO_TIME", UNARY(hms_string_to_time, TIME, TEXT),
     .meaning = "Reads a duration such as 12:30:20"},
    {"DHMS_STRING_TO_TIME", UNARY(dhms_string_to_time, TIME, TEXT),
     .meaning = "Reads a duration such as 02:12:30:20"},
    {"STRING_TO_DATE", UNARY(string_to_date, DATE, TEXT),
     .meaning = "Reads a date such as 1991-09-02"},
    {"EURO_STRING_TO_DATE", UNARY(euro_string_to_date, DATE, TEXT),
     .meaning = "Reads a day, month and year, such as 02-09-91"},
    {"US_STRING_TO_DATE", UNARY(us_string_to_date, DATE, TEXT),
     .meaning = "Reads a month, day and year, such as 09-02-91"},
    {"STRING_TO_TIME_OF_DAY", UNARY(string_to_time_of_day, TOD, TEXT),
     .meaning = "Reads a time such as 12:30:10"},
    {"STR_TO_TIME_OF_DAY", UNARY(string_to_time_of_day, TOD, TEXT),
     .meaning = "Reads a time such as 12:30:10"}, /* also */
    {"DINT_TO_STRING", UNARY(dint_to_string, TEXT, DWORD), .meaning = "The number in decimal"},
    {"UDINT_TO_HEX_STRING", UNARY(udint_to_hex_string, TEXT, UDINT),
     .meaning = "The number in hexadecimal"},
    {"UDINT_TO_BIN_STRING", UNARY(udint_to_bin_string, TEXT, UDINT),
     .meaning = "The number in binary"},
    {"UDINT_TO_OCT_STRING", UNARY(udint_to_oct_string, TEXT, UDINT),
     .meaning = "The number in octal"},
    {"REAL_TO_STRING", CALL(real_to_string, TEXT, PARAMETER("IN|IN1", DOUBLE),
                            {.name = "DPS", .type = TYPE_DWORD, .is_optional = true}),
     .meaning = "The number with DPS decimals"},
    {"TIME_TO_STRING", UNARY(time_to_string, TEXT, TIME),
     .meaning = "The duration, as 5d14h12m18s100ms"},
    {"TIME_TO_HMS_STRING", UNARY(time_to_hms_string, TEXT, TIME),
     .meaning = "The duration, as 12:30:20"},
    {"TIME_TO_DHMS_STRING", UNARY(time_to_dhms_string, TEXT, TIME),
     .meaning = "The duration, as 02:12:30:20"},
    {"DATE_TO_STRING", UNARY(date_to_string, TEXT, DATE), .meaning = "The date, as 1991-09-02"},
    {"DATE_TO_EURO_STRING", UNARY(date_to_euro_string, TEXT, DATE),
     .meaning = "The day, month and year, as 02-09-91"},
    {"DATE_TO_US_STRING", UNARY(date_to_us_string, TEXT, DATE),
     .meaning = "The month, day and year, as 09-02-91"},
    {"TIME_OF_DAY_TO_STRING", UNARY(time_of_day_to_string, TEXT, TOD),
     .meaning = "The time, as 12:30:10"},
    {"TIME_OF_DAY_TO_STR", UNARY(time_of_day_to_string, TEXT, TOD),
     .meaning = "The time, as 12:30:10"}, /* also */
    {"ASCII_TO_CHAR", UNARY(ascii_to_char, TEXT, DWORD), .meaning = "The character with that code"},
    {"CHAR_TO_ASCII", UNARY(char_to_ascii, DWORD, TEXT),
     .meaning = "The code of the first character"},

    /* Time arithmetic */
    {"ADD_DATE_AND_TIME_T", BINARY(add_date_and_time_t, DT, DT, TIME), .meaning = "IN1 + IN2"},
    {"SUB_DATE_AND_TIME_T", BINARY(sub_date_and_time_t, DT, DT, TIME), .meaning = "IN1 - IN2"},
    {"SUB_DATE_AND_TIME_T", BINARY(time_between, TIME, DT, DT),
     .meaning = "IN1 - IN2"}, /* also, of the next */
    {"SUB_DATE_AND_TIME", BINARY(time_between, TIME, DT, DT),
     .meaning = "IN1 - IN2, but never below 0"},
    {"SUB_DATE_AND_TIME_", BINARY(time_between, TIME, DT, DT),
     .meaning = "IN1 - IN2, but never below 0"}, /* also */
    {"ADD_TOD_TIME", BINARY(add_tod_time, TOD, TOD, TIME),
     .meaning = "IN1 + IN2, wrapping at midnight"},
    {"SUB_TOD_TIME", BINARY(sub_tod_time, TOD, TOD, TIME),
     .meaning = "IN1 - IN2, wrapping at midnight"},
    {"SUB_TOD_TOD", BINARY(time_between, TIME, TOD, TOD),
     .meaning = "IN1 - IN2, but never below 0"},
    {"ADD_TIME_TO_TIME", BINARY(add_time_to_time, TIME, TIME, TIME), .meaning = "IN1 + IN2"},
    {"SUB_TIME_FROM_TIME", BINARY(sub_time_from_time, TIME, TIME, TIME),
     .meaning = "IN1 - IN2, but never below 0"},
    {"MUL_TIME_BY_REAL", BINARY(mul_time_by_real, TIME, TIME, DOUBLE),
     .meaning = "The duration times the number"},

    /* Packing, where DT in a name means DATE_AND_TIME */
    {"EXT_BOOL_FROM_STR", EXTRACT(ext_bool, BIT)},
    {"REP_BOOL_IN_STR", PACK(rep_bool, BIT)},
    {"EXT_SINT_FROM_STR", EXTRACT(ext_sint, DWORD)},
    {"REP_SINT_IN_STR", PACK(rep_sint, DWORD)},
    {"EXT_INT_FROM_STR", EXTRACT(ext_int, DWORD)},
    {"REP_INT_IN_STR", PACK(rep_int, DWORD)},
    {"EXT_DINT_FROM_STR", EXTRACT(ext_dint, DWORD)},
    {"REP_DINT_IN_STR", PACK(rep_dint, DWORD)},
    {"EXT_USINT_FROM_STR", EXTRACT(ext_usint, DWORD)},
    {"REP_USINT_IN_STR", PACK(rep_sint, DWORD)},
    {"EXT_UINT_FROM_STR", EXTRACT(ext_uint, DWORD)},
    {"REP_UINT_IN_STR", PACK(rep_int, DWORD)},
    {"REP_UINT_INSTR", PACK(rep_int, DWORD)}, /* also */
    {"EXT_UDINT_FROM_STR", EXTRACT(ext_udint, UDINT)},
    {"REP_UDINT_IN_STR", PACK(rep_udint, UDINT)},
    {"EXT_REAL_FROM_STR", EXTRACT(ext_real, DOUBLE)},
    {"REP_REAL_IN_STR", PACK(rep_real, DOUBLE)},
    {"EXT_TIME_FROM_STR", EXTRACT(ext_udint, TIME)},
    {"REP_TIME_IN_STR", PACK(rep_udint, TIME)},
    {"EXT_DT_FROM_STR", EXTRACT(ext_udint, DT)},
    {"REP_DT_IN_STR", PACK(rep_udint, DT)},
    {"EXT_INT_FROM_STR_X", EXTRACT(ext_int_x, DWORD)},
    {"REP_INT_IN_STR_X", PACK(rep_int_x, DWORD)},
    {"REP_INT_INSTR_X", PACK(rep_int_x, DWORD)}, /* also */
    {"EXT_DINT_FROM_STR_X", EXTRACT(ext_dint_x, DWORD)},
    {"REP_DINT_IN_STR_X", PACK(rep_dint_x, DWORD)},
    {"EXT_UINT_FROM_STR_X", EXTRACT(ext_uint_x, DWORD)},
    {"REP_UINT_IN_STR_X", PACK(rep_int_x, DWORD)},
    {"EXT_UDINT_FROM_STR_X", EXTRACT(ext_udint_x, UDINT)},
    {"EXT_UDINT_FRM_STR_X", EXTRACT(ext_udint_x, UDINT)}, /* also */
    {"REP_UDINT_IN_STR_X", PACK(rep_udint_x, UDINT)},

    /* EI Bisync */
    {"IEEE_STRING_TO_REAL", UNARY(ieee_string_to_real, DOUBLE, TEXT),
     .meaning = "Reads a float in EI Bisync's form"},
    {"IEE_STRING_TO_REAL", UNARY(ieee_string_to_real, DOUBLE, TEXT),
     .meaning = "Reads a float in EI Bisync's form"}, /* also */
    {"REAL_TO_IEEE_STRING", UNARY(real_to_ieee_string, TEXT, DOUBLE),
     .meaning = "The float in EI Bisync's form"},
    {"IEEE_REAL_TO_STRING", UNARY(real_to_ieee_string, TEXT, DOUBLE),
     .meaning = "The float in EI Bisync's form"}, /* also */

    /* Bit manipulation */
    {"SET_BIT_IN_DINT", CALL(set_bit_in_dint, DWORD, INTEGER("VALUE"), INTEGER("BIT_NO"),
                             PARAMETER("BIT", BIT)),
     .meaning = "VALUE with that bit changed; bit 0 is the lowest"},
    {"GET_BIT_FROM_DINT", CALL(get_bit_from_dint, BIT, INTEGER("VALUE"), INTEGER("BIT_NO")),
     .meaning = "That bit of VALUE; bit 0 is the lowest"},
    {"AND_DINT", BINARY(and_dint, DWORD, DWORD, DWORD), .meaning = "The AND, bit by bit"},
    {"OR_DINT", BINARY(or_dint, DWORD, DWORD, DWORD), .meaning = "The OR, bit by bit"},
    {"XOR_DINT", BINARY(xor_dint, DWORD, DWORD, DWORD), .meaning = "The XOR, bit by bit"},
    {"NOT_DINT", UNARY(not_dint, DWORD, DWORD), .meaning = "Each bit negated"},
    {.name = NULL},
};
// clang-format on
