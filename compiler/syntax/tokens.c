/* Stands between the scanner and the grammar. It decides from context which names are keywords, so
 * that few words are reserved, and marks IL lines and declarations. */
#include "syntax/keywords.h"

#include <pl7/text.h>

#include <stdlib.h>
#include <string.h>

void open_tokens(Parser *parser) {
    learn_keywords(parser);
    parser->at_body_start = true;
    parser->previous.kind = ';';
}

static const char *text_of(const Parser *parser, const Token *token) {
    return parser->source->text + (token->span.start - parser->source->start);
}

void read_ahead(Parser *parser) {
    Token *token = &parser->ahead[parser->read_count++ % LOOKAHEAD];
    if (parser->has_given_up || too_many_errors(parser->syntax->diagnostics)) {
        *token = (Token){.kind = YYEOF, .span = parser->scanned};
        return;
    }
    scan_token(parser, token);
    const uint32_t length = token->span.end - token->span.start;
    char name[sizeof "END_FUNCTION_BLOCK"];
    if (token->kind == NAME && length < sizeof name) {
        memcpy(name, text_of(parser, token), length);
        name[length] = '\0';
        token->word = map_find(&parser->syntax->keywords, name);
    } else if (length > MAX_NAME_BYTES && token->detail != NODE_STRING && token->kind != RUNG &&
               token->kind != YYEOF) {
        syntax_error(parser, token->span, "this word is too long: the limit is %d bytes",
                     MAX_NAME_BYTES);
        token->kind = YYUNDEF;
    }
    if (token->word && token->word->context == ALWAYS) {
        token->kind = token->word->kind;
        token->detail = token->word->detail;
    }
}

/* It stays in the ring while the next two are looked at. */
static const Token *take(Parser *parser) {
    const Token *token = peek_token(parser, 0);
    parser->taken_count++;
    return token;
}

/* A name that can only be a keyword, where it follows an operand. */
static bool is_infix_word(const Token *token) {
    return token->word && token->word->context == AFTER_OPERAND;
}

static bool is_in_if(Parser *parser) {
    Closer closer;
    return awaited_closer(parser, &closer) && closer == CLOSE_IF && !parser->in_statement;
}

static bool is_keyword_here(Parser *parser, const Token *token) {
    const Token *next = peek_token(parser, 1);
    const int previous = parser->previous.kind;
    const bool next_is_name = next->kind == NAME && !is_infix_word(next);
    /* A header starts a line or follows another; it is never the operand of something. */
    const bool may_open =
        (!parser->in_statement || (token->starts_line && ends_operand(previous))) &&
        parser->header != HEADER_NAME && parser->header != HEADER_UNTIL_COLON &&
        parser->header != HEADER_OPTIONS && (!parser->il_line_is_open || token->starts_line);
    switch (token->word->context) {
    case BEFORE_NAME: return may_open && (next_is_name || next->kind == INTEGER);
    case BEFORE_CODE:
        return may_open &&
               (next_is_name || next->kind == ADDRESS || next->kind == LABEL || next->kind == '!' ||
                next->kind == RUNG || is_control(next->kind) || is_structural(next));
    case BEFORE_OPERAND:
        return !(parser->in_il && !parser->brackets) &&
               (next_is_name || next->kind == ADDRESS ||
                (token->word->mistake &&
                 (next->kind == NOT || (next->kind == '(' && is_in_if(parser)))));
    case AFTER_OPERAND:
        return ends_operand(previous) && (parser->brackets || !parser->in_il) &&
               (parser->in_statement || parser->in_declarations || parser->item_kind != CLOSER) &&
               !parser->at_body_start && parser->header == NO_HEADER &&
               !(parser->item_kind == NAME && parser->item.start == parser->previous.span.start &&
                 !parser->in_declarations);
    case IN_HEADER: return previous == TRANSITION;
    default: return false;
    }
}

static bool is_bit_name(const Parser *parser, const Token *token) {
    const char *text = text_of(parser, token);
    const uint32_t length = token->span.end - token->span.start;
    const bool is_type = parser->in_declarations &&
                         parser->before_previous.span.start == parser->item.start &&
                         parser->before_previous.kind == NAME;
    return parser->previous.kind == ':' && !is_type && !parser->at_body_start &&
           parser->before_previous.kind != LABEL && length > 1 && pl7_ascii_upper(text[0]) == 'X' &&
           strspn(text + 1, "0123456789") == length - 1;
}

static void join_next(Parser *parser, Token *token) {
    token->span.end = peek_token(parser, 1)->span.end;
    for (unsigned rank = 2; rank < parser->read_count - parser->taken_count; rank++)
        *peek_token(parser, rank - 1) = *peek_token(parser, rank);
    parser->read_count--;
}

/* 100 ms. The scanner cannot tell, since it would also cut 3 STEP after the S. */
static bool is_followed_by_unit(Parser *parser, const Token *token) {
    static const char *const UNITS[] = {"ms", "s", "mn", "min", "h", NULL};
    const bool is_number =
        token->kind == INTEGER || (token->kind == LITERAL && token->detail == NODE_REAL);
    if (!is_number || (parser->in_il && !parser->brackets))
        return false;
    const char *after =
        pl7_skip_blanks(text_of(parser, token) + (token->span.end - token->span.start));
    if (!pl7_is_letter(*after))
        return false;
    const Token *next = peek_token(parser, 1);
    const uint32_t length = next->span.end - next->span.start;
    char unit[sizeof "min"] = "";
    if (next->kind == NAME && length < sizeof unit)
        memcpy(unit, after, length);
    return name_rank(unit, UNITS) >= 0;
}

static void classify(Parser *parser, Token *token) {
    if (token->kind == ADDRESS && peek_token(parser, 1)->kind == NAME &&
        !peek_token(parser, 1)->word && peek_token(parser, 1)->span.start == token->span.end) {
        /* %MW1O is one misspelt address, not two words. */
        join_next(parser, token);
    } else if (is_followed_by_unit(parser, token)) {
        join_next(parser, token);
        token->kind = LITERAL;
        token->detail = NODE_DURATION;
    } else if (token->kind == NAME && is_bit_name(parser, token)) {
        token->kind = BIT_NAME;
    } else if (token->kind == NAME && token->word && is_keyword_here(parser, token)) {
        token->kind = token->word->kind;
        token->detail = token->word->detail;
    }
}

static const char *name_of(const Parser *parser, const Token *token) {
    return token->kind == NAME ? arena_string(parser->arena, text_of(parser, token),
                                              token->span.end - token->span.start)
                               : "";
}

static bool starts_il(Parser *parser, const Token *token) {
    const Lexicon *lexicon = parser->syntax->lexicon;
    if (token->kind == RUNG)
        return true;
    if (lexicon->starts_rung && lexicon->starts_rung(name_of(parser, token)))
        return peek_token(parser, 1)->kind != ASSIGN;
    if (!token->word || token->word->context != STARTS_IL || !lexicon->has_il)
        return false;
    const Token *next = peek_token(parser, 1);
    const bool is_load = pl7_ascii_upper(*token->word->text) == 'L';
    return next->starts_line || (next->kind != ASSIGN && next->kind != '.' && next->kind != ':' &&
                                 next->kind != '(' && (is_load || next->kind != '['));
}

static int modifier_of(Parser *parser, const Token *token) {
    const Token *next = peek_token(parser, 1);
    const bool touches = token->span.start == parser->previous.span.end;
    if (parser->previous.kind != '(' || parser->before_previous.kind != MNEMONIC ||
        token->span.end - token->span.start != 1 || next->starts_line ||
        !(next->kind == NAME || next->kind == ADDRESS || next->kind == LITERAL ||
          next->kind == INTEGER || (next->kind == '[' && touches)))
        return OP_NONE;
    switch (pl7_ascii_upper(*text_of(parser, token))) {
    case 'N': return OP_NOT;
    case 'R': return OP_RISING;
    case 'F': return OP_FALLING;
    default: return OP_NONE;
    }
}

static void mark_il(Parser *parser, Token *token) {
    if (parser->il_line_is_open) {
        if (token->kind == NAME && (token->detail = modifier_of(parser, token)) != OP_NONE)
            token->kind = MODIFIER;
        return;
    }
    if (token->kind == '!' || token->kind == LABEL ||
        (token->kind == ':' && parser->previous.kind == LABEL))
        return;
    parser->il_line_is_open = true;
    if (token->kind == NAME || token->kind == AND || token->kind == OR || token->kind == XOR ||
        token->kind == NOT)
        token->kind = MNEMONIC;
    else if (token->kind == '[')
        token->kind = OPERATION;
    else if (token->kind == ')')
        token->kind = IL_CLOSE;
    else if (token->kind != ';' && token->kind != RUNG)
        token->kind = YYUNDEF;
}

/* OPER [...] is an operation in the middle of a rung, which does just what [...] does. */
static bool is_idle_oper(Parser *parser, const Token *token) {
    return parser->syntax->lexicon->has_twido_signs && parser->in_il && !parser->il_line_is_open &&
           same_name(name_of(parser, token), "OPER") && peek_token(parser, 1)->kind == '[';
}

/* Follows a unit's header to its end, where the body starts. */
static void follow_header(Parser *parser, const Token *token) {
    switch (parser->header) {
    case HEADER_NAME:
        parser->header = peek_token(parser, 0)->kind == '(' || peek_token(parser, 0)->kind == ':'
                             ? HEADER_OPTIONS
                             : NO_HEADER;
        break;
    case HEADER_OPTIONS:
        if (token->kind == ')' || (token->kind == NAME && parser->previous.kind == ':'))
            parser->header = NO_HEADER;
        break;
    default:
        if (token->kind == ':' || token->kind == ASSIGN)
            parser->header = NO_HEADER;
    }
    parser->in_statement = token->kind == ASSIGN && parser->header == NO_HEADER;
    parser->at_body_start = parser->header == NO_HEADER && !parser->in_statement;
}

void begin_item(Parser *parser, const Token *token) {
    parser->item = token->span;
    parser->item_kind = token->kind;
    parser->item_follows_else = parser->previous.kind == ELSE && !token->starts_line;
    parser->parentheses = 0;
}

static Header header_after(int keyword) {
    switch (keyword) {
    case NAMED_UNIT: return HEADER_NAME;
    case NUMBERED_UNIT:
    case TRANSITION: return HEADER_UNTIL_COLON;
    default: return NO_HEADER;
    }
}

static void follow_structure(Parser *parser, const Token *token) {
    begin_item(parser, token);
    parser->in_statement = parser->declaration_is_open = false;
    parser->brackets = 0;
    if (token->kind == CLOSER && token->detail < CLOSE_UNIT)
        return;
    parser->in_il = false;
    parser->in_declarations = token->kind == PLAIN_UNIT && token->detail >= UNIT_CONFIGURATION;
    parser->header = header_after(token->kind);
    parser->at_body_start = parser->header == NO_HEADER && !parser->in_declarations;
}

static void follow(Parser *parser, const Token *token) {
    const int kind = token->kind;
    const bool is_label = kind == '!' || (kind == ':' && parser->previous.kind == LABEL) ||
                          (kind == LABEL && peek_token(parser, 0)->kind == ':');
    if (is_structural(token)) {
        follow_structure(parser, token);
    } else if (parser->header != NO_HEADER) {
        follow_header(parser, token);
    } else if (kind == ';' || kind == THEN || kind == DO || kind == LINE_END) {
        parser->in_statement = parser->declaration_is_open = false;
    } else if (is_control(kind)) {
        begin_item(parser, token);
        parser->at_body_start = false;
        parser->in_statement = kind != ELSE && kind != REPEAT;
    } else if (!parser->in_statement) {
        begin_item(parser, token);
        parser->in_statement = !is_label && kind != DECLARATION;
        parser->at_body_start &= is_label;
    }
    parser->parentheses += (kind == '(') - (kind == ')');

    parser->brackets += (kind == '[' || kind == OPERATION) - (kind == ']' && parser->brackets);
}

static void log_token(Parser *parser, const Token *token) {
    TokenLog *log = parser->syntax->log;
    if (!log || token->kind == YYEOF || token->kind == OPERANDS)
        return;
    Tokens *tokens = parser->reads_operands ? &log->operands : &log->code;
    PUSH_ON_HEAP(*tokens, ((LoggedToken){token->kind, token->detail, token->span, token->rung}));
}

void free_tokens(const TokenLog *log) {
    free(log->code.items);
    free(log->operands.items);
}

static const Token *give(Parser *parser, const Token *token) {
    log_token(parser, token);
    const bool continues = parser->in_statement || parser->header != NO_HEADER;
    parser->failed_item = continues ? parser->item_kind : token->kind;
    parser->failed_item_start = continues ? parser->item.start : token->span.start;
    parser->failed_in_header = parser->header != NO_HEADER;
    parser->failed_in_declarations = parser->in_declarations;
    follow(parser, token);
    parser->third_last = parser->before_previous.span;
    parser->before_previous = parser->previous;
    parser->previous = *token;
    return &parser->previous;
}

static const Token *give_invented(Parser *parser, int kind) {
    const uint32_t at =
        kind == DECLARATION ? peek_token(parser, 0)->span.start : parser->previous.span.end;
    return give(parser, &(Token){.kind = kind, .span = {at, at}, .line = parser->previous.line});
}

static bool lacks_last_semicolon(const Parser *parser, const Token *token) {
    const bool is_plain = parser->item_kind == NAME || parser->item_kind == ADDRESS ||
                          parser->item_kind == TRANSITION;
    return parser->in_statement && !parser->in_il && is_plain &&
           ends_operand(parser->previous.kind) &&
           (token->kind == CLOSER || token->kind == ELSE || token->kind == ELSIF ||
            token->kind == UNTIL || token->kind == YYEOF || token->kind == '!');
}

static bool ends_il_line(Parser *parser, const Token *token) {
    /* A bracket that is never closed must not swallow the lines that follow. */
    const bool leaves_bracket =
        token->kind != ']' && token->kind != ')' && ends_operand(parser->previous.kind) &&
        ((token->kind == NAME && !is_infix_word(token)) || token->kind == '!');
    return parser->il_line_is_open &&
           (is_structural(token) || (token->starts_line && (!parser->brackets || leaves_bracket)));
}

/* Reports CASE and steps over it, since nothing inside it can be read as PL7. */
static bool skip_case(Parser *parser, const Token *token) {
    const int next = is_word(token, "CASE") && !parser->in_statement && !parser->in_declarations
                         ? peek_token(parser, 1)->kind
                         : 0;
    if (next != NAME && next != ADDRESS)
        return false;
    report_error(parser->syntax->diagnostics, token->span,
                 "there is no CASE here: write IF ... ELSIF ... ELSE ... END_IF");
    for (int open = 0; peek_token(parser, 0)->kind != YYEOF;) {
        const Token *skipped = take(parser);
        open += is_word(skipped, "CASE") - is_word(skipped, "END_CASE");
        if (!open)
            return true;
    }
    give_up(parser);
    return true;
}

static bool may_follow_closer(const Token *next) {
    const bool goes_on = next->kind == ASSIGN || next->kind == '.' || next->kind == '[' ||
                         next->kind == ':' || next->kind == ',' || next->kind == '(' ||
                         is_word(next, "AT");
    return !goes_on && (next->starts_line || next->kind == ';' || is_structural(next));
}

/* END IF, ENDIF, END_FI or END alone, where END_IF is awaited; and so for every other END_. */
static void mend_closer(Parser *parser, Token *token) {
    const bool lacks_semicolon =
        token->starts_line && ends_operand(parser->previous.kind) &&
        (parser->in_il || parser->previous.span.start != parser->item.start);
    const bool starts_item = !parser->in_statement || lacks_semicolon;
    Closer closer;
    const char *awaited = token->kind == NAME && starts_item && parser->header == NO_HEADER &&
                                  strncasecmp(text_of(parser, token), "END", 3) == 0
                              ? awaited_closer(parser, &closer)
                              : NULL;
    if (!awaited)
        return;
    Diagnostics *diagnostics = parser->syntax->diagnostics;
    const Token *next = peek_token(parser, 1);
    const bool is_split = is_word(token, "END") && !next->starts_line && is_word(next, awaited);
    Suggestion suggestion = {.wanted = quote(diagnostics, token->span)};
    const char *meant = arena_format(parser->arena, "END_%s", awaited);
    consider(&suggestion, meant);
    /* In IL, and at the start of a body, END and ENDC are instructions. */
    const bool is_near = (suggestion.best && !same_name(suggestion.wanted, "END_BLK")) ||
                         (is_word(token, "END") && closer < CLOSE_UNIT);
    if (!is_split && !(is_near && may_follow_closer(next)))
        return;
    if (is_split)
        join_next(parser, token);
    token->kind = CLOSER;
    token->detail = (int)closer;
    report_error(diagnostics, token->span, "there is no %s: write %s",
                 quote(diagnostics, token->span), meant);
}

static bool skip_misplaced_rung(Parser *parser, const Token *token) {
    if (token->kind != RUNG || parser->in_il || parser->at_body_start)
        return false;
    const Span keyword = {token->span.start, token->span.start + (uint32_t)strlen("RUNG")};
    report_error(
        parser->syntax->diagnostics, keyword,
        parser->in_declarations || parser->header != NO_HEADER
            ? "a rung cannot stand here: it goes in a body of code"
            : "this body is ST, which rungs do not mix with: put them in a SECTION of their own");
    current_unit(parser)->is_damaged = true;
    take(parser);
    return true;
}

/* They are read as what stands between IL's brackets is. */
static const Token *begin_operands(Parser *parser) {
    parser->at_body_start = false;
    parser->in_il = parser->il_line_is_open = true;
    parser->brackets = 1;
    return give(parser, &(Token){.kind = OPERANDS, .span = parser->scanned, .line = parser->line});
}

const Token *next_token(Parser *parser) {
    if (parser->reads_operands && !parser->item.start)
        return begin_operands(parser);
    if (parser->is_replaying) {
        parser->is_replaying = false;
        return &parser->previous;
    }
    while (skip_case(parser, peek_token(parser, 0)) ||
           skip_misplaced_rung(parser, peek_token(parser, 0)))
        continue;
    Token *token = peek_token(parser, 0);
    mend_closer(parser, token);
    classify(parser, token);
    if (ends_il_line(parser, token)) {
        parser->il_line_is_open = false;
        parser->brackets = 0;
        return give_invented(parser, LINE_END);
    }
    if (lacks_last_semicolon(parser, token) && !parser->has_given_up) {
        const uint32_t end = parser->previous.span.end;
        if (parser->spoilt_until <= parser->item.start &&
            parser->failed_line != parser->previous.line)
            report_warning(parser->syntax->diagnostics, WARN_MISSING_SEMICOLON, (Span){end, end},
                           "';' is missing after this instruction");
        return give_invented(parser, ';');
    }
    if (parser->in_declarations && !parser->declaration_is_open && !is_structural(token) &&
        token->kind != ';') {
        parser->declaration_is_open = true;
        return give_invented(parser, DECLARATION);
    }
    if (parser->at_body_start && starts_il(parser, token))
        parser->in_il = true;
    if (is_idle_oper(parser, token)) {
        log_token(parser, &(Token){.kind = MNEMONIC, .span = take(parser)->span});
        token = peek_token(parser, 0);
    }
    if (parser->in_il && !is_structural(token))
        mark_il(parser, token);
    const bool is_native = parser->syntax->lexicon->has_iec_operators && token->kind == PRODUCT;
    if (token->kind != NAME && token->kind != MNEMONIC && token->word && token->word->mistake &&
        !is_native)
        report_error(parser->syntax->diagnostics, token->span, "%s", token->word->mistake);
    return give(parser, take(parser));
}
