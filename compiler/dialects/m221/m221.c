/* The descriptor of the M221. */
#include "dialects/m221/m221.h"
#include "dialects/m221/language.h"

static const Builtin *const FUNCTIONS[] = {M221_BUILTINS, NULL};

static const char *const MISSING_BLOCKS[] = {"%SBR", "%SC",      "%FC",  "%HSC", "%PLS", "%PWM",
                                             "%PTO", "%FREQGEN", "%SCH", "%RTC", "%PID", NULL};

static const ChartEngine CHART_ENGINE = {.descriptor = "pl7_m221_chart_engine",
                                         .run = "pl7_m221_chart_run",
                                         .leave = "pl7_m221_chart_leave",
                                         .enter = "pl7_m221_chart_enter",
                                         .set = "pl7_m221_chart_set",
                                         .defers_changes = true};

const Dialect M221_DIALECT = {
    .name = "m221",
    .lexicon = {.has_il = true,
                .has_twido_signs = true,
                .starts_rung = starts_m221_rung,
                .named_step_advice = ""},
    .vocabulary = {.type_at = pl7_type_at, .verbs = PL7_VERBS},
    .literals = {.real = TYPE_REAL,
                 .string = TYPE_BYTE,
                 .has_words = true,
                 .duration_fault =
                     "is not a value in M221 code, where durations are plain numbers: tenths of a "
                     "second for a step, and units of its time base, TB, for a block",
                 .date_fault = "is not a value in M221 code, where dates are plain numbers"},
    .functions = FUNCTIONS,
    .types = {.read = read_pl7_type,
              .locate = locate_pl7_symbol,
              .initialise = initialise_pl7,
              .select_member = select_pl7_member},
    .arithmetic = {.check = check_pl7_expression, .convert = convert_m221, .has_open_widths = true},
    .statements = {.check_assignment = check_pl7_assignment,
                   .check_verb = check_m221_exchange,
                   .check_call = check_pl7_call},
    .listings = {.open = enter_listed_step,
                 .close = close_m221_listing,
                 .check = check_m221_instruction,
                 .check_edge = check_m221_edge},
    .units = {.finish = sample_edges_first,
              .has_c_functions = true,
              .has_ports = true,
              .shares_subroutines = true},
    .chart = {.keyword = "GRAFCET",
              .outline = outline_m221_charts,
              .find_step = find_grafcet_step,
              .check_actions = check_m221_actions,
              .can_set_steps = true,
              .engine = &CHART_ENGINE},
    .objects = {.has_network_objects = true,
                .allocates_by_use = true,
                .missing_blocks = MISSING_BLOCKS,
                .system_map = &pl7_m221_system_map,
                .check_system_access = check_m221_system_access,
                .system_lack = explain_m221_system_object,
                .explain_function = explain_m221_function},
    .runtime =
        {.header = "pl7/m221_library.h",
         .fields = "    .system_map = &pl7_m221_system_map, .controller = &pl7_m221_controller,\n"},
};
