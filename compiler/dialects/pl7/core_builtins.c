/* The rows of the functions that the core provides, or that are operations in disguise. */
#include "dialects/pl7/pl7.h"

#define WORD_IN(name)                                                                              \
    { name, TYPE_WORD, PASS_VALUE, 0, false }
#define EXCHANGE(name, function, passing, meaning)                                                 \
    {                                                                                              \
        name, function, {0},                                                                       \
            {{"address", TYPE_STATION, PASS_VALUE, 0, false},                                      \
             {"kind", TYPE_BYTE, PASS_TABLE, 0, false},                                            \
             {"first", TYPE_DWORD, PASS_VALUE, 0, false},                                          \
             WORD_IN("count"),                                                                     \
             {"table", TYPE_WORD, passing, 0, false},                                              \
             {"management", TYPE_WORD, PASS_TABLE_OUT, 4, false}},                                 \
            TRAIT_EXCHANGE, meaning                                                                \
    }
#define TEXT(name, passing)                                                                        \
    { name, TYPE_BYTE, passing, 0, false }
#define ON_PORT(name, function, meaning, ...)                                                      \
    {                                                                                              \
        name, function, {0},                                                                       \
            {{"address", TYPE_STATION, PASS_VALUE, 0, false},                                      \
             __VA_ARGS__,                                                                          \
             {"management", TYPE_WORD, PASS_TABLE_OUT, 4, false}},                                 \
            TRAIT_SERIAL | TRAIT_YIELDS, meaning                                                   \
    }
#define OPERATOR(name, meaning)                                                                    \
    { name, NULL, {0}, {WORD_IN("value")}, TRAIT_OPERATOR, meaning }
#define SHIFT(name, meaning)                                                                       \
    { name, NULL, {0}, {WORD_IN("value"), WORD_IN("count")}, TRAIT_OPERATOR, meaning }

const Builtin PL7_CORE_BUILTINS[] = {
    OPERATOR("ABS", "The magnitude"),
    OPERATOR("SQRT", "The square root"),
    SHIFT(
        "SHL",
        "Shifts a word or a double word left, filling it with zeros. %S17 takes the last bit out"),
    SHIFT(
        "SHR",
        "Shifts a word or a double word right, filling it with zeros. %S17 takes the last bit out"),
    SHIFT("ROL", "Rotates the bits to the left. %S17 takes the last bit out"),
    SHIFT("ROR", "Rotates the bits to the right. %S17 takes the last bit out"),
    {"MASKEVT",
     "pl7_mask_events",
     {0},
     {{0}},
     TRAIT_NONE,
     "Holds events back; they are remembered"},
    {"UNMASKEVT",
     "pl7_unmask_events",
     {0},
     {{0}},
     TRAIT_NONE,
     "Lets events run again, those that were remembered included"},
    {"RESET_XIT",
     "pl7_chart_reset_times",
     WORD_IN("result"),
     {{"enable", TYPE_BIT, PASS_VALUE, 0, false}, WORD_IN("macro-step")},
     TRAIT_NONE,
     "Clears the step times of that macro-step, or of the chart for -1"},
    EXCHANGE("READ_VAR", "pl7_read_var", PASS_TABLE_OUT,
             "Starts reading objects of a Modbus device into the table"),
    EXCHANGE("WRITE_VAR", "pl7_write_var", PASS_TABLE,
             "Starts writing the table to objects of a Modbus device"),
    ON_PORT("PRINT_CHAR", "pl7_print_char", "Starts sending text on a serial port",
            TEXT("text", PASS_TABLE)),
    ON_PORT("INPUT_CHAR", "pl7_input_char", "Starts receiving text from a serial port",
            WORD_IN("reset"), WORD_IN("count"), TEXT("text", PASS_TABLE_OUT)),
    ON_PORT("OUT_IN_CHAR", "pl7_out_in_char",
            "Starts sending text on a serial port, then receiving the reply", WORD_IN("mode"),
            TEXT("sent", PASS_TABLE), TEXT("received", PASS_TABLE_OUT)),
    {0},
};
