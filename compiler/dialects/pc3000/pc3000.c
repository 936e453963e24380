/* The descriptor of PC3000. */
#include "dialects/pc3000/pc3000.h"
#include "check/statements.h"
#include "dialects/dialects.h"

static const Builtin *const FUNCTIONS[] = {PC3000_BUILTINS, NULL};

const Dialect PC3000_DIALECT = {
    .name = "pc3000",
    .lexicon = {.has_iec_operators = true,
                .has_bare_steps = true,
                .has_wiring = true,
                .named_step_advice = ""},
    .vocabulary = {.type_at = pc3000_type_at, .value_member = "Val"},
    .literals = {.real = TYPE_DOUBLE, .string = TYPE_TEXT},
    .functions = FUNCTIONS,
    .types = {.read = read_pc3000_type,
              .locate = locate_pc3000_variable,
              .initialise = initialise_pc3000,
              .select_member = select_pc3000_member},
    .arithmetic = {.check = check_pc3000_expression, .convert = convert_pc3000},
    .statements = {.check_assignment = check_pc3000_assignment,
                   .check_verb = refuse_pc3000_verb,
                   .check_call = check_evaluation},
    .units = {.accepts = is_pc3000_unit, .finish = run_sequence_last},
    .chart = {.keyword = "STEP",
              .outline = outline_sequence,
              .find_step = find_sequence_step,
              .check_actions = check_sequence_actions,
              .engine = &GRAFCET_ENGINE},
    .runtime = {.header = "pl7/pc3000.h",
                .site_function = "pl7_pc3000_at",
                .fields = "    .error_log = &pl7_pc3000_log,\n"},
};
