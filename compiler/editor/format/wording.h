/* The style within an item: letter case, blanks, and where a line may break. */
#ifndef EDITOR_FORMAT_WORDING_H
#define EDITOR_FORMAT_WORDING_H

#include "editor/format/items.h"

/* Sets the case and the blanks of its lexemes, and takes out line ends that have no reason. */
void reword(Arena *arena, const Item *item);
void capitalise(char *text);

#endif
