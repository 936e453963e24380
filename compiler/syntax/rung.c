/* Builds a rung's nets from its drawing. */
#include "syntax/rung.h"

const Rung *rung_of(const Node *node) {
    return (const Rung *)node;
}

Element *new_element(Arena *arena, ElementKind kind, Span span, int32_t row) {
    Element *element = NEW(arena, Element, .kind = kind, .span = span);
    const Pin pin = {.span = span, .row = row, .net = NO_NET};
    if (!is_box(element))
        PUSH(arena, element->inputs, pin);
    if (!is_box(element) && kind < ELEMENT_COIL)
        PUSH(arena, element->outputs, pin);
    return element;
}

Part *add_part(Arena *arena, Rung *rung, Element *element, int32_t row, int32_t height) {
    Part *part = NEW(arena, Part, .element = element, .row = row, .height = height, .net = NO_NET);
    PUSH(arena, rung->drawing.parts, part);
    return part;
}

void add_wire(Arena *arena, Rung *rung, const Part *from, const Part *to, int32_t row) {
    PUSH(arena, rung->drawing.wires, ((Wire){from, to, row, NO_NET}));
}

bool is_box(const Element *element) {
    return element->kind == ELEMENT_BLOCK || element->kind == ELEMENT_COMPARATOR;
}

bool is_end(const Element *element) {
    for (size_t pin = 0; pin < element->outputs.count; pin++)
        if (element->outputs.items[pin].net != NO_NET)
            return false;
    return true;
}

Pin *pin_on_row(Pins pins, int32_t row) {
    for (size_t rank = 0; rank < pins.count; rank++)
        if (pins.items[rank].row == row)
            return &pins.items[rank];
    return NULL;
}

int32_t leader_of(int32_t *leaders, int32_t member) {
    while (leaders[member] != member)
        member = leaders[member] = leaders[leaders[member]];
    return member;
}

/* Until the nets are numbered, a link's `net` is one of its wires. */
static void join_at(int32_t *leaders, const Part *end, int32_t wire) {
    Part *link = (Part *)end;
    if (!link || link->element)
        return;
    if (link->net == NO_NET)
        link->net = wire;
    const int32_t a = leader_of(leaders, wire), b = leader_of(leaders, link->net);
    leaders[a > b ? a : b] = a > b ? b : a;
}

static void number_nets(Arena *arena, Rung *rung) {
    Drawing *drawing = &rung->drawing;
    Wire *wires = drawing->wires.items;
    const int32_t count = (int32_t)drawing->wires.count;
    int32_t *leaders = NEW_ARRAY(arena, int32_t, count);
    for (int32_t rank = 0; rank < count; rank++) {
        leaders[rank] = rank;
        join_at(leaders, wires[rank].from, rank);
        join_at(leaders, wires[rank].to, rank);
    }
    for (int32_t rank = 0; rank < count; rank++) {
        const int32_t leader = leader_of(leaders, rank);
        wires[rank].net = leader == rank ? rung->net_count++ : wires[leader].net;
    }
    for (size_t rank = 0; rank < drawing->parts.count; rank++)
        if (drawing->parts.items[rank]->net != NO_NET)
            drawing->parts.items[rank]->net = wires[drawing->parts.items[rank]->net].net;
}

/* A counting sort by row, which keeps each row's elements in their order. */
static void list_elements(Arena *arena, Rung *rung) {
    Drawing *drawing = &rung->drawing;
    for (size_t rank = 0; rank < drawing->parts.count; rank++) {
        const Part *part = drawing->parts.items[rank];
        if (part->row + part->height > drawing->rows)
            drawing->rows = part->row + part->height;
    }
    int32_t *starts = NEW_ARRAY(arena, int32_t, drawing->rows + 1);
    for (size_t rank = 0; rank < drawing->parts.count; rank++)
        starts[drawing->parts.items[rank]->row + 1] += drawing->parts.items[rank]->element != NULL;
    for (int32_t row = 0; row < drawing->rows; row++)
        starts[row + 1] += starts[row];
    rung->elements.count = (size_t)starts[drawing->rows];
    rung->elements.items = NEW_ARRAY(arena, Element *, rung->elements.count);
    for (size_t rank = 0; rank < drawing->parts.count; rank++) {
        const Part *part = drawing->parts.items[rank];
        if (part->element)
            rung->elements.items[starts[part->row]++] = part->element;
    }
}

void connect_rung(Arena *arena, Rung *rung) {
    list_elements(arena, rung);
    number_nets(arena, rung);
    rung->is_on_rail = NEW_ARRAY(arena, bool, rung->net_count);
    for (size_t rank = 0; rank < rung->drawing.wires.count; rank++) {
        const Wire *wire = &rung->drawing.wires.items[rank];
        if (!wire->from)
            rung->is_on_rail[wire->net] = true;
        else if (wire->from->element)
            pin_on_row(wire->from->element->outputs, wire->row)->net = wire->net;
        if (wire->to->element)
            pin_on_row(wire->to->element->inputs, wire->row)->net = wire->net;
    }
}
