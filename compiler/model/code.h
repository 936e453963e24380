/* Typed code: storage, places in it, expressions and statements. The checker builds it, and
 * lowering rewrites it to the small subset that the emitter knows. */
#ifndef MODEL_CODE_H
#define MODEL_CODE_H

#include "model/builtin.h"
#include "syntax/tree.h"

typedef enum AreaKind {
    AREA_BITS,      /* %M */
    AREA_WORDS,     /* %MW and its overlays */
    AREA_CONSTANTS, /* %KW and its overlays */
    AREA_SYSTEM_BITS,
    AREA_SYSTEM_WORDS,
    AREA_INPUT, /* these three are a module's channels */
    AREA_OUTPUT,
    AREA_MODULE,
    AREA_STEPS, /* %X, %Xj. or %XM; a word in it is a step's time */
    AREA_BLOCK,
    AREA_VARIABLE,  /* declared without an address */
    AREA_MEMBER,    /* of a DFB */
    AREA_REFERENCE, /* a DFB parameter that is passed by reference */
    AREA_TEMPORARY
} AreaKind;

enum { OPEN_LENGTH = -1, NO_RANK = -1, NO_BIT = -1, MAX_STRING_LENGTH = 255 };

/* A stretch of storage. */
typedef struct Area {
    AreaKind kind;
    Type type;
    const char *name; /* as the user knows it */
    Span span;        /* where it is declared or first named */
    int32_t count;    /* elements or channels, a text's capacity, or OPEN_LENGTH */
    int32_t stride;   /* ranks a channel */
    bool is_table, is_read_only, is_enumeration;
    bool can_have_history, has_history;
    uint8_t *history_marks; /* of the elements whose edges are tested; null means all */
    UnitKind role;          /* of a DFB's member: the VAR block it is in */
    struct DfbType *dfb;    /* of an instance */
    struct Block *block;
    struct Graph *graph;
    const struct Initial *initial; /* of a DFB's member */
    bool ends_at_last_named; /* for an index: it reaches `named_count` elements, not `count` */
    int32_t named_count;
} Area;

typedef struct BlockMember BlockMember;
typedef struct Expr Expr;

/* An object: a scalar or a table in an area. */
typedef struct Place {
    Area *area;
    Area *instance; /* holds the member `area`; null for a DFB's own members */
    const BlockMember *member;
    struct Symbol *symbol; /* that named it */
    Expr *index;
    int32_t first;  /* as in its address: a bit, byte or word number, a channel, a step */
    int32_t length; /* 0 for a scalar, or OPEN_LENGTH */
    Type type;      /* of an element; a word if `bit` is set */
    int16_t rank;
    int8_t bit;
    bool is_packed;  /* %IW1: sixteen bits that count as a word */
    bool is_lowered; /* its index is checked */
    bool is_history; /* lowered code only: the history of the bit */
} Place;

typedef enum ExprKind {
    EXPR_CONSTANT,
    EXPR_STRING,
    EXPR_LOAD,      /* a bit table may be loaded as a number */
    EXPR_HISTORY,   /* of a bit; checked code only */
    EXPR_REFERENCE, /* a place passed to a function */
    EXPR_UNARY,
    EXPR_BINARY,
    EXPR_CALL,
    EXPR_ACCUMULATOR, /* IL; checked code only */
    EXPR_LENGTH,      /* of a table of open length */
    EXPR_SITE         /* "file:line" of its span; lowered code only */
} ExprKind;

typedef enum Effect {
    EFFECT_NONE,
    EFFECT_FLAGS,  /* may raise flags, in any order */
    EFFECT_MEMORY, /* may read or write more than its arguments, or depends on order */
} Effect;

struct Expr {
    ExprKind kind;
    Type type;
    Operator op;
    Passing passing; /* of a reference */
    Span span;
    bool is_table;
    bool is_literal, is_based; /* written in the source; as 16#.., 8#.. or 2#.. */
    bool is_settled;           /* its width no longer depends on what is around it */
    bool is_unchecked;         /* an operation that is known not to need its checks */
    bool is_rare;              /* a float operation that runs only if a guard has failed */
    bool is_contact;           /* what a contact or an IL instruction tests */
    bool with_history;         /* a reference to bits that also passes their history */
    Effect effect;             /* of a call */
    union {
        int64_t integer;
        double real;
        Place *place;
        struct {
            const uint8_t *bytes; /* terminated */
            int32_t length;
        };
        struct {
            Expr *left, *right;
            Expr *carry; /* of a lowered shift: a reference to where %S17 is */
        };
        struct {
            const char *function;
            Expr *arguments;
            const Builtin *builtin; /* if it comes from a row */
        };
    };
    Expr *next; /* argument */
};

typedef enum StmtKind {
    STMT_ASSIGN,   /* target := value */
    STMT_EVALUATE, /* value, for its effects */
    STMT_IF,       /* value, body, otherwise */
    STMT_BREAK,
    STMT_LABEL,
    STMT_GOTO,
    STMT_RETURN, /* with `code`, or with what `routine` gives when entered at `value` */
    STMT_INVOKE, /* routine; for a DFB, target is the instance and value the references */
    /* Checked code only. */
    STMT_WHILE,
    STMT_REPEAT,
    STMT_FOR, /* target from value to value->next */
    STMT_HALT,
    STMT_IL_LOAD,    /* value */
    STMT_IL_COMBINE, /* op, value */
    STMT_IL_OPEN,    /* op */
    STMT_IL_CLOSE,
    STMT_IL_NEGATE,
    STMT_IL_PUSH,
    STMT_IL_READ,
    STMT_IL_POP,
    STMT_IL_ACT, /* body, which may use the accumulator */
    /* Lowered code only. */
    STMT_LOOP,        /* body, for ever */
    STMT_CHECK_INDEX, /* the temporary `target` must lie from value to value->next */
    STMT_POLL,        /* body runs before pl7_poll and otherwise after it, when it is called */
    STMT_FLUSH,       /* adds pending overflows to %S18 */
    STMT_CALL_PART    /* target := routine, a part that was cut out of this one */
} StmtKind;

enum { RETURN_NORMALLY, RETURN_ENDING_CYCLE };

typedef struct Label {
    const char *name;
    Span span;
    bool is_defined;
    const Node *loop; /* the innermost around it */
} Label;

typedef struct Stmt {
    StmtKind kind;
    Operator op;
    Span span;
    int64_t passes;      /* the most that a FOR makes if its body leaves `target` alone; else 0 */
    int64_t first_count; /* and the lowest count at which it may start */
    Span shown;          /* the lines of IL or ladder that it stands for, if more than `span` */
    int32_t code;
    bool is_arm;        /* an IF or an ELSIF that the source has; in IL, its THEN */
    bool is_elsif;      /* an IF that is the whole of another's `otherwise` */
    bool takes_history; /* an EBOOL input gets the history of the bit that `value` loads */
    bool is_whole;      /* not to be cut into parts */
    bool is_rare;       /* the plain copy of a loop, or an IF that leads to it */
    bool is_unsigned;   /* a FOR whose word counts up to 65535 */
    Place *target;
    Place *subject; /* whose index is checked */
    Place *output;  /* the local that takes the float that a DFB returns */
    Expr *value;
    struct Stmt *body, *otherwise;
    Label *label;
    struct Routine *routine;
    struct Stmt *next;
} Stmt;

typedef struct StmtList {
    Stmt *first, *last;
} StmtList;

/* Appends `statements`, which may be a chain or null. */
void add_statements(StmtList *list, Stmt *statements);

Expr *constant(Arena *arena, Type type, int64_t value);
Expr *load(Arena *arena, Place *place);
Expr *unary(Arena *arena, Operator op, Type type, Expr *operand);
Expr *binary(Arena *arena, Operator op, Type type, Expr *left, Expr *right);
Expr *reference(Arena *arena, Place *place, Passing passing);
/* The arguments end with a null. */
Expr *call(Arena *arena, const char *function, Type type, Effect effect, ...)
    __attribute__((sentinel));
/* The whole of an area that is a variable, or element `first` of any other. */
Place *place_in(Arena *arena, Area *area, int32_t first);
Stmt *assignment(Arena *arena, Span span, Place *target, Expr *value);
Stmt *evaluation(Arena *arena, Span span, Expr *value);
Place *new_temporary(Arena *arena, Type type);
Expr *accumulator(Arena *arena);
Stmt *instruction(Arena *arena, StmtKind kind, Span span, Operator op, Expr *value);
/* `body` as an IL instruction. */
Stmt *action(Arena *arena, Span span, Stmt *body);
Stmt *conditional(Arena *arena, Span span, Expr *condition, Stmt *body);

bool is_comparison(Operator op);
/* The comparison that says the same with its operands swapped. */
Operator mirrored(Operator op);
bool is_shift(Operator op);
/* Whether `value`, which may be null, is a call of the user's C. */
bool calls_user(const Expr *value);
/* A bit if one is extracted, and else the type of an element. */
Type value_type(const Place *place);
bool is_channel_area(const Area *area);
/* 1 for a scalar, and else its length, which may be OPEN_LENGTH. */
int32_t element_count(const Place *place);
/* How far `first` moves for each element: 2 for the double words in %MW. */
int32_t element_step(const Place *place);
/* The bytes of %MW or %KW that a place covers when it has no index. */
int32_t first_byte(const Place *place);
int32_t end_byte(const Place *place);
/* These two are not for I/O or blocks. The first leaves indexes aside. */
bool is_same_address(const Place *a, const Place *b);
bool is_same_scalar(const Place *a, const Place *b);
/* It does not follow a DFB's references. */
bool may_overlap(const Place *a, const Place *b);
/* Whether writing `place` must also write a history. */
bool keeps_history(const Place *place);

#endif
