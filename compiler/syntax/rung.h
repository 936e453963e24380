/* A rung of ladder: elements, and the nets between them. That is all its meaning. Its drawing only
 * says where things go on a page, and is also a handy way to build the nets. */
#ifndef SYNTAX_RUNG_H
#define SYNTAX_RUNG_H

#include "syntax/tree.h"

enum { NO_NET = -1, MAX_RUNG_PARTS = 4000 };

typedef enum ElementKind {
    ELEMENT_CONTACT, /* a name or a call in it may turn out to be an operation */
    ELEMENT_OPERATION,
    ELEMENT_BLOCK,      /* a predefined block, or a DFB instance with or without arguments */
    ELEMENT_COMPARATOR, /* it has two operands */
    /* These three act on the power itself, and are only in sketches. */
    ELEMENT_NOT,
    ELEMENT_XOR,
    ELEMENT_PULSE,
    /* The rest give no power on. */
    ELEMENT_COIL,
    ELEMENT_SET,
    ELEMENT_RESET,
    ELEMENT_JUMP,
    ELEMENT_CALL,
    ELEMENT_RETURN,
    ELEMENT_HALT,
    ELEMENT_RESULT /* (#) */
} ElementKind;

typedef struct Pin {
    const char *name; /* null but on a block */
    Span span;
    int32_t row;
    int32_t net; /* NO_NET if no wire touches it */
} Pin;

typedef VECTOR(Pin) Pins;

typedef struct Element {
    ElementKind kind;
    Operator modifier; /* OP_NOT, OP_RISING or OP_FALLING */
    Span span;
    const Node *operand;
    Pins inputs, outputs; /* from the top */
} Element;

/* An element, or a link that joins the wires that touch it. */
typedef struct Part {
    Element *element; /* null for a link */
    int32_t row, height;
    int32_t net; /* of a link */
} Part;

typedef struct Wire {
    const Part *from, *to; /* from the rail if null */
    int32_t row, net;
} Wire;

typedef struct Drawing {
    VECTOR(Part *) parts; /* each after all that are to its left in its rows */
    VECTOR(Wire) wires;
    int32_t rows;
} Drawing;

typedef struct Rung {
    Node node;                  /* a NODE_RUNG, so that it stands among instructions */
    VECTOR(Element *) elements; /* by first row, then from the left: the order of its ends */
    int32_t net_count;
    bool *is_on_rail; /* for each net */
    Drawing drawing;
    bool is_damaged;
} Rung;

const Rung *rung_of(const Node *node);
/* Any but a block gets its pins, on `row`. */
Element *new_element(Arena *arena, ElementKind kind, Span span, int32_t row);
Part *add_part(Arena *arena, Rung *rung, Element *element, int32_t row, int32_t height);
void add_wire(Arena *arena, Rung *rung, const Part *from, const Part *to, int32_t row);
bool is_box(const Element *element);
/* Whether no wire leaves it. */
bool is_end(const Element *element);
/* Null if there is none. */
Pin *pin_on_row(Pins pins, int32_t row);
/* What is joined forms a set, which one of its members stands for. */
int32_t leader_of(int32_t *leaders, int32_t member);
/* Lists the elements, and makes the nets, from a drawing whose wires all end on pins and links. */
void connect_rung(Arena *arena, Rung *rung);

#endif
