/* The syntax tree. Names are not resolved here, and a leaf's text is read from its span. */
#ifndef SYNTAX_TREE_H
#define SYNTAX_TREE_H

#include "support/diagnostics.h"
#include "support/names.h"

/* What a dialect's text may hold. */
typedef struct Lexicon {
    bool has_il;            /* and ladder */
    bool has_iec_operators; /* &, ** and MOD */
    bool has_bare_steps;    /* which stand outside any GRAFCET, and hold code themselves */
    bool has_wiring;        /* any number of runs of bare code in a file */
    bool has_twido_signs;   /* #FF, OPER, and list Grafcet's =*=, -*- and # */
    /* Whether an instruction of its own may be the first of a rung. May be null. */
    bool (*starts_rung)(const char *name);
    const char *named_step_advice; /* added when a step with a name is out of place */
} Lexicon;

typedef enum Operator {
    OP_NONE,
    OP_OR,
    OP_XOR,
    OP_AND,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_LESS,
    OP_GREATER,
    OP_AT_MOST,
    OP_AT_LEAST,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_REMAINDER,
    OP_POWER,
    OP_NOT,
    OP_NEGATE,
    OP_PLUS,
    OP_RISING,
    OP_FALLING,
    /* These are written as functions or not at all, and come from the checker. */
    OP_ABS,
    OP_SQRT,
    OP_SHL,
    OP_SHR,
    OP_ROL,
    OP_ROR,
    OP_CAST,        /* C's conversion */
    OP_ZERO_EXTEND, /* of a word */
    OP_NARROW,      /* sets %S18 if the value changes */
    OP_OPERAND      /* flags a denormal float, and makes it 0 */
} Operator;

typedef enum NodeKind {
    NODE_ERROR, /* already reported */
    NODE_NAME,
    NODE_ADDRESS,
    NODE_LABEL,
    NODE_INTEGER,
    NODE_REAL,
    NODE_STRING,
    NODE_TRUE,
    NODE_FALSE,
    NODE_DURATION,
    NODE_MOMENT,
    NODE_STATION,
    NODE_MEMBER,      /* left.right */
    NODE_INDEX,       /* left[right] */
    NODE_TABLE,       /* left:right, a length */
    NODE_BIT,         /* left:Xj */
    NODE_UNARY,       /* op left */
    NODE_BINARY,      /* left op right */
    NODE_CALL,        /* left(right...) */
    NODE_LIST,        /* [left...] */
    NODE_NAMED,       /* left := right, as an argument or an option */
    NODE_OUTPUT,      /* left => right */
    NODE_BRACKET,     /* [left], in IL */
    NODE_ASSIGN,      /* left := right, which may be another assignment */
    NODE_VERB,        /* left right: SET %M0, JUMP %L1; without right: HALT, SR3 */
    NODE_IF,          /* left: its arms */
    NODE_ARM,         /* IF left THEN right...; no left for ELSE */
    NODE_WHILE,       /* WHILE left DO right... */
    NODE_REPEAT,      /* REPEAT right... UNTIL left */
    NODE_FOR,         /* left: the variable, the first and the last value; right: the body */
    NODE_INSTRUCTION, /* IL: left is the mnemonic, right the operand if any */
    NODE_OPEN,        /* IL: left( right; `op` is the modifier N, R or F */
    NODE_CLOSE,       /* IL: ) */
    NODE_RUNG         /* the head of a Rung */
} NodeKind;

typedef struct Node {
    NodeKind kind;
    uint8_t op; /* an Operator */
    uint16_t depth;
    Span span;
    struct Node *left, *right, *next;
} Node;

typedef enum UnitKind {
    UNIT_APPLICATION,
    UNIT_LEFT_OUT, /* where a unit of an export was */
    UNIT_BARE_CODE,
    UNIT_SECTION,
    UNIT_SUBROUTINE,
    UNIT_EVENT,
    UNIT_FUNCTION_BLOCK,
    UNIT_FUNCTION,
    UNIT_GRAFCET,
    UNIT_PRL,
    UNIT_POST,
    UNIT_MACRO_STEP,
    UNIT_STEP,
    UNIT_INITIAL_STEP,
    UNIT_ACTION,
    UNIT_TRANSITION,
    UNIT_CONFIGURATION,
    UNIT_VAR,
    UNIT_VAR_INPUT,
    UNIT_VAR_IN_OUT,
    UNIT_VAR_OUTPUT,
    UNIT_VAR_PUBLIC
} UnitKind;

/* `names AT address : type (options) := value;`, or in a CONFIGURATION, `keyword names (options);`.
 */
typedef struct Declaration {
    Node *keyword, *names, *address, *type, *options, *value;
    Node *repeated_name; /* in place of `names`, in a list that repeats another declaration */
    const char *comment; /* on one line; null if it has none */
    bool is_damaged;     /* only its first name is known */
    struct Declaration *next;
} Declaration;

/* What --import could not read, and leaves to be written by hand. */
typedef struct Unread {
    const char *problem, *original;
} Unread;

typedef struct Unit {
    UnitKind kind;
    Span span;    /* its keyword */
    uint32_t end; /* of its END_ keyword, if it has one */
    Span exported_code;
    const Unread *unread;
    Node *name;
    const char *given_name; /* of bare code and exported sections */
    Node *options, *task, *result_type;
    Node *sources, *targets, *condition; /* of a transition */
    Node *body;
    Declaration *declarations;
    bool is_il, is_single_shot;
    bool is_exported;
    bool is_damaged; /* a syntax error took something out of it */
    struct Unit *children, *last_child, *next;
} Unit;

/* The application as parsed so far. */
typedef struct Syntax {
    Arena *arena;
    Diagnostics *diagnostics;
    const Lexicon *lexicon;
    Unit root;
    bool is_importing;   /* a unit that cannot be read is then kept, and is no error */
    bool mends_drawings; /* rows that have slid are lined up, where that can be done only one way */
    NameMap keywords;
    NameMap doubtful_names; /* the words of declarations that could not be read */
    bool is_unsound;        /* its outline is in doubt, so that checking it would only mislead */
    struct TokenLog *log;   /* null, unless the tokens are wanted too */
} Syntax;

const char *operator_text(Operator op);
/* What the keyword that opens a unit is, such as "SECTION". */
const char *unit_keyword(UnitKind kind);
Unit *add_unit(Arena *arena, Unit *parent, UnitKind kind, Span span);
size_t node_count(const Node *list);
/* Its keyword, first name or address, whichever it starts with; null if it has none. */
const Node *declaration_start(const Declaration *declaration);

/* words.c */
/* Whether the text is one name, be it a keyword. `syntax` gets the scanner's complaints. */
bool is_one_name(Syntax *syntax, Span text);
/* The (* comment *) that starts at `offset`, but for blanks, with its marks; or nowhere. */
Span comment_at(const Sources *sources, uint32_t offset);
/* The text on one line, with single spaces. Null if it is blank. */
const char *comment_text(Arena *arena, const char *text, size_t length);
/* The text of the comment at `offset`, or null. */
const char *trailing_comment(const Syntax *syntax, uint32_t offset);

/* keywords.c. A reserved word is never a name; other keywords are, in most places. */
bool is_keyword(const char *name);
bool is_reserved(const char *name);
/* Those of ST and of the units that a program may hold. Null past the last. */
const char *keyword_at(size_t rank);

/* Identifies what the program says, whatever its comments, layout, letter case and file names. */
uint64_t structure_of(Arena *arena, const Sources *sources, const Unit *root, const char *dialect);

/* DIALECT name; */
typedef struct DialectHeading {
    Span name; /* nowhere if the file has no such line */
    uint32_t end;
} DialectHeading;

DialectHeading read_dialect_heading(const Source *source);

/* Each adds to `syntax`. A body is the code of a unit whose header was read elsewhere. */
void parse_source(Syntax *syntax, const Source *source);
void parse_body(Syntax *syntax, Span text, Unit *unit);
/* What a ladder element holds: a test, a statement, or two values. Null after an error. */
const Node *parse_operands(Syntax *syntax, Span text);

#endif
