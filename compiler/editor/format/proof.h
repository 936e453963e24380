/* The check that formatting has changed nothing but the form. */
#ifndef EDITOR_FORMAT_PROOF_H
#define EDITOR_FORMAT_PROOF_H

#include "syntax/parser.h"

/* Each was parsed from one source, with a log. */
bool say_the_same(const Syntax *before, const Syntax *after);

#endif
