/* Cuts the lines of PL7's symbol files into fields. */
#include "import/symbol_files.h"

#include "import/marks.h"
#include "import/symbols.h"

#include <pl7/text.h>

#include <string.h>

/* The VAR block that is being filled. */
typedef struct Listing {
    Reader *reader;
    const char *unit_name;
    Declaration **tail;
    Fault first_fault;
    Buffer unread;
} Listing;

static bool is_empty(Span span) {
    return span.start == span.end;
}

/* Where `wanted` first is in the span, or the span's end. */
static uint32_t find(const Reader *reader, Span span, const char *wanted) {
    while (span.start < span.end && !has_prefix(reader, span, wanted))
        span.start++;
    return span.start;
}

static bool take_prefix(const Reader *reader, Span *span, const char *prefix) {
    if (!has_prefix(reader, *span, prefix))
        return false;
    *span = trimmed(reader, span->start + (uint32_t)strlen(prefix), span->end);
    return true;
}

static bool take_suffix(const Reader *reader, Span *span, const char *suffix) {
    const uint32_t length = (uint32_t)strlen(suffix);
    if (span->end - span->start < length ||
        !spells(reader, (Span){span->end - length, span->end}, suffix))
        return false;
    *span = trimmed(reader, span->start, span->end - length);
    return true;
}

/* It may be empty. */
static bool is_word(const Reader *reader, Span span) {
    for (; span.start < span.end; span.start++) {
        const char c = *export_text(reader, span.start);
        if (!pl7_is_letter(c) && !pl7_is_digit(c) && c != '_' && (uint8_t)c < 0x80)
            return false;
    }
    return true;
}

static bool is_comment_line(const Reader *reader) {
    const Span line = reader->line.span;
    return has_prefix(reader, line, "(*") && find(reader, line, "*)") + 2 == line.end;
}

/* Takes `Name AT`, or `AT`, from before the address. */
static bool take_name(const Reader *reader, Span *rest, Span *name) {
    const uint32_t address = find(reader, *rest, "%");
    *name = trimmed(reader, rest->start, address);
    const uint32_t end = name->end;
    rest->start = address;
    if (is_empty(*rest) || is_empty(*name))
        return !is_empty(*rest);
    return take_suffix(reader, name, "AT") && (is_empty(*name) || name->end < end - 2);
}

/* The last colon brings the type, unless it is that of %MW0:10 or %MW0:X3. */
static void split_at_type(const Reader *reader, Span span, SymbolFields *fields) {
    uint32_t colon = span.end;
    while (colon > span.start && *export_text(reader, colon - 1) != ':')
        colon--;
    const Span type = trimmed(reader, colon, span.end);
    const char *text = export_text(reader, type.start);
    const bool is_type =
        colon > span.start && !is_empty(type) && !pl7_is_digit(text[pl7_ascii_upper(*text) == 'X']);
    fields->address = trimmed(reader, span.start, is_type ? colon - 1 : span.end);
    fields->type = is_type ? type : (Span){0};
}

/* PL7 lets a comment hold *), so it ends at the first that the rest of a symbol can follow. */
static bool take_comment(const Reader *reader, Span *rest, SymbolFields *fields) {
    const uint32_t start = rest->start + 2;
    for (uint32_t end = start; (end = find(reader, (Span){end, rest->end}, "*)")) < rest->end;
         end++) {
        const Span after = trimmed(reader, end + 2, rest->end);
        if (is_empty(after) || has_prefix(reader, after, ";") || has_prefix(reader, after, ":=")) {
            fields->comment =
                comment_text(reader->syntax->arena, export_text(reader, start), end - start);
            *rest = after;
            return true;
        }
    }
    return false;
}

/* Name AT %KW10 : WORD (*comment*) := (140); */
static bool split_declaration(const Reader *reader, SymbolFields *fields) {
    const Span line = reader->line.span;
    Span tail = {find(reader, line, "(*"), line.end};
    Span head = trimmed(reader, line.start, tail.start);
    if ((!is_empty(tail) && !take_comment(reader, &tail, fields)) ||
        !take_suffix(reader, is_empty(tail) ? &head : &tail, ";") ||
        !take_name(reader, &head, &fields->name))
        return false;
    fields->value = (Span){find(reader, head, ":="), head.end};
    split_at_type(reader, trimmed(reader, head.start, fields->value.start), fields);
    if (is_empty(fields->value))
        fields->value = tail;
    else if (!is_empty(tail))
        return false;
    return is_empty(fields->value) ||
           (take_prefix(reader, &fields->value, ":=") && !is_empty(fields->value));
}

static Span without_quotes(const Reader *reader, Span cell) {
    Span inner = cell;
    return take_prefix(reader, &inner, "\"") && take_suffix(reader, &inner, "\"") ? inner : cell;
}

/* Unlike next_word, this counts the cells that are empty. */
static Span next_cell(const Reader *reader, Span *rest) {
    const uint32_t start = rest->start, end = find(reader, *rest, "\t");
    rest->start = end + (end < rest->end);
    return start == end ? (Span){end, end} : without_quotes(reader, trimmed(reader, start, end));
}

/* A spreadsheet doubles the quotes inside a quoted cell. */
static const char *cell_text(const Reader *reader, Span cell) {
    const Span inner = without_quotes(reader, cell);
    char *text = arena_allocate(reader->syntax->arena, inner.end - inner.start + 1);
    size_t length = 0;
    for (Span rest = inner; rest.start < rest.end; rest.start++) {
        text[length++] = *export_text(reader, rest.start);
        rest.start += inner.start != cell.start && has_prefix(reader, rest, "\"\"");
    }
    return comment_text(reader->syntax->arena, text, length);
}

/* Address, symbol, type and "comment", then perhaps a (value). Returns the comment's cell. */
static Span split_row(const Reader *reader, SymbolFields *fields) {
    Span rest = reader->line.span;
    fields->address = next_cell(reader, &rest);
    fields->name = next_cell(reader, &rest);
    fields->type = next_cell(reader, &rest);
    const char *ender = has_prefix(reader, rest, "\"") ? "\"\t" : "\t";
    const uint32_t end = find(reader, rest, ender);
    if (end == rest.end)
        return rest;
    fields->value = trimmed(reader, end + (uint32_t)strlen(ender), rest.end);
    return (Span){rest.start, end + (uint32_t)strlen(ender) - 1};
}

/* No statement starts with an address and a word, so that code laid out with tabs is no row. */
static bool is_row(const Reader *reader) {
    SymbolFields fields = {0};
    const Span comment = split_row(reader, &fields);
    const Span address = fields.address;
    return has_prefix(reader, address, "%") && !has_prefix(reader, address, "%L") &&
           find(reader, address, "=") == address.end && find(reader, address, "[") == address.end &&
           find(reader, address, "(") == address.end &&
           *export_text(reader, address.end - 1) != ':' && is_word(reader, fields.name) &&
           is_word(reader, fields.type) &&
           (!is_empty(fields.name) || !is_empty(fields.type) || has_prefix(reader, comment, "\""));
}

static bool is_title_row(const Reader *reader) {
    static const char *const TITLES[] = {"Address",   "Adresse",   "Repère",
                                         "Dirección", "Indirizzo", NULL};
    Span rest = reader->line.span;
    const Span first = next_cell(reader, &rest);
    char title[sizeof "Dirección"] = "";
    if (first.end - first.start < sizeof title)
        memcpy(title, export_text(reader, first.start), first.end - first.start);
    return name_rank(title, TITLES) >= 0 && !is_empty(rest) && find(reader, rest, "=") == rest.end;
}

/* Moves to the first row, if the file is a list. */
static bool opens_list(Reader *reader) {
    return next_line(reader) && (!is_title_row(reader) || next_line(reader)) && is_row(reader);
}

static bool looks_like_symbol(const Reader *reader) {
    Span rest = reader->line.span, name;
    return !has_prefix(reader, rest, "%") && take_name(reader, &rest, &name) &&
           is_word(reader, name);
}

bool starts_symbols(const Reader *reader) {
    return spells(reader, reader->line.span, "VAR_GLOBAL") || looks_like_symbol(reader);
}

static bool next_statement(Reader *reader) {
    while (next_line(reader))
        if (!is_comment_line(reader))
            return true;
    return false;
}

bool is_symbol_file(const Syntax *syntax, const Source *source) {
    Reader reader = {.source = source};
    if (!syntax->lexicon->has_il)
        return false;
    if (opens_list(&reader))
        return true;
    reader.next = 0;
    if (!next_statement(&reader))
        return false;
    if (spells(&reader, reader.line.span, "VAR_GLOBAL"))
        return true;
    /* A source that has lost its VAR is better told so by the parser. */
    return looks_like_symbol(&reader) &&
           find(&reader, reader.line.span, ":") < reader.line.span.end &&
           !strcasestr(source->text, "END_VAR");
}

static Listing open_listing(Reader *reader, const char *unit_name) {
    const Span start = {reader->source->start, reader->source->start};
    Unit *unit = add_unit(reader->syntax->arena, &reader->syntax->root, UNIT_VAR,
                          reader->line.span.start ? reader->line.span : start);
    unit->is_exported = true;
    return (Listing){.reader = reader, .unit_name = unit_name, .tail = &unit->declarations};
}

static void refuse_line(Listing *listing, Span line, Fault fault) {
    const Reader *reader = listing->reader;
    Syntax *syntax = reader->syntax;
    if (syntax->is_importing && reader->has_code_units) {
        if (!listing->first_fault.message)
            listing->first_fault = fault;
        putf(&listing->unread, "%s\n", text_in(reader, line));
        return;
    }
    if (listing->unit_name && reader->has_code_units)
        report_error(syntax->diagnostics, fault.span,
                     "%s; correct the line, or write this data unit in VAR ... END_VAR and leave "
                     "it out with --exclude=%s",
                     fault.message, listing->unit_name);
    else
        report_error(syntax->diagnostics, fault.span, "%s", fault.message);
    syntax->is_unsound = true;
}

static void add_symbol(Listing *listing, const SymbolFields *fields) {
    Declaration *declaration = NEW_ARRAY(listing->reader->syntax->arena, Declaration, 1);
    const Fault fault = read_symbol(listing->reader, fields, declaration);
    if (fault.message) {
        refuse_line(listing, listing->reader->line.span, fault);
        return;
    }
    *listing->tail = declaration;
    listing->tail = &declaration->next;
}

static void read_declaration(Listing *listing) {
    const Span line = listing->reader->line.span;
    SymbolFields fields = {0};
    if (split_declaration(listing->reader, &fields))
        add_symbol(listing, &fields);
    else
        refuse_line(listing, line,
                    (Fault){line, "this line is not understood: a symbol is written Name AT %M0 : "
                                  "EBOOL (*comment*);"});
}

/* KEY = value, which describes the unit and not an object. */
static bool is_heading_line(const Reader *reader) {
    const Line *line = &reader->line;
    return (line->key.end < line->span.end && !is_empty(line->key) && is_word(reader, line->key)) ||
           spells(reader, line->span, "READ_WRITE");
}

void read_data_unit(Reader *reader, const char *name) {
    Syntax *syntax = reader->syntax;
    Listing listing = open_listing(reader, name);
    Span opener = {0};
    while (!is_block_start(reader) && is_heading_line(reader))
        next_line(reader);
    for (; !is_block_start(reader) && !too_many_errors(syntax->diagnostics); next_line(reader)) {
        Span word = reader->line.span;
        take_suffix(reader, &word, ";");
        if (!opener.start && spells(reader, word, "VAR_GLOBAL"))
            opener = word;
        else if (opener.start && spells(reader, word, "END_VAR"))
            opener = (Span){0};
        else if (!is_comment_line(reader))
            read_declaration(&listing);
    }
    if (opener.start)
        refuse_line(
            &listing, opener,
            (Fault){opener, "this VAR_GLOBAL has no END_VAR, so its symbols were cut short"});
    if (listing.first_fault.message)
        mark_unread(syntax, NULL, listing.first_fault.span,
                    arena_format(syntax->arena,
                                 "the data unit has lines that cannot be read (%s): declare what "
                                 "they hold in VAR ... END_VAR",
                                 listing.first_fault.message),
                    buffer_finish(&listing.unread, syntax->arena));
}

static void read_rows(Reader *reader) {
    Listing listing = open_listing(reader, NULL);
    do {
        SymbolFields fields = {0};
        const Span line = reader->line.span, comment = split_row(reader, &fields);
        const bool is_unclosed = has_prefix(reader, comment, "\"") &&
                                 without_quotes(reader, comment).start == comment.start;
        fields.comment = cell_text(reader, comment);
        if (!has_prefix(reader, fields.address, "%") || is_unclosed ||
            (!is_empty(fields.value) && !has_prefix(reader, fields.value, "(")))
            refuse_line(&listing, line,
                        (Fault){line, "this line is not understood: a list has an address, a "
                                      "symbol, a type and a \"comment\", separated by tabs"});
        else
            add_symbol(&listing, &fields);
    } while (next_line(reader) && !too_many_errors(reader->syntax->diagnostics));
}

void parse_symbol_file(Syntax *syntax, const Source *source) {
    Reader reader = {.syntax = syntax, .source = source};
    if (opens_list(&reader)) {
        read_rows(&reader);
        return;
    }
    reader.next = 0;
    next_line(&reader);
    read_data_unit(&reader, NULL);
    if (spells(&reader, reader.line.span, "[EOF]"))
        next_line(&reader);
    if (reader.line.span.start)
        report_error(syntax->diagnostics, reader.line.span,
                     "this line does not belong in a file of symbols");
}
