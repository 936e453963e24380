/* A session's time, and its messages about wrong commands. */
#include "host/commands/session.h"
#include "host/commands/words.h"
#include "host/realtime/clock.h"

#include <pl7/text.h>

#include <stdarg.h>
#include <stdio.h>

void pl7_begin_message(const pl7_session *session) {
    fflush(session->out);
    if (session->file)
        fprintf(session->err, "%s:%lu: ", session->file, session->line);
}

pl7_outcome pl7_refuse(pl7_session *session, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    pl7_begin_message(session);
    fputs("error: ", session->err);
    vfprintf(session->err, format, arguments);
    fputc('\n', session->err);
    va_end(arguments);
    return PL7_WRONG;
}

pl7_time pl7_session_time(const pl7_session *session) {
    return session->is_virtual ? session->now : pl7_real_time();
}

bool pl7_has_typography(pl7_session *session, pl7_span command) {
    const char *end = command.text + command.length;
    for (const char *at = command.text; at < end; at = pl7_step_over(at, end)) {
        const char *after = at;
        const uint32_t c = (*at & 0xC0) == 0xC0 ? pl7_next_character(&after) : 0;
        const bool is_quote = (c >= 0x2018 && c <= 0x201F) || c == 0xAB || c == 0xBB || c == 0xB4;
        if (is_quote || (c >= 0x2010 && c <= 0x2015) || c == 0x2212) {
            pl7_refuse(session,
                       "the typographic %s %.*s (U+%04X) cannot stand in a command; write %s",
                       is_quote ? "quote" : "dash", (int)(after - at), at, (unsigned)c,
                       is_quote ? "the straight quote '" : "-");
            return true;
        }
    }
    return false;
}
