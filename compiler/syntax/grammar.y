/* The grammar of ST, IL, textual Grafcet, declarations and ladder's operands, as a flat run of items (see parser.h). */
%require "3.6"
%define api.pure full
%define api.location.type {Span}
%define api.value.type union
%define lr.type ielr
%define parse.error custom
%define parse.lac full
%locations
%param {Parser *p}
%expect 0

%code requires {
#include "syntax/parser.h"
}

%code {
#define YYLLOC_DEFAULT(span, parts, count) \
    ((span) = (Span){YYRHSLOC(parts, (count) ? 1 : 0).start, YYRHSLOC(parts, count).end})
#define YYMAXDEPTH (4 * MAX_EXPRESSION_DEPTH)
#define NO_NODES ((NodeList){0})
#define DECLARED (p->declaration)

static int yylex(YYSTYPE *value, Span *span, Parser *parser);
static void yyerror(const Span *span, Parser *parser, const char *message);
}

%token NAME ADDRESS LABEL INTEGER BIT_NAME
%token <int> LITERAL
%token ASSIGN "':='" ARROW "'=>'"
%token IF THEN ELSIF ELSE WHILE DO REPEAT UNTIL FOR TO BY FROM AT TRANSITION
%token <int> CLOSER NAMED_UNIT NUMBERED_UNIT PLAIN_UNIT
%token DECLARATION MNEMONIC OPERATION IL_CLOSE LINE_END "the end of the line"
%token OPERANDS
%token <Node *> RUNG
%token <int> MODIFIER EDGE ORDER SIGN PRODUCT

%left OR
%left XOR
%left AND
%left '=' UNEQUAL
%left ORDER
%left SIGN
%left PRODUCT
%precedence NOT EDGE
%left POWER

%type <Node *> statement assignment assigned expression object name call channel_call argument
%type <Node *> operands instruction mnemonic operand step steps options type value first_value
%type <int> comparison
%type <NodeList> arguments argument_list step_list values more_names

%%

text
    : items
    | OPERANDS operands LINE_END        { p->operands = $2; }
    | OPERANDS operands ';' LINE_END    { p->operands = $2; }
    ;

operands
    : expression
    | assignment
    | channel_call
    | name object                       { $$ = branch(p, NODE_VERB, 0, @$, $1, $2); }
    | name LABEL                        { $$ = branch(p, NODE_VERB, 0, @$, $1, leaf(p, NODE_LABEL, @2)); }
    | expression ',' expression         { $$ = append(append(NO_NODES, $1), $3).first; }
    ;

items
    : %empty
    | items item
    | items error                       { skip_item(p); yyerrok; yyclearin; }
    ;

item
    : ';'
    | '!'
    | LABEL ':'                         { add_statement(p, leaf(p, NODE_LABEL, @1)); }
    | statement ';'                     { add_statement(p, $1); }
    | instruction LINE_END              { add_statement(p, $1); }
    | if expression THEN                { set_condition(p, $2); }
    | ELSE                              { open_arm(p, @1, false); }
    | while expression DO               { set_condition(p, $2); }
    | REPEAT                            { open_block(p, NODE_REPEAT, @1); }
    | until expression                  { set_condition(p, $2); }
    | for object ASSIGN expression TO expression by DO
                                        { set_condition(p, append(append(append(NO_NODES, $2), $4), $6).first); }
    | CLOSER                            { close_frame(p, $1, @1); }
    | header
    | DECLARATION declaration ';'       { close_declaration(p, @2.end, @3.end); }
    ;

/* A block opens at its keyword, so that it is there for its END even if its condition is wrong. */
if  : IF                                { open_block(p, NODE_IF, @1); }
    | ELSIF                             { open_arm(p, @1, true); }
    ;
while : WHILE                           { open_block(p, NODE_WHILE, @1); } ;
until : UNTIL                           { open_until(p, @1); } ;
for : FOR                               { open_block(p, NODE_FOR, @1); } ;

by  : %empty
    | BY expression                     { syntax_error(p, @1, "FOR has no BY: it counts up by 1; for another step, use WHILE"); }
    ;

statement
    : assignment
    | call
    | name                              { $$ = branch(p, NODE_VERB, 0, @$, $1, NULL); }
    | name object                       { $$ = branch(p, NODE_VERB, 0, @$, $1, $2); }
    | name LABEL                        { $$ = branch(p, NODE_VERB, 0, @$, $1, leaf(p, NODE_LABEL, @2)); }
    | channel_call
    ;

/* SMOVE %CH2.0(1, 90) is SMOVE(%CH2.0, 1, 90). */
channel_call
    : name ADDRESS '(' arguments ')'    { $$ = branch(p, NODE_CALL, 0, @$, $1, leaf(p, NODE_ADDRESS, @2)); $$->right->next = $4.first; }
    ;

assignment : object ASSIGN assigned     { $$ = branch(p, NODE_ASSIGN, 0, @$, $1, $3); } ;
assigned : expression | assignment ;

expression
    : object
    | call
    | INTEGER                           { $$ = leaf(p, NODE_INTEGER, @1); }
    | LITERAL                           { $$ = leaf(p, $1, @1); }
    | '(' expression ')'                { $$ = $2; }
    | NOT expression                    { $$ = branch(p, NODE_UNARY, OP_NOT, @$, $2, NULL); }
    | EDGE expression                   { $$ = branch(p, NODE_UNARY, $1, @$, $2, NULL); }
    | SIGN expression %prec NOT         { $$ = branch(p, NODE_UNARY, $1 == OP_ADD ? OP_PLUS : OP_NEGATE, @$, $2, NULL); }
    | expression OR expression          { $$ = branch(p, NODE_BINARY, OP_OR, @$, $1, $3); }
    | expression XOR expression         { $$ = branch(p, NODE_BINARY, OP_XOR, @$, $1, $3); }
    | expression AND expression         { $$ = branch(p, NODE_BINARY, OP_AND, @$, $1, $3); }
    | expression '=' expression         { $$ = branch(p, NODE_BINARY, OP_EQUAL, @$, $1, $3); }
    | expression UNEQUAL expression     { $$ = branch(p, NODE_BINARY, OP_UNEQUAL, @$, $1, $3); }
    | expression ORDER expression       { $$ = branch(p, NODE_BINARY, $2, @$, $1, $3); }
    | expression SIGN expression        { $$ = branch(p, NODE_BINARY, $2, @$, $1, $3); }
    | expression PRODUCT expression     { $$ = branch(p, NODE_BINARY, $2, @$, $1, $3); }
    | expression POWER expression       { $$ = branch(p, NODE_BINARY, OP_POWER, @$, $1, $3); }
    ;

name : NAME                             { $$ = leaf(p, NODE_NAME, @1); } ;

object
    : name
    | ADDRESS                           { $$ = leaf(p, NODE_ADDRESS, @1); }
    | object '.' name                   { $$ = branch(p, NODE_MEMBER, 0, @$, $1, $3); }
    | object '[' expression ']'         { $$ = branch(p, NODE_INDEX, 0, @$, $1, $3); }
    | object ':' INTEGER                { $$ = branch(p, NODE_TABLE, 0, @$, $1, leaf(p, NODE_INTEGER, @3)); }
    | object ':' BIT_NAME               { $$ = branch(p, NODE_BIT, 0, @$, $1, leaf(p, NODE_NAME, @3)); }
    ;

call : name '(' arguments ')'           { $$ = branch(p, NODE_CALL, 0, @$, $1, $3.first); } ;

arguments : %empty { $$ = NO_NODES; } | argument_list ;

argument_list
    : argument                          { $$ = append(NO_NODES, $1); }
    | argument_list ',' argument        { $$ = append($1, $3); }
    ;

argument
    : expression
    | name ASSIGN value                 { $$ = branch(p, NODE_NAMED, 0, @$, $1, $3); }
    | name ARROW object                 { $$ = branch(p, NODE_OUTPUT, 0, @$, $1, $3); }
    ;

value
    : expression
    | '[' values ']'                    { $$ = branch(p, NODE_LIST, 0, @$, $2.first, NULL); }
    ;

values
    : expression                        { $$ = append(NO_NODES, $1); }
    | values ',' expression             { $$ = append($1, $3); }
    ;

instruction
    : mnemonic                          { $$ = branch(p, NODE_INSTRUCTION, 0, @$, $1, NULL); }
    | mnemonic operand                  { $$ = branch(p, NODE_INSTRUCTION, 0, @$, $1, $2); }
    | mnemonic '('                      { $$ = branch(p, NODE_OPEN, OP_NONE, @$, $1, NULL); }
    | mnemonic '(' operand              { $$ = branch(p, NODE_OPEN, OP_NONE, @$, $1, $3); }
    | mnemonic '(' MODIFIER operand     { $$ = branch(p, NODE_OPEN, $3, @$, $1, $4); }
    | mnemonic '(' operand ',' expression ',' comparison ',' expression ',' expression ')'
                                        { $$ = branch(p, NODE_INSTRUCTION, 0, @$, $1, counted_range(p, $3, $5, $7, $9, $11)); }
    | RUNG
    | IL_CLOSE                          { $$ = leaf(p, NODE_CLOSE, @1); }
    | OPERATION statement ']'           { $$ = branch(p, NODE_BRACKET, 0, @$, $2, NULL); }
    | OPERATION statement ';' ']'       { $$ = branch(p, NODE_BRACKET, 0, @$, $2, NULL); }
    ;

comparison : ORDER | '=' { $$ = OP_EQUAL; } | UNEQUAL { $$ = OP_UNEQUAL; } ;

mnemonic : MNEMONIC                     { $$ = leaf(p, NODE_NAME, @1); } ;

operand
    : object
    | LABEL                             { $$ = leaf(p, NODE_LABEL, @1); }
    | INTEGER                           { $$ = leaf(p, NODE_INTEGER, @1); }
    | LITERAL                           { $$ = leaf(p, $1, @1); }
    | '[' expression ']'                { $$ = branch(p, NODE_BRACKET, 0, @$, $2, NULL); }
    ;

header
    : PLAIN_UNIT                        { open_unit(p, $1, @1); }
    | named_unit name options           { current_unit(p)->name = $2; current_unit(p)->options = $3; }
    | named_unit name ':' type          { current_unit(p)->name = $2; current_unit(p)->result_type = $4; }
    | numbered_unit step ':'            { current_unit(p)->name = $2; }
    | transition ':'
    | transition ASSIGN expression ';'  { current_unit(p)->condition = $3; }
    ;

named_unit : NAMED_UNIT                 { open_unit(p, $1, @1); } ;
numbered_unit : NUMBERED_UNIT           { open_unit(p, $1, @1); } ;
transition_unit : TRANSITION            { open_unit(p, UNIT_TRANSITION, @1); } ;

transition
    : transition_unit FROM steps TO steps { current_unit(p)->sources = $3; current_unit(p)->targets = $5; }
    ;

steps : step | '(' step_list ')'        { $$ = $2.first; } ;

step_list
    : step                              { $$ = append(NO_NODES, $1); }
    | step_list ',' step                { $$ = append($1, $3); }
    ;

step : name | INTEGER                   { $$ = leaf(p, NODE_INTEGER, @1); } ;

options : %empty { $$ = NULL; } | '(' arguments ')' { $$ = $2.first; } ;

declaration
    : declared_name more_names declared_type options first_value
                                        { DECLARED->names->next = $2.first; DECLARED->options = $4; DECLARED->value = $5; }
    | declared_name AT object options first_value
                                        { DECLARED->address = $3; DECLARED->options = $4; DECLARED->value = $5; }
    | declared_name AT object ':' type first_value
                                        { DECLARED->address = $3; DECLARED->type = $5; DECLARED->value = $6; }
    | name object options               { open_declaration(p, $1, $2); DECLARED->options = $3; }
    | unnamed options first_value       { DECLARED->options = $2; DECLARED->value = $3; }
    ;

declared_name : name                    { open_declaration(p, NULL, $1); } ;

unnamed
    : ADDRESS                           { open_declaration(p, NULL, NULL); DECLARED->address = leaf(p, NODE_ADDRESS, @1); }
    | unnamed ':' INTEGER               { DECLARED->address = branch(p, NODE_TABLE, 0, @$, DECLARED->address, leaf(p, NODE_INTEGER, @3)); }
    | unnamed ':' BIT_NAME              { DECLARED->address = branch(p, NODE_BIT, 0, @$, DECLARED->address, leaf(p, NODE_NAME, @3)); }
    ;

more_names
    : %empty                            { $$ = NO_NODES; }
    | more_names ',' name               { $$ = append($1, $3); }
    ;

declared_type : %empty | ':' type       { DECLARED->type = $2; } ;

type
    : name
    | name '[' INTEGER ']'              { $$ = branch(p, NODE_TABLE, 0, @$, $1, leaf(p, NODE_INTEGER, @3)); }
    ;

first_value : %empty { $$ = NULL; } | ASSIGN value { $$ = $2; } ;

%%

static int yylex(YYSTYPE *value, Span *span, Parser *parser) {
    const Token *token = next_token(parser);
    if (token->kind == RUNG)
        value->RUNG = token->rung;
    else
        value->LITERAL = token->detail;
    *span = token->span;
    return token->kind;
}

/* Bison calls this only when its stack is full. */
static void yyerror(const Span *span, Parser *parser, const char *message) {
    (void)message;
    syntax_error(parser, *span, "this expression is nested too deeply: the limit is %d levels", MAX_EXPRESSION_DEPTH);
    give_up(parser);
}

/* Names the one thing most worth naming among those that could have come next. */
static int yyreport_syntax_error(const yypcontext_t *context, Parser *parser) {
    static const struct {
        yysymbol_kind_t symbol;
        const char *phrase;
    } WISHES[] = {
        {YYSYMBOL_IF, NULL},          {YYSYMBOL_NOT, "a value"},  {YYSYMBOL_THEN, "THEN"},
        {YYSYMBOL_DO, "DO"},          {YYSYMBOL_TO, "TO"},        {YYSYMBOL_FROM, "FROM"},
        {YYSYMBOL_BIT_NAME, "a table's length, or a bit such as X3,"},
        {YYSYMBOL_LINE_END, "the end of the instruction"},
    };
    yysymbol_kind_t expected[YYNTOKENS];
    const int count = yypcontext_expected_tokens(context, expected, YYNTOKENS);
    bool is_expected[YYNTOKENS] = {false};
    for (int rank = 0; rank < count; rank++)
        is_expected[expected[rank]] = true;
    for (size_t row = 0; row < LENGTH_OF(WISHES); row++) {
        if (is_expected[WISHES[row].symbol]) {
            explain_unexpected(parser, WISHES[row].phrase);
            return 0;
        }
    }
    for (const char *sign = ")];"; *sign; sign++) {
        if (is_expected[YYTRANSLATE((int)*sign)]) {
            explain_unexpected(parser, yysymbol_name(YYTRANSLATE((int)*sign)));
            return 0;
        }
    }
    const char *phrase = "':'";
    if (is_expected[YYSYMBOL_ASSIGN])
        phrase = "':='";
    else if (is_expected[YYSYMBOL_ADDRESS])
        phrase = "an object";
    else if (is_expected[YYSYMBOL_NAME])
        phrase = "a name";
    else if (is_expected[YYSYMBOL_INTEGER])
        phrase = "a number";
    explain_unexpected(parser, phrase);
    return 0;
}
