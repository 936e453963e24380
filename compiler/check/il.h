/* Instruction List. */
#ifndef CHECK_IL_H
#define CHECK_IL_H

#include "check/checker.h"

Stmt *check_instructions(Checker *checker, const Node *first, bool is_condition);
bool is_mnemonic(const char *name);
/* Null past the last. */
const char *mnemonic_at(size_t rank);

#endif
