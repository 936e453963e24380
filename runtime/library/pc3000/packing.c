/* Strings used as arrays of packed values. */
#include "library/pc3000/support.h"

typedef enum Order { HIGH_FIRST, LOW_FIRST } Order;

static inline uint32_t shift_of(int32_t byte, int32_t size, Order order) {
    return 8U * (uint32_t)(order == LOW_FIRST ? byte : size - 1 - byte);
}

/* 0 unless the whole element is there. */
static inline uint32_t extract(const pl7_text *in, int32_t index, int32_t size, Order order) {
    if (index < 0 || index >= in->length / size)
        return 0;
    uint32_t value = 0;
    for (int32_t byte = 0; byte < size; byte++)
        value |= (uint32_t)in->bytes[index * size + byte] << shift_of(byte, size, order);
    return value;
}

/* Extends the string with zeros to reach the element, and gives '' if no string is that long. */
static void replace(pl7_text *result, const pl7_text *in, int32_t index, uint32_t value,
                    int32_t size, Order order) {
    if (index < 0 || index >= TEXT_CAPACITY / size) {
        result->length = 0;
        return;
    }
    const int32_t end = (index + 1) * size;
    set_text(result, in->bytes, in->length);
    if (end > result->length) {
        memset(result->bytes + result->length, 0, (size_t)(end - result->length));
        result->length = (uint8_t)end;
    }
    for (int32_t byte = 0; byte < size; byte++)
        result->bytes[index * size + byte] = (uint8_t)(value >> shift_of(byte, size, order));
}

static int32_t byte_of_bit(int32_t index) {
    return index < 0 ? -1 : index / 8;
}

static uint32_t mask_of_bit(int32_t index) {
    return 1U << (uint32_t)index % 8;
}

uint8_t pl7_pc3000_ext_bool(const pl7_text *in, int32_t index) {
    return (extract(in, byte_of_bit(index), 1, HIGH_FIRST) & mask_of_bit(index)) != 0;
}

void pl7_pc3000_rep_bool(pl7_text *result, const pl7_text *in, int32_t index, uint8_t value) {
    const uint32_t byte = extract(in, byte_of_bit(index), 1, HIGH_FIRST);
    const uint32_t mask = mask_of_bit(index);
    replace(result, in, byte_of_bit(index), value ? byte | mask : byte & ~mask, 1, HIGH_FIRST);
}

int32_t pl7_pc3000_ext_sint(const pl7_text *in, int32_t index) {
    return (int8_t)extract(in, index, 1, HIGH_FIRST);
}

int32_t pl7_pc3000_ext_usint(const pl7_text *in, int32_t index) {
    return (uint8_t)extract(in, index, 1, HIGH_FIRST);
}

int32_t pl7_pc3000_ext_int(const pl7_text *in, int32_t index) {
    return (int16_t)extract(in, index, 2, HIGH_FIRST);
}

int32_t pl7_pc3000_ext_int_x(const pl7_text *in, int32_t index) {
    return (int16_t)extract(in, index, 2, LOW_FIRST);
}

int32_t pl7_pc3000_ext_uint(const pl7_text *in, int32_t index) {
    return (uint16_t)extract(in, index, 2, HIGH_FIRST);
}

int32_t pl7_pc3000_ext_uint_x(const pl7_text *in, int32_t index) {
    return (uint16_t)extract(in, index, 2, LOW_FIRST);
}

int32_t pl7_pc3000_ext_dint(const pl7_text *in, int32_t index) {
    return (int32_t)extract(in, index, 4, HIGH_FIRST);
}

int32_t pl7_pc3000_ext_dint_x(const pl7_text *in, int32_t index) {
    return (int32_t)extract(in, index, 4, LOW_FIRST);
}

uint32_t pl7_pc3000_ext_udint(const pl7_text *in, int32_t index) {
    return extract(in, index, 4, HIGH_FIRST);
}

uint32_t pl7_pc3000_ext_udint_x(const pl7_text *in, int32_t index) {
    return extract(in, index, 4, LOW_FIRST);
}

double pl7_pc3000_ext_real(const pl7_text *in, int32_t index) {
    return real_from_bits(extract(in, index, 4, HIGH_FIRST));
}

void pl7_pc3000_rep_sint(pl7_text *result, const pl7_text *in, int32_t index, int32_t value) {
    replace(result, in, index, (uint32_t)value, 1, HIGH_FIRST);
}

void pl7_pc3000_rep_int(pl7_text *result, const pl7_text *in, int32_t index, int32_t value) {
    replace(result, in, index, (uint32_t)value, 2, HIGH_FIRST);
}

void pl7_pc3000_rep_int_x(pl7_text *result, const pl7_text *in, int32_t index, int32_t value) {
    replace(result, in, index, (uint32_t)value, 2, LOW_FIRST);
}

void pl7_pc3000_rep_dint(pl7_text *result, const pl7_text *in, int32_t index, int32_t value) {
    replace(result, in, index, (uint32_t)value, 4, HIGH_FIRST);
}

void pl7_pc3000_rep_dint_x(pl7_text *result, const pl7_text *in, int32_t index, int32_t value) {
    replace(result, in, index, (uint32_t)value, 4, LOW_FIRST);
}

void pl7_pc3000_rep_udint(pl7_text *result, const pl7_text *in, int32_t index, uint32_t value) {
    replace(result, in, index, value, 4, HIGH_FIRST);
}

void pl7_pc3000_rep_udint_x(pl7_text *result, const pl7_text *in, int32_t index, uint32_t value) {
    replace(result, in, index, value, 4, LOW_FIRST);
}

void pl7_pc3000_rep_real(pl7_text *result, const pl7_text *in, int32_t index, double value) {
    replace(result, in, index, pl7_real_bits(pl7_pc3000_to_single(value)), 4, HIGH_FIRST);
}
