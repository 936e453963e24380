/* A rung's drawing, made afresh, as lexemes. */
#ifndef EDITOR_FORMAT_RUNGS_H
#define EDITOR_FORMAT_RUNGS_H

#include "editor/format/lexemes.h"
#include "syntax/rung.h"

/* With the gap before it. `operands` are the log's. */
void read_drawing(Cursor *cursor, const Rung *rung, Tokens operands);

#endif
