/* Joins marks from row to row: junctions into links, and braces into blocks. */
#include "syntax/ladder.h"

#include <pl7/text.h>

#include <stdlib.h>

enum { NEAR_COLUMNS = 4 };

static int by_place(const void *left, const void *right) {
    const Mark *a = left, *b = right;
    return a->row != b->row ? a->row - b->row : a->column - b->column;
}

Mark *mark_at(const Ladder *ladder, int32_t row, int32_t column) {
    const Mark wanted = {.row = row, .column = column};
    return bsearch(&wanted, ladder->marks.items, ladder->marks.count, sizeof wanted, by_place);
}

bool is_upright(const Mark *mark) {
    return mark && (mark->kind == MARK_JUNCTION || mark->kind == MARK_BAR);
}

bool can_link(const Mark *mark) {
    return is_upright(mark) && !(mark->kind == MARK_BAR && mark->is_wired);
}

/* The mark that `mark` links with, a row up for -1 and down for 1. */
static Mark *linked(const Ladder *ladder, const Mark *mark, int32_t step) {
    Mark *other = can_link(mark) ? mark_at(ladder, mark->row + step, mark->column) : NULL;
    return can_link(other) ? other : NULL;
}

const Mark *next_in_row(const Ladder *ladder, const Mark *mark) {
    const Mark *next = mark + 1;
    return next < ladder->marks.items + ladder->marks.count && next->row == mark->row ? next : NULL;
}

bool is_wired_on(const Ladder *ladder, const Mark *mark) {
    const Mark *next = next_in_row(ladder, mark);
    return next && next->is_wired && next->kind != MARK_BAR;
}

bool is_blank_inside(const Ladder *ladder, const Mark *mark) {
    return pl7_skip_blanks(ladder_text(ladder, mark->inside.start)) ==
           ladder_text(ladder, mark->inside.end);
}

static bool is_partner(const Mark *mark, const Mark *other) {
    if (mark->kind == MARK_BRACES)
        return other && other->kind == MARK_BRACES && other->row < mark->row;
    return can_link(other);
}

/* Where its partner probably is, or else `otherwise`. */
static const char *cure_for(const Ladder *ladder, const Mark *mark, const char *otherwise) {
    for (int32_t tried = 0; tried < 4 * NEAR_COLUMNS; tried++) {
        const int32_t distance = tried / 4 + 1, shift = tried & 2 ? -distance : distance;
        const Mark *other = mark_at(ladder, mark->row + (tried & 1 ? -1 : 1), mark->column + shift);
        if (is_partner(mark, other))
            return arena_format(
                ladder->syntax->arena, "line it up with the %c of %s, %d column%s to the %s",
                *ladder_text(ladder, other->span.start),
                line_phrase(ladder->syntax->diagnostics, other->span, mark->span), (int)distance,
                distance == 1 ? "" : "s", shift > 0 ? "right" : "left");
    }
    return otherwise;
}

static const char *doubt_of(const Ladder *ladder) {
    return ladder->is_ambiguous ? ", and the rung could be wired in more than one way" : "";
}

static bool refuse_loose(Ladder *ladder, const Mark *mark, const char *side) {
    return ladder_error(ladder, mark->span, "this %c meets nothing %s%s: %s",
                        *ladder_text(ladder, mark->span.start), side, doubt_of(ladder),
                        cure_for(ladder, mark,
                                 mark->kind == MARK_BAR
                                     ? "end it on a +, or delete it"
                                     : "put a + or a | in its column, or write -"));
}

/* A link runs from a + to a +, each of which has a wire. */
static bool check_end(Ladder *ladder, const Mark *mark, const char *side) {
    if (mark->kind == MARK_BAR)
        return refuse_loose(ladder, mark, side);
    return mark->is_wired || is_wired_on(ladder, mark) ||
           ladder_error(ladder, mark->span, "this + leads nowhere: wire it with -, or delete it");
}

/* Whether bars lie just beside the gap in a link, as they would if they had slipped out of it. */
static bool is_beside_a_gap(const Ladder *ladder, const Mark *top, const Mark *bottom) {
    for (int32_t column = top->column - NEAR_COLUMNS; column <= top->column + NEAR_COLUMNS;
         column++)
        if (can_link(mark_at(ladder, top->row - 1, column)) &&
            can_link(mark_at(ladder, bottom->row + 1, column)) &&
            !mark_at(ladder, top->row, column))
            return true;
    return false;
}

/* `top` is the first of a run of junctions and bars. Bars alone, each last in its row, are a rail.
 */
static bool add_link(Ladder *ladder, Mark *top) {
    Mark *bottom = top;
    bool is_rail = true;
    for (Mark *mark = top; mark; mark = linked(ladder, mark, 1)) {
        is_rail &= mark->kind == MARK_BAR && !next_in_row(ladder, mark);
        bottom = mark;
    }
    if (is_rail && !is_beside_a_gap(ladder, top, bottom))
        return true;
    if (top == bottom)
        return refuse_loose(ladder, top, "above or below");
    if (!check_end(ladder, top, "above") || !check_end(ladder, bottom, "below"))
        return false;
    Part *link = NEW(ladder->syntax->arena, Part, .row = top->row,
                     .height = bottom->row - top->row + 1, .net = NO_NET);
    for (Mark *mark = top; mark; mark = linked(ladder, mark, 1)) {
        mark->part = link;
        if (mark != top && mark->follows_gap)
            return ladder_error(
                ladder, mark->span,
                "a line without a rail lies between this and the junction above: delete the line "
                "to join them, or start it with | to keep them apart");
    }
    return true;
}

static void add_pin(Ladder *ladder, Pins *pins, Span name, int32_t row) {
    Arena *arena = ladder->syntax->arena;
    if (name.start)
        PUSH(arena, *pins,
             ((Pin){arena_string(arena, ladder_text(ladder, name.start), name.end - name.start),
                    name, row, NO_NET}));
}

static bool add_element(Ladder *ladder, Mark *mark) {
    if (mark->kind == MARK_BRACES && is_blank_inside(ladder, mark)) {
        const Mark *above = mark_at(ladder, mark->row - 1, mark->column);
        if (!above || above->kind != MARK_BRACES)
            return ladder_error(
                ladder, mark->span, "these empty braces continue no block%s: %s", doubt_of(ladder),
                cure_for(ladder, mark,
                         "open them in the column of the { above, or name a block in them"));
        mark->part = above->part;
        mark->part->height++;
    } else {
        Element *element = read_element(ladder, mark);
        if (!element)
            return false;
        mark->part = NEW(ladder->syntax->arena, Part, .element = element, .row = mark->row,
                         .height = 1, .net = NO_NET);
    }
    add_pin(ladder, &mark->part->element->inputs, mark->input, mark->row);
    add_pin(ladder, &mark->part->element->outputs, mark->output, mark->row);
    return true;
}

/* One blank too many or too few moves a junction next to the one that it should have met. If both
 * still meet something, the drawing is sound, and only this tells that it may mean something else.
 */
static void warn_of_near_miss(const Ladder *ladder) {
    for (const Mark *mark = ladder->marks.items; mark < ladder->marks.items + ladder->marks.count;
         mark++) {
        for (int32_t shift = -1; is_upright(mark) && shift <= 1; shift += 2) {
            const Mark *other = mark_at(ladder, mark->row - 1, mark->column + shift);
            if (!is_upright(other) || (!mark->part && !other->part))
                continue;
            report_warning(ladder->syntax->diagnostics, WARN_NEAR_JUNCTION, mark->span,
                           "this %c misses the %c of %s by one column: line them up to join them, "
                           "or move them further apart",
                           *ladder_text(ladder, mark->span.start),
                           *ladder_text(ladder, other->span.start),
                           line_phrase(ladder->syntax->diagnostics, other->span, mark->span));
            return;
        }
    }
}

static int by_column(const void *left, const void *right) {
    const Mark *a = left, *b = right;
    return a->column != b->column ? a->column - b->column : a->row - b->row;
}

static void draw(Ladder *ladder) {
    Arena *arena = ladder->syntax->arena;
    Mark *marks = ladder->marks.items;
    const size_t count = ladder->marks.count;
    for (size_t rank = 0; rank < count; rank++) {
        const Mark *mark = &marks[rank],
                   *before = rank && mark[-1].row == mark->row ? mark - 1 : NULL;
        if (mark->is_wired && mark->part)
            add_wire(arena, ladder->rung, before ? before->part : NULL, mark->part, mark->row);
    }
    qsort(marks, count, sizeof *marks, by_column);
    for (size_t rank = 0; rank < count; rank++)
        if (marks[rank].part && marks[rank].part->row == marks[rank].row)
            PUSH(arena, ladder->rung->drawing.parts, marks[rank].part);
    connect_rung(arena, ladder->rung);
}

void join_marks(Ladder *ladder) {
    bool has_element = false;
    for (size_t rank = 0; rank < ladder->marks.count; rank++) {
        Mark *mark = &ladder->marks.items[rank];
        has_element |= !is_upright(mark);
        if (!is_upright(mark) && !add_element(ladder, mark))
            return;
        if (can_link(mark) && !linked(ladder, mark, -1) && !add_link(ladder, mark))
            return;
    }
    if (!has_element) {
        const uint32_t start = ladder->rung->node.span.start;
        ladder_error(ladder, (Span){start, start + 4},
                     "this rung is empty: draw a coil in it, or delete it");
        return;
    }
    warn_of_near_miss(ladder);
    draw(ladder);
}
