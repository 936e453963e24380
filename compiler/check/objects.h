/* Objects, and what is done to them. */
#ifndef CHECK_OBJECTS_H
#define CHECK_OBJECTS_H

#include "check/checker.h"

bool is_object(const Node *node);
Place *check_object(Checker *checker, const Node *node);
Place *resolve_symbol(Checker *checker, Symbol *symbol);
/* Also reports an object that cannot be written. */
Place *check_target(Checker *checker, const Node *node, AccessMode mode);
bool require_writable(Checker *checker, const Place *place, Span span, AccessMode mode);
/* The same, where something is known of the value. */
bool require_store(Checker *checker, const Place *place, Span span, AccessMode mode, Stored stored);
void note_access(Checker *checker, const Place *place, Span span, AccessMode mode);
bool can_have_history(const Place *place);
/* Says whether that changed anything. */
bool give_history(Checker *checker, const Place *place);
/* Says that `node` names no member, and adds `advice`. */
Place *refuse_member(Checker *checker, const Node *node, const char *advice);

#endif
