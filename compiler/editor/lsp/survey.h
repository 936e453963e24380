/* What one file, read alone, says of the files that it may belong with. */
#ifndef EDITOR_LSP_SURVEY_H
#define EDITOR_LSP_SURVEY_H

#include "editor/lsp/analysis.h"

typedef VECTOR(const char *) Keys;

typedef struct Survey {
    Keys claims;         /* what an application has once only, such as a symbol or its GRAFCET */
    Keys offers;         /* what another file may need, which a list of symbols may repeat */
    Keys needs;          /* what it uses and does not declare */
    const char *dialect; /* that it names, or null */
    bool has_hardware;   /* it configures more than tasks, which would bind all other files */
    bool has_code, is_exported, is_sound, has_errors;
} Survey;

/* While a file's outline is broken, its last sound survey stands. The file must have a source. */
const Survey *survey_of(const Passes *passes, File *file);

#endif
