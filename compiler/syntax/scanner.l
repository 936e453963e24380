/* Cuts UTF-8 text into tokens. Keywords are names here: tokens.c tells them apart by context. */
%top{
#include "syntax/parser.h"
}

%option reentrant noyywrap nounput noinput nodefault never-interactive caseless 8bit full ecs
%option noyyalloc noyyrealloc noyyfree extra-type="Parser *"

%{
#include "syntax/grammar.h"
#include "syntax/ladder.h"

#define YY_DECL static Token *scan(yyscan_t yyscanner)
#define YY_USER_ACTION yyextra->scanned = (Span){yyextra->scanned.end, yyextra->scanned.end + (uint32_t)yyleng};
/* For a word that touches a based literal: AND16#FF. */
#define GIVE_BACK(count) do { yyless(yyleng - (count)); yyextra->scanned.end -= (count); } while (0)
#define yyterminate() return token(yyextra, YYEOF, 0)

static Token *token(Parser *parser, int kind, int detail) {
    *parser->wanted = (Token){.kind = kind, .detail = detail, .span = parser->scanned, .line = parser->line,
                              .starts_line = parser->at_line_start, .follows_single_shot = parser->saw_single_shot};
    parser->at_line_start = parser->saw_single_shot = false;
    return parser->wanted;
}

/* Reports a habit from another language, and goes on as if it had been written right. */
static Token *habit(Parser *parser, int kind, int detail, const char *message) {
    syntax_error(parser, parser->scanned, "%s", message);
    return token(parser, kind, detail);
}

static Token *iec_operator(Parser *parser, int kind, int detail, const char *message) {
    return parser->syntax->lexicon->has_iec_operators ? token(parser, kind, detail) : habit(parser, kind, detail, message);
}

/* A word processor may have curled the closing quote. */
static Token *unclosed_string(Parser *parser, const char *text) {
    const char *curl = strstr(text, "\xE2\x80\x99");
    if (curl) {
        const uint32_t start = parser->scanned.start + (uint32_t)(curl - text);
        refuse_character(parser, (Span){start, start + 1});
    }
    return habit(parser, LITERAL, NODE_ERROR, "this string is not closed with ' on its line");
}

static void start_line(Parser *parser) {
    parser->at_line_start = true;
    parser->line++;
}

/* Whether a *) comes before the next comment opens. */
static bool is_closed_again(const char *text) {
    const char *star = strchr(text, '*');
    while (star && star[-1] != '(' && star[1] != ')')
        star = strchr(star + 1, '*');
    return star && star[-1] != '(';
}

/* A (* inside a comment is an attempt at nesting, or the sign that a *) was forgotten. */
static bool ends_comment(Parser *parser) {
    Diagnostics *diagnostics = parser->syntax->diagnostics;
    const Span inner = parser->inner_comment;
    parser->inner_comment = (Span){0};
    if (!inner.start)
        return true;
    const char *opener = line_phrase(diagnostics, parser->comment, inner);
    if (is_closed_again(text_at(diagnostics->sources, parser->scanned.end))) {
        report_error(diagnostics, inner, "comments do not nest, and this one is inside that of %s", opener);
        return false;
    }
    report_warning(diagnostics, WARN_OPEN_COMMENT, inner,
                   "this (* is inside the comment of %s, which may lack its *) and hide code", opener);
    return true;
}

/* A drawing has rules of its own, so another reader takes it whole. */
static bool opens_rung(Parser *parser) {
    const char *rest = text_at(parser->syntax->diagnostics->sources, parser->scanned.end);
    if (!parser->syntax->lexicon->has_il || parser->reads_operands || !starts_drawing(rest))
        return false;
    parser->rung = &read_rung(parser->syntax, parser->scanned)->node;
    return true;
}

static Token *rung_token(Parser *parser) {
    Token *made = token(parser, RUNG, 0);
    made->span = parser->rung->span;
    made->rung = parser->rung;
    return made;
}

/* What is missing there would make the checker blame the code that uses it. */
static void refuse_marked_place(Parser *parser, const char *line) {
    const char *note = line + strspn(line, "? \t");
    report_error(parser->syntax->diagnostics, (Span){parser->scanned.start, parser->scanned.start + 3},
                 "this marked place must be filled in, and its line removed%s%.300s", *note ? ": " : "", note);
    parser->syntax->is_unsound = true;
}

/* How much of the sign # and what touches it is one token. At the start of a line it leaves a step. */
static int length_of_sharp(const Parser *parser, const char *text, int length) {
    if (!parser->syntax->lexicon->has_twido_signs)
        return 1;
    if (!parser->at_line_start)
        return length;
    return text[1] == 'D' || text[1] == 'd' ? 2 : 1;
}

static Token *sharp(Parser *parser, int length) {
    if (parser->syntax->lexicon->has_twido_signs)
        return token(parser, parser->at_line_start || length == 1 ? NAME : INTEGER, 0);
    refuse_character(parser, parser->scanned);
    return token(parser, YYUNDEF, 0);
}

static void foreign_comment(Parser *parser, const char *opener) {
    report_error(parser->syntax->diagnostics, parser->scanned, "%s does not start a comment here: write (* ... *)", opener);
}
%}

 /* No rule may have trailing context of varying length: flex would then overrun on long tokens. */
%x COMMENT DRAWING

tail        [\x80-\xBF]
blank       [ \t\f\v]|\xC2\xA0|\xE2\x80\xAF
letter      [a-z_]|\xC2[\xAA\xB5\xBA]|\xC3[\x80-\x96\x98-\xB6\xB8-\xBF]|[\xC4-\xC9\xCE-\xD4]{tail}|[\xE1\xE4-\xEC]{tail}{tail}
name        {letter}({letter}|[0-9]|[\xCC\xCD]{tail})*
digits      [0-9][0-9_]*
based       [0-9]+#[0-9a-f_]*
dot         {blank}*"."{blank}*
date        [0-9]+-[0-9a-z]+-[0-9]+
time        [0-9]+:[0-9]+:[0-9]+
curly       \xE2\x80[\x98-\x9F]|\xC2[\xAB\xB4\xBB]|`

%%

{blank}+                    ;
\n                          start_line(yyextra);

"(*"{blank}*single({blank}|[_-])+shot{blank}*"*)" yyextra->saw_single_shot = true;
"(*"                        { yyextra->comment = yyextra->scanned; BEGIN(COMMENT); }
<COMMENT>[^(*\n]+|[(*]      ;
<COMMENT>\n                 start_line(yyextra);
<COMMENT>"("/"*"[^)]        yyextra->inner_comment = (Span){yyextra->scanned.start, yyextra->scanned.end + 1};
<COMMENT>"*)"               if (ends_comment(yyextra)) BEGIN(INITIAL);
<COMMENT><<EOF>>            { report_error(yyextra->syntax->diagnostics, yyextra->comment, "this comment is never closed with *)");
                              give_up(yyextra);
                              BEGIN(INITIAL);
                              yyterminate(); }
"???".*                     refuse_marked_place(yyextra, yytext);
"//".*                      foreign_comment(yyextra, "//");
"/*"([^*]|"*"+[^*/])*"*"+"/" foreign_comment(yyextra, "/*");
"/*"([^*]|"*"+[^*/])*"*"*   { foreign_comment(yyextra, "/*"); give_up(yyextra); }

rung                        if (opens_rung(yyextra)) BEGIN(DRAWING); else return token(yyextra, NAME, 0);
<DRAWING>\n|.{1,32}         { const int excess = (int)(yyextra->scanned.end - yyextra->rung->span.end);
                              if (excess >= 0) {
                                  GIVE_BACK(excess);
                                  BEGIN(INITIAL);
                                  return rung_token(yyextra);
                              }
                              yyextra->line += *yytext == '\n'; }
<DRAWING><<EOF>>            { BEGIN(INITIAL); return rung_token(yyextra); }

%l[0-9]+                    return token(yyextra, LABEL, 0);
%(read|write|send)_[a-z_]+[0-9]+ |
%x[0-9]+{dot}(in|out)       |
%[a-z]*(\\[0-9.]*\\|\{[0-9.]*\})?[0-9]*({dot}([0-9]+|mod|err))* return token(yyextra, ADDRESS, 0);

[a-z]+[28]#                 { GIVE_BACK(2); return token(yyextra, NAME, 0); }
[a-z]+16#                   { GIVE_BACK(3); return token(yyextra, NAME, 0); }
{name}                      return token(yyextra, NAME, 0);

[0-9]+#[0-9a-f_]+and        { GIVE_BACK(3); return token(yyextra, INTEGER, 0); }
{based}|{digits}            return token(yyextra, INTEGER, 0);
{digits}"."[0-9_]*(e[-+]?[0-9]+)? return token(yyextra, LITERAL, NODE_REAL);
{digits}e[-+]?[0-9]+        return habit(yyextra, LITERAL, NODE_ERROR, "a float needs a decimal point, as in 1.0e3");
0x[0-9a-f]+|[0-9]+[a-f][0-9a-f]*h return habit(yyextra, LITERAL, NODE_ERROR, "a hexadecimal number is written 16#FF");
[0-9]+("."[0-9]+)?(ms|s|mn|min|h) |
(t|time)#[0-9]+" "+(ms|s|mn|min|h) |
(t|time)#[0-9a-z_.]*        return token(yyextra, LITERAL, NODE_DURATION);
(d|date|dt|date_and_time)#{date}(-{time})? |
(tod|time_of_day)#{time}    return token(yyextra, LITERAL, NODE_MOMENT);
(bool|byte|word|dword|u?[sd]?int|l?real)#[-0-9a-f_.#]+ return habit(yyextra, LITERAL, NODE_ERROR, "a literal has no type before it: write 5, 5.0 or 16#05");
adr#(\{[0-9.]*\})?(\\[0-9.]*\\)?[0-9a-z.]* return token(yyextra, LITERAL, NODE_STATION);

'([^'$\n]|"$".)*'           return token(yyextra, LITERAL, NODE_STRING);
'([^'$\n]|"$".)*"$"?        return unclosed_string(yyextra, yytext);
\"[^"\n]*\"                 return habit(yyextra, LITERAL, NODE_ERROR, "a string is written in single quotes: 'text'");
({curly})[^\n;]*({curly}|') { refuse_character(yyextra, yyextra->scanned); return token(yyextra, LITERAL, NODE_ERROR); }

"#"[0-9a-f]{0,9}            { const int excess = yyleng - length_of_sharp(yyextra, yytext, yyleng);
                              GIVE_BACK(excess);
                              return sharp(yyextra, yyleng); }
"=*="|"-*-"                 { if (yyextra->syntax->lexicon->has_twido_signs) return token(yyextra, NAME, 0);
                              GIVE_BACK(2);
                              return *yytext == '=' ? token(yyextra, '=', 0) : token(yyextra, SIGN, OP_SUBTRACT); }

":="                        return token(yyextra, ASSIGN, 0);
"=>"                        return token(yyextra, ARROW, 0);
"<>"                        return token(yyextra, UNEQUAL, 0);
"<"                         return token(yyextra, ORDER, OP_LESS);
">"                         return token(yyextra, ORDER, OP_GREATER);
"<="                        return token(yyextra, ORDER, OP_AT_MOST);
">="                        return token(yyextra, ORDER, OP_AT_LEAST);
"+"                         return token(yyextra, SIGN, OP_ADD);
"-"                         return token(yyextra, SIGN, OP_SUBTRACT);
"*"                         return token(yyextra, PRODUCT, OP_MULTIPLY);
"/"                         return token(yyextra, PRODUCT, OP_DIVIDE);
[=()\[\],;:.!]              return token(yyextra, yytext[0], 0);

"&"                         return iec_operator(yyextra, AND, 0, "PL7 has no &: write AND");
"**"                        return iec_operator(yyextra, POWER, 0, "PL7 has no **: write EXPT(base, exponent)");
"=<"                        return habit(yyextra, ORDER, OP_AT_MOST, "there is no =<: write <=");
"><"                        return habit(yyextra, UNEQUAL, 0, "there is no ><: write <>");
"<<"|">>"                   return habit(yyextra, YYUNDEF, 0, "there is no << or >>: write SHL(value, count) or SHR(value, count)");
[-+*/]"="                   return habit(yyextra, YYUNDEF, 0, "an assignment does not compute: write a := a + 1, or INC a");
"++"{blank}*";"             |
"--"{blank}*";"             { GIVE_BACK(1); return habit(yyextra, YYUNDEF, 0, "there is no ++ or --: write INC or DEC before the object"); }
"*)"                        return habit(yyextra, YYUNDEF, 0, "this *) closes no comment");
"&&"                        return habit(yyextra, AND, 0, "there is no &&: write AND");
"|"|"||"                    return habit(yyextra, OR, 0, "there is no | or ||: write OR");
"=="                        return habit(yyextra, '=', 0, "there is no ==: equality is written =");
"!="                        return habit(yyextra, UNEQUAL, 0, "there is no !=: write <>");
\xE2\x80[\x90-\x95]|\xE2\x88\x92 { refuse_character(yyextra, yyextra->scanned); return token(yyextra, SIGN, OP_SUBTRACT); }
[\xC0-\xFF]{tail}*|.        { refuse_character(yyextra, yyextra->scanned); return token(yyextra, YYUNDEF, 0); }

%%

void *yyalloc(yy_size_t size, yyscan_t scanner) { return yyrealloc(NULL, size, scanner); }

void *yyrealloc(void *memory, yy_size_t size, yyscan_t scanner) {
    (void)scanner;
    return must_reallocate(memory, size);
}

void yyfree(void *memory, yyscan_t scanner) {
    (void)scanner;
    free(memory);
}

void open_scanner(Parser *parser, Span text) {
    yylex_init_extra(parser, &parser->scanner);
    yy_scan_bytes(parser->source->text + (text.start - parser->source->start), (int)(text.end - text.start), parser->scanner);
    parser->scanned = (Span){text.start, text.start};
    start_line(parser);
}

void scan_token(Parser *parser, Token *into) {
    parser->wanted = into;
    scan(parser->scanner);
    parser->wanted = NULL;
}

void close_scanner(Parser *parser) { yylex_destroy(parser->scanner); }
