/* The six predefined blocks. */
#ifndef CHECK_BLOCKS_H
#define CHECK_BLOCKS_H

#include "check/checker.h"
#include "model/pinout.h"

Area *find_block(Checker *checker, const pl7_address *address, Span span);
void configure_block(Checker *checker, Block *block, const Declaration *declaration, Span span);
/* Null past the last. */
const BlockMember *block_member_at(const Block *block, int32_t rank);
/* Whether it is the one row for a drum's W0 to W15. */
bool is_step_pattern(const BlockMember *member);
const BlockMember *find_block_member(const Block *block, const char *name);
Place *select_block_member(Checker *checker, Place *place, const char *name, const Node *node);
/* An ST instruction such as START, or an IL input such as CU. */
Stmt *operate_block(Checker *checker, Place *place, const char *verb, bool is_input, Span span);
bool is_block_verb(const char *verb, bool is_input);
void note_block_run(Checker *checker, const Place *place, Span span);
/* Gives a block all its inputs at once, in the order of its pinout. */
Stmt *run_block(Arena *arena, Area *block, Expr *const *inputs, Span span);

#endif
