/* What hover and completion say of an entity. */
#ifndef EDITOR_LSP_DESCRIPTIONS_H
#define EDITOR_LSP_DESCRIPTIONS_H

#include "editor/lsp/index.h"

/* As it would be declared, such as "Level AT %MW10 : WORD := 800". It may have several lines. */
const char *heading_of(Arena *arena, const Index *index, const Entity *entity);
/* These give null if there is nothing to say. */
const char *comment_of(const Entity *entity);
/* Of a function, a system object, a block or its member, a step, or a DFB's member. */
const char *meaning_of(Arena *arena, const Index *index, const Entity *entity);
/* A block's preset and the like, with the defaults filled in. */
const char *settings_of(Arena *arena, const Program *program, const Entity *entity);

#endif
