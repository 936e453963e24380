/* Remembers ranges, until something is written that may share their memory. */
#include "lower/float_facts.h"
#include "model/walk.h"

/* Only the program's own statements change these, and is_same_scalar tells their objects apart. */
static bool is_followed(const Place *place) {
    const AreaKind kind = place->area->kind;
    return !place->length &&
           (kind == AREA_WORDS || kind == AREA_CONSTANTS || kind == AREA_VARIABLE ||
            kind == AREA_MEMBER || kind == AREA_TEMPORARY ||
            (kind == AREA_REFERENCE && place->type == TYPE_REAL));
}

static bool is_plain_index(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_CONSTANT: return type_is_integer(expr->type);
    case EXPR_LOAD:
        return type_is_integer(expr->type) && !expr->place->index && is_followed(expr->place);
    case EXPR_UNARY: return is_plain_index(expr->left);
    case EXPR_BINARY:
        return !is_shift(expr->op) && is_plain_index(expr->left) && is_plain_index(expr->right);
    default: return false;
    }
}

static bool is_same_index(const Expr *a, const Expr *b) {
    if (!a || !b)
        return a == b;
    if (a->kind != b->kind || a->type != b->type || a->op != b->op)
        return false;
    if (a->kind == EXPR_CONSTANT)
        return a->integer == b->integer;
    if (a->kind == EXPR_LOAD)
        return is_same_scalar(a->place, b->place);
    return is_same_index(a->left, b->left) &&
           (a->kind == EXPR_UNARY || is_same_index(a->right, b->right));
}

/* A fact without a range, whose place is null if nothing can be remembered about the object. Equal
 * indexes on one address are checked against equal bounds, and so reach the same element. */
static Fact identify(const Facts *facts, const Place *place) {
    if (!is_followed(place))
        return (Fact){0};
    if (!place->index)
        return (Fact){.place = place};
    for (const Fact *fact = facts->items; fact < facts->items + facts->count; fact++)
        if (place->index->kind == EXPR_LOAD && fact->place->area == place->index->place->area)
            return (Fact){.place = place, .index = fact->index};
    return (Fact){0};
}

static bool is_same_subject(const Fact *a, const Fact *b) {
    return a->place && b->place && is_same_address(a->place, b->place) &&
           is_same_index(a->index, b->index);
}

static size_t rank_of(const Facts *facts, const Fact *subject) {
    size_t rank = 0;
    while (rank < facts->count && !is_same_subject(&facts->items[rank], subject))
        rank++;
    return rank;
}

static void remove_fact(Facts *facts, size_t rank) {
    for (facts->count--; rank < facts->count; rank++)
        facts->items[rank] = facts->items[rank + 1];
}

static void add_fact(Facts *facts, Fact fact) {
    const size_t rank = rank_of(facts, &fact);
    if (rank < facts->count)
        remove_fact(facts, rank);
    else if (facts->count == MOST_FACTS)
        remove_fact(facts, 0);
    facts->items[facts->count++] = fact;
}

Fact fact_about(const Facts *facts, const Place *place) {
    const Fact subject = identify(facts, place);
    const size_t rank = rank_of(facts, &subject);
    return rank < facts->count ? facts->items[rank] : (Fact){0};
}

static void learn_float(Facts *facts, const Place *place, Range range, struct Mirror *mirror) {
    Fact fact = identify(facts, place);
    fact.range = range;
    fact.mirror = mirror;
    if (fact.place && range.is_known)
        add_fact(facts, fact);
}

void learn_range(Facts *facts, const Place *place, Range range) {
    learn_float(facts, place, range, fact_about(facts, place).mirror);
}

void learn_mirror(Facts *facts, const Place *place, struct Mirror *mirror) {
    add_fact(facts, (Fact){.place = place, .mirror = mirror});
}

bool is_same_object(const Facts *facts, const Place *a, const Place *b) {
    const Fact first = identify(facts, a), second = identify(facts, b);
    return is_same_subject(&first, &second);
}

/* A write to one place, or to anything in some kinds of area. */
typedef struct Write {
    Visitor visitor;
    const Place *place;
    uint32_t kinds;
    bool hits;
} Write;

static bool can_be_referred_to(const Area *area) {
    return area->kind != AREA_TEMPORARY && (area->kind != AREA_MEMBER || area->role != UNIT_VAR);
}

static bool may_share_memory(const Place *a, const Place *b) {
    if (a->area->kind == AREA_REFERENCE || b->area->kind == AREA_REFERENCE)
        return can_be_referred_to(a->area) && can_be_referred_to(b->area);
    return may_overlap(a, b);
}

static bool hits(const Write *write, const Place *place) {
    return write->place ? may_share_memory(write->place, place)
                        : write->kinds >> place->area->kind & 1U;
}

static void find_hit(Visitor *visitor, Place *place, bool is_written) {
    Write *write = (Write *)visitor;
    (void)is_written;
    write->hits |= hits(write, place);
}

static void forget(Facts *facts, Write write) {
    write.visitor.place = find_hit;
    for (size_t rank = facts->count; rank--;) {
        const Fact *fact = &facts->items[rank];
        write.hits = hits(&write, fact->place);
        if (fact->index)
            visit_expression(&write.visitor, fact->index);
        if (write.hits)
            remove_fact(facts, rank);
    }
}

void forget_areas(Facts *facts, uint32_t kinds) {
    forget(facts, (Write){.kinds = kinds});
}

void forget_mirrors(Facts *facts) {
    for (size_t rank = 0; rank < facts->count; rank++)
        facts->items[rank].mirror = NULL;
}

void learn_assignment(Facts *facts, const Stmt *statement, Range range, struct Mirror *mirror) {
    const Place *target = statement->target;
    if (target->type == TYPE_BIT) /* no float or index lies among bits */
        return;
    Write write = {.visitor.place = find_hit, .place = target};
    forget(facts, write);
    if (target->type == TYPE_REAL) {
        learn_float(facts, target, range, mirror);
    } else if (target->area->kind == AREA_TEMPORARY && is_plain_index(statement->value)) {
        visit_expression(&write.visitor, statement->value);
        if (!write.hits)
            add_fact(facts, (Fact){.place = target, .index = statement->value});
    }
}

void merge_facts(Facts *facts, const Facts *others) {
    for (size_t rank = facts->count; rank--;) {
        Fact *fact = &facts->items[rank];
        const size_t other = rank_of(others, fact);
        if (other == others->count) {
            remove_fact(facts, rank);
            continue;
        }
        fact->range = either_range(fact->range, others->items[other].range);
        if (fact->mirror != others->items[other].mirror)
            fact->mirror = NULL;
    }
}
