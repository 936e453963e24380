/* Whoever gives commands: where their answers go, their time, and what they wait for. */
#ifndef PL7_HOST_SESSION_H
#define PL7_HOST_SESSION_H

#include "host/commands/words.h"
#include "host/realtime/messages.h"

#include <pl7/pl7.h>

#include <stdio.h>

typedef enum pl7_outcome {
    PL7_DONE,
    PL7_FAILED,  /* an expectation did not hold */
    PL7_WRONG,   /* the command is not valid, and did nothing */
    PL7_WAITING, /* in real time: call pl7_continue after later cycles */
    PL7_QUIT
} pl7_outcome;

typedef enum pl7_relation {
    PL7_EQUAL,
    PL7_UNEQUAL,
    PL7_LESS,
    PL7_AT_MOST,
    PL7_GREATER,
    PL7_AT_LEAST,
    PL7_NEAR
} pl7_relation;

/* The OBJECT OP VALUE... of a command. In place of the values may stand another object. */
typedef struct pl7_condition {
    pl7_span name, sign, values;
    pl7_object object, other;
    double
        number; /* the value, if `has_number`: rules are checked too often to read it each time */
    pl7_relation relation;
    bool is_wire, is_state, has_other, is_other_wire, has_number;
} pl7_condition;

enum { PL7_MOST_TESTS = 32 };

/* Conditions joined by operators, in postfix order. */
typedef struct pl7_formula {
    pl7_span text;
    pl7_condition tests[PL7_MOST_TESTS];
    uint8_t codes[4 * PL7_MOST_TESTS];
    size_t test_count, code_count;
} pl7_formula;

typedef enum pl7_waiting {
    PL7_FOR_TIME,
    PL7_FOR_FORMULA,
    PL7_HOLDING,
    PL7_HAS_DROPPED, /* what was to hold */
    PL7_PRESSING     /* the formula's first object */
} pl7_waiting;

typedef struct pl7_session {
    FILE *out, *err;
    const char *file; /* for messages; null at a console */
    unsigned long line;
    bool is_virtual;   /* a scenario, whose commands run the cycles */
    bool is_cut_short; /* by a search, which needs no more of them */
    pl7_time now;      /* in a scenario */

    /* What is being waited for. It points into the line, which must stay until then. */
    pl7_time deadline;
    pl7_waiting waiting;
    pl7_formula formula;

    /* What a scenario is judged by. */
    struct pl7_rule *rules;
    unsigned long checks, broken_rules;
    uint32_t halts_seen; /* how many there had been when it last looked at the state */
    bool lacks_object;
} pl7_session;

typedef struct pl7_command {
    const char *name, *arguments, *help;
    pl7_outcome (*run)(pl7_session *session, pl7_span rest);
} pl7_command;

pl7_time pl7_session_time(const pl7_session *session);
/* Starts a line on the error stream with the command's place. */
void pl7_begin_message(const pl7_session *session);
/* Reports a mistake in the command, and returns PL7_WRONG. */
pl7_outcome pl7_refuse(pl7_session *session, const char *format, ...) PL7_PRINTF(2);

/* Refuses a command for a character that a word processor put in. */
bool pl7_has_typography(pl7_session *session, pl7_span command);

#endif
