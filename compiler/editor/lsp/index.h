/* What each name and address in an application stands for, and where each thing is mentioned.
 * It is made from the syntax tree, so that it is there for text that cannot be checked. */
#ifndef EDITOR_LSP_INDEX_H
#define EDITOR_LSP_INDEX_H

#include "model/dialect.h"

#define CHART_KEY "the chart"

typedef enum EntityKind {
    ENTITY_ADDRESS, /* also a part of one: %TM0.Q, %MW0:X3, %MW0:10 */
    ENTITY_SYMBOL,  /* with an address or without */
    ENTITY_MEMBER,  /* of a DFB or a FUNCTION */
    ENTITY_DFB,
    ENTITY_FUNCTION,
    ENTITY_BUILTIN,
    ENTITY_NAMED_STEP,
    ENTITY_SECTION,
    ENTITY_SUBROUTINE,
    ENTITY_LABEL,
    ENTITY_DEVICE
} EntityKind;

typedef VECTOR(struct Entity *) Entities;

typedef struct Entity {
    EntityKind kind;
    size_t rank; /* in the index */
    const char *name;
    const char *key;       /* by which another file would need it, or null */
    struct Entity *object; /* the address that a symbol stands for, and else itself */
    struct Entity *owner;  /* of a member, or of a part of an address */
    struct Entity *dfb;    /* of an instance */
    const Unit *unit;      /* that it is, or that declares it */
    Entities symbols;      /* of an address */
    NameMap parts;         /* members by name, and parts of an address by their suffix */
    VECTOR(const Declaration *) declarations;
    const pl7_address *address; /* of a part, the whole's */
    const BlockMember *member;
    const Builtin *builtin;
    Type type; /* of an address */
    int32_t length;
    bool is_listed; /* only by an export or a file of symbols */
} Entity;

typedef enum Role {
    ROLE_USES,
    ROLE_DECLARES,
    ROLE_LOCATES /* the address after a symbol's AT */
} Role;

typedef struct Occurrence {
    Span span;
    Role role;
    Entity *entity;
    const Node *rung; /* that it is drawn in, or null */
} Occurrence;

typedef struct Index {
    Arena *arena;
    const Syntax *syntax;
    const Dialect *dialect;
    Entities entities;
    NameMap globals, builtins, addresses, others;
    VECTOR(Occurrence) occurrences; /* in no order */
    VECTOR(const char *) missing;   /* the keys of what is used and not declared */
    NameMap missed;
    bool has_steps;    /* of a Grafcet, in either form */
    uint8_t *are_read; /* a bit for each offset at which the tree has a word */
} Index;

typedef struct Scope {
    const Entity *dfb; /* whose text it is in, or null */
    uint32_t end;      /* it is the same up to here */
} Scope;

/* occurrences.c. With `has_gaps`, words that syntax errors kept out of the tree are guessed at. */
Index *build_index(const Syntax *syntax, const Dialect *dialect, bool has_gaps);

/* index.c */
const char *spelling_of(const Index *index, Span span);
/* Whether the word at `span` is met for the first time. */
bool take_word(Index *index, Span span);
void add_occurrence(Index *index, Occurrence occurrence);
void note_missing(Index *index, const char *key);
/* Makes it if `map` has none under `key`. Both texts must last. */
Entity *take_entity(Index *index, NameMap *map, const char *key, EntityKind kind, const char *name);
/* These give null for what does not exist. */
Entity *take_address(Index *index, const char *text);
/* `suffix` is such as ".Q", ":X3" or ":10". A DFB instance's members are its type's. */
Entity *take_part(Index *index, Entity *whole, const char *suffix);
/* `dfb` is the one whose code has the name, or null. */
Entity *find_name(const Index *index, const Entity *dfb, const char *name);
Entity *find_callee(const Index *index, const Entity *dfb, const char *name);
/* The DFB or FUNCTION whose members a call of `callee` may name. */
const Entity *parameters_of(const Entity *callee);
Scope scope_at(const Index *index, uint32_t offset);
const Occurrence *occurrence_at(const Index *index, uint32_t offset);
bool is_step_address(const Entity *entity);

#endif
