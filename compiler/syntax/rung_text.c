/* Lays a rung out in characters, with its ends in one column. */
#include "syntax/rung_text.h"
#include "syntax/spacing.h"

enum { SHORTEST_WIRE = 2, LINKS_APART = 3, EARLIEST_END = 40 };

typedef struct Line {
    Buffer text;
    int32_t width;
} Line;

typedef struct Pen {
    Arena *arena;
    const Speller *speller;
    const char **labels; /* for each part */
    Spacing spacing;
    Line *lines;
    NOTES(bool *) wires_into, wires_from; /* of each part, for each of its rows */
} Pen;

const char *modifier_mark(const Element *element) {
    static const char *const MARKS[] = {
        [OP_NONE] = "", [OP_NOT] = "/", [OP_RISING] = "P", [OP_FALLING] = "N"};
    if (element->kind == ELEMENT_SET || element->kind == ELEMENT_RESET)
        return element->kind == ELEMENT_SET ? "S" : "R";
    return MARKS[element->modifier];
}

static const char *label_of(const Pen *pen, const Element *element) {
    const char *inside = pen->speller->spell(pen->speller, element);
    if (is_box(element))
        return arena_format(pen->arena, "{ %s }", inside);
    if (element->kind >= ELEMENT_JUMP)
        return arena_format(pen->arena, "(%s)", inside);
    return arena_format(pen->arena, element->kind >= ELEMENT_COIL ? "(%s %s )" : "[%s %s ]",
                        modifier_mark(element), inside);
}

static const char *pin_name(const Pen *pen, const Element *element, const Pin *pin) {
    if (!pin || !pin->name)
        return "";
    return pen->speller->name_pin ? pen->speller->name_pin(pen->speller, element, pin) : pin->name;
}

static int32_t widest_name(const Pen *pen, const Element *element, Pins pins) {
    int32_t widest = 0;
    for (size_t rank = 0; rank < pins.count; rank++) {
        const int32_t width = columns_of(pin_name(pen, element, &pins.items[rank]));
        widest = width > widest ? width : widest;
    }
    return widest;
}

static bool *rows_of(Pen *pen, bool **note, const Part *part) {
    if (!*note)
        *note = NEW_ARRAY(pen->arena, bool, part->height);
    return *note - part->row;
}

static bool *wires_into(Pen *pen, const Part *part) {
    return rows_of(pen, NOTE(pen->arena, pen->wires_into, part), part);
}

static bool *wires_from(Pen *pen, const Part *part) {
    return rows_of(pen, NOTE(pen->arena, pen->wires_from, part), part);
}

static void write_at(Line *line, int32_t column, char filler, const char *text) {
    for (; line->width < column; line->width++)
        put_bytes(&line->text, &filler, 1);
    put(&line->text, text);
    line->width += columns_of(text);
}

/* `inset` is the room for the names of its inputs. */
static void write_row(Pen *pen, const Part *part, const char *label, int32_t inset, int32_t row) {
    Line *line = &pen->lines[row];
    const bool is_fed = wires_into(pen, part)[row];
    const char filler = is_fed ? '-' : ' ';
    const Element *element = part->element;
    int32_t column = spot_of(&pen->spacing, part).x;
    if (!element) {
        write_at(line, column, filler, is_fed || wires_from(pen, part)[row] ? "+" : "|");
        return;
    }
    if (!is_box(element) && column == pen->spacing.ends_at && column < EARLIEST_END)
        column = EARLIEST_END;
    const char *input = pin_name(pen, element, pin_on_row(element->inputs, row));
    write_at(line, column + inset - columns_of(input), filler, input);
    write_at(line, 0, ' ',
             row == part->row ? label
                              : arena_format(pen->arena, "{%*s}", columns_of(label) - 2, ""));
    write_at(line, 0, ' ', pin_name(pen, element, pin_on_row(element->outputs, row)));
}

const char *const *rung_as_rows(Arena *arena, const Rung *rung, const Speller *speller) {
    const Drawing *drawing = &rung->drawing;
    Pen pen = {.arena = arena,
               .speller = speller,
               .labels = NEW_ARRAY(arena, const char *, drawing->parts.count),
               .lines = NEW_ARRAY(arena, Line, drawing->rows)};
    for (int32_t row = 0; row < drawing->rows; row++)
        put(&pen.lines[row].text, "|");
    int32_t *widths = NEW_ARRAY(arena, int32_t, drawing->parts.count);
    for (size_t rank = 0; rank < drawing->parts.count; rank++) {
        const Element *element = drawing->parts.items[rank]->element;
        pen.labels[rank] = element ? label_of(&pen, element) : "+";
        widths[rank] = columns_of(pen.labels[rank]);
        if (element)
            widths[rank] += widest_name(&pen, element, element->inputs) +
                            widest_name(&pen, element, element->outputs);
    }
    for (size_t rank = 0; rank < drawing->wires.count; rank++) {
        const Wire *wire = &drawing->wires.items[rank];
        wires_into(&pen, wire->to)[wire->row] = true;
        if (wire->from)
            wires_from(&pen, wire->from)[wire->row] = true;
    }
    pen.spacing =
        space_out(arena, drawing, widths, (Gaps){SHORTEST_WIRE, SHORTEST_WIRE, LINKS_APART});
    for (size_t rank = 0; rank < drawing->parts.count; rank++) {
        const Part *part = drawing->parts.items[rank];
        const int32_t inset =
            part->element ? widest_name(&pen, part->element, part->element->inputs) : 0;
        for (int32_t row = part->row; row < part->row + part->height; row++)
            write_row(&pen, part, pen.labels[rank], inset, row);
    }
    const char **rows = NEW_ARRAY(arena, const char *, drawing->rows + 1);
    for (int32_t row = 0; row < drawing->rows; row++)
        rows[row] = buffer_finish(&pen.lines[row].text, arena);
    return rows;
}
