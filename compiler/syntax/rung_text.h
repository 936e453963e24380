/* Writes a rung as the drawing that would be read as it. */
#ifndef SYNTAX_RUNG_TEXT_H
#define SYNTAX_RUNG_TEXT_H

#include "support/buffer.h"
#include "syntax/rung.h"

typedef struct Speller {
    /* What stands in an element's brackets after its modifier, on one line. */
    const char *(*spell)(const struct Speller *speller, const Element *element);
    /* Null if pins keep their names. */
    const char *(*name_pin)(const struct Speller *speller, const Element *block, const Pin *pin);
} Speller;

/* "/", "P", "N", "S", "R" or "". */
const char *modifier_mark(const Element *element);

/* The rows between RUNG and END_RUNG, without their line ends. */
const char *const *rung_as_rows(Arena *arena, const Rung *rung, const Speller *speller);

#endif
