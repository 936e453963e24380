/* Runs the grammar over a text, and makes its nodes. */
#include "syntax/grammar.h"

#include <stdlib.h>

Node *leaf(Parser *parser, NodeKind kind, Span span) {
    return NEW(parser->arena, Node, .kind = kind, .span = span);
}

Node *branch(Parser *parser, NodeKind kind, int op, Span span, Node *left, Node *right) {
    int depth = left ? left->depth : 0;
    FOR_EACH (const Node, child, right)
        depth = child->depth > depth ? child->depth : depth;
    if (depth >= MAX_EXPRESSION_DEPTH) {
        syntax_error(parser, span,
                     "this expression is too long: the limit is %d operators in a row",
                     MAX_EXPRESSION_DEPTH);
        give_up(parser);
        return leaf(parser, NODE_ERROR, span);
    }
    return NEW(parser->arena, Node, .kind = kind, .op = (uint8_t)op, .depth = (uint16_t)(depth + 1),
               .span = span, .left = left, .right = right);
}

NodeList append(NodeList list, Node *node) {
    if (list.last)
        list.last->next = node;
    return (NodeList){list.first ? list.first : node, node};
}

static void parse(Syntax *syntax, Span text, Unit *unit) {
    Parser *parser = must_reallocate(NULL, sizeof *parser);
    *parser = (Parser){.syntax = syntax,
                       .arena = syntax->arena,
                       .outline_end = text.start,
                       .source = source_at(syntax->diagnostics->sources, text.start)};
    open_scanner(parser, text);
    open_tokens(parser);
    open_frames(parser, unit);
    yyparse(parser);
    close_frames(parser);
    close_scanner(parser);
    free(parser);
}

void parse_source(Syntax *syntax, const Source *source) {
    parse(syntax, (Span){source->start, source->start + source->length}, &syntax->root);
}

void parse_body(Syntax *syntax, Span text, Unit *unit) {
    parse(syntax, text, unit);
}
