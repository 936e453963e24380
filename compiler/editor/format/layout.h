/* The style between items: which of them start lines, and how far in. */
#ifndef EDITOR_FORMAT_LAYOUT_H
#define EDITOR_FORMAT_LAYOUT_H

#include "editor/format/lexemes.h"

/* `lexemes` end with a YYEOF, and have some text. Every line is at least `margin` columns in. */
char *lay_out(Arena *arena, Lexemes lexemes, int32_t margin);

#endif
