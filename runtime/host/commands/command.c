/* The commands of scenarios, the console and the monitor. */
#include "host/commands/command.h"
#include "core/objects.h"
#include "host/commands/conditions.h"
#include "host/commands/formulas.h"
#include "host/commands/rules.h"
#include "host/commands/session.h"
#include "host/commands/values.h"
#include "host/commands/waiting.h"
#include "host/commands/words.h"
#include "host/realtime/messages.h"

#include <pl7/calendar.h>
#include <pl7/literal.h>

#include <stdio.h>
#include <string.h>

static pl7_outcome expect(pl7_session *session, pl7_span rest) {
    pl7_formula *formula = &session->formula;
    if (!pl7_read_formula(session, rest, formula))
        return PL7_WRONG;
    return pl7_check_formula(session, formula)
               ? PL7_DONE
               : pl7_report_failure(session, "expected", formula, pl7_session_time(session));
}

static pl7_outcome echo(pl7_session *session, pl7_span rest) {
    fprintf(session->out, "%.*s\n", (int)rest.length, rest.text);
    return PL7_DONE;
}

/* A scenario's reader takes these lines before they come here. */
static pl7_outcome refuse_structure(pl7_session *session, pl7_span rest) {
    (void)rest;
    return pl7_refuse(session, "only a scenario has named tests and includes files");
}

static pl7_outcome set(pl7_session *session, pl7_span rest) {
    pl7_condition assignment;
    if (!pl7_read_assignment(session, rest, &assignment) ||
        !pl7_is_settable(session, assignment.name, &assignment.object))
        return PL7_WRONG;
    pl7_write_values(&assignment.object, assignment.values);
    return PL7_DONE;
}

static pl7_outcome force(pl7_session *session, pl7_span rest) {
    static const char *const FAULTS[] = {
        [PL7_FORCE_IMPOSSIBLE] = "cannot be forced: only %I, %Q and %M bits can",
        [PL7_FORCE_NEEDS_DEBUG] =
            "cannot be forced in this executable: forcing a %M bit needs a build with pl7c -g",
        [PL7_FORCE_TABLE_FULL] = "cannot be forced: too many bits are forced already"};
    pl7_condition assignment;
    if (!pl7_read_assignment(session, rest, &assignment))
        return PL7_WRONG;
    for (int32_t rank = 0; rank < assignment.object.count; rank++) {
        const pl7_span word = pl7_next_word(&assignment.values);
        const bool value =
            pl7_is_word(word, "TRUE") || (word.length && word.text[word.length - 1] == '1');
        const pl7_force_result result = pl7_force(&assignment.object, rank, value);
        if (result != PL7_FORCED)
            return pl7_refuse(session, "%.*s %s", (int)assignment.name.length, assignment.name.text,
                              FAULTS[result]);
    }
    return PL7_DONE;
}

static pl7_outcome unforce(pl7_session *session, pl7_span rest) {
    pl7_object object;
    if (!pl7_find_object(session, rest, &object))
        return PL7_WRONG;
    for (int32_t rank = 0; rank < object.count; rank++)
        pl7_unforce(&object, rank);
    return PL7_DONE;
}

static pl7_outcome print(pl7_session *session, pl7_span objects) {
    /* All are looked up first, so that a wrong command prints nothing. */
    for (int pass = 0; pass < 2; pass++) {
        pl7_span rest = objects;
        do {
            const pl7_span name = pl7_next_object(&rest);
            const bool is_state = pl7_is_word(name, "state") && !pl7_find_entry("state");
            pl7_object object;
            if (!is_state && pl7_print_members(pass ? session->out : NULL, name))
                continue;
            if (!is_state && !pl7_find_object(session, name, &object))
                return PL7_WRONG;
            if (pass == 0)
                continue;
            if (is_state)
                session->halts_seen = pl7_core.halt_count;
            fprintf(session->out, "%.*s = %s", (int)name.length, name.text,
                    is_state ? pl7_mode_name() : "");
            if (!is_state)
                pl7_print_value(session->out, &object, PL7_VIEW_SHOWN);
            fputc('\n', session->out);
        } while (rest.length);
    }
    return PL7_DONE;
}

static pl7_outcome set_clock(pl7_session *session, pl7_span rest) {
    int64_t seconds;
    const char *fault = pl7_read_moment(rest.text, rest.length, PL7_DT, &seconds);
    const int32_t year = fault ? 0 : pl7_date_from_seconds(seconds).year;
    if (year < PL7_FIRST_YEAR || year > PL7_LAST_YEAR)
        return pl7_refuse(session, "'%.*s' %s", (int)rest.length, rest.text,
                          fault ? fault : "is outside the years 1990 to 2099");
    if (session->is_virtual) {
        pl7_core.retained.rtc_offset = pl7_core.retained.rtc_is_set = 0;
        pl7_core.weekday_shift = pl7_system.S[PL7_S_CALENDAR_LOST] = 0;
        pl7_set_calendar_at(seconds * 1000, session->now + pl7_core.epoch);
    } else {
        pl7_rtc_write(seconds);
    }
    return PL7_DONE;
}

static pl7_outcome stop(pl7_session *session, pl7_span rest) {
    (void)session, (void)rest;
    pl7_stop();
    return PL7_DONE;
}

static pl7_outcome start(pl7_session *session, pl7_span rest) {
    (void)rest;
    pl7_resume();
    if (pl7_get_mode() == PL7_HALT) {
        pl7_begin_message(session);
        fputs("the PLC stays in HALT: restart cold or restart warm leaves it\n", session->err);
    }
    return PL7_DONE;
}

static pl7_outcome restart(pl7_session *session, pl7_span rest) {
    const bool is_cold = pl7_is_word(rest, "cold");
    if (!is_cold && !pl7_is_word(rest, "warm"))
        return pl7_refuse(session, "expected restart warm or restart cold");
    if (pl7_get_mode() == PL7_RUN)
        pl7_record_stop(pl7_system.SW, pl7_rtc_read(), PL7_STOPPED_BY_POWER);
    (is_cold ? pl7_cold_start : pl7_warm_restart)();
    return PL7_DONE;
}

static pl7_outcome step(pl7_session *session, pl7_span rest) {
    (void)rest;
    if (pl7_get_mode() != PL7_STOP)
        return pl7_refuse(session, "step runs one scan in STOP, and the PLC is in %s",
                          pl7_mode_name());
    pl7_single_scan();
    return PL7_DONE;
}

static pl7_outcome errors(pl7_session *session, pl7_span rest) {
    (void)rest;
    pl7_list_errors(session->out);
    return PL7_DONE;
}

static pl7_outcome quit(pl7_session *session, pl7_span rest) {
    (void)session, (void)rest;
    return PL7_QUIT;
}

static pl7_outcome help(pl7_session *session, pl7_span rest);

static const pl7_command COMMANDS[] = {
    {"set", "OBJECT = VALUE...", "write memory, or an input's wire", set},
    {"print", "OBJECT...", "show values", print},
    {"expect", "CONDITION", "test with = <> < <= > >= ~ AND OR NOT", expect},
    {"run", "DURATION", "let time pass, as in run 2s", pl7_wait_duration},
    {"scan", "[N]", "let N periods of MAST pass", pl7_wait_scans},
    {"until", "CONDITION within DURATION", "wait for a condition", pl7_wait_until},
    {"hold", "CONDITION for DURATION", "test after every cycle", pl7_wait_holding},
    {"pulse", "OBJECT [DURATION]", "set a bit to 1, then to 0", pl7_pulse},
    {"echo", "TEXT", "show a line", echo},
    {"force", "OBJECT = VALUE", "hold a bit", force},
    {"unforce", "OBJECT", "let it go", unforce},
    {"clock", "YYYY-MM-DD-HH:MM:SS", "set the real-time clock", set_clock},
    {"stop", "", "go to STOP", stop},
    {"start", "", "go to RUN", start},
    {"step", "", "run one scan in STOP", step},
    {"restart", "warm|cold", "restart, and go to RUN", restart},
    {"errors", "", "list a PC3000 program's errors", errors},
    {"help", "", "show this list", help},
    {"quit", "", "end", quit},
    /* Those of scenarios alone have no help. */
    {"repeat", "N pulse OBJECT", NULL, pl7_repeat_pulse},
    {"always", "CONDITION", NULL, pl7_add_always},
    {"never", "CONDITION", NULL, pl7_add_never},
    {"assume", "CONDITION", NULL, pl7_add_assumption},
    {"vary", "OBJECT from LOW to HIGH", NULL, pl7_add_range},
    {"test", "NAME", NULL, refuse_structure},
    {"include", "FILE", NULL, refuse_structure},
};

enum { COMMAND_COUNT = sizeof COMMANDS / sizeof *COMMANDS };

const pl7_command *(*pl7_added_command)(size_t rank);

/* Those above, then those of the services, then null. */
static const pl7_command *command_at(size_t row) {
    if (row < COMMAND_COUNT)
        return &COMMANDS[row];
    return pl7_added_command ? pl7_added_command(row - COMMAND_COUNT) : NULL;
}

static pl7_outcome help(pl7_session *session, pl7_span rest) {
    (void)rest;
    for (size_t row = 0; command_at(row); row++)
        if (command_at(row)->help)
            fprintf(session->out, "  %s %-*s %s\n", command_at(row)->name,
                    37 - (int)strlen(command_at(row)->name), command_at(row)->arguments,
                    command_at(row)->help);
    return PL7_DONE;
}

pl7_outcome pl7_execute(pl7_session *session, const char *line) {
    pl7_span rest = pl7_without_comment(line);
    const pl7_span whole = rest, name = pl7_next_word(&rest);
    if (!pl7_is_word(name, "echo") && pl7_has_typography(session, whole))
        return PL7_WRONG;
    rest = pl7_trim(rest);
    for (size_t row = 0; name.length && command_at(row); row++) {
        if (!pl7_is_word(name, command_at(row)->name))
            continue;
        if (rest.length && !*command_at(row)->arguments)
            return pl7_refuse(session, "%s takes nothing after it", command_at(row)->name);
        return command_at(row)->run(session, rest);
    }
    return name.length ? pl7_refuse(session, "'%.*s' is not a command: help lists them",
                                    (int)name.length, name.text)
                       : PL7_DONE;
}

const char *pl7_command_name(size_t rank) {
    return rank < COMMAND_COUNT ? COMMANDS[rank].name : NULL;
}
