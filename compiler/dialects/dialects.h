/* The dialects that pl7c knows. */
#ifndef DIALECTS_DIALECTS_H
#define DIALECTS_DIALECTS_H

#include "model/dialect.h"

extern const Dialect PL7_DIALECT, PC3000_DIALECT, M221_DIALECT;
/* Up to a null. The first is the default. */
extern const Dialect *const DIALECTS[];

/* Null if there is none. */
const Dialect *dialect_named(const char *name);
/* The one that a file's DIALECT line names. Null after an error. */
const Dialect *dialect_in_heading(Diagnostics *diagnostics, Span name);
/* For messages, since it looks at each row. */
bool has_function(const Dialect *dialect, const char *name);

#endif
