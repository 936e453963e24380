/* Runs the grammar over a text, makes its nodes, and words its errors. */
#include "syntax/grammar.h"

#include <pl7/text.h>

#include <stdlib.h>
#include <string.h>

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
        parser->syntax->is_unsound = parser->has_given_up = true;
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

void syntax_error(Parser *parser, Span span, const char *format, ...) {
    const bool is_same_item = parser->spoilt_until > parser->item.start && parser->in_statement;
    if (is_same_item || parser->spoilt_until > span.start || parser->has_given_up)
        return;
    parser->spoilt_until = span.end > span.start ? span.end : span.start + 1;
    va_list arguments;
    va_start(arguments, format);
    report_verror(parser->syntax->diagnostics, span, format, arguments);
    va_end(arguments);
}

void refuse_character(Parser *parser, Span span) {
    static const struct {
        uint32_t first, last;
        const char *name, *remedy;
    } KNOWN[] = {
        {0x2010, 0x2012, "typographic hyphen", "; write -"},
        {0x2013, 0x2013, "en dash", "; write -"},
        {0x2014, 0x2015, "em dash", "; write -"},
        {0x2212, 0x2212, "typographic minus sign", "; write -"},
        {0x2018, 0x201F, "typographic quote", "; write the straight quote '"},
        {0xAB, 0xAB, "guillemet quote", "; write the straight quote '"},
        {0xBB, 0xBB, "guillemet quote", "; write the straight quote '"},
        {0xB4, 0xB4, "acute accent", "; write the straight quote '"},
        {'`', '`', "backquote", "; write the straight quote '"},
        {0xD7, 0xD7, "multiplication sign", "; write *"},
        {0x200B, 0x200F, "invisible character", "; delete it"},
    };
    const char *text = text_at(parser->syntax->diagnostics->sources, span.start), *end = text;
    const uint32_t character = pl7_next_character(&end);
    const char *name = "character", *remedy = "";
    for (size_t row = 0; row < LENGTH_OF(KNOWN); row++) {
        if (character >= KNOWN[row].first && character <= KNOWN[row].last) {
            name = KNOWN[row].name;
            remedy = KNOWN[row].remedy;
        }
    }
    span.end = span.start + (uint32_t)(end - text);
    syntax_error(parser, span, "the %s %s (U+%04X) cannot stand in code%s", name,
                 quote(parser->syntax->diagnostics, span), (unsigned)character, remedy);
}

/* The mistakes that deserve more than "expected this, found that". */
static bool explain_known_mistake(Parser *parser, const char *expected) {
    Diagnostics *diagnostics = parser->syntax->diagnostics;
    const Token *found = &parser->previous, *before = &parser->before_previous;
    const char *text = text_at(diagnostics->sources, found->span.start);
    const bool wants_end =
        expected && (strcmp(expected, "';'") == 0 || strcmp(expected, "']'") == 0);
    const bool follows_first_word =
        before->span.start == parser->item.start && before->kind == NAME;
    if (found->kind == ',' && before->kind == INTEGER && before->span.end == found->span.start &&
        pl7_is_digit(text[1]))
        syntax_error(parser, found->span,
                     "a decimal comma (,) is not PL7: write a decimal point, as in 1.5");
    else if (found->kind == '=' && expected && (wants_end || strcmp(expected, "':='") == 0))
        syntax_error(parser, found->span, "= compares; an assignment is written :=");
    else if (found->kind == ASSIGN && expected &&
             (strcmp(expected, "THEN") == 0 || strcmp(expected, "DO") == 0))
        syntax_error(parser, found->span, ":= assigns; a comparison is written =");
    else if (found->kind == INTEGER && before->kind == '.')
        syntax_error(
            parser, found->span,
            "an address starts with %%, as in %%%s, and a bit of a word is written Word:X3",
            quote(diagnostics, (Span){parser->third_last.start, found->span.end}));
    else if (parser->in_il &&
             (found->kind == ';' || found->kind == ASSIGN || found->kind == YYUNDEF))
        syntax_error(parser, found->span,
                     "this body is IL, since it starts with an IL instruction: "
                     "it has an instruction a line, no ';', and operations in [ ]");
    else if (found->kind == '[' && follows_first_word)
        syntax_error(parser, found->span,
                     "brackets around a comparison are IL, and this body is ST");
    else
        return false;
    return true;
}

void explain_unexpected(Parser *parser, const char *expected) {
    Diagnostics *diagnostics = parser->syntax->diagnostics;
    const Token *found = &parser->previous;
    current_unit(parser)->is_damaged = true;
    if (parser->failed_item == NAMED_UNIT || parser->failed_item == NUMBERED_UNIT ||
        (parser->failed_item == TRANSITION && !current_unit(parser)->targets))
        parser->syntax->is_unsound = true;
    if (parser->spoilt_until > parser->failed_item_start || explain_known_mistake(parser, expected))
        return;
    const char *seen = found->kind == YYEOF      ? "the end of the file"
                       : found->kind == LINE_END ? "the end of the line"
                       : found->kind == ';'      ? "';'"
                                                 : quote(diagnostics, found->span);
    const uint32_t end = parser->before_previous.span.end;
    if (!expected)
        syntax_error(parser, found->span, "an instruction cannot start with %s", seen);
    else /* What is missing at the end of a line is shown there, not on the next. */
        syntax_error(parser,
                     (found->starts_line || found->kind == YYEOF) && end ? (Span){end, end}
                                                                         : found->span,
                     "expected %s before %s", expected, seen);
}

static void parse(Syntax *syntax, Span text, Unit *unit) {
    Parser *parser = must_reallocate(NULL, sizeof *parser);
    *parser = (Parser){.syntax = syntax,
                       .arena = syntax->arena,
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
