/* What the readers of ladder's text form share. Rows are cut into marks, and the marks are then
 * joined into a drawing. A rung gives one error at most, since a slip spoils all that is after it.
 */
#ifndef SYNTAX_LADDER_H
#define SYNTAX_LADDER_H

#include "syntax/rung.h"

typedef enum MarkKind {
    MARK_CONTACT, /* [ ] */
    MARK_COIL,    /* ( ) */
    MARK_BRACES,
    MARK_JUNCTION, /* + */
    MARK_BAR       /* | */
} MarkKind;

typedef struct Mark {
    MarkKind kind;
    Span span, inside;
    Span input, output;  /* the pins of braces; `start` is 0 without one */
    int32_t row, column; /* of its first bracket */
    bool is_wired;       /* to the mark before it, or to the rail */
    bool follows_gap;    /* a line without a rail lies above its row */
    Part *part;          /* null for a bar that closes its row */
} Mark;

typedef struct Ladder {
    Syntax *syntax;
    const Source *source;
    Rung *rung;
    VECTOR(Mark) marks; /* in the order of the text; on the heap */
    int32_t rows;
    bool is_ambiguous; /* it is out of line, and could be mended in several ways */
} Ladder;

/* ladder_rows.c */
/* Whether a rail is the next thing in `text`, which follows the word RUNG. */
bool starts_drawing(const char *text);
/* Reads the rung that `keyword` opens. Its span says where it ends. */
Rung *read_rung(Syntax *syntax, Span keyword);
const char *ladder_text(const Ladder *ladder, uint32_t offset);
/* Returns false. */
bool ladder_error(Ladder *ladder, Span span, const char *format, ...) PRINTF_LIKE(3);

/* ladder_links.c */
/* Each is null if there is none. */
Mark *mark_at(const Ladder *ladder, int32_t row, int32_t column);
const Mark *next_in_row(const Ladder *ladder, const Mark *mark);
/* A + or a |. */
bool is_upright(const Mark *mark);
bool can_link(const Mark *mark);
/* Whether a wire leaves it to the right. */
bool is_wired_on(const Ladder *ladder, const Mark *mark);
bool is_blank_inside(const Ladder *ladder, const Mark *mark);
void join_marks(Ladder *ladder);

/* ladder_mending.c. Gives the marks new columns if some are loose and only one wiring fits. */
void mend_drawing(Ladder *ladder);

/* ladder_elements.c. Null after an error. */
Element *read_element(Ladder *ladder, const Mark *mark);
/* How many bytes of a name start at `text`. */
uint32_t name_length(const char *text);

#endif
