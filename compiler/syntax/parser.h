/* What the scanner, the token filter, the grammar and the nesting of blocks share.
 *
 * The grammar reads a flat run of items, such as `IF x THEN`, a statement or `END_IF`. nesting.c
 * pairs them up, so that a missing END_IF is blamed on its IF and an error spoils one item only. */
#ifndef SYNTAX_PARSER_H
#define SYNTAX_PARSER_H

#include "support/names.h"
#include "syntax/tree.h"

enum { MAX_NESTING = 256, MAX_EXPRESSION_DEPTH = 4000, MAX_NAME_BYTES = 128, LOOKAHEAD = 4 };

typedef struct Token {
    int kind;   /* from the grammar */
    int detail; /* the Operator, NodeKind, UnitKind or Closer that it stands for */
    Span span;
    Node *rung;
    const struct Word *word; /* if it is spelt like a keyword */
    uint32_t line;           /* from 1, in the text being read */
    bool starts_line, follows_single_shot;
} Token;

typedef struct LoggedToken {
    int kind, detail;
    Span span;
    const Node *rung;
} LoggedToken;

typedef VECTOR(LoggedToken) Tokens;

/* The tokens as the grammar took them, in the order of the text. Invented ones are empty. They are
 * on the heap. */
typedef struct TokenLog {
    Tokens code, operands; /* outside rungs, and inside their elements */
} TokenLog;

/* END_IF and its kin; the end of a unit is CLOSE_UNIT plus its UnitKind. */
typedef enum Closer { CLOSE_IF, CLOSE_WHILE, CLOSE_REPEAT, CLOSE_FOR, CLOSE_UNIT } Closer;

typedef struct NodeList {
    Node *first, *last;
} NodeList;

/* A unit or a control structure that is still open. */
typedef struct Frame {
    Unit *unit; /* itself, or the unit around it */
    Node *node; /* null for a unit */
    Node *arm;  /* an IF's last */
    Node **tail;
    Declaration **declaration_tail;
    Span blamed; /* the block inside that probably took this one's END */
    bool follows_else, is_blamed_else_if;
} Frame;

typedef enum Header { NO_HEADER, HEADER_NAME, HEADER_OPTIONS, HEADER_UNTIL_COLON } Header;

typedef struct Parser {
    Syntax *syntax;
    Arena *arena;
    const Source *source;
    Node *operands;
    bool reads_operands; /* of a ladder element, and not items */

    /* scanner.l */
    bool at_line_start, saw_single_shot;
    uint32_t line;
    void *scanner;
    Token *wanted; /* where the one being scanned goes */
    Span scanned, comment, inner_comment;
    Node *rung; /* that is being stepped over */

    /* tokens.c and recovery.c */
    Token ahead[LOOKAHEAD]; /* a ring */
    unsigned taken_count, read_count;
    Token previous, before_previous; /* as given to the grammar */
    Span third_last;
    bool is_replaying;
    Span item; /* the first token of the item being read */
    int item_kind;
    /* The item as it was before the last token, which may have begun another. */
    uint32_t failed_item_start;
    int failed_item;
    bool failed_in_header, failed_in_declarations;
    bool item_follows_else; /* on the same line */
    Header header;
    bool at_body_start, in_il, il_line_is_open, in_statement;
    bool in_declarations, declaration_is_open;
    int brackets, parentheses;
    uint32_t spoilt_until; /* no more errors are reported for the item that holds this offset */

    /* mistakes.c */
    uint32_t failed_line;
    bool has_refused_semicolon;

    /* nesting.c */
    Frame *frames; /* MAX_NESTING of them, set up to `depth` */
    int depth;
    Declaration *declaration;
    Span stray_opener; /* a line that failed but ended in THEN or DO, so that its END is no news */
    Closer last_closer;
    bool follows_closer;
    uint32_t outline_end; /* of the last keyword that opened or closed a unit */
    bool has_bare_code, has_given_up;
} Parser;

/* scanner.l */
void open_scanner(Parser *parser, Span text);
void scan_token(Parser *parser, Token *into);
void close_scanner(Parser *parser);

/* tokens.c */
void open_tokens(Parser *parser);
const Token *next_token(Parser *parser);
void read_ahead(Parser *parser);
static inline Token *peek_token(Parser *parser, unsigned distance) {
    while (parser->read_count - parser->taken_count <= distance)
        read_ahead(parser);
    return &parser->ahead[(parser->taken_count + distance) % LOOKAHEAD];
}
void free_tokens(const TokenLog *log);
/* Notes that `token` starts a statement, a declaration or a header. */
void begin_item(Parser *parser, const Token *token);

/* recovery.c */
/* After a syntax error, moves on to where the next item starts. */
void skip_item(Parser *parser);

/* mistakes.c */
void syntax_error(Parser *parser, Span span, const char *format, ...) PRINTF_LIKE(3);
void explain_unexpected(Parser *parser, const char *expected);
void refuse_character(Parser *parser, Span span);
/* Stops reading the file, whose outline is lost: any further error would only be an echo. */
void give_up(Parser *parser);
/* The words in `span` may be names that a failed declaration was meant to declare. */
void doubt_names(Parser *parser, Span span);

/* parser.c */
Node *leaf(Parser *parser, NodeKind kind, Span span);
Node *branch(Parser *parser, NodeKind kind, int op, Span span, Node *left, Node *right);
NodeList append(NodeList list, Node *node);
/* The operand of an M221's FORn: a NODE_FOR that lists the first assignment, the test and the step.
 */
Node *counted_range(Parser *parser, Node *counter, Node *first, int op, Node *limit, Node *step);

/* nesting.c */
void open_frames(Parser *parser, Unit *unit);
void close_frames(Parser *parser);
void add_statement(Parser *parser, Node *statement);
void open_block(Parser *parser, NodeKind kind, Span keyword);
void open_arm(Parser *parser, Span keyword, bool has_condition);
void open_until(Parser *parser, Span keyword);
void set_condition(Parser *parser, Node *condition);
void open_unit(Parser *parser, UnitKind kind, Span keyword);
Unit *current_unit(Parser *parser);
/* What ends the innermost open block or unit, and its word after END_; null if nothing is open. */
const char *awaited_closer(Parser *parser, Closer *closer);
void close_frame(Parser *parser, Closer closer, Span keyword);
void open_declaration(Parser *parser, Node *keyword, Node *name);
/* Its comment may stand on either side of its semicolon. */
void close_declaration(Parser *parser, uint32_t end, uint32_t semicolon_end);

#endif
