/* Finds again the comments and line ends that the scanner stepped over. */
#include "editor/format/lexemes.h"

#include <pl7/text.h>

#include <string.h>

const char *text_at_cursor(const Cursor *cursor) {
    return cursor->source->text + (cursor->at - cursor->source->start);
}

void skip_to(Cursor *cursor, uint32_t end) {
    cursor->column = column_after(cursor->column, text_at_cursor(cursor), end - cursor->at);
    cursor->at = end;
}

void step_on(Cursor *cursor) {
    const char *text = text_at_cursor(cursor), *end = text;
    const char *closer = strncmp(text, "(*", 2) ? NULL : strstr(text + 2, "*)");
    if (closer) {
        end = closer + 2;
        const Remark comment = {arena_string(cursor->arena, text, (size_t)(end - text)),
                                cursor->column, cursor->next.breaks};
        PUSH(cursor->arena, cursor->next.comments, comment);
        cursor->next.breaks = 0;
        cursor->next.line += strchr(comment.text, '\n') != NULL;
    } else if (pl7_next_character(&end) == '\n') {
        cursor->next.breaks++;
        cursor->next.line++;
    }
    skip_to(cursor, cursor->at + (uint32_t)(end - text));
}

void read_gap(Cursor *cursor, uint32_t end) {
    while (cursor->at < end) {
        if (*text_at_cursor(cursor) != ' ') {
            step_on(cursor);
            continue;
        }
        cursor->at++;
        cursor->column++;
    }
}

static void push_lexeme(Cursor *cursor, int kind, int detail, char *text) {
    cursor->next.kind = kind;
    cursor->next.detail = detail;
    cursor->next.text = text;
    PUSH_ON_HEAP(cursor->lexemes, cursor->next);
    cursor->next = (Lexeme){.line = cursor->next.line + (kind == WHOLE_LINE)};
}

void add_lexeme(Cursor *cursor, int kind, int detail, const char *text) {
    push_lexeme(cursor, kind, detail, arena_string(cursor->arena, text, strlen(text)));
}

/* %I1 . 0 and 100 ms are one token each. */
static void close_up(char *text) {
    while ((uint8_t)*text > ' ' && (uint8_t)*text < 0x80)
        text++;
    for (const char *from = text; *(from = pl7_skip_blanks(from));)
        text += pl7_put_character(text, pl7_next_character(&from));
    *text = '\0';
}

void read_lexeme(Cursor *cursor, const LoggedToken *token) {
    if (token->span.start == token->span.end) {
        PUSH_ON_HEAP(cursor->lexemes,
                     ((Lexeme){.kind = token->kind, .text = arena_string(cursor->arena, "", 0)}));
        return;
    }
    read_gap(cursor, token->span.start);
    char *text = arena_string(cursor->arena, text_at_cursor(cursor), token->span.end - cursor->at);
    if (*text != '\'')
        close_up(text);
    push_lexeme(cursor, token->kind, token->detail, text);
    skip_to(cursor, token->span.end);
}

size_t tokens_before(Tokens tokens, uint32_t offset) {
    size_t low = 0, high = tokens.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (tokens.items[middle].span.start < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool starts_line(const Lexeme *lexeme) {
    for (size_t rank = 0; rank < lexeme->comments.count; rank++)
        if (lexeme->comments.items[rank].breaks)
            return true;
    return lexeme->breaks;
}
