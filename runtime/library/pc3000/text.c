/* Storing, comparing, selecting and editing counted strings. */
#include "library/pc3000/support.h"

static const pl7_text EMPTY;

void pl7_pc3000_store_text(pl7_text *variable, const pl7_text *value, int32_t capacity) {
    const int32_t length = pl7_pc3000_min_dint(value->length, pl7_pc3000_max_dint(capacity, 0));
    set_text(variable, value->bytes, (uint32_t)length);
    memset(variable->bytes + length, 0, (size_t)(TEXT_CAPACITY - length));
}

void pl7_pc3000_store_whole_text(pl7_text *variable, const pl7_text *value, int32_t capacity) {
    pl7_pc3000_store_text(variable, value, value->length <= capacity ? capacity : 0);
}

int32_t pl7_pc3000_compare_text(const pl7_text *a, const pl7_text *b) {
    int order = memcmp(a->bytes, b->bytes, a->length < b->length ? a->length : b->length);
    if (order == 0)
        order = a->length - b->length;
    return (order > 0) - (order < 0);
}

uint8_t pl7_pc3000_equal(const pl7_text *a, const pl7_text *b) {
    return a->length == b->length && memcmp(a->bytes, b->bytes, a->length) == 0;
}

void pl7_pc3000_sel_string(pl7_text *result, uint8_t g, const pl7_text *in0, const pl7_text *in1) {
    const pl7_text *chosen = g ? in1 : in0;
    set_text(result, chosen->bytes, chosen->length);
}

static bool holds_span(const pl7_text *text, int32_t length, int32_t position) {
    return length >= 0 && position >= 1 && position - 1 <= text->length - length;
}

void pl7_pc3000_mid(pl7_text *result, const pl7_text *in, int32_t length, int32_t position) {
    if (holds_span(in, length, position))
        set_text(result, in->bytes + (position - 1), (uint32_t)length);
    else
        result->length = 0;
}

void pl7_pc3000_left(pl7_text *result, const pl7_text *in, int32_t length) {
    pl7_pc3000_mid(result, in, length, 1);
}

void pl7_pc3000_right(pl7_text *result, const pl7_text *in, int32_t length) {
    pl7_pc3000_mid(result, in, length, length >= 0 ? in->length + 1 - length : 0);
}

void pl7_pc3000_replace(pl7_text *result, const pl7_text *in, const pl7_text *part, int32_t length,
                        int32_t position) {
    if (!holds_span(in, length, position)) {
        result->length = 0;
        return;
    }
    const uint32_t start = (uint32_t)position - 1;
    const uint32_t end = start + (uint32_t)length;
    pl7_text joined; /* the result may be either argument */
    set_text(&joined, in->bytes, start);
    append_bytes(&joined, part->bytes, part->length);
    append_bytes(&joined, in->bytes + end, in->length - end);
    set_text(result, joined.bytes, joined.length);
}

void pl7_pc3000_concat(pl7_text *result, const pl7_text *head, const pl7_text *tail) {
    pl7_pc3000_replace(result, head, tail, 0, head->length + 1);
}

/* Unlike IEC's INSERT, PC3000's overwrites the character at `position`. */
void pl7_pc3000_insert(pl7_text *result, const pl7_text *in, const pl7_text *part,
                       int32_t position) {
    if (position == 0)
        pl7_pc3000_concat(result, part, in);
    else
        pl7_pc3000_replace(result, in, part, 1, position);
}

void pl7_pc3000_delete(pl7_text *result, const pl7_text *in, int32_t length, int32_t position) {
    pl7_pc3000_replace(result, in, &EMPTY, length, position);
}

int32_t pl7_pc3000_find(const pl7_text *in, const pl7_text *part) {
    if (part->length == 0)
        return 1;
    for (int32_t start = 0; start + part->length <= in->length; start++)
        if (in->bytes[start] == part->bytes[0] &&
            memcmp(in->bytes + start, part->bytes, part->length) == 0)
            return start + 1;
    return 0;
}

/* Each is the number of halves of the padding that go before the string. */
typedef enum Alignment { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Alignment;

static void justify(pl7_text *result, const pl7_text *in, int32_t width, Alignment alignment) {
    if (width < in->length || width > TEXT_CAPACITY) {
        result->length = 0;
        return;
    }
    const size_t length = in->length;
    const size_t padding = (size_t)width - length;
    const size_t before = padding * alignment / 2;
    memmove(result->bytes + before, in->bytes, length);
    memset(result->bytes, ' ', before);
    memset(result->bytes + before + length, ' ', padding - before);
    result->length = (uint8_t)width;
}

void pl7_pc3000_justify_left(pl7_text *result, const pl7_text *in, int32_t width) {
    justify(result, in, width, ALIGN_LEFT);
}

void pl7_pc3000_justify_right(pl7_text *result, const pl7_text *in, int32_t width) {
    justify(result, in, width, ALIGN_RIGHT);
}

void pl7_pc3000_justify_centre(pl7_text *result, const pl7_text *in, int32_t width) {
    justify(result, in, width, ALIGN_CENTRE);
}
