/* From a file's bytes to its formatted text: parse, lay out, and parse again to compare. */
#include "editor/format/format.h"
#include "dialects/dialects.h"
#include "editor/format/layout.h"
#include "editor/format/proof.h"
#include "editor/format/rungs.h"
#include "import/export.h"
#include "import/m221/project.h"
#include "import/symbol_files.h"

#include <stdlib.h>
#include <string.h>

static Syntax *new_syntax(Arena *arena, Sources *sources, const Dialect *dialect) {
    return NEW(arena, Syntax, .arena = arena, .lexicon = &dialect->lexicon,
               .diagnostics = NEW(arena, Diagnostics, .arena = arena, .sources = sources),
               .log = NEW_ARRAY(arena, TokenLog, 1));
}

static const char *refuse_foreign(const Syntax *syntax, const Source *source) {
    const char *kind = NULL;
    if (is_xml(source))
        kind = "an M221 project or other XML";
    else if (is_export(source))
        kind = "an export";
    else if (is_symbol_file(syntax, source))
        kind = "a symbol file";
    return kind ? arena_format(syntax->arena,
                               "is %s, not source text: --import makes a source of it", kind)
                : NULL;
}

static void read_heading(Cursor *cursor, const Dialect *dialect) {
    const DialectHeading heading = read_dialect_heading(cursor->source);
    if (!heading.name.start)
        return;
    read_gap(cursor, heading.name.start);
    add_lexeme(cursor, WHOLE_LINE, 0, arena_format(cursor->arena, "DIALECT %s;", dialect->name));
    skip_to(cursor, heading.end);
}

static Lexemes lexemes_of(const Syntax *syntax, const Source *source, const Dialect *dialect) {
    Cursor cursor = {.arena = syntax->arena, .source = source, .at = source->start};
    read_heading(&cursor, dialect);
    for (size_t rank = 0; rank < syntax->log->code.count; rank++) {
        const LoggedToken *token = &syntax->log->code.items[rank];
        if (token->kind == RUNG)
            read_drawing(&cursor, rung_of(token->rung), syntax->log->operands);
        else
            read_lexeme(&cursor, token);
    }
    read_gap(&cursor, source->start + source->length);
    add_lexeme(&cursor, YYEOF, 0, "");
    return cursor.lexemes;
}

/* Null if there is neither code nor a comment. */
static const char *restyled_text(const Syntax *syntax, const Source *source,
                                 const Dialect *dialect) {
    const Lexemes lexemes = lexemes_of(syntax, source, dialect);
    const bool is_blank = lexemes.count == 1 && !lexemes.items[0].comments.count;
    const char *text = is_blank ? NULL : lay_out(syntax->arena, lexemes, 0);
    free(lexemes.items);
    return text;
}

static const char *refuse_result(const Syntax *before, const char *text, const Dialect *dialect) {
    if (strcmp(text, before->diagnostics->sources->files.items[0]->text) == 0)
        return NULL;
    Arena *arena = before->arena;
    if (strlen(text) > MAX_SOURCE_BYTES)
        return "would be too large once formatted: the limit is 32 MiB a file";
    Sources *sources = NEW_ARRAY(arena, Sources, 1);
    Syntax *after = new_syntax(arena, sources, dialect);
    bool is_same = false;
    if (!add_source(arena, sources, "", (const uint8_t *)text, strlen(text)) &&
        !refuse_foreign(after, sources->files.items[0])) {
        parse_source(after, sources->files.items[0]);
        is_same = !after->diagnostics->error_count && say_the_same(before, after);
        free_tokens(after->log);
    }
    return is_same ? NULL : "would not read the same once formatted, so it is left as it is";
}

static Tokens tokens_in(Tokens all, const Source *source) {
    const size_t first = tokens_before(all, source->start);
    const size_t end = tokens_before(all, source->start + source->length + 1);
    return (Tokens){first < end ? all.items + first : NULL, end - first};
}

/* As if it had been parsed alone. */
static const Syntax *syntax_of_one(Arena *arena, const Syntax *all, const Source *source,
                                   const Dialect *dialect) {
    Sources *sources = NEW_ARRAY(arena, Sources, 1);
    PUSH(arena, sources->files, arena_copy(arena, source, sizeof *source));
    Syntax *one = new_syntax(arena, sources, dialect);
    *one->log =
        (TokenLog){tokens_in(all->log->code, source), tokens_in(all->log->operands, source)};
    Unit **tail = &one->root.children;
    FOR_EACH (const Unit, unit, all->root.children) {
        if (source_at(all->diagnostics->sources, unit->span.start) != source)
            continue;
        *tail = arena_copy(arena, unit, sizeof *unit);
        tail = &(*tail)->next;
    }
    *tail = NULL;
    return one;
}

const char *format_parsed(Arena *arena, const Syntax *all, const Source *source,
                          const Dialect *dialect) {
    const Syntax *syntax = syntax_of_one(arena, all, source, dialect);
    const char *text =
        refuse_foreign(syntax, source) ? NULL : restyled_text(syntax, source, dialect);
    return text && !refuse_result(syntax, text, dialect) ? text : NULL;
}

Formatted format_text(Arena *arena, const char *path, const char *bytes, size_t size,
                      const Dialect *dialect, WarningOptions warnings) {
    Sources *sources = NEW_ARRAY(arena, Sources, 1);
    Syntax *syntax = new_syntax(arena, sources, dialect);
    syntax->diagnostics->options = warnings;
    syntax->mends_drawings = true;
    Formatted result = {.diagnostics = syntax->diagnostics,
                        .refusal = add_source(arena, sources, path, (const uint8_t *)bytes, size)};
    if (result.refusal)
        return result;
    const Source *source = sources->files.items[0];
    const Span name = read_dialect_heading(source).name;
    if (name.start && !(dialect = dialect_in_heading(result.diagnostics, name)))
        return result;
    syntax->lexicon = &dialect->lexicon;
    if ((result.refusal = refuse_foreign(syntax, source)))
        return result;
    parse_source(syntax, source);
    if (!result.diagnostics->error_count) {
        const char *text = restyled_text(syntax, source, dialect);
        result.refusal = text ? refuse_result(syntax, text, dialect) : "is empty";
        result.text = result.refusal ? NULL : text;
    }
    free_tokens(syntax->log);
    return result;
}
