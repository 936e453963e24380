/* Names and comments, where they are read apart from the grammar. */
#include "syntax/grammar.h"

#include <pl7/text.h>

#include <string.h>

bool is_one_name(Syntax *syntax, Span text) {
    if (text.start == text.end || text.end - text.start > MAX_NAME_BYTES)
        return false;
    Frame outermost; /* one token opens no other */
    Parser parser = {.syntax = syntax,
                     .frames = &outermost,
                     .arena = syntax->arena,
                     .reads_operands = true,
                     .source = source_at(syntax->diagnostics->sources, text.start)};
    open_frames(&parser, &syntax->root);
    open_scanner(&parser, text);
    Token token;
    scan_token(&parser, &token);
    close_scanner(&parser);
    return token.kind == NAME && token.span.start == text.start && token.span.end == text.end;
}

Span comment_at(const Sources *sources, uint32_t offset) {
    const char *text = text_at(sources, offset), *opener = pl7_skip_blanks(text);
    if (strncmp(opener, "(*", 2) != 0)
        return (Span){0};
    for (const char *at = opener + 2; *at; at++)
        if (at[0] == '*' && at[1] == ')')
            return (Span){offset + (uint32_t)(opener - text), offset + (uint32_t)(at + 2 - text)};
    return (Span){0};
}

const char *comment_text(Arena *arena, const char *text, size_t length) {
    char *line = arena_allocate(arena, length + 1);
    size_t used = 0;
    for (size_t at = 0; at < length;) {
        const size_t blanks = (size_t)(pl7_skip_blanks(text + at) - (text + at));
        if (!blanks && (uint8_t)text[at] > ' ')
            line[used++] = text[at];
        else if (used && line[used - 1] != ' ')
            line[used++] = ' ';
        at += blanks ? blanks : 1;
    }
    if (used && line[used - 1] == ' ')
        line[used - 1] = '\0';
    return used ? line : NULL;
}

const char *trailing_comment(const Syntax *syntax, uint32_t offset) {
    const Sources *sources = syntax->diagnostics->sources;
    const Span span = comment_at(sources, offset);
    return span.start ? comment_text(syntax->arena, text_at(sources, span.start + 2),
                                     span.end - span.start - 4)
                      : NULL;
}
