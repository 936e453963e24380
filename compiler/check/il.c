/* IL instructions: their operands, and the balance of parentheses, the stack and BLK. */
#include "check/il.h"
#include "check/blocks.h"
#include "check/checker.h"
#include "check/expressions.h"
#include "check/habits.h"
#include "check/ladder/ladder.h"
#include "check/objects.h"
#include "check/statements.h"

#include <pl7/text.h>

#include <string.h>

enum { MAX_IL_DEPTH = 256 };

typedef enum Role {
    LOADS,
    COMBINES,
    NEGATES,
    PUSHES,
    READS_STACK,
    POPS,
    DOES_NOTHING, /* these may stand in a transition */
    STORES,
    LATCHES,
    FEEDS_BLOCK,
    JUMPS,
    RETURNS,
    ENDS,
    HALTS,
    CALLS,
    OPENS_BLOCK,
    READS_BLOCK,
    CLOSES_BLOCK
} Role;

/* `modifier` applies to the operand; in a jump, OP_PLUS is the C and OP_NOT the CN. */
typedef struct Mnemonic {
    const char *name;
    Role role;
    Operator op, modifier;
} Mnemonic;

#define WITH_MODIFIERS(name, role, op)                                                             \
    {name, role, op, OP_NONE}, {name "N", role, op, OP_NOT}, {name "R", role, op, OP_RISING}, {    \
        name "F", role, op, OP_FALLING                                                             \
    }
#define WITH_CONDITIONS(name, role)                                                                \
    {name, role, OP_NONE, OP_NONE}, {name "C", role, OP_NONE, OP_PLUS}, {                          \
        name "CN", role, OP_NONE, OP_NOT                                                           \
    }
#define PLAIN(name, role)                                                                          \
    { name, role, OP_NONE, OP_NONE }

static const Mnemonic MNEMONICS[] = {
    WITH_MODIFIERS("LD", LOADS, OP_NONE),
    WITH_MODIFIERS("AND", COMBINES, OP_AND),
    PLAIN("ST", STORES),
    WITH_MODIFIERS("OR", COMBINES, OP_OR),
    WITH_MODIFIERS("XOR", COMBINES, OP_XOR),
    {"STN", STORES, OP_NONE, OP_NOT},
    PLAIN("S", LATCHES),
    PLAIN("R", LATCHES),
    PLAIN("N", NEGATES),
    PLAIN("MPS", PUSHES),
    PLAIN("MRD", READS_STACK),
    PLAIN("MPP", POPS),
    PLAIN("IN", FEEDS_BLOCK),
    PLAIN("CU", FEEDS_BLOCK),
    PLAIN("CD", FEEDS_BLOCK),
    PLAIN("I", FEEDS_BLOCK),
    PLAIN("O", FEEDS_BLOCK),
    PLAIN("U", FEEDS_BLOCK),
    PLAIN("EXECUTE", FEEDS_BLOCK),
    PLAIN("ABORT", FEEDS_BLOCK),
    WITH_CONDITIONS("JMP", JUMPS),
    WITH_CONDITIONS("RET", RETURNS),
    WITH_CONDITIONS("END", ENDS),
    {"HALT", HALTS, OP_NONE, OP_PLUS},
    PLAIN("NOP", DOES_NOTHING),
    PLAIN("BLK", OPENS_BLOCK),
    PLAIN("OUT_BLK", READS_BLOCK),
    PLAIN("END_BLK", CLOSES_BLOCK),
};
static const Mnemonic SUBROUTINE_CALL = {"SR", CALLS, OP_NONE, OP_PLUS};

typedef struct Listing {
    Checker *checker;
    bool is_condition;
    bool is_quiet; /* an instruction was lost, so the balance says nothing any more */
    bool has_accumulator;
    bool holds_number; /* as in IEC's IL, so that what is then done with it is no news */
    Span parentheses[MAX_IL_DEPTH], stack[MAX_IL_DEPTH];
    int open_count, stack_count;
    Place block;
    Span block_span; /* of the open BLK */
    bool in_outputs;
    Stored result;         /* what is known of the accumulator */
    const Pinout *waiting; /* if the open block has inputs that it has not yet run with: */
    Area *pins[MOST_PINS];
} Listing;

static const Mnemonic *find_mnemonic(const char *name) {
    for (const Mnemonic *row = MNEMONICS; row < MNEMONICS + LENGTH_OF(MNEMONICS); row++)
        if (same_name(name, row->name))
            return row;
    return number_after(name, "SR") >= 0 ? &SUBROUTINE_CALL : NULL;
}

bool is_mnemonic(const char *name) {
    return find_mnemonic(name);
}

static Stmt *refuse(Listing *listing, Span span, const char *message) {
    if (!listing->is_quiet)
        error_at(listing->checker, span, "%s %s", quote(listing->checker->diagnostics, span),
                 message);
    listing->is_quiet = true;
    return NULL;
}

static void need_accumulator(Listing *listing, Span span) {
    if (!listing->has_accumulator)
        refuse(listing, span, "needs a result to work on: start with LD, LDN, LDR or LDF");
}

static Expr *result(Listing *listing, Operator modifier) {
    Arena *arena = listing->checker->code;
    Expr *value = accumulator(arena);
    return modifier == OP_NOT ? unary(arena, OP_NOT, TYPE_BIT, value) : value;
}

/* Runs `body` always for OP_NONE, if the accumulator is 1 for OP_PLUS, and if it is 0 for OP_NOT.
 */
static Stmt *act(Listing *listing, Span span, Operator condition, Stmt *body) {
    if (condition != OP_NONE)
        need_accumulator(listing, span);
    if (!body)
        return NULL;
    Arena *arena = listing->checker->code;
    return action(
        arena, span,
        condition == OP_NONE ? body : conditional(arena, span, result(listing, condition), body));
}

static const Pinout *open_pinout(const Listing *listing) {
    return listing->block.area ? pinout_of(listing->block.area) : NULL;
}

/* After OUT_BLK, a bare Q, D, E, F or R is the block's, and so is any other name of an output. */
static Expr *block_output(Listing *listing, const Node *operand) {
    Checker *checker = listing->checker;
    const char *name =
        listing->in_outputs && operand->kind == NODE_NAME ? text_of(checker, operand) : "";
    const Pinout *pinout = open_pinout(listing);
    if ((strlen(name) != 1 || !strchr("QDEFR", pl7_ascii_upper(*name))) &&
        (!pinout || name_rank(name, pinout->outputs) < 0))
        return NULL;
    if (!listing->block.area)
        return failure(checker);
    Place *block = arena_copy(checker->code, &listing->block, sizeof listing->block);
    return load_object(checker, select_block_member(checker, block, name, operand), operand->span);
}

static Expr *check_test(Listing *listing, const Node *operand, Operator modifier) {
    Checker *checker = listing->checker;
    if (modifier == OP_RISING || modifier == OP_FALLING) {
        Expr *edge = check_edge(checker, operand, modifier);
        keep_test(checker, operand, edge);
        return edge;
    }
    Expr *value = block_output(listing, operand);
    if (!value)
        value = check_expression(checker, operand->kind == NODE_BRACKET ? operand->left : operand);
    if (operand->kind != NODE_BRACKET && !value->is_table && !value->is_literal &&
        (type_is_integer(value->type) || value->type == TYPE_REAL)) {
        error_at(checker, operand->span,
                 "IL tests bits, and %s is %s: compare or compute in brackets, as in LD [%%MW0 > "
                 "5] or [%%MW1 := %%MW0 + 1]",
                 shown(checker, operand), phrase_of(value));
        listing->holds_number = listing->is_quiet = true;
        return failure(checker);
    }
    value = convert(checker, value, TYPE_BIT, "an IL test");
    keep_test(checker, operand->kind == NODE_BRACKET ? operand->left : operand, value);
    return modifier == OP_NOT ? unary(checker->code, OP_NOT, TYPE_BIT, value) : value;
}

static Stmt *check_open(Listing *listing, const Mnemonic *mnemonic, const Node *node) {
    if (mnemonic->role != COMBINES || mnemonic->modifier != OP_NONE)
        return refuse(listing, node->left->span,
                      "opens no parenthesis: only AND(, OR( and XOR( do, and a modifier follows, "
                      "as in AND(N x");
    if (listing->open_count == MAX_IL_DEPTH)
        return refuse(listing, node->span, "is nested too deeply: the limit is 256 parentheses");
    need_accumulator(listing, node->left->span);
    listing->parentheses[listing->open_count++] = node->span;
    listing->has_accumulator = node->right;
    Stmt *open = instruction(listing->checker->code, STMT_IL_OPEN, node->span, mnemonic->op, NULL);
    if (node->right)
        open->next = instruction(listing->checker->code, STMT_IL_LOAD, node->span, OP_NONE,
                                 check_test(listing, node->right, (Operator)node->op));
    return open;
}

static Stmt *check_close(Listing *listing, const Node *node) {
    if (!listing->open_count)
        return refuse(listing, node->span, "closes no parenthesis");
    need_accumulator(listing, node->span);
    listing->open_count--;
    return instruction(listing->checker->code, STMT_IL_CLOSE, node->span, OP_NONE, NULL);
}

static void need_closed_parentheses(Listing *listing) {
    if (listing->open_count)
        refuse(listing, listing->parentheses[listing->open_count - 1],
               "opens a parenthesis that is never closed with )");
    listing->open_count = 0;
}

static Stmt *check_stack(Listing *listing, Role role, Span span) {
    if (role == PUSHES) {
        if (listing->stack_count == MAX_IL_DEPTH)
            return refuse(listing, span, "overflows the stack: the limit is 256");
        need_accumulator(listing, span);
        listing->stack[listing->stack_count++] = span;
        return instruction(listing->checker->code, STMT_IL_PUSH, span, OP_NONE, NULL);
    }
    if (!listing->stack_count)
        return refuse(listing, span, "finds the stack empty: an MPS must come before it");
    listing->stack_count -= role == POPS;
    listing->has_accumulator = true;
    return instruction(listing->checker->code, role == POPS ? STMT_IL_POP : STMT_IL_READ, span,
                       OP_NONE, NULL);
}

/* Runs the open block, if inputs are waiting, ahead of `rest`. */
static Stmt *run_block_before(Listing *listing, Span span, Stmt *rest) {
    Arena *arena = listing->checker->code;
    const Pinout *pinout = listing->waiting;
    if (!pinout)
        return rest;
    Expr *inputs[MOST_PINS];
    for (int pin = 0; pinout->inputs[pin]; pin++) {
        if (listing->pins[pin])
            inputs[pin] = load(arena, place_in(arena, listing->pins[pin], 0));
        else
            inputs[pin] = constant(arena, TYPE_BYTE, pin < pinout->level_count ? 0 : PL7_UNWIRED);
        listing->pins[pin] = NULL;
    }
    listing->waiting = NULL;
    Stmt *run = action(arena, span, run_block(arena, listing->block.area, inputs, span));
    run->next = rest;
    return run;
}

/* Between BLK and OUT_BLK the input is only noted. One that is given again starts another run. */
static Stmt *feed_block(Listing *listing, Place *block, const char *input, Span span) {
    Checker *checker = listing->checker;
    Stmt *alone = operate_block(checker, block, input, true, span);
    const bool is_pin = alone && block->area == listing->block.area && !listing->in_outputs;
    const Pinout *pinout = is_pin ? pinout_of(block->area) : NULL;
    if (!pinout || !pinout->inputs[1])
        return act(listing, span, OP_NONE, alone);
    Area **pin = &listing->pins[name_rank(input, pinout->inputs)];
    Area *held = new_temporary(checker->arena, TYPE_BIT)->area;
    Stmt *note = act(listing, span, OP_NONE,
                     assignment(checker->code, span, place_in(checker->code, held, 0),
                                result(listing, OP_NONE)));
    Stmt *first = *pin ? run_block_before(listing, span, note) : note;
    *pin = held;
    listing->waiting = pinout;
    return first;
}

static Stmt *check_store(Listing *listing, const Mnemonic *mnemonic, const Node *node) {
    Checker *checker = listing->checker;
    const Node *operand = node->right;
    need_accumulator(listing, node->left->span);
    if (!operand && (!listing->block_span.start || listing->in_outputs || mnemonic->role == STORES))
        return refuse(listing, node->span, "needs an operand");
    Place *place = NULL;
    if (operand)
        place = check_object(checker, operand);
    else if (listing->block.area)
        place = arena_copy(checker->code, &listing->block, sizeof listing->block);
    if (!place)
        return NULL;
    if (place->type == TYPE_BLOCK || !operand)
        return feed_block(listing, place, mnemonic->name, node->span);
    if (mnemonic->role == LATCHES)
        return act(listing, node->span, OP_PLUS,
                   check_latch(checker, operand, place, *mnemonic->name == 'S'));
    if (mnemonic->role == FEEDS_BLOCK || value_type(place) != TYPE_BIT || place->length)
        error_at(checker, operand->span, "%s takes %s, but %s is %s", mnemonic->name,
                 mnemonic->role == STORES
                     ? "a bit (words are assigned in brackets, as in [%MW0 := 1])"
                     : "a block such as %TM0 or %C0",
                 shown(checker, operand), type_phrase(value_type(place), place->length));
    else if (require_store(checker, place, operand->span, ACCESS_ASSIGN,
                           mnemonic->modifier == OP_NOT ? STORES_ANYTHING : listing->result))
        return act(
            listing, node->span, OP_NONE,
            assignment(checker->code, node->span, place, result(listing, mnemonic->modifier)));
    return NULL;
}

static Stmt *check_block_form(Listing *listing, Role role, const Node *node) {
    if ((role == OPENS_BLOCK) == (listing->block_span.start != 0))
        refuse(listing, role == OPENS_BLOCK ? listing->block_span : node->span,
               role == OPENS_BLOCK ? "is never closed with END_BLK" : "belongs to no BLK");
    Stmt *run = run_block_before(listing, node->span, NULL);
    listing->in_outputs = role == READS_BLOCK;
    if (role == READS_BLOCK)
        return run;
    const Place *place = role == OPENS_BLOCK ? check_object(listing->checker, node->right) : NULL;
    if (place && place->type != TYPE_BLOCK)
        refuse(listing, node->right->span, "is not a block such as %TM0 or %C0");
    listing->block = place && place->type == TYPE_BLOCK ? *place : (Place){0};
    listing->block_span = role == OPENS_BLOCK ? node->span : (Span){0};
    return run;
}

static Stmt *transfer_body(Listing *listing, const Mnemonic *mnemonic, const Node *node) {
    Checker *checker = listing->checker;
    const Span span = node->left->span;
    switch (mnemonic->role) {
    case JUMPS: return check_jump(checker, node->right);
    case RETURNS: return check_return(checker, span);
    case ENDS: return check_end(checker, span);
    case CALLS: return check_subroutine_call(checker, node->left);
    default: return instruction(listing->checker->code, STMT_HALT, span, OP_NONE, NULL);
    }
}

static Stmt *check_transfer(Listing *listing, const Mnemonic *mnemonic, const Node *node) {
    const Span span = node->left->span;
    need_closed_parentheses(listing);
    if (mnemonic->role == JUMPS && node->right->kind != NODE_LABEL)
        return refuse(listing, node->right->span, "is not a label such as %L1");
    Stmt *body = transfer_body(listing, mnemonic, node);
    Stmt *transfer = act(listing, span, mnemonic->modifier, body);
    /* The end of the BLK may not be reached. */
    return mnemonic->role == CALLS ? transfer : run_block_before(listing, span, transfer);
}

static const Mnemonic *read_mnemonic(Listing *listing, const Node *node) {
    Checker *checker = listing->checker;
    const char *name = text_of(checker, node->left);
    const Mnemonic *mnemonic = find_mnemonic(name);
    if (mnemonic)
        return mnemonic;
    Suggestion suggestion = {.wanted = name};
    for (size_t row = 0; row < LENGTH_OF(MNEMONICS); row++)
        consider(&suggestion, MNEMONICS[row].name);

    if (instead_of_mnemonic(name))
        error_at(checker, node->left->span, "PL7 has no %s: %s", name, instead_of_mnemonic(name));
    else if (is_block_verb(name, false) || same_name(name, "INC") || same_name(name, "DEC") ||
             same_name(name, "SET") || map_find(&checker->functions, name) ||
             map_find(&checker->symbols, name))
        error_at(checker, node->left->span, "in IL, %s goes in brackets, as in [%s ...]", name,
                 name);
    else
        error_at(checker, node->left->span, "%s is not an IL instruction%s", name,
                 suggestion_text(checker->arena, &suggestion));
    listing->is_quiet = true;
    return NULL;
}

static const char NOT_A_TEST[] = "cannot stand in a transition, which only tests";

static Stmt *check_mnemonic(Listing *listing, const Node *node) {
    if (listing->holds_number) {
        const Mnemonic *next = find_mnemonic(text_of(listing->checker, node->left));
        if (!next || next->role != LOADS)
            return NULL;
        listing->holds_number = false;
    }
    const Mnemonic *mnemonic = read_mnemonic(listing, node);
    if (!mnemonic)
        return NULL;
    const Role role = mnemonic->role;
    if (listing->is_condition && role > DOES_NOTHING)
        return refuse(listing, node->span, NOT_A_TEST);
    if (node->kind == NODE_OPEN)
        return check_open(listing, mnemonic, node);
    if (role >= STORES && role <= FEEDS_BLOCK)
        return check_store(listing, mnemonic, node);
    if ((role <= COMBINES || role == JUMPS || role == OPENS_BLOCK) != (node->right != NULL))
        return refuse(listing, node->left->span,
                      node->right ? "takes no operand" : "needs an operand");
    if (role == COMBINES || role == NEGATES)
        need_accumulator(listing, node->left->span);
    listing->has_accumulator |= role == LOADS;
    if (role <= COMBINES)
        return instruction(listing->checker->code, role == LOADS ? STMT_IL_LOAD : STMT_IL_COMBINE,
                           node->span, mnemonic->op,
                           check_test(listing, node->right, mnemonic->modifier));
    if (role == NEGATES || role == DOES_NOTHING)
        return role == NEGATES
                   ? instruction(listing->checker->code, STMT_IL_NEGATE, node->span, OP_NONE, NULL)
                   : NULL;
    if (role <= POPS)
        return check_stack(listing, role, node->span);
    return role >= OPENS_BLOCK ? check_block_form(listing, role, node)
                               : check_transfer(listing, mnemonic, node);
}

/* A rung leaves no result, but for a transition's. */
static Stmt *check_drawn(Listing *listing, const Node *node) {
    const Span keyword = {node->span.start, node->span.start + (uint32_t)strlen("RUNG")};
    need_closed_parentheses(listing);
    if (listing->block_span.start)
        refuse(listing, listing->block_span, "is not closed with END_BLK before the next rung");
    if (listing->is_condition && listing->has_accumulator)
        refuse(listing, keyword, "would replace the condition before it: a transition has one");
    const size_t errors = listing->checker->diagnostics->error_count;
    Stmt *code = check_rung(listing->checker, rung_of(node), listing->is_condition);
    listing->is_quiet |=
        rung_of(node)->is_damaged || listing->checker->diagnostics->error_count > errors;
    listing->has_accumulator = listing->is_condition;
    return code;
}

static Stmt *take_own(Listing *listing, const Node *node, OwnInstruction own) {
    if (listing->is_condition && !own.is_test)
        return refuse(listing, node->span, NOT_A_TEST);
    if (own.needs_result)
        need_accumulator(listing, node->left->span);
    listing->has_accumulator |= own.gives_result;
    if (own.is_test)
        return own.code;
    need_closed_parentheses(listing);
    return run_block_before(listing, node->span, own.code);
}

static Stmt *check_instruction(Listing *listing, const Node *node) {
    if (node->kind == NODE_RUNG)
        return check_drawn(listing, node);
    if (node->kind == NODE_CLOSE)
        return check_close(listing, node);
    if (node->kind == NODE_INSTRUCTION || node->kind == NODE_OPEN) {
        const ListingRules *rules = &listing->checker->dialect->listings;
        const OwnInstruction own =
            rules->check ? rules->check(listing->checker, node) : (OwnInstruction){0};
        return own.is_taken ? take_own(listing, node, own) : check_mnemonic(listing, node);
    }
    if (listing->is_condition)
        return refuse(listing, node->span, NOT_A_TEST);
    if (node->kind == NODE_BRACKET)
        return act(listing, node->span, OP_PLUS, check_statement(listing->checker, node->left));
    if (node->kind != NODE_LABEL)
        return NULL;
    need_closed_parentheses(listing);
    return run_block_before(listing, node->span, check_statement(listing->checker, node));
}

static Stmt *follow_result(Listing *listing, Stmt *made) {
    if (made && !made->next && made->kind == STMT_IL_LOAD && made->value->kind == EXPR_CONSTANT)
        listing->result = made->value->integer ? STORES_ONE : STORES_ZERO;
    else if (!made || made->kind != STMT_IL_ACT || made->next)
        listing->result = STORES_ANYTHING;
    return made;
}

Stmt *check_instructions(Checker *checker, const Node *first, bool is_condition) {
    Listing listing = {
        .checker = checker, .is_condition = is_condition, .is_quiet = checker->unit->is_damaged};
    const ListingRules *rules = &checker->dialect->listings;
    StmtList list = {0};
    if (rules->open) {
        const Arena mark = *checker->code;
        keep_or_drop(checker, &list, rules->open(checker), mark);
    }
    for (const Node *node = first; node && !too_many_errors(checker->diagnostics);
         node = node->next) {
        const Arena mark = *checker->code;
        keep_or_drop(checker, &list, follow_result(&listing, check_instruction(&listing, node)),
                     mark);
    }
    if (rules->close)
        add_statements(&list, rules->close(checker));
    need_closed_parentheses(&listing);
    if (listing.stack_count)
        refuse(&listing, listing.stack[listing.stack_count - 1],
               "pushes a result that no MPP takes back");
    if (listing.block_span.start)
        refuse(&listing, listing.block_span, "is never closed with END_BLK");
    if (is_condition)
        need_accumulator(&listing, checker->unit->span);
    return list.first;
}

const char *mnemonic_at(size_t rank) {
    return rank < LENGTH_OF(MNEMONICS) ? MNEMONICS[rank].name : NULL;
}
