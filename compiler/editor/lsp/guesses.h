/* Reads text token by token, for where the grammar could not: broken code, and the cursor. */
#ifndef EDITOR_LSP_GUESSES_H
#define EDITOR_LSP_GUESSES_H

#include "editor/lsp/index.h"
#include "syntax/grammar.h"

/* Adds occurrences for the words of files with errors that the tree does not have. */
void guess_lost_words(Index *index);

/* What comes before a cursor. */
typedef struct Lead {
    bool is_in_text; /* a comment, a string or a number */
    Span word;       /* the part of a name or an address that has been typed */
    bool follows_dot;
    const Entity *whole;      /* before that dot, or null */
    const Entity *parameters; /* of the call whose next argument starts here, or null */
} Lead;

Lead read_lead(Index *index, uint32_t offset);

#endif
