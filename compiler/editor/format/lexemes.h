/* A source as the formatter sees it: tokens, each with the comments and line ends before it. */
#ifndef EDITOR_FORMAT_LEXEMES_H
#define EDITOR_FORMAT_LEXEMES_H

#include "syntax/keywords.h"

/* A kind besides the grammar's: a line of a rung, or the DIALECT line. */
enum { WHOLE_LINE = -1 };

typedef struct Remark {
    const char *text;
    int32_t column; /* where the author started it */
    int32_t breaks; /* line ends before it */
} Remark;

typedef VECTOR(Remark) Remarks;

typedef struct Lexeme {
    int kind, detail;
    char *text; /* empty if the parser invented it */
    Remarks comments;
    int32_t breaks; /* line ends between it and the last comment or lexeme */
    int32_t blanks; /* before it, unless it starts a line */
    uint32_t line;  /* the same for lexemes that the author wrote on one line */
} Lexeme;

typedef VECTOR(Lexeme) Lexemes;

/* Goes through a text once, from left to right. */
typedef struct Cursor {
    Arena *arena;
    const Source *source;
    uint32_t at;
    int32_t column;
    Lexeme next;     /* what has been gathered for it */
    Lexemes lexemes; /* on the heap */
} Cursor;

const char *text_at_cursor(const Cursor *cursor);
/* Steps over text that is neither a comment nor a line end. */
void skip_to(Cursor *cursor, uint32_t end);
/* Steps over one comment, line end or other character. */
void step_on(Cursor *cursor);
/* Gathers the comments and line ends up to `end`. */
void read_gap(Cursor *cursor, uint32_t end);
void add_lexeme(Cursor *cursor, int kind, int detail, const char *text);
/* With the gap before it. */
void read_lexeme(Cursor *cursor, const LoggedToken *token);

/* How many start before `offset`. */
size_t tokens_before(Tokens tokens, uint32_t offset);
/* Whether nothing but comments is before it on its line. */
bool starts_line(const Lexeme *lexeme);

#endif
