/* Compares two readings. It uses nothing of the formatter, so that no mistake is made twice. */
#include "editor/format/proof.h"
#include "syntax/grammar.h"

#include <pl7/text.h>

#include <string.h>

static const Sources *sources_of(const Syntax *syntax) {
    return syntax->diagnostics->sources;
}

static const char *after_any(const char *text, const char *end, const char *ignored) {
    while ((text = pl7_skip_blanks(text)) < end && strchr(ignored, *text))
        text++;
    return text < end ? text : end;
}

/* Whether they have the same characters but for letter case, blanks and those `ignored`. */
static bool same_ink(const Syntax *before, Span old, const Syntax *after, Span new,
                     const char *ignored) {
    const char *a = text_at(sources_of(before), old.start), *a_end = a + (old.end - old.start);
    const char *b = text_at(sources_of(after), new.start), *b_end = b + (new.end - new.start);
    for (;;) {
        while (a < a_end && b < b_end && *a == *b && (uint8_t)*a < 0x80)
            a++, b++;
        a = after_any(a, a_end, ignored);
        b = after_any(b, b_end, ignored);
        if (a == a_end || b == b_end)
            return a == a_end && b == b_end;
        if (pl7_upper_case(pl7_next_character(&a)) != pl7_upper_case(pl7_next_character(&b)))
            return false;
    }
}

static bool same_tokens(const Syntax *before, Tokens old, const Syntax *after, Tokens new) {
    if (old.count != new.count)
        return false;
    for (size_t rank = 0; rank < old.count; rank++) {
        const LoggedToken *a = &old.items[rank], *b = &new.items[rank];
        if (a->kind != b->kind || a->detail != b->detail ||
            (a->kind != RUNG && !same_ink(before, a->span, after, b->span, "")))
            return false;
    }
    return true;
}

/* A declaration's comment shows in the monitor and the cross-reference. The trees have one shape.
 */
static bool same_descriptions(const Unit *old, const Unit *new) {
    for (; old && new; old = old->next, new = new->next) {
        for (const Declaration *a = old->declarations, *b = new->declarations; a &&b;
             a = a->next, b = b->next)
            if (strcmp(a->comment ? a->comment : "", b->comment ? b->comment : "") != 0)
                return false;
        if (!same_descriptions(old->children, new->children))
            return false;
    }
    return true;
}

static Span whole_text(const Syntax *syntax) {
    const Source *source = sources_of(syntax)->files.items[0];
    return (Span){source->start, source->start + source->length};
}

static uint64_t meaning_of(const Syntax *syntax) {
    return structure_of(syntax->arena, sources_of(syntax), &syntax->root, "");
}

/* The whole text holds the comments, and the structure holds the strings and the nets. */
bool say_the_same(const Syntax *before, const Syntax *after) {
    return same_tokens(before, before->log->code, after, after->log->code) &&
           same_tokens(before, before->log->operands, after, after->log->operands) &&
           same_ink(before, whole_text(before), after, whole_text(after), "\n\f\v-+|") &&
           meaning_of(before) == meaning_of(after) &&
           same_descriptions(&before->root, &after->root);
}
