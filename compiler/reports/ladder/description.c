/* The rungs as JSON, for the monitor's page. */
#include "reports/json.h"
#include "reports/ladder/figure.h"
#include "reports/ladder/ladder.h"

enum { DEEPEST_FORMULA = 32 };

static const char *type_name(Type type) {
    static const char *const NAMES[] = {[TYPE_BIT] = "bit",
                                        [TYPE_BYTE] = "byte",
                                        [TYPE_WORD] = "word",
                                        [TYPE_DWORD] = "dword",
                                        [TYPE_REAL] = "real"};
    return type < LENGTH_OF(NAMES) ? NAMES[type] : NULL;
}

/* Null for what the page cannot work out, such as a function. */
static void put_formula(Buffer *json, const Expr *expr, int depth) {
    const bool is_operation = expr->kind == EXPR_UNARY || expr->kind == EXPR_BINARY;
    if (expr->kind == EXPR_CONSTANT && expr->type == TYPE_REAL) {
        putf(json_next(json), "%.17g", expr->real);
    } else if (expr->kind == EXPR_CONSTANT) {
        putf(json_next(json), "%lld", (long long)expr->integer);
    } else if (expr->kind == EXPR_LOAD && expr->span.start) {
        putf(json_next(json), "[\"load\",%u,%u]", expr->span.start, expr->span.end);
    } else if (is_operation && type_name(expr->type) && depth < DEEPEST_FORMULA) {
        putf(json_next(json), "[\"%s\",\"%s\"", operator_text(expr->op), type_name(expr->type));
        put_formula(json, expr->left, depth + 1);
        if (expr->kind == EXPR_BINARY)
            put_formula(json, expr->right, depth + 1);
        put(json, "]");
    } else {
        put(json_next(json), "null");
    }
}

static void put_formula_field(Buffer *json, const char *key, const Expr *expr) {
    putf(json_next(json), "\"%s\":", key);
    put_formula(json, expr, 0);
}

static void put_pins(Buffer *json, const char *key, Pins pins) {
    putf(json_next(json), "\"%s\":[", key);
    for (size_t rank = 0; rank < pins.count; rank++) {
        putf(json_next(json), "[%d,%d", (int)pins.items[rank].net, (int)pins.items[rank].row);
        if (pins.items[rank].name)
            put_json_string(json, pins.items[rank].name);
        put(json, "]");
    }
    put(json, "]");
}

static void put_glyph(Buffer *json, const Glyph *glyph) {
    static const char *const KINDS[] = {"contact", "comparison", "operation", "coil", "command",
                                        "block",   "comparator", "not",       "xor",  "edge"};
    const Element *element = glyph->part->element;
    const Node *operand = element->operand;
    if (glyph->kind == GLYPH_BLOCK && operand->kind == NODE_CALL)
        operand = operand->left;
    putf(json_next(json), "{\"kind\":\"%s\",\"x\":%d,\"row\":%d,\"width\":%d,\"height\":%d",
         KINDS[glyph->kind], (int)glyph->spot.x, (int)glyph->part->row, (int)glyph->spot.width,
         (int)glyph->part->height);
    json_span(json, operand ? operand->span : element->span);
    json_field(json, "mark", glyph->mark);
    json_field(json, "symbol", glyph->symbol);
    json_field(json, "address", glyph->address);
    json_field(json, "text", glyph->text);
    put_pins(json, "in", element->inputs);
    put_pins(json, "out", element->outputs);
    if (glyph->kind == GLYPH_COMPARATOR) {
        put_formula_field(json, "left", glyph->test->left);
        put_formula_field(json, "right", glyph->test->right);
    } else if (glyph->kind == GLYPH_COMPARISON ||
               (glyph->test && glyph->test->kind == EXPR_CONSTANT)) {
        put_formula_field(json, "test", glyph->test);
    }
    put(json, "}");
}

static void put_wiring(Buffer *json, const Rung *rung, const Spacing *spacing) {
    put(json_next(json), "\"rails\":[");
    for (int32_t net = 0; net < rung->net_count; net++)
        if (rung->is_on_rail[net])
            putf(json_next(json), "%d", (int)net);
    put(json, "],\"wires\":[");
    for (size_t rank = 0; rank < rung->drawing.wires.count; rank++) {
        const Wire *wire = &rung->drawing.wires.items[rank];
        const int32_t from = start_of_wire(spacing, wire), to = spot_of(spacing, wire->to).x;
        if (from < to)
            putf(json_next(json), "[%d,%d,%d,%d]", (int)wire->net, (int)wire->row, (int)from,
                 (int)to);
    }
    put(json, "],\"links\":[");
    for (size_t rank = 0; rank < rung->drawing.parts.count; rank++) {
        const Part *link = rung->drawing.parts.items[rank];
        if (!link->element)
            putf(json_next(json), "[%d,%d,%d,%d]", (int)link->net, (int)spot_of(spacing, link).x,
                 (int)link->row, (int)(link->row + link->height - 1));
    }
    put(json, "]");
}

static void put_passage(Buffer *json, const Sources *sources, const Labeller *labeller,
                        const Sheet *sheet, const Passage *passage) {
    put(json_next(json), "{");
    json_span(json, passage->span);
    const Provenance *origin = origin_at(sources, passage->span.start);
    if (origin) {
        json_field(json, "place", origin->where);
        putf(json, ",\"line\":%u", origin->line);
    }
    json_field(json, "label", passage->label);
    json_field(json, "comment", passage->comment);
    put(json, passage->is_il ? ",\"il\":true" : "");
    if (passage->rung) {
        const Figure figure = draw_figure(labeller, sheet, passage->rung);
        putf(json, ",\"rows\":%d,\"width\":%d,\"endsAt\":%d", (int)passage->rung->drawing.rows,
             (int)figure.spacing.width, (int)figure.spacing.ends_at);
        put_wiring(json, passage->rung, &figure.spacing);
        put(json, ",\"elements\":[");
        for (size_t rank = 0; rank < figure.glyphs.count; rank++)
            put_glyph(json, &figure.glyphs.items[rank]);
        put(json, "]");
    }
    put(json, "}");
}

void describe_ladder(const Program *program, Buffer *json) {
    const Sheets sheets = list_sheets(program);
    if (!sheets.count)
        return;
    const Labeller labeller = new_labeller(program);
    put(json_next(json), "\"ladder\":[");
    for (const Sheet *sheet = sheets.items; sheet && sheet < sheets.items + sheets.count; sheet++) {
        put(json_next(json), "{");
        json_field(json, "title", sheet->title);
        json_field(json, "dfb", sheet->dfb ? sheet->dfb->name : NULL);
        putf(json, ",\"start\":%u,\"passages\":[", sheet->unit->span.start);
        for (size_t rank = 0; rank < sheet->passages.count; rank++)
            put_passage(json, program->diagnostics->sources, &labeller, sheet,
                        &sheet->passages.items[rank]);
        put(json, "]}");
    }
    put(json, "]");
}
