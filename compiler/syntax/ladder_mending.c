/* Lines up a drawing whose rows have slid, as they do when a name changes its length.
 *
 * The columns of such a drawing prove nothing. So every way to join each row's marks, in their
 * order, to those of the row above is tried, and one is taken only if no other makes a sound rung.
 */
#include "syntax/ladder.h"

#include <string.h>

enum { NO_MARK = -1, MAX_EFFORT = 4000000, COLUMNS_APART = 8 };

/* What touches a net. */
enum { ON_RAIL = 1, FED = 2, LOADED = 4, GOES_ON = 8 };

typedef struct Search {
    Ladder *ladder;
    Mark *marks;
    int32_t count;
    int32_t *drawn;         /* for each mark, the one above that shares its column */
    int32_t *above, *below; /* and those that it is joined to in the wiring being tried */
    int32_t *leaders;
    uint8_t *touches;
    int32_t *wiring; /* `above`, in the last that was sound */
    int wiring_count;
    size_t effort;
} Search;

static bool is_last_in_row(const Search *search, int32_t rank) {
    return !next_in_row(search->ladder, &search->marks[rank]);
}

static bool may_be_rail(const Search *search, int32_t rank) {
    return search->marks[rank].kind == MARK_BAR && is_last_in_row(search, rank);
}

static bool continues_block(const Search *search, int32_t rank) {
    const Mark *mark = &search->marks[rank];
    return mark->kind == MARK_BRACES && is_blank_inside(search->ladder, mark);
}

static bool may_join(const Search *search, int32_t upper, int32_t lower) {
    const Mark *top = &search->marks[upper], *bottom = &search->marks[lower];
    if (top->row + 1 != bottom->row)
        return false;
    return continues_block(search, lower) ? top->kind == MARK_BRACES
                                          : can_link(top) && can_link(bottom);
}

/* Whether it lacks nothing above or below. */
static bool is_settled(const Search *search, int32_t rank) {
    const Mark *mark = &search->marks[rank];
    const int joins = (search->above[rank] != NO_MARK) + (search->below[rank] != NO_MARK);
    if (mark->kind == MARK_JUNCTION)
        return joins == 2 || (joins == 1 && (mark->is_wired || is_wired_on(search->ladder, mark)));
    if (mark->kind == MARK_BAR)
        return joins == 2 || (joins == 0 && may_be_rail(search, rank));
    return !continues_block(search, rank) || search->above[rank] != NO_MARK;
}

static void unite(int32_t *leaders, int32_t one, int32_t other) {
    leaders[leader_of(leaders, one)] = leader_of(leaders, other);
}

/* Whether power can reach and leave each net that ends above `open_row`, among the marks up to
 * `end`. It refuses nothing that the checker takes, or the right wiring might go unseen. */
static bool can_carry_power(Search *search, int32_t end, int32_t open_row) {
    const Mark *marks = search->marks;
    search->effort += (size_t)end;
    for (int32_t rank = 0; rank < end; rank++) {
        search->leaders[rank] = rank;
        search->touches[rank] = 0;
        if (is_upright(&marks[rank]) && search->above[rank] != NO_MARK)
            unite(search->leaders, rank, search->above[rank]);
        if (marks[rank].kind == MARK_JUNCTION && marks[rank].is_wired && rank &&
            !is_last_in_row(search, rank - 1) && marks[rank - 1].kind == MARK_JUNCTION)
            unite(search->leaders, rank, rank - 1);
    }
    for (int32_t rank = 0; rank < end; rank++) {
        const Mark *mark = &marks[rank];
        uint8_t *touches = &search->touches[leader_of(search->leaders, rank)];
        if (mark->row == open_row)
            *touches |= GOES_ON;
        if (mark->kind != MARK_JUNCTION)
            continue;
        if (mark->is_wired && (!rank || is_last_in_row(search, rank - 1)))
            *touches |= ON_RAIL;
        else if (mark->is_wired && !is_upright(mark - 1))
            *touches |= FED;
        if (is_wired_on(search->ladder, mark) && !is_upright(mark + 1))
            *touches |= LOADED;
    }
    for (const uint8_t *net = search->touches; net < search->touches + end; net++)
        if (*net == LOADED || (*net & ~ON_RAIL) == FED)
            return false;
    return true;
}

static bool is_over(const Search *search) {
    return search->wiring_count > 1 || search->effort > MAX_EFFORT;
}

static bool are_settled(const Search *search, int32_t first, int32_t end) {
    while (first < end && is_settled(search, first))
        first++;
    return first >= end;
}

static void try_joins(Search *search, int32_t rank, int32_t upper);

/* `rank` is joined or not for good. `upper` is the first mark that may still get a join below. */
static void go_on(Search *search, int32_t rank, int32_t upper) {
    const int32_t row = search->marks[rank].row, next = rank + 1;
    if (!is_last_in_row(search, rank)) {
        try_joins(search, next, upper);
        return;
    }
    const bool is_end = next == search->count;
    int32_t first = upper;
    while (search->marks[first].row < row)
        first++;
    if (!are_settled(search, upper, is_end ? next : first) ||
        !can_carry_power(search, next, is_end ? row + 1 : row))
        return;
    if (!is_end) {
        try_joins(search, next, first);
        return;
    }
    search->wiring = NEW_ARRAY(search->ladder->syntax->arena, int32_t, search->count);
    memcpy(search->wiring, search->above, (size_t)search->count * sizeof *search->wiring);
    search->wiring_count++;
}

static void try_joins(Search *search, int32_t rank, int32_t upper) {
    const Mark *mark = &search->marks[rank];
    const bool may_rise = continues_block(search, rank) || (can_link(mark) && !mark->follows_gap);
    for (int32_t other = upper; may_rise && search->marks[other].row < mark->row; other++) {
        search->effort++;
        if (may_join(search, other, rank)) {
            search->above[rank] = other;
            search->below[other] = rank;
            if (!is_over(search) && are_settled(search, upper, other + 1))
                go_on(search, rank, other + 1);
            search->above[rank] = search->below[other] = NO_MARK;
        }
        if (!is_settled(search, other))
            break;
    }
    search->effort++;
    if (!is_over(search) && !continues_block(search, rank))
        go_on(search, rank, upper);
}

static int32_t *no_marks(const Search *search) {
    int32_t *ranks = NEW_ARRAY(search->ladder->syntax->arena, int32_t, search->count);
    for (int32_t rank = 0; rank < search->count; rank++)
        ranks[rank] = NO_MARK;
    return ranks;
}

/* Also notes the joins that are drawn. */
static bool is_loose_as_drawn(Search *search) {
    search->drawn = search->above = no_marks(search);
    search->below = no_marks(search);
    for (int32_t rank = 0; rank < search->count; rank++) {
        const Mark *mark = &search->marks[rank];
        const Mark *top = mark_at(search->ladder, mark->row - 1, mark->column);
        if (top && may_join(search, (int32_t)(top - search->marks), rank)) {
            search->above[rank] = (int32_t)(top - search->marks);
            search->below[search->above[rank]] = rank;
        }
    }
    for (int32_t rank = 0; rank < search->count; rank++)
        if (!may_be_rail(search, rank) && !is_settled(search, rank))
            return true;
    return false;
}

/* The first mark that the wiring joins anew. NO_MARK if there is none, or if it parts marks that
 * are drawn as joined: the author may have meant that, and left something else unfinished. */
static int32_t first_new_join(const Search *search) {
    const int32_t *wiring = search->wiring;
    int32_t first = NO_MARK;
    for (int32_t rank = search->count; rank--;) {
        const int32_t drawn = search->drawn[rank];
        if (wiring[rank] == drawn)
            continue;
        if (drawn != NO_MARK && !(may_be_rail(search, rank) && may_be_rail(search, drawn)))
            return NO_MARK;
        first = wiring[rank] == NO_MARK ? first : rank;
    }
    return first;
}

/* Only the order of the columns matters from here on. Each run of joined marks gets its own. */
static void give_columns(Search *search) {
    const int32_t *wiring = search->wiring;
    int32_t *tops = search->leaders;
    int32_t *depths = NEW_ARRAY(search->ladder->syntax->arena, int32_t, search->count);
    for (int32_t rank = 0; rank < search->count; rank++)
        tops[rank] = wiring[rank] == NO_MARK ? rank : tops[wiring[rank]];
    for (bool has_moved = true; has_moved;) {
        has_moved = false;
        for (int32_t rank = 0; rank < search->count; rank++) {
            if (is_last_in_row(search, rank) || depths[tops[rank + 1]] > depths[tops[rank]])
                continue;
            depths[tops[rank + 1]] = depths[tops[rank]] + 1;
            has_moved = true;
        }
    }
    for (int32_t rank = 0; rank < search->count; rank++)
        search->marks[rank].column =
            (depths[tops[rank]] * search->count + tops[rank]) * COLUMNS_APART;
}

void mend_drawing(Ladder *ladder) {
    Search search = {
        .ladder = ladder, .marks = ladder->marks.items, .count = (int32_t)ladder->marks.count};
    if (!is_loose_as_drawn(&search))
        return;
    search.above = no_marks(&search);
    search.below = no_marks(&search);
    search.leaders = no_marks(&search);
    search.touches = NEW_ARRAY(ladder->syntax->arena, uint8_t, search.count);
    try_joins(&search, 0, 0);
    ladder->is_ambiguous = search.wiring_count > 1;
    const int32_t rank = search.wiring && !is_over(&search) ? first_new_join(&search) : NO_MARK;
    if (rank == NO_MARK)
        return;
    Diagnostics *diagnostics = ladder->syntax->diagnostics;
    const Span span = search.marks[rank].span, top = search.marks[search.wiring[rank]].span;
    report_warning(diagnostics, WARN_NEAR_JUNCTION, span,
                   "this %c is taken to meet the %c of %s, column %u, since the rung can be wired "
                   "in no other way",
                   *ladder_text(ladder, span.start), *ladder_text(ladder, top.start),
                   line_phrase(diagnostics, top, span),
                   (unsigned)column_of(position_at(diagnostics->sources, top.start)));
    give_columns(&search);
}
