/* Reads a condition into postfix order, and evaluates it. */
#include "host/commands/formulas.h"
#include "core/objects.h"
#include "host/commands/conditions.h"
#include "host/commands/values.h"
#include "host/commands/writers.h"

#include <pl7/text.h>

#include <inttypes.h>
#include <string.h>

/* The operators, from the loosest. */
enum Code { CODE_OR, CODE_XOR, CODE_AND, CODE_NOT, CODE_TEST };
static const char OPERATORS[][sizeof "AND"] = {"OR", "XOR", "AND", "NOT"};

typedef struct Reader {
    pl7_session *session;
    pl7_formula *formula;
    const char *at, *end;
    int depth;
} Reader;

static bool is_of_a_name(char character) {
    return pl7_is_letter(character) || pl7_is_digit(character) || character == '_' ||
           character == '#' || character == '%' || character == '.';
}

static bool is_accented(const char *at) {
    return (uint8_t)*at >= 0x80 && pl7_skip_blanks(at) == at;
}

static bool is_operator_at(const Reader *reader, const char *at, enum Code code) {
    const char *after = at + strlen(OPERATORS[code]);
    return after <= reader->end && strncasecmp(at, OPERATORS[code], (size_t)(after - at)) == 0 &&
           (after == reader->end || *after == '%' || !(is_of_a_name(*after) || is_accented(after)));
}

static void skip_blanks(Reader *reader) {
    reader->at = pl7_trim((pl7_span){reader->at, (size_t)(reader->end - reader->at)}).text;
}

static bool take_operator(Reader *reader, enum Code code) {
    skip_blanks(reader);
    if (!is_operator_at(reader, reader->at, code))
        return false;
    reader->at += strlen(OPERATORS[code]);
    return true;
}

static bool take_sign(Reader *reader, char sign) {
    skip_blanks(reader);
    const bool is_there = reader->at < reader->end && *reader->at == sign;
    reader->at += is_there;
    return is_there;
}

static bool refuse_length(Reader *reader) {
    pl7_refuse(reader->session, "this condition is too long: the limit is %d comparisons",
               PL7_MOST_TESTS);
    return false;
}

static bool add_code(Reader *reader, enum Code code) {
    pl7_formula *formula = reader->formula;
    if (formula->code_count == sizeof formula->codes)
        return refuse_length(reader);
    formula->codes[formula->code_count++] = (uint8_t)code;
    return true;
}

static const char *end_of_test(const Reader *reader) {
    const char *at = reader->at;
    for (bool is_in_word = false; at < reader->end && *at != ')';) {
        for (enum Code code = CODE_OR; !is_in_word && code <= CODE_AND; code++)
            if (is_operator_at(reader, at, code))
                return at;
        const char *after_blanks = pl7_skip_blanks(at);
        is_in_word = is_of_a_name(*at) || is_accented(at);
        at = after_blanks > at ? after_blanks : pl7_step_over(at, reader->end);
    }
    return at < reader->end ? at : reader->end;
}

static bool read_test(Reader *reader) {
    pl7_formula *formula = reader->formula;
    const char *start = reader->at;
    if (formula->test_count == PL7_MOST_TESTS)
        return refuse_length(reader);
    reader->at = end_of_test(reader);
    return pl7_read_condition(reader->session,
                              pl7_trim((pl7_span){start, (size_t)(reader->at - start)}),
                              &formula->tests[formula->test_count++]) &&
           add_code(reader, CODE_TEST);
}

static bool read_level(Reader *reader, enum Code level);

static bool read_operand(Reader *reader) {
    if (take_operator(reader, CODE_NOT))
        return read_level(reader, CODE_NOT) && add_code(reader, CODE_NOT);
    if (!take_sign(reader, '('))
        return read_test(reader);
    if (!read_level(reader, CODE_OR))
        return false;
    if (take_sign(reader, ')'))
        return true;
    pl7_refuse(reader->session, "a ( is not closed");
    return false;
}

static bool read_level(Reader *reader, enum Code level) {
    if (level == CODE_NOT) {
        const bool is_read =
            ++reader->depth > PL7_MOST_TESTS ? refuse_length(reader) : read_operand(reader);
        reader->depth--;
        return is_read;
    }
    bool is_read = read_level(reader, level + 1);
    while (is_read && take_operator(reader, level))
        is_read = read_level(reader, level + 1) && add_code(reader, level);
    return is_read;
}

bool pl7_read_formula(pl7_session *session, pl7_span text, pl7_formula *formula) {
    Reader reader = {session, formula, text.text, text.text + text.length, 0};
    formula->text = pl7_trim(text);
    formula->test_count = formula->code_count = 0;
    if (!read_level(&reader, CODE_OR))
        return false;
    skip_blanks(&reader);
    if (reader.at < reader.end)
        pl7_refuse(session, "expected AND, OR or the end of the condition before '%.*s'",
                   (int)(reader.end - reader.at), reader.at);
    return reader.at >= reader.end;
}

bool pl7_formula_holds(const pl7_formula *formula) {
    const pl7_condition *test = formula->tests;
    uint64_t stack = 0;
    for (size_t rank = 0; rank < formula->code_count; rank++) {
        const uint64_t top = stack & 1U;
        switch ((enum Code)formula->codes[rank]) {
        case CODE_TEST: stack = stack << 1 | pl7_condition_holds(test++); break;
        case CODE_NOT: stack ^= 1U; break;
        case CODE_AND: stack = stack >> 1 & (top | ~(uint64_t)1); break;
        case CODE_XOR: stack = stack >> 1 ^ top; break;
        case CODE_OR: stack = stack >> 1 | top;
        }
    }
    return stack & 1U;
}

/* The system objects that say why it halted count, if they do say so. */
static bool looks_at_state(const pl7_condition *test) {
    const uint8_t *data = test->object.hidden.data;
    return test->is_state || (data == &pl7_system.S[PL7_S_WATCHDOG] && *data) ||
           (data == (const uint8_t *)&pl7_system.SW[PL7_SW_BLOCKING_FAULT] &&
            pl7_system.SW[PL7_SW_BLOCKING_FAULT]);
}

bool pl7_check_formula(pl7_session *session, const pl7_formula *formula) {
    session->checks++;
    for (size_t rank = 0; rank < formula->test_count; rank++)
        if (looks_at_state(&formula->tests[rank]))
            session->halts_seen = pl7_core.halt_count;
    return pl7_formula_holds(formula);
}

static bool is_same_text(pl7_span a, pl7_span b) {
    return a.length == b.length && strncasecmp(a.text, b.text, a.length) == 0;
}

/* The objects of a condition are numbered two to a test. An empty name is none, or a repeat. */
static pl7_span name_of(const pl7_formula *formula, size_t number) {
    const pl7_condition *test = &formula->tests[number / 2];
    if (number % 2)
        return test->has_other ? test->values : (pl7_span){"", 0};
    return test->name;
}

static bool is_first_mention(const pl7_formula *formula, size_t number) {
    for (size_t earlier = 0; earlier < number; earlier++)
        if (is_same_text(name_of(formula, earlier), name_of(formula, number)))
            return false;
    return name_of(formula, number).length;
}

static void print_values(FILE *stream, const pl7_formula *formula) {
    const pl7_condition *first = formula->tests;
    const bool is_lone = formula->code_count == 1 && !first->has_other;
    for (size_t number = 0; number < 2 * formula->test_count; number++) {
        const pl7_condition *test = &formula->tests[number / 2];
        const pl7_span name = name_of(formula, number);
        const bool is_wire = number % 2 ? test->is_other_wire : test->is_wire;
        if (!is_first_mention(formula, number))
            continue;
        if (is_lone)
            fputs("it is ", stream);
        else
            fprintf(stream, "%s%.*s = ", number ? ", " : "", (int)name.length, name.text);
        if (test->is_state)
            fputs(pl7_mode_name(), stream);
        else
            pl7_print_value(stream, number % 2 ? &test->other : &test->object,
                            is_wire ? PL7_VIEW_WIRE : PL7_VIEW_IMAGE);
    }
}

pl7_outcome pl7_report_failure(const pl7_session *session, const char *verb,
                               const pl7_formula *formula, pl7_time time) {
    const pl7_condition *first = formula->tests;
    pl7_begin_message(session);
    fprintf(session->err, "failed at %" PRId64 ".%03d s: %s ", time / 1000, (int)(time % 1000),
            verb);
    if (formula->code_count == 1 && first->sign.length && first->name.text < first->sign.text)
        fprintf(session->err, "%.*s %.*s %.*s", (int)first->name.length, first->name.text,
                (int)first->sign.length, first->sign.text, (int)first->values.length,
                first->values.text);
    else
        fprintf(session->err, "%.*s", (int)formula->text.length, formula->text.text);
    fputs(", but ", session->err);
    print_values(session->err, formula);
    fputc('\n', session->err);
    for (size_t number = 0; session->is_virtual && number < 2 * formula->test_count; number++) {
        const pl7_condition *test = &formula->tests[number / 2];
        if (is_first_mention(formula, number) && !test->is_state)
            pl7_print_writers(session->err, name_of(formula, number),
                              number % 2 ? &test->other : &test->object);
    }
    return PL7_FAILED;
}
