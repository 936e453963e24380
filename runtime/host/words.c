/* Cuts a command into words. */
#include "host/command.h"

#include <pl7/text.h>

#include <string.h>

static bool is_blank_at(const char *at) {
    return pl7_skip_blanks(at) != at || *at == '\n' || *at == '\f' || *at == '\v';
}

static pl7_span between(const char *start, const char *end) {
    return (pl7_span){start, end > start ? (size_t)(end - start) : 0};
}

static const char *after_blanks(const char *at, const char *end) {
    while (at < end && is_blank_at(at))
        pl7_next_character(&at);
    return at < end ? at : end;
}

/* Steps over one character, or over a whole string. */
static const char *step(const char *at, const char *end) {
    if (*at != '\'')
        return at + 1;
    for (at++; at < end && *at != '\''; at++)
        at += *at == '$' && at + 1 < end;
    return at < end ? at + 1 : end;
}

pl7_span pl7_next_word(pl7_span *rest) {
    const char *end = rest->text + rest->length, *start = after_blanks(rest->text, end),
               *at = start;
    while (at < end && !is_blank_at(at))
        at = step(at, end);
    *rest = between(at, end);
    return between(start, at);
}

bool pl7_is_word(pl7_span word, const char *wanted) {
    return word.length == strlen(wanted) && strncasecmp(word.text, wanted, word.length) == 0;
}

pl7_span pl7_trim(pl7_span span) {
    const char *start = after_blanks(span.text, span.text + span.length), *end = start;
    for (pl7_span word; (word = pl7_next_word(&span)).length;)
        end = word.text + word.length;
    return between(start, end);
}

pl7_span pl7_without_comment(const char *line) {
    pl7_span rest = {line, strlen(line)};
    for (pl7_span word; (word = pl7_next_word(&rest)).length;)
        if (*word.text == '#')
            return pl7_trim(between(line, word.text));
    return pl7_trim(between(line, rest.text));
}

pl7_span pl7_next_object(pl7_span *rest) {
    pl7_span object = pl7_next_word(rest);
    for (pl7_span ahead = *rest, next; object.length && (next = pl7_next_word(&ahead)).length;
         *rest = ahead) {
        if (!strchr(".:[", object.text[object.length - 1]) && !strchr(".:[]", *next.text))
            break;
        object = between(object.text, next.text + next.length);
    }
    return object;
}

bool pl7_has_typography(pl7_session *session, pl7_span command) {
    const char *end = command.text + command.length;
    for (const char *at = command.text; at < end; at = step(at, end)) {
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
