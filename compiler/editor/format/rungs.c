/* Redraws rungs, and keeps each comment by its row. */
#include "editor/format/rungs.h"
#include "editor/format/format.h"
#include "editor/format/layout.h"
#include "editor/format/page.h"
#include "editor/format/wording.h"
#include "support/buffer.h"
#include "syntax/rung_text.h"

#include <pl7/text.h>

#include <stdlib.h>
#include <string.h>

typedef struct Restyler {
    Speller speller;
    Arena *arena;
    const Source *source;
    Tokens operands;
} Restyler;

typedef struct Renamer {
    Speller speller;
    Arena *arena;
    const Source *source;
    const Replacement *replacements; /* in the order of the text */
    size_t count;
} Renamer;

static const char *text_in(const Source *source, uint32_t offset) {
    return source->text + (offset - source->start);
}

/* What is between its modifier and its closing bracket, without blanks at either end. */
static Span inside_of(const Source *source, const Element *element) {
    const char *bracket = text_in(source, element->span.start);
    const char *start =
        pl7_skip_blanks(pl7_skip_blanks(bracket + 1) + strlen(modifier_mark(element)));
    const char *closer = text_in(source, element->span.end - 1), *end = start;
    for (const char *next = start; next < closer; next = pl7_skip_blanks(end)) {
        pl7_next_character(&next);
        end = next;
    }
    return (Span){element->span.start + (uint32_t)(start - bracket),
                  element->span.start + (uint32_t)(end - bracket)};
}

/* The rows stand in for those of the author. A row that holds nothing but its rail stays. */
static void read_rows(Cursor *cursor, const Rung *rung, const Speller *speller) {
    const char *const *row = rung_as_rows(cursor->arena, rung, speller);
    read_gap(cursor, rung->node.span.start);
    add_lexeme(cursor, WHOLE_LINE, 0, "RUNG");
    size_t element = 0;
    for (bool is_in_row = false; cursor->at < rung->node.span.end;) {
        const char next = *text_at_cursor(cursor);
        if (next == '|' && !is_in_row)
            add_lexeme(cursor, WHOLE_LINE, 0, *row ? *row++ : "|");
        is_in_row = next == '|' || (is_in_row && next != '\n');
        if (element < rung->elements.count &&
            rung->elements.items[element]->span.start == cursor->at)
            skip_to(cursor, rung->elements.items[element++]->span.end);
        else
            step_on(cursor);
    }
    add_lexeme(cursor, WHOLE_LINE, 0, "END_RUNG");
}

static const char *on_one_line(Arena *arena, Lexemes lexemes) {
    Buffer text = {0};
    for (const Lexeme *lexeme = lexemes.items; lexeme < lexemes.items + lexemes.count; lexeme++) {
        for (size_t rank = 0; rank < lexeme->comments.count; rank++)
            putf(&text, "%s%s", text.length ? " " : "", lexeme->comments.items[rank].text);
        const bool is_spaced =
            lexeme->comments.count ? is_spaced_from_comment(lexeme->text) : lexeme->blanks;
        put(&text, is_spaced && text.length ? " " : "");
        put(&text, lexeme->text);
    }
    return buffer_finish(&text, arena);
}

static const char *restyle(const Speller *speller, const Element *element) {
    if (element->kind == ELEMENT_RESULT)
        return "#";
    const Restyler *restyler = (const Restyler *)speller;
    const Span inside = inside_of(restyler->source, element);
    Cursor cursor = {.arena = restyler->arena, .source = restyler->source, .at = inside.start};
    for (const LoggedToken *token =
             restyler->operands.items + tokens_before(restyler->operands, inside.start);
         token->kind != LINE_END; token++)
        read_lexeme(&cursor, token);
    read_gap(&cursor, inside.end);
    add_lexeme(&cursor, YYEOF, 0, "");
    Lexeme *const end = cursor.lexemes.items + cursor.lexemes.count - 1;
    reword(cursor.arena,
           &(Item){.role = ROLE_STATEMENT, .first = cursor.lexemes.items, .end = end});
    for (Lexeme *lexeme = cursor.lexemes.items; element->kind >= ELEMENT_JUMP && lexeme < end;
         lexeme++)
        capitalise(lexeme->text);
    const char *text = on_one_line(cursor.arena, cursor.lexemes);
    free(cursor.lexemes.items);
    return text;
}

/* A block that goes by a name may be a DFB, whose pins are names too. */
static const char *restyle_pin(const Speller *speller, const Element *block, const Pin *pin) {
    char *name = arena_string(((const Restyler *)speller)->arena, pin->name, strlen(pin->name));
    if (block->kind == ELEMENT_COMPARATOR || block->operand->kind == NODE_ADDRESS)
        capitalise(name);
    return name;
}

void read_drawing(Cursor *cursor, const Rung *rung, Tokens operands) {
    const Restyler restyler = {{restyle, restyle_pin}, cursor->arena, cursor->source, operands};
    read_rows(cursor, rung, &restyler.speller);
}

static bool is_within(Span inner, Span outer) {
    return inner.start >= outer.start && inner.end <= outer.end;
}

static const char *replaced(const Renamer *renamer, Span span) {
    Buffer text = {0};
    for (size_t rank = 0; rank < renamer->count; rank++) {
        const Replacement *replacement = &renamer->replacements[rank];
        if (!is_within(replacement->span, span))
            continue;
        put_bytes(&text, text_in(renamer->source, span.start),
                  replacement->span.start - span.start);
        put(&text, replacement->text);
        span.start = replacement->span.end;
    }
    put_bytes(&text, text_in(renamer->source, span.start), span.end - span.start);
    return buffer_finish(&text, renamer->arena);
}

static const char *rename_inside(const Speller *speller, const Element *element) {
    const Renamer *renamer = (const Renamer *)speller;
    return replaced(renamer, inside_of(renamer->source, element));
}

static const char *rename_pin(const Speller *speller, const Element *block, const Pin *pin) {
    (void)block;
    return replaced((const Renamer *)speller, pin->span);
}

static int by_start(const void *left, const void *right) {
    const Replacement *a = left, *b = right;
    return (a->span.start > b->span.start) - (a->span.start < b->span.start);
}

const char *redraw_rung(Arena *arena, const Sources *sources, const Rung *rung,
                        const Replacement *replacements, size_t count) {
    if (rung->is_damaged)
        return NULL;
    VECTOR(Replacement) own = {0};
    for (size_t rank = 0; rank < count; rank++)
        if (is_within(replacements[rank].span, rung->node.span))
            PUSH(arena, own, replacements[rank]);
    if (own.count)
        qsort(own.items, own.count, sizeof *own.items, by_start);
    const Position position = position_at(sources, rung->node.span.start);
    const Renamer renamer = {
        {rename_inside, rename_pin}, arena, position.source, own.items, own.count};
    Cursor cursor = {.arena = arena,
                     .source = position.source,
                     .at = rung->node.span.start,
                     .column = column_after(0, position.text, position.offset)};
    read_rows(&cursor, rung, &renamer.speller);
    add_lexeme(&cursor, YYEOF, 0, "");
    const int32_t margin = column_after(0, position.text, strspn(position.text, " \t"));
    char *text = lay_out(arena, cursor.lexemes, margin) + margin;
    free(cursor.lexemes.items);
    text[strlen(text) - 1] = '\0';
    return text;
}
