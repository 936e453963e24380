/* Cuts the rows of a drawing into marks, and follows each wire from one mark to the next. */
#include "syntax/ladder.h"

#include <pl7/text.h>

#include <stdlib.h>
#include <string.h>

enum { MARKS_AT_A_TIME = 64 };

typedef struct Row {
    Ladder *ladder;
    uint32_t at;
    int32_t column;
    size_t first_mark;
    Span wire;     /* the dashes since the last mark */
    bool is_wired; /* no blank has come since the last mark, or the rail */
    bool follows_gap;
} Row;

const char *ladder_text(const Ladder *ladder, uint32_t offset) {
    return ladder->source->text + (offset - ladder->source->start);
}

bool ladder_error(Ladder *ladder, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!ladder->rung->is_damaged)
        report_verror(ladder->syntax->diagnostics, span, format, arguments);
    va_end(arguments);
    ladder->rung->is_damaged = true;
    return false;
}

static bool is_comment(const char *text) {
    return text[0] == '(' && text[1] == '*';
}

/* A comment that is never closed is left where it is. */
static const char *after_filler(const char *text, bool crosses_lines) {
    for (;;) {
        const char *end = is_comment(text) ? strstr(text + 2, "*)") : NULL;
        const char *next = end ? end + 2 : pl7_skip_blanks(text);
        if (next == text && !(crosses_lines && *text && strchr("\n\f\v", *text)))
            return text;
        text = next == text ? text + 1 : next;
    }
}

static bool is_end_word(const char *text) {
    return !strncasecmp(text, "END_RUNG", strlen("END_RUNG")) &&
           !name_length(text + strlen("END_RUNG"));
}

/* An empty rung, or a first row without its rail, is taken too: neither could follow a symbol. */
bool starts_drawing(const char *text) {
    text = after_filler(text, true);
    return *text == '|' || is_end_word(text) || (*text == '-' && text[strspn(text, "-")] == '[');
}

/* A comment that has lost its end takes the rows up to the end of the next one. */
static void warn_of_open_comments(const Ladder *ladder, Span filler) {
    Span opener = {0};
    for (uint32_t at = filler.start; at + 1 < filler.end; at++) {
        const char *text = ladder_text(ladder, at);
        if (opener.start && text[0] == '*' && text[1] == ')') {
            opener = (Span){0};
        } else if (is_comment(text) && !opener.start) {
            opener = (Span){at, at + 2};
            at++;
        } else if (is_comment(text) && text[2] != ')') {
            Diagnostics *diagnostics = ladder->syntax->diagnostics;
            const Span inner = {at, at + 2};
            report_warning(
                diagnostics, WARN_OPEN_COMMENT, inner,
                "this (* is inside the comment of %s, which may lack its *) and hide code",
                line_phrase(diagnostics, opener, inner));
            return;
        }
    }
}

static bool ends_row(const char *text) {
    text = after_filler(text, false);
    return !*text || *text == '\n' || is_end_word(text);
}

static const char *here(const Row *row) {
    return ladder_text(row->ladder, row->at);
}

/* An accent that was not composed with its letter takes no column of its own. */
static Span advance(Row *row, size_t bytes) {
    const Span span = {row->at, row->at + (uint32_t)bytes};
    for (const char *at = here(row), *end = at + bytes; at < end;) {
        const uint32_t character = pl7_next_character(&at);
        row->column += character < 0x300 || character > 0x36F;
    }
    row->at = span.end;
    return span;
}

static bool refuse_tab(Row *row, uint32_t offset) {
    return ladder_error(row->ladder, (Span){offset, offset + 1},
                        "a tab has no sure width, so it cannot stand in a drawing: write blanks");
}

static const Mark *last_mark(const Row *row) {
    const size_t count = row->ladder->marks.count;
    return count > row->first_mark ? &row->ladder->marks.items[count - 1] : NULL;
}

/* The bytes up to and with the bracket that closes the one at `text`, or 0. */
static size_t bracket_length(const char *text, char closer) {
    int depth = 0;
    bool in_string = false;
    for (const char *at = text; *at && *at != '\n'; at++) {
        in_string ^= *at == '\'';
        if (in_string) {
            at += *at == '$' && at[1] && at[1] != '\n';
            continue;
        }
        depth += (*at == *text) - (*at == closer);
        if (!depth)
            return (size_t)(at + 1 - text);
    }
    return 0;
}

static bool read_brackets(Row *row, Mark *mark, char closer) {
    const size_t length = bracket_length(here(row), closer);
    const char *tab = memchr(here(row), '\t', length);
    if (!length)
        return ladder_error(row->ladder, (Span){row->at, row->at + 1},
                            "this %c is not closed with %c in its row", *here(row), closer);
    if (tab)
        return refuse_tab(row, row->at + (uint32_t)(tab - here(row)));
    mark->column = row->column;
    mark->span = advance(row, length);
    mark->inside = (Span){mark->span.start + 1, mark->span.end - 1};
    return true;
}

static Span read_pin(Row *row) {
    const uint32_t length = is_end_word(here(row)) ? 0 : name_length(here(row));
    return length ? advance(row, length) : (Span){0};
}

static bool refuse_stray(Row *row) {
    const char *end = here(row);
    const uint32_t word = name_length(end), character = pl7_next_character(&end);
    const Span span = {row->at, row->at + (word ? word : (uint32_t)(end - here(row)))};
    const char *advice = "a contact is [ x ], a coil ( x ), a wire - and a junction +";
    if (word && (*pl7_skip_blanks(here(row) + word) == '{' ||
                 (last_mark(row) && last_mark(row)->kind == MARK_BRACES)))
        advice = "a pin touches its brace, as in IN{ %TM0 }Q";
    else if (character == '=' || character == '_' || (character >= 0x2010 && character <= 0x2015))
        advice = "a wire is made of plain dashes, -";
    return ladder_error(row->ladder, span, "%s cannot stand here in a drawing: %s",
                        quote(row->ladder->syntax->diagnostics, span), advice);
}

static bool read_mark(Row *row, Mark *mark) {
    if (here(row)[name_length(here(row))] == '{') {
        mark->kind = MARK_BRACES;
        mark->input = read_pin(row);
        const bool is_closed = read_brackets(row, mark, '}');
        mark->output = read_pin(row);
        return is_closed;
    }
    switch (*here(row)) {
    case '[': mark->kind = MARK_CONTACT; return read_brackets(row, mark, ']');
    case '(': mark->kind = MARK_COIL; return read_brackets(row, mark, ')');
    case '+': mark->kind = MARK_JUNCTION; break;
    case '|': mark->kind = MARK_BAR; break;
    default: return refuse_stray(row);
    }
    mark->span = advance(row, 1);
    return true;
}

/* A bar that a wire touches can only be the right-hand rail, which takes no power. */
static bool check_closing_bar(Row *row, const Mark *before, const Mark *bar) {
    if (!ends_row(here(row)))
        return ladder_error(row->ladder, bar->span,
                            "a wire cannot touch a |, nor cross it: write + to join them");
    if (row->wire.start && (!before || before->kind == MARK_JUNCTION))
        return ladder_error(row->ladder, row->wire,
                            "this wire leads nowhere: end it with a coil, or delete it");
    return true;
}

static bool check_wire(Row *row, const Mark *before, Mark *mark) {
    const Span wire = row->wire.start ? row->wire : mark->span;
    if (mark->kind == MARK_BAR)
        return check_closing_bar(row, before, mark);
    if (before && before->kind == MARK_COIL)
        return ladder_error(
            row->ladder, wire,
            "a coil ends its row: put what follows in a branch, from a + before the coil");
    if (before && before->kind == MARK_BRACES && !before->output.start)
        return ladder_error(row->ladder, wire,
                            "a wire leaves a block by a pin, as in { %%TM0 }Q--: name one");
    if (mark->kind != MARK_BRACES || mark->input.start)
        return true;
    mark->is_wired = false;
    return (!before && !row->wire.start) ||
           ladder_error(row->ladder, wire,
                        "a wire enters a block by a pin, as in --IN{ %%TM0 }: name one");
}

static bool add_mark(Row *row) {
    Ladder *ladder = row->ladder;
    Mark mark = {.row = ladder->rows,
                 .column = row->column,
                 .is_wired = row->is_wired,
                 .follows_gap = row->follows_gap};
    if (!read_mark(row, &mark) || (mark.is_wired && !check_wire(row, last_mark(row), &mark)))
        return false;
    if (ladder->marks.count == MAX_RUNG_PARTS)
        return ladder_error(ladder, mark.span,
                            "this rung is too large: the limit is %d elements and junctions",
                            MAX_RUNG_PARTS);
    if (ladder->marks.count % MARKS_AT_A_TIME == 0)
        ladder->marks.items = must_reallocate(
            ladder->marks.items, (ladder->marks.count + MARKS_AT_A_TIME) * sizeof mark);
    ladder->marks.items[ladder->marks.count++] = mark;
    row->wire = (Span){0};
    row->is_wired = true;
    return true;
}

static bool read_wire(Row *row) {
    row->wire = advance(row, strspn(here(row), "-"));
    const char *next = after_filler(here(row), false);
    if (!row->is_wired)
        return ladder_error(
            row->ladder, row->wire,
            "nothing feeds this wire: close the gap before it with -, or delete it");
    if (ends_row(next) || (*next == '|' && next > here(row)))
        return ladder_error(row->ladder, row->wire,
                            "this wire leads nowhere: end it with a coil or a +, or delete it");
    if (*here(row) == '\t')
        return refuse_tab(row, row->at);
    return next == here(row) ||
           ladder_error(row->ladder, (Span){row->at, row->at + 1},
                        "the wire is broken here, and leads nowhere: close the gap with -");
}

static bool read_gap(Row *row, size_t length) {
    const char *text = here(row), *tab = memchr(text, '\t', length);
    const bool is_last = text[length] == '|' && ends_row(text + length + 1);
    const char *comment = memchr(text, '(', length);
    if (comment && !is_last)
        return ladder_error(
            row->ladder, (Span){row->at + (uint32_t)(comment - text), row->at + (uint32_t)length},
            "in a drawing, a comment goes at the end of its row");
    if (tab && !comment)
        return refuse_tab(row, row->at + (uint32_t)(tab - text));
    warn_of_open_comments(row->ladder, advance(row, length));
    row->is_wired = false;
    return true;
}

static bool read_next(Row *row) {
    const size_t gap = (size_t)(after_filler(here(row), false) - here(row));
    if (gap)
        return read_gap(row, gap);
    if (is_comment(here(row)))
        return ladder_error(row->ladder, (Span){row->at, row->at + 2},
                            "this comment is never closed with *)");
    return *here(row) == '-' ? read_wire(row) : add_mark(row);
}

/* Returns where the row ends. */
static uint32_t read_row(Ladder *ladder, uint32_t rail, bool follows_gap) {
    Row row = {.ladder = ladder,
               .at = rail + 1,
               .column = 1,
               .first_mark = ladder->marks.count,
               .is_wired = true,
               .follows_gap = follows_gap};
    while (!ladder->rung->is_damaged && !ends_row(here(&row)))
        read_next(&row);
    /* After an error, the rest is only stepped over. An open comment takes all that is left. */
    while (!ends_row(here(&row))) {
        const size_t gap = (size_t)(after_filler(here(&row), false) - here(&row));
        row.at += is_comment(here(&row)) && !gap ? (uint32_t)strlen(here(&row))
                                                 : (uint32_t)(gap ? gap : 1);
    }
    ladder->rows++;
    return row.at;
}

/* Returns where the rung ends. */
static uint32_t read_rows(Ladder *ladder, Span keyword) {
    for (uint32_t end = keyword.end;;) {
        const char *before = ladder_text(ladder, end), *text = after_filler(before, true);
        const char *line_end = after_filler(before, false);
        const uint32_t at = end + (uint32_t)(text - before);
        warn_of_open_comments(ladder, (Span){end, at});
        if (is_end_word(text))
            return at + (uint32_t)strlen("END_RUNG");
        if (!*text || is_comment(text) || !strchr("|-+[({", *text)) {
            ladder_error(ladder, keyword, "this RUNG is never closed with END_RUNG");
            return end;
        }
        if (*text != '|')
            ladder_error(ladder, (Span){at, at + 1}, "each row of a rung starts with |, the rail");
        end = read_row(ladder, at, *line_end && pl7_skip_blanks(line_end + 1) != text);
    }
}

Rung *read_rung(Syntax *syntax, Span keyword) {
    Ladder ladder = {.syntax = syntax,
                     .source = source_at(syntax->diagnostics->sources, keyword.start),
                     .rung = NEW(syntax->arena, Rung, .node.kind = NODE_RUNG)};
    ladder.rung->node.span = (Span){keyword.start, read_rows(&ladder, keyword)};
    if (!ladder.rung->is_damaged && syntax->mends_drawings)
        mend_drawing(&ladder);
    if (!ladder.rung->is_damaged)
        join_marks(&ladder);
    free(ladder.marks.items);
    return ladder.rung;
}
