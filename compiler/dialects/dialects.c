/* The list of dialects. */
#include "dialects/dialects.h"

const Dialect *const DIALECTS[] = {&PL7_DIALECT, &PC3000_DIALECT, &M221_DIALECT, NULL};

const Dialect *dialect_named(const char *name) {
    const Dialect *const *dialect = DIALECTS;
    while (*dialect && !same_name((*dialect)->name, name))
        dialect++;
    return *dialect;
}

const Dialect *dialect_in_heading(Diagnostics *diagnostics, Span name) {
    const Dialect *named = dialect_named(quote(diagnostics, name));
    if (!named)
        report_error(diagnostics, name, "%s is not a dialect: those are pl7, pc3000 and m221",
                     quote(diagnostics, name));
    return named;
}

bool has_function(const Dialect *dialect, const char *name) {
    for (const Builtin *const *table = dialect->functions; *table; table++)
        for (const Builtin *row = *table; row->name; row++)
            if (same_name(row->name, name))
                return true;
    return false;
}
