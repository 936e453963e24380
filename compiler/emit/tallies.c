/* Finds the tallies: words that MAST adds a constant to, that may be set, and that nothing reads.
 * However one grows, the scans go on as they did. */
#include "emit/emitter.h"
#include "model/walk.h"

#include <string.h>

/* What a byte is, if every mention so far agrees. A part is one of these plus its rank. */
enum { UNUSED, IN_WORD = 1, IN_DWORD = 3, SPOILT = 7 };

typedef struct Roles {
    uint8_t *bytes;
    bool is_spoilt; /* all of them */
} Roles;

typedef struct Search {
    Visitor visitor;
    Arena *arena;
    bool is_in_mast;
    const Expr *own_value; /* which the statement being visited adds to */
    NOTES(Roles) roles;
    VECTOR(const Place *) candidates;
} Search;

static bool is_countable(const Place *place) {
    const AreaKind kind = place->area->kind;
    return (kind == AREA_WORDS || (kind == AREA_VARIABLE && !place->area->is_table)) &&
           (place->type == TYPE_WORD || place->type == TYPE_DWORD) && !place->index &&
           !place->length && place->bit == NO_BIT;
}

static Roles *roles_of(Search *search, const Area *area) {
    Roles *roles = NOTE(search->arena, search->roles, area);
    if (!roles->bytes)
        roles->bytes = NEW_ARRAY(search->arena, uint8_t, (size_t)area_bytes(area));
    return roles;
}

static void spoil(Search *search, const Place *place) {
    const Area *area = place->area;
    if (area->kind == AREA_VARIABLE || (area->kind == AREA_WORDS && place->index))
        NOTE(search->arena, search->roles, area)->is_spoilt = true;
    else if (area->kind == AREA_WORDS)
        memset(roles_of(search, area)->bytes + first_byte(place), SPOILT,
               (size_t)(end_byte(place) - first_byte(place)));
}

static void note_store(Search *search, const Place *place) {
    uint8_t *bytes = roles_of(search, place->area)->bytes + first_byte(place);
    for (int32_t rank = 0; rank < type_size(place->type); rank++) {
        const int role = (place->type == TYPE_WORD ? IN_WORD : IN_DWORD) + rank;
        bytes[rank] = bytes[rank] == UNUSED || bytes[rank] == role ? (uint8_t)role : SPOILT;
    }
}

/* An unchecked sum would wrap unseen. */
static bool is_increment(const Place *target, const Expr *sum) {
    if (sum->kind != EXPR_BINARY || sum->op != OP_ADD || sum->is_unchecked ||
        sum->type != target->type || sum->left->kind != EXPR_LOAD)
        return false;
    const Place *own = sum->left->place;
    return is_countable(own) && is_same_scalar(own, target) && sum->right->kind == EXPR_CONSTANT &&
           sum->right->integer > 0 && sum->right->integer <= INT16_MAX;
}

static void note_statement(Visitor *visitor, Stmt *statement) {
    Search *search = (Search *)visitor;
    const Place *target = statement->target;
    if (target && statement->kind == STMT_ASSIGN && is_countable(target)) {
        note_store(search, target);
        if (search->is_in_mast && is_increment(target, statement->value)) {
            search->own_value = statement->value->left;
            PUSH(search->arena, search->candidates, target);
        }
    } else if (target) {
        spoil(search, target);
    }
}

static void note_expression(Visitor *visitor, Expr *expr) {
    Search *search = (Search *)visitor;
    if (expr == search->own_value)
        search->own_value = NULL;
    else if (expr->kind == EXPR_LOAD || expr->kind == EXPR_REFERENCE)
        spoil(search, expr->place);
}

/* True only once for each. */
static bool take_tally(Search *search, const Place *place) {
    const Roles *roles = roles_of(search, place->area);
    uint8_t *bytes = roles->bytes + first_byte(place);
    if (roles->is_spoilt || memchr(bytes, SPOILT, (size_t)type_size(place->type)))
        return false;
    *bytes = SPOILT;
    return true;
}

/* Then an overflow is not told by a flag that stays. */
static bool names_overflow_flag(const Program *program) {
    for (size_t rank = 0; rank < program->accesses.count; rank++) {
        const Place *place = &program->accesses.items[rank].place;
        if (place->area->kind == AREA_SYSTEM_BITS &&
            (place->index || (place->first <= PL7_S_OVERFLOW &&
                              place->first + element_count(place) > PL7_S_OVERFLOW)))
            return true;
    }
    return false;
}

/* The code that FAST or an event calls. On an M221 that may be a subroutine of MAST's, whose
 * overflow then goes to another %S18. */
typedef struct Borrowed {
    Visitor visitor;
    Arena *arena;
    NOTES(bool) routines;
} Borrowed;

static void follow_call(Visitor *visitor, Stmt *statement) {
    Borrowed *borrowed = (Borrowed *)visitor;
    const Routine *callee = statement->routine;
    if (!callee || find_note(&borrowed->routines.table, callee))
        return;
    *NOTE(borrowed->arena, borrowed->routines, callee) = true;
    visit_statements(visitor, callee->body);
}

static Borrowed find_borrowed(const Emitter *emitter) {
    Borrowed borrowed = {.visitor.statement = follow_call, .arena = emitter->arena};
    for (size_t task = PL7_FAST; task < emitter->program->tasks.count; task++)
        if (emitter->lowered->task_mains[task])
            visit_statements(&borrowed.visitor, emitter->lowered->task_mains[task]->body);
    return borrowed;
}

void put_tallies(Emitter *emitter) {
    const Program *program = emitter->program;
    Search search = {.visitor = {.statement = note_statement, .expression = note_expression},
                     .arena = emitter->arena};
    if (names_overflow_flag(program))
        return;
    const Borrowed borrowed = find_borrowed(emitter);
    for (size_t rank = 0; rank < program->routines.count; rank++) {
        const Routine *routine = program->routines.items[rank];
        search.is_in_mast = routine->task == program->tasks.items[PL7_MAST] &&
                            !find_note(&borrowed.routines.table, routine);
        if (!lowered_routine(emitter->lowered, routine)->is_stand_in)
            visit_statements(&search.visitor, routine->body);
    }
    int count = 0;
    for (size_t rank = 0; rank < search.candidates.count; rank++) {
        const Place *place = search.candidates.items[rank];
        if (!take_tally(&search, place))
            continue;
        put(emitter->out, count++ ? "" : "    .tallies = (const pl7_stretch[]){\n");
        putf(emitter->out, "        {AT(%s) + %d, %d},\n", c_name(emitter, place->area),
             (int)first_byte(place), (int)type_size(place->type));
    }
    if (count)
        putf(emitter->out, "    },\n    .tally_count = %d,\n", count);
}
