/* Drawings are made from the IL and not from the grids, since the IL is what runs. */
#include "reports/ladder/retyping.h"
#include "model/dialect.h"
#include "reports/excerpts.h"
#include "reports/ladder/figure.h"
#include "reports/ladder/listings.h"
#include "reports/ladder/sketches.h"
#include "syntax/rung_text.h"

#include <pl7/text.h>

#include <string.h>

/* What is written in place of the text that starts at an offset. */
typedef struct Change {
    uint32_t end;
    const char *symbol;
    const Rung *rung;
} Change;

typedef struct Retyper {
    Speller speller;
    const Program *program;
    const Source *source;
    Labeller labeller;
    Change **symbols, **rungs; /* by offset in the source */
    NameMap block_runs;        /* how many BLKs each block has */
} Retyper;

static bool is_own(const Retyper *retyper, const Node *node) {
    return node->span.start - retyper->source->start < retyper->source->length;
}

/* These would be read as something else in some places. */
static bool is_safe_name(const char *name) {
    static const char *const TAKEN[] = {"RUNG", "RETURN", "HALT",    "OPER", "DONE",
                                        "BUSY", "ERROR",  "ABORTED", "JUMP", NULL};
    return strlen(name) > 1 && !is_keyword(name) && name_rank(name, TAKEN) < 0 &&
           (strncasecmp(name, "SR", 2) != 0 || !pl7_is_digit(name[2]));
}

static void find_symbols(Retyper *retyper, const Node *first) {
    const Program *program = retyper->program;
    FOR_EACH (const Node, node, first) {
        const Symbol *symbol =
            node->kind == NODE_ADDRESS && is_own(retyper, node)
                ? map_find(&retyper->labeller.symbols, excerpt(program, node->span, false))
                : NULL;
        if (symbol && is_safe_name(symbol->name))
            retyper->symbols[node->span.start - retyper->source->start] =
                NEW(program->arena, Change, .end = node->span.end, .symbol = symbol->name);
        find_symbols(retyper, node->left);
        find_symbols(retyper, node->right);
    }
}

static bool is_instruction(const Program *program, const Node *node, const char *name) {
    return node->kind == NODE_INSTRUCTION &&
           same_name(excerpt(program, node->left->span, false), name);
}

static int *runs_of(Retyper *retyper, const Node *block) {
    const char *name = block ? excerpt(retyper->program, block->span, false) : "";
    if (!map_find(&retyper->block_runs, name))
        map_put(retyper->program->arena, &retyper->block_runs, name,
                NEW_ARRAY(retyper->program->arena, int, 1));
    return map_find(&retyper->block_runs, name);
}

/* Any instruction that has a block as its operand runs it. */
static void count_runs(Retyper *retyper, const Sheet *sheet) {
    FOR_EACH (const Node, node, sheet->unit->body)
        if (node->kind == NODE_INSTRUCTION && node->right &&
            names_block(retyper->program, sheet, node->right))
            ++*runs_of(retyper, node->right);
}

/* A pin that is not drawn is 0, where one that IL leaves out stays as some other rung left it. And
 * a coil does not stand for list Grafcet's S and R. */
static bool is_exact(Retyper *retyper, const Node *first, const Rung *rung) {
    for (size_t rank = 0; rank < rung->elements.count; rank++) {
        const Element *element = rung->elements.items[rank];
        const char *operand =
            element->operand ? excerpt(retyper->program, element->operand->span, false) : "";
        if (element->kind == ELEMENT_BLOCK &&
            (!is_instruction(retyper->program, first, "BLK") || element->operand != first->right ||
             (strncasecmp(operand, "%TM", 3) != 0 && *runs_of(retyper, element->operand) > 1)))
            return false;
        if (element->kind >= ELEMENT_COIL && !strncasecmp(operand, "%X", 2))
            return false;
        if (element->kind >= ELEMENT_COIL && pl7_is_digit(*operand))
            return false;
    }
    return true;
}

/* A drawing leaves no result for what follows to go on with. */
static bool is_followed_afresh(const Program *program, const Node *last) {
    const Node *next = last->next;
    while (next && next->kind == NODE_LABEL)
        next = next->next;
    return !next || starts_afresh(program, next);
}

static void find_rungs(Retyper *retyper, const Sheet *sheet) {
    const Program *program = retyper->program;
    for (const Node *node = sheet->unit->body, *last; node; node = last->next) {
        last = node;
        if (node->kind == NODE_LABEL || node->kind == NODE_RUNG)
            continue;
        const Rung *rung = draw_listing(program, sheet, node, &last);
        const bool is_whole = sheet->unit->kind != UNIT_TRANSITION || node == sheet->unit->body;
        if (rung && is_whole && sketch_of(program, node) && is_own(retyper, node) &&
            is_exact(retyper, node, rung) && is_followed_afresh(program, last))
            retyper->rungs[node->span.start - retyper->source->start] =
                NEW(program->arena, Change, .end = last->span.end, .rung = rung);
    }
}

static const char *retyped(const Retyper *retyper, Span span) {
    const Source *source = retyper->source;
    Buffer text = {0};
    for (uint32_t at = span.start; at < span.end;) {
        const Change *change = retyper->symbols[at - source->start];
        const char *character = &source->text[at - source->start];
        if (change)
            put(&text, change->symbol);
        else
            put_bytes(&text, *character == '\n' ? " " : character, 1);
        at = change ? change->end : at + 1;
    }
    return buffer_finish(&text, retyper->program->arena);
}

static const char *spell(const Speller *speller, const Element *element) {
    const Retyper *retyper = (const Retyper *)speller;
    Arena *arena = retyper->program->arena;
    switch (element->kind) {
    case ELEMENT_RESULT: return "#";
    case ELEMENT_RETURN: return "RETURN";
    case ELEMENT_HALT: return "HALT";
    case ELEMENT_JUMP:
        return arena_format(arena, "JUMP %s", retyped(retyper, element->operand->span));
    case ELEMENT_COMPARATOR:
        return arena_format(arena, "%s, %s", retyped(retyper, element->operand->span),
                            retyped(retyper, element->operand->next->span));
    default: return retyped(retyper, element->operand->span);
    }
}

/* The comments of its instructions go above it. Returns where the last of those ends. */
static uint32_t put_rung(const Retyper *retyper, Buffer *out, uint32_t start,
                         const Change *change) {
    const Sources *sources = retyper->program->diagnostics->sources;
    const Position position = position_at(sources, start);
    const int indent = (int)strspn(position.text, " ");
    const Span trailing = comment_at(sources, change->end);
    const uint32_t end = trailing.start ? trailing.end : change->end;
    for (uint32_t at = start; at < end; at++) {
        const Span comment = *text_at(sources, at) == '(' ? comment_at(sources, at) : (Span){0};
        if (comment.start)
            putf(out, "%.*s\n%*s", (int)(comment.end - at), text_at(sources, at), indent, "");
        at = comment.start ? comment.end - 1 : at;
    }
    put(out, "RUNG\n");
    for (const char *const *row =
             rung_as_rows(retyper->program->arena, change->rung, &retyper->speller);
         *row; row++)
        putf(out, "%*s%s\n", indent, "", *row);
    putf(out, "%*sEND_RUNG", indent, "");
    return end;
}

static void find_changes(Retyper *retyper) {
    const Sheets sheets = list_sheets(retyper->program);
    retyper->labeller = new_labeller(retyper->program);
    for (size_t rank = 0; rank < sheets.count; rank++) {
        find_symbols(retyper, sheets.items[rank].unit->body);
        count_runs(retyper, &sheets.items[rank]);
    }
    for (size_t rank = 0; rank < sheets.count; rank++)
        find_rungs(retyper, &sheets.items[rank]);
}

void retype(Buffer *out, const Program *program, const Source *transcript, uint32_t start) {
    Retyper retyper = {.speller = {.spell = spell},
                       .program = program,
                       .source = transcript,
                       .symbols = NEW_ARRAY(program->arena, Change *, transcript->length),
                       .rungs = NEW_ARRAY(program->arena, Change *, transcript->length)};
    if (!program->diagnostics->error_count)
        find_changes(&retyper);
    const Provenance *origin = transcript->origins.items, *const last =
                                                              origin + transcript->origins.count;
    for (uint32_t at = start - transcript->start; at < transcript->length;) {
        for (; origin < last && origin->offset <= at; origin++)
            if (origin->problem)
                putf(out, "??? %s\n", origin->problem);
        if (retyper.rungs[at]) {
            at = put_rung(&retyper, out, transcript->start + at, retyper.rungs[at]) -
                 transcript->start;
        } else if (retyper.symbols[at]) {
            put(out, retyper.symbols[at]->symbol);
            at = retyper.symbols[at]->end - transcript->start;
        } else {
            put_bytes(out, &transcript->text[at++], 1);
        }
    }
}
