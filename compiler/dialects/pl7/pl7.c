/* The descriptor of PL7. */
#include "dialects/pl7/pl7.h"

static const Builtin *const FUNCTIONS[] = {PL7_CORE_BUILTINS, PL7_BUILTINS, NULL};

const Dialect PL7_DIALECT = {
    .name = "pl7",
    .lexicon = {.has_il = true, .named_step_advice = PC3000_ADVICE},
    .vocabulary = {.type_at = pl7_type_at, .verbs = PL7_VERBS},
    .literals = {.real = TYPE_REAL,
                 .string = TYPE_BYTE,
                 .has_words = true,
                 .duration_fault =
                     "is not a value in PL7 code, where durations are plain numbers: tenths of a "
                     "second for a step, and units of its time base, TB, for a block" PC3000_ADVICE,
                 .date_fault =
                     "is not a value in PL7 code, where dates are plain numbers" PC3000_ADVICE},
    .functions = FUNCTIONS,
    .types = {.read = read_pl7_type,
              .locate = locate_pl7_symbol,
              .initialise = initialise_pl7,
              .select_member = select_pl7_member},
    .arithmetic = {.check = check_pl7_expression, .convert = convert_pl7, .has_open_widths = true},
    .statements = {.check_assignment = check_pl7_assignment,
                   .check_verb = check_pl7_verb,
                   .check_call = check_pl7_call},
    .units = {.has_c_functions = true},
    .chart = {.keyword = "GRAFCET",
              .outline = outline_grafcet,
              .find_step = find_grafcet_step,
              .check_actions = check_grafcet_actions,
              .can_set_steps = true,
              .engine = &GRAFCET_ENGINE},
    .runtime = {.header = "pl7/library.h", .fields = ""},
};
