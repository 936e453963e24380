/* Follows names, dots and calls through the scanner's tokens. */
#include "editor/lsp/guesses.h"
#include "syntax/keywords.h"

enum { DEEPEST_CALL = 16 };

typedef struct Reading {
    Index *index;
    Syntax quiet;
    Diagnostics ignored;
    Frame outermost;
    Parser parser;
    Token before, token, after;
    Entity *named; /* by the last name or address */
    const Entity *calls[DEEPEST_CALL];
    int depth;
    Scope scope;
} Reading;

/* As for an element's operands, the scanner leaves drawings alone. */
static void open_reading(Reading *reading, Index *index, Span text) {
    const Syntax *syntax = index->syntax;
    *reading =
        (Reading){.index = index,
                  .ignored = {.arena = index->arena, .sources = syntax->diagnostics->sources}};
    reading->quiet = (Syntax){
        .arena = index->arena, .lexicon = syntax->lexicon, .diagnostics = &reading->ignored};
    reading->parser = (Parser){.syntax = &reading->quiet,
                               .frames = &reading->outermost,
                               .arena = index->arena,
                               .reads_operands = true,
                               .source = source_at(reading->ignored.sources, text.start)};
    learn_keywords(&reading->parser);
    open_frames(&reading->parser, &reading->quiet.root);
    open_scanner(&reading->parser, text);
    scan_token(&reading->parser, &reading->after);
}

static bool advance(Reading *reading) {
    if (reading->after.kind == YYEOF) {
        close_scanner(&reading->parser);
        return false;
    }
    reading->before = reading->token;
    reading->token = reading->after;
    scan_token(&reading->parser, &reading->after);
    return true;
}

static const Entity *open_call(const Reading *reading) {
    return reading->depth && reading->depth <= DEEPEST_CALL ? reading->calls[reading->depth - 1]
                                                            : NULL;
}

/* Null unless the name is spelt like a keyword. */
static const Word *keyword_of(const Reading *reading, const char *name) {
    return map_find(&reading->quiet.keywords, name);
}

/* Such as SET, LD, or the P of a contact. */
static bool is_before_operand(const Reading *reading) {
    const Token *after = &reading->after;
    return !after->starts_line &&
           (after->kind == ADDRESS || after->kind == LABEL ||
            (after->kind == NAME &&
             !keyword_of(reading, spelling_of(reading->index, after->span))));
}

static bool is_pin(const Reading *reading) {
    const Sources *sources = reading->ignored.sources;
    const Span span = reading->token.span;
    return *text_at(sources, span.end) == '{' ||
           (reading->before.span.end == span.start && *text_at(sources, span.start - 1) == '}');
}

static Entity *guess(Reading *reading) {
    Index *index = reading->index;
    const char *word = spelling_of(index, reading->token.span);
    const Entity *call = open_call(reading);
    if (reading->token.kind == ADDRESS)
        return take_address(index, word);
    if (reading->before.kind == '.')
        return reading->named
                   ? take_part(index, reading->named, arena_format(index->arena, ".%s", word))
                   : NULL;
    if (call && (reading->after.kind == ASSIGN || reading->after.kind == ARROW))
        return map_find(&call->parts, word);
    if (reading->token.span.start >= reading->scope.end)
        reading->scope = scope_at(index, reading->token.span.start);
    const Entity *dfb = reading->scope.dfb;
    if (reading->after.kind == '(' && !reading->after.starts_line)
        return find_callee(index, dfb, word);
    Entity *entity = find_name(index, dfb, word);
    return entity && (is_pin(reading) || is_before_operand(reading)) ? NULL : entity;
}

static void follow_parentheses(Reading *reading) {
    const int kind = reading->token.kind;
    if (kind == '(' && reading->depth++ < DEEPEST_CALL)
        reading->calls[reading->depth - 1] =
            reading->before.kind == NAME && reading->named ? parameters_of(reading->named) : NULL;
    else if (kind == ')' && reading->depth)
        reading->depth--;
    else if (kind == ';')
        reading->depth = 0;
}

static bool is_name_or_address(const Token *token) {
    return token->kind == NAME || token->kind == ADDRESS;
}

static void guess_in(Index *index, Span text) {
    Reading reading;
    for (open_reading(&reading, index, text); advance(&reading); follow_parentheses(&reading)) {
        const Span span = reading.token.span;
        if (!is_name_or_address(&reading.token))
            continue;
        const bool is_lost = take_word(index, span);
        if (is_lost || reading.after.kind == '.' || reading.after.kind == '(')
            reading.named = guess(&reading);
        if (is_lost)
            add_occurrence(index, (Occurrence){.span = span, .entity = reading.named});
        if (is_lost && !reading.named && reading.token.kind == NAME && reading.before.kind != '.' &&
            !is_before_operand(&reading))
            note_missing(index, spelling_of(index, span));
    }
}

static bool has_error(const Diagnostics *diagnostics, const Source *source) {
    for (size_t rank = 0; rank < diagnostics->list.count; rank++)
        if (diagnostics->list.items[rank].is_error &&
            source_at(diagnostics->sources, diagnostics->list.items[rank].span.start) == source)
            return true;
    return too_many_errors(diagnostics);
}

/* Of an export, only the code is PL7. */
static void guess_in_source(Index *index, const Source *source) {
    const Sources *sources = index->syntax->diagnostics->sources;
    bool is_exported = false;
    FOR_EACH (const Unit, unit, index->syntax->root.children) {
        if (!unit->is_exported || source_at(sources, unit->span.start) != source)
            continue;
        is_exported = true;
        if (unit->exported_code.start)
            guess_in(index, unit->exported_code);
    }
    if (!is_exported)
        guess_in(index, (Span){source->start, source->start + source->length});
}

void guess_lost_words(Index *index) {
    const Diagnostics *diagnostics = index->syntax->diagnostics;
    for (size_t rank = 0; rank < diagnostics->sources->files.count; rank++)
        if (has_error(diagnostics, diagnostics->sources->files.items[rank]))
            guess_in_source(index, diagnostics->sources->files.items[rank]);
}

/* The start of the last outer statement that ends before `offset`, if that is after `from`.
 * What comes before it has no bearing on what is being typed. */
static uint32_t last_start(const Unit *units, uint32_t from, uint32_t offset) {
    FOR_EACH (const Unit, unit, units) {
        FOR_EACH (const Node, node, unit->body)
            if (node->span.start > from && node->span.end < offset)
                from = node->span.start;
        from = last_start(unit->children, from, offset);
    }
    return from;
}

Lead read_lead(Index *index, uint32_t offset) {
    const Source *source = source_at(index->syntax->diagnostics->sources, offset);
    const uint32_t start = last_start(index->syntax->root.children, source->start, offset);
    Reading reading;
    for (open_reading(&reading, index, (Span){start, offset}); advance(&reading);
         follow_parentheses(&reading))
        if (is_name_or_address(&reading.token) &&
            (reading.after.kind == '.' || reading.after.kind == '('))
            reading.named = guess(&reading);
        else if (reading.token.kind != '.' && reading.token.kind != '(' &&
                 reading.after.kind != YYEOF)
            reading.named = NULL;
    const Token *last = &reading.token;
    const bool touches = last->span.end == offset, is_typing = touches && is_name_or_address(last);
    const int sign = is_typing ? reading.before.kind : last->kind;
    return (Lead){.is_in_text = reading.parser.has_given_up ||
                                (touches && (last->kind == INTEGER || last->kind == LITERAL)),
                  .word = is_typing ? last->span : (Span){offset, offset},
                  .follows_dot = sign == '.',
                  .whole = reading.named,
                  .parameters = sign == '(' || sign == ',' ? open_call(&reading) : NULL};
}
