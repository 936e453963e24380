/* Skips what is left of an item after a syntax error, so that the next is read afresh. */
#include "syntax/keywords.h"

static bool starts_next_item(const Parser *parser, const Token *token) {
    return is_structural(token) ||
           (!parser->in_declarations && (is_control(token->kind) || token->kind == '!'));
}

/* A line that starts with an object after one that ended well is probably the next statement. */
static bool starts_next_statement(const Parser *parser) {
    const Token *token = &parser->previous;
    return token->starts_line && !parser->in_il && parser->parentheses <= 0 &&
           (token->kind == NAME || token->kind == ADDRESS) &&
           ends_operand(parser->before_previous.kind);
}

static void skip_tokens(Parser *parser) {
    const int failed_item = parser->failed_item;
    Token token = parser->previous;
    if (starts_next_statement(parser) && !parser->in_declarations) {
        begin_item(parser, &token);
        parser->is_replaying = true;
        return;
    }
    for (;;) {
        if (token.kind == THEN || token.kind == DO) {
            if (!is_control(failed_item) && !parser->item_follows_else)
                parser->stray_opener = token.span;
            return;
        }
        if ((token.kind == ';' && !parser->in_il) || token.kind == LINE_END ||
            (parser->at_body_start && !is_structural(&token)))
            return;
        if (starts_next_item(parser, &token) && !(parser->in_il && token.kind == '!')) {
            parser->is_replaying = true;
            return;
        }
        parser->spoilt_until = UINT32_MAX;
        token = *next_token(parser);
        parser->spoilt_until = token.span.start;
    }
}

void skip_item(Parser *parser) {
    const uint32_t start = parser->failed_item_start;
    const bool is_declaration = parser->failed_in_declarations;
    skip_tokens(parser);
    if (is_declaration)
        doubt_names(parser, (Span){start, parser->previous.span.end});
}
