/* All that tells one dialect from another. The shared passes read it, and never ask which it is. */
#ifndef MODEL_DIALECT_H
#define MODEL_DIALECT_H

#include "model/program.h"

struct Access;
struct Checker;

typedef struct LiteralRules {
    Type real;   /* TYPE_REAL or TYPE_DOUBLE */
    Type string; /* TYPE_BYTE, for a table of them, or TYPE_TEXT */
    /* Integers are words where they fit; or else double words, and UDINT beyond those. */
    bool has_words;
    /* Why a duration or a date is no value in code; null if it is one. */
    const char *duration_fault, *date_fault;
} LiteralRules;

typedef struct TypeRules {
    /* Gives `area` the type that `type` names. */
    bool (*read)(struct Checker *checker, const Node *type, Area *area);
    /* Takes the type, if any, of a symbol that was declared AT an address. */
    void (*locate)(struct Checker *checker, Symbol *symbol, const Declaration *declaration);
    /* Makes the literal `value`, written at `node`, fit an element of `place`. */
    Expr *(*initialise)(struct Checker *checker, const Place *place, const Node *node, Expr *value);
    /* A member of what is neither a block nor a DFB instance. */
    Place *(*select_member)(struct Checker *checker, Place *place, const Node *node);
} TypeRules;

typedef struct ArithmeticRules {
    /* Any expression but a literal. */
    Expr *(*check)(struct Checker *checker, const Node *node);
    /* Makes a scalar fit `type`. `receiver` says what takes it, for the message. */
    Expr *(*convert)(struct Checker *checker, Expr *expr, Type type, const char *receiver);
    bool has_open_widths; /* an integer operation takes its width from what is around it */
} ArithmeticRules;

/* IF, the loops, EXIT and labels are the same in all dialects. */
typedef struct StatementRules {
    Stmt *(*check_assignment)(struct Checker *checker, const Node *node);
    Stmt *(*check_verb)(struct Checker *checker, const Node *node);
    Stmt *(*check_call)(struct Checker *checker, const Node *node);
} StatementRules;

typedef struct OwnInstruction {
    bool is_taken;
    bool needs_result, gives_result;
    bool is_test; /* it neither acts nor jumps */
    Stmt *code;
} OwnInstruction;

/* Each may be null. */
typedef struct ListingRules {
    /* What goes before and after each body of IL. */
    Stmt *(*open)(struct Checker *checker);
    Stmt *(*close)(struct Checker *checker);
    /* Is offered each instruction first. */
    OwnInstruction (*check)(struct Checker *checker, const Node *node);
    /* In place of the edge that each write of a bit makes. */
    Expr *(*check_edge)(struct Checker *checker, const Node *operand, Place *place, Operator edge);
} ListingRules;

typedef struct UnitRules {
    /* Reports a unit that the dialect does not have. Null if it has them all. */
    bool (*accepts)(struct Checker *checker, const Unit *unit);
    /* Adds what runs after all that was written. May be null. */
    void (*finish)(struct Checker *checker, const Unit *root);
    bool has_c_functions;
    /* It has %MSG, %READ_VAR and their kin, whose links are the devices SL1, SL2 and ETH1_n. Modbus
     * is then linked in unasked, and a device may be left without an address. */
    bool has_ports;
    bool shares_subroutines; /* every task may call MAST's, and END returns from one */
} UnitRules;

/* The names in the runtime of what makes a chart evolve. */
typedef struct ChartEngine {
    const char *descriptor, *run, *leave, *enter, *set;
    const char *move; /* a leave and an enter in one; null for an engine without shortcuts */
    bool defers_changes;
} ChartEngine;

extern const ChartEngine GRAFCET_ENGINE;

typedef struct ChartRules {
    const char *keyword; /* that a program with a chart has */
    /* Makes the chart, if there is one, and its steps. */
    void (*outline)(struct Checker *checker, const Unit *root);
    Step *(*find_step)(struct Checker *checker, Graph *graph, const Node *name);
    void (*check_actions)(struct Checker *checker, Step *step);
    bool can_set_steps;
    const ChartEngine *engine;
} ChartRules;

/* The objects of a controller that is no TSX. */
typedef struct ObjectRules {
    bool has_network_objects; /* %IWE0, %IWN100.0.0 and their kin */
    bool allocates_by_use; /* memory whose size is not configured ends at the last object named */
    const char *const *missing_blocks; /* families not provided, such as "%HSC", up to a null */
    const pl7_system_map *system_map;  /* null for a TSX's system objects */
    /* With that map: reports the use of a system object that is not carried out. */
    void (*check_system_access)(struct Checker *checker, const struct Access *access);
    /* What such an object is for, and what becomes of it; null for any other. May be null. */
    const char *(*system_lack)(Arena *arena, bool is_bit, int32_t number);
    /* Why a name is none of the dialect's functions, or null. May be null. */
    const char *(*explain_function)(struct Checker *checker, const char *name);
} ObjectRules;

/* What generated code needs of the runtime. */
typedef struct RuntimeRules {
    const char *header;
    const char *site_function; /* told "file:line" before operands that may fail; or null */
    const char *fields;        /* of pl7_program, as C */
} RuntimeRules;

/* For an editor to offer. */
typedef struct Vocabulary {
    const char *(*type_at)(size_t rank); /* null past the last */
    const char *const *verbs;            /* up to a null; may be null */
    const char *value_member;            /* that every variable has, or null */
} Vocabulary;

typedef struct Dialect {
    const char *name; /* after --dialect= */
    Lexicon lexicon;
    Vocabulary vocabulary;
    LiteralRules literals;
    const Builtin *const *functions; /* tables, up to a null; the first with a name has it */
    TypeRules types;
    ArithmeticRules arithmetic;
    StatementRules statements;
    ListingRules listings;
    UnitRules units;
    ChartRules chart;
    ObjectRules objects;
    RuntimeRules runtime;
} Dialect;

#endif
