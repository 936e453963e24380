/* Turns code that is knit together by many jumps into pages that are each entered at the top. Only
 * so can it be cut into parts: as one function, it costs a C compiler the square of its size.
 *
 * A jump to another page notes the number of its label and goes to a head, which finds the page;
 * the page finds the label. */
#include "lower/lowerer.h"

enum { PAGE_WEIGHT = 600 };

/* What is known of a label, within one list. Positions count its statements from 1. */
typedef struct Mark {
    int64_t last_mention;
    struct Page *page; /* null if it is outside the list */
    int64_t number;
    bool is_target, is_entry;
} Mark;

typedef struct Page {
    Stmt *first, *last;
    int64_t number;          /* of its top; those of its entries follow */
    VECTOR(Label *) entries; /* that other pages jump to */
} Page;

typedef struct Life {
    int64_t labels_before; /* its first use */
    bool is_met, is_kept;
} Life;

typedef struct Book {
    Visitor visitor;
    Arena *arena;
    NOTES(Mark) marks;
    int64_t position, knot_end, knit_labels;
    VECTOR(Page *) pages;
    Page *page; /* that is being visited */
    Place *selector;
    Label *head, *way_out;
    Span span;
    NOTES(Life) lives; /* of temporaries */
    int64_t labels_passed;
    StmtList opening;
} Book;

static Mark *mark_of(Book *book, const Label *label) {
    return NOTE(book->arena, book->marks, label);
}

static void note_mention(Visitor *visitor, Stmt *statement) {
    Book *book = (Book *)visitor;
    if (!statement->label)
        return;
    Mark *mark = mark_of(book, statement->label);
    mark->last_mention = book->position;
    mark->is_target |= statement->kind == STMT_GOTO;
}

static void extend_knot(Visitor *visitor, Stmt *statement) {
    Book *book = (Book *)visitor;
    if (!statement->label)
        return;
    const Mark *mark = mark_of(book, statement->label);
    if (mark->last_mention > book->knot_end)
        book->knot_end = mark->last_mention;
    book->knit_labels += statement->kind == STMT_LABEL && mark->is_target && !visitor->loop_depth;
}

/* A knot is a stretch that cannot be cut anywhere without parting a jump from its label. */
static bool has_large_knot(Book *book, Stmt *first) {
    book->visitor.statement = note_mention;
    FOR_EACH (Stmt, statement, first) {
        book->position++;
        visit_statement(&book->visitor, statement);
    }
    book->visitor.statement = extend_knot;
    book->position = 0;
    FOR_EACH (Stmt, statement, first) {
        if (++book->position > book->knot_end)
            book->knit_labels = 0;
        visit_statement(&book->visitor, statement);
        if (book->knit_labels > MOST_KNIT_LABELS)
            return true;
    }
    return false;
}

static void keep_if_long_lived(Visitor *visitor, Place *place, bool is_written) {
    Book *book = (Book *)visitor;
    (void)is_written;
    if (place->area->kind != AREA_TEMPORARY)
        return;
    Life *life = NOTE(book->arena, book->lives, place->area);
    if (!life->is_met)
        *life = (Life){.labels_before = book->labels_passed, .is_met = true};
    if (life->is_kept || life->labels_before == book->labels_passed)
        return;
    life->is_kept = true;
    add_statements(&book->opening,
                   assignment(book->arena, book->span, book->selector, load(book->arena, place)));
}

/* IL's result and stack may cross labels. An idle read above the head keeps them from becoming
 * locals of a part, which would forget them at each turn of the page. */
static void keep_temporaries(Book *book, Stmt *first) {
    book->visitor = (Visitor){.place = keep_if_long_lived};
    book->span = first->span;
    FOR_EACH (Stmt, statement, first) {
        book->labels_passed += statement->kind == STMT_LABEL;
        visit_statement(&book->visitor, statement);
    }
}

/* A page ends before a label, where no other temporary is live. */
static void split_into_pages(Book *book, Stmt *first) {
    for (Stmt *next = first; next;) {
        Page *page = NEW(book->arena, Page, .first = next);
        for (uint32_t weight = 0; next && (weight < PAGE_WEIGHT || next->kind != STMT_LABEL);
             next = next->next) {
            weight += weight_of(next);
            page->last = next;
        }
        page->last->next = NULL;
        PUSH(book->arena, book->pages, page);
    }
}

static void visit_pages(Book *book, void (*visit)(Visitor *, Stmt *)) {
    book->visitor = (Visitor){.statement = visit};
    for (size_t rank = 0; rank < book->pages.count; rank++) {
        book->page = book->pages.items[rank];
        visit_statements(&book->visitor, book->page->first);
    }
}

static void note_page(Visitor *visitor, Stmt *statement) {
    Book *book = (Book *)visitor;
    if (statement->kind == STMT_LABEL)
        mark_of(book, statement->label)->page = book->page;
}

/* Null unless the statement is a jump to another page. */
static Mark *far_target(Book *book, const Stmt *statement) {
    Mark *mark = statement->kind == STMT_GOTO ? mark_of(book, statement->label) : NULL;
    return mark && mark->page && mark->page != book->page ? mark : NULL;
}

static void note_entry(Visitor *visitor, Stmt *statement) {
    Book *book = (Book *)visitor;
    Mark *mark = far_target(book, statement);
    if (!mark || mark->is_entry)
        return;
    mark->is_entry = true;
    PUSH(book->arena, mark->page->entries, statement->label);
}

static void number_entries(Book *book) {
    int64_t number = 0;
    for (size_t rank = 0; rank < book->pages.count; rank++) {
        Page *page = book->pages.items[rank];
        page->number = number++;
        for (size_t entry = 0; entry < page->entries.count; entry++)
            mark_of(book, page->entries.items[entry])->number = number++;
    }
}

static Stmt *move(const Book *book, StmtKind kind, Label *label, Stmt *next) {
    return NEW(book->arena, Stmt, .kind = kind, .span = book->span, .label = label, .next = next);
}

static Stmt *selection(const Book *book, int64_t number, Stmt *next) {
    Stmt *choice = assignment(book->arena, book->span, book->selector,
                              constant(book->arena, TYPE_DWORD, number));
    choice->next = next;
    return choice;
}

static void divert(Visitor *visitor, Stmt *statement) {
    Book *book = (Book *)visitor;
    const Mark *mark = far_target(book, statement);
    book->span = statement->span;
    if (mark) {
        *statement =
            *selection(book, mark->number, move(book, STMT_GOTO, book->head, statement->next));
    } else if (statement->kind == STMT_BREAK && !visitor->loop_depth) {
        /* It would leave only the loop that a page is wrapped in. */
        book->way_out = book->way_out ? book->way_out : new_label(book->arena);
        statement->kind = STMT_GOTO;
        statement->label = book->way_out;
    }
}

static Stmt *choose(const Book *book, int64_t number, Stmt *from_there, Stmt *below) {
    Expr *is_reached = binary(book->arena, OP_GREATER, TYPE_BIT, load(book->arena, book->selector),
                              constant(book->arena, TYPE_DWORD, number - 1));
    Stmt *choice = conditional(book->arena, book->span, is_reached, from_there);
    choice->otherwise = below;
    return choice;
}

/* Halves the entries from `low` to `high`. They count from 1, and 0 is the page's top. */
static Stmt *find_entry(const Book *book, const Page *page, size_t low, size_t high) {
    if (low == high)
        return low ? move(book, STMT_GOTO, page->entries.items[low - 1], NULL) : NULL;
    const size_t middle = low ? (low + high) / 2 : 0;
    return choose(book, page->number + (int64_t)middle + 1,
                  find_entry(book, page, middle + 1, high), find_entry(book, page, low, middle));
}

/* As a loop that runs once, a page has its own jumps untangled apart from the others'. */
static Stmt *wrap_page(Book *book, size_t rank) {
    const Page *page = book->pages.items[rank];
    book->span = page->first->span;
    if (rank + 1 < book->pages.count)
        page->last->next = selection(book, book->pages.items[rank + 1]->number,
                                     move(book, STMT_GOTO, book->head, NULL));
    StmtList body = {0};
    add_statements(&body, find_entry(book, page, 0, page->entries.count));
    add_statements(&body, page->first);
    return NEW(book->arena, Stmt, .kind = STMT_LOOP, .span = book->span, .body = body.first);
}

/* Each arm ends with a jump, since only a list of several statements is cut into parts. */
static Stmt *find_page(Book *book, size_t low, size_t high) {
    Stmt *found = NULL;
    if (low == high) {
        found = wrap_page(book, low);
    } else {
        const size_t middle = (low + high) / 2;
        Stmt *later = find_page(book, middle + 1, high);
        Stmt *earlier = find_page(book, low, middle);
        found = choose(book, book->pages.items[middle + 1]->number, later, earlier);
    }
    found->next = move(book, STMT_GOTO, book->head, NULL);
    return found;
}

static Stmt *bind_pages(Book *book) {
    Label *end = new_label(book->arena);
    book->pages.items[book->pages.count - 1]->last->next = move(book, STMT_GOTO, end, NULL);
    Stmt *pages = find_page(book, 0, book->pages.count - 1);
    StmtList list = book->opening;
    add_statements(&list, selection(book, 0, move(book, STMT_LABEL, book->head, pages)));
    if (book->way_out)
        add_statements(&list,
                       move(book, STMT_LABEL, book->way_out, move(book, STMT_BREAK, NULL, NULL)));
    add_statements(&list, move(book, STMT_LABEL, end, NULL));
    return list.first;
}

static Stmt *paginate(Book *book, Stmt *first) {
    book->selector = new_temporary(book->arena, TYPE_DWORD);
    book->head = new_label(book->arena);
    keep_temporaries(book, first);
    split_into_pages(book, first);
    visit_pages(book, note_page);
    visit_pages(book, note_entry);
    number_entries(book);
    visit_pages(book, divert);
    return bind_pages(book);
}

/* Turns each choice that holds a label into jumps, since a page can only start in the list itself.
 * Returns whether the list has any label. */
static bool spread_choices(Book *book, Stmt *first) {
    bool has_label = false;
    for (Stmt *statement = first, *next; statement; statement = next) {
        next = statement->next;
        has_label |= statement->kind == STMT_LABEL;
        if (statement->kind != STMT_IF || statement->is_whole)
            continue;
        const bool is_in_body = spread_choices(book, statement->body);
        if (!spread_choices(book, statement->otherwise) && !is_in_body)
            continue;
        has_label = true;
        book->span = statement->span;
        Label *other = new_label(book->arena), *end = new_label(book->arena);
        StmtList arms = {0};
        add_statements(&arms, statement->body);
        if (statement->otherwise) {
            add_statements(&arms, move(book, STMT_GOTO, end, move(book, STMT_LABEL, other, NULL)));
            add_statements(&arms, statement->otherwise);
        }
        add_statements(&arms, move(book, STMT_LABEL, end, NULL));
        arms.last->next = next;
        statement->body = NULL;
        statement->otherwise = move(book, STMT_GOTO, statement->otherwise ? other : end, NULL);
        statement->next = arms.first;
    }
    return has_label;
}

static size_t count_labels(const Stmt *first) {
    size_t count = 0;
    FOR_EACH (const Stmt, statement, first)
        count += (statement->kind == STMT_LABEL) + count_labels(statement->body) +
                 count_labels(statement->otherwise);
    return count;
}

static void page_list(Arena *arena, Stmt **first) {
    if (count_labels(*first) <= MOST_KNIT_LABELS)
        return;
    Book book = {.arena = arena};
    const bool is_paged = has_large_knot(&book, *first);
    if (is_paged)
        spread_choices(&book, *first);
    FOR_EACH (Stmt, statement, *first) {
        if (!statement->is_whole) {
            page_list(arena, &statement->body);
            page_list(arena, &statement->otherwise);
        }
    }
    if (is_paged)
        *first = paginate(&book, *first);
}

void turn_knots_into_pages(Lowered *lowered, Routine *routine) {
    page_list(lowered->program->arena, &routine->body);
}
