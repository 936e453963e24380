/* Reads and writes objects from outside the program. */
#include "core/objects.h"

#include <pl7/pc3000.h>
#include <pl7/real.h>

#include <string.h>

int32_t pl7_type_size(pl7_type type) {
    switch (type) {
    case PL7_BIT:
    case PL7_BYTE: return 1;
    case PL7_WORD: return 2;
    case PL7_TEXT: return sizeof(pl7_text);
    default: return 4;
    }
}

uint8_t *pl7_element(const pl7_object *object, uint8_t *first, int32_t rank) {
    return first + rank * object->hidden.stride;
}

/* An extracted bit is stored as a word. */
static pl7_type stored_type(const pl7_object *object) {
    return object->hidden.bit == PL7_NO_BIT ? object->type : PL7_WORD;
}

/* %IW1 is sixteen bits seen as a word. */
static bool is_packed(const pl7_object *object) {
    return stored_type(object) == PL7_WORD && object->hidden.stride == 1;
}

size_t pl7_extent(const pl7_object *object) {
    return (size_t)(object->count - 1) * (size_t)object->hidden.stride +
           (is_packed(object) ? 16 : (size_t)pl7_type_size(stored_type(object)));
}

static int32_t load(const pl7_object *object, const uint8_t *at) {
    if (is_packed(object)) {
        uint32_t packed = 0;
        for (uint32_t rank = 0; rank < 16; rank++)
            packed |= (uint32_t)at[rank] << rank;
        return (int16_t)packed;
    }
    switch (pl7_type_size(stored_type(object))) {
    case 2: return object->hidden.is_unsigned ? *(const uint16_t *)at : *(const int16_t *)at;
    case 4: return *(const pl7_dword *)at;
    default: return *at;
    }
}

static int32_t load_element(const pl7_object *object, uint8_t *first, int32_t rank) {
    switch ((pl7_access)object->hidden.access) {
    case PL7_ACCESS_MEMBER: return pl7_get_member(object);
    case PL7_ACCESS_STEP_TIME: return pl7_program.chart->time(object->hidden.first + rank);
    default: return load(object, pl7_element(object, first, rank));
    }
}

static void watch_system_objects(const pl7_object *object) {
    if (object->hidden.access == PL7_ACCESS_SYSTEM) {
        pl7_core.tracks_clock = true;
        pl7_update_clock_objects();
    }
}

static int32_t get(const pl7_object *object, uint8_t *first, int32_t rank) {
    if (rank < 0 || rank >= object->count)
        return 0;
    watch_system_objects(object);
    const int32_t value = load_element(object, first, rank);
    return object->hidden.bit == PL7_NO_BIT ? value
                                            : (int32_t)((uint32_t)value >> object->hidden.bit & 1U);
}

int32_t pl7_get_image(const pl7_object *object, int32_t rank) {
    return get(object, object->hidden.data, rank);
}

int32_t pl7_get_wire(const pl7_object *object, int32_t rank) {
    const bool is_output = object->hidden.access == PL7_ACCESS_OUTPUT;
    return get(object, is_output ? object->hidden.wire : object->hidden.data, rank);
}

int32_t pl7_get(const pl7_object *object, int32_t rank) {
    return object->type == PL7_REAL || object->type == PL7_TEXT ? 0 : pl7_get_wire(object, rank);
}

float pl7_get_real(const pl7_object *object, int32_t rank) {
    return object->type == PL7_REAL ? pl7_real_from_bits((uint32_t)pl7_get_wire(object, rank))
                                    : 0.0F;
}

static void store_bit(const pl7_object *object, int32_t offset, uint8_t value) {
    if (object->hidden.access == PL7_ACCESS_INPUT)
        pl7_drive_input(object->hidden.wire + offset, value);
    else
        pl7_write_bit(object->hidden.data, object->hidden.history, offset, value);
}

static uint8_t *written_side(const pl7_object *object) {
    return object->hidden.access == PL7_ACCESS_INPUT ? object->hidden.wire : object->hidden.data;
}

static void store(const pl7_object *object, int32_t rank, int32_t value) {
    const pl7_type type = stored_type(object);
    if (object->hidden.access == PL7_ACCESS_MEMBER) {
        pl7_set_member(object, (int16_t)value);
    } else if (object->hidden.access == PL7_ACCESS_STEP) {
        pl7_program.chart->set(object->hidden.first + rank, value != 0);
    } else if (type == PL7_BIT) {
        store_bit(object, rank * object->hidden.stride, value != 0);
    } else if (is_packed(object)) {
        for (int32_t bit = 0; bit < 16; bit++)
            store_bit(object, bit, (uint32_t)value >> bit & 1U);
    } else {
        memcpy(pl7_element(object, written_side(object), rank), &value,
               (size_t)pl7_type_size(type));
    }
}

bool pl7_set_bits(const pl7_object *object, int32_t rank, int32_t bits) {
    if (rank < 0 || rank >= object->count || object->hidden.is_read_only ||
        object->type == PL7_TEXT)
        return false;
    watch_system_objects(object);
    if (object->hidden.bit != PL7_NO_BIT) {
        const uint32_t mask = 1U << object->hidden.bit;
        const uint32_t word = (uint32_t)load_element(object, written_side(object), rank);
        bits = (int32_t)(bits ? word | mask : word & ~mask);
    }
    store(object, rank, bits);
    pl7_core.has_set_system_objects |= object->hidden.access == PL7_ACCESS_SYSTEM;
    if (pl7_core.forced_count)
        pl7_hold_forced_bits();
    return true;
}

bool pl7_set(const pl7_object *object, int32_t rank, int32_t value) {
    return object->type != PL7_REAL && pl7_set_bits(object, rank, value);
}

bool pl7_set_real(const pl7_object *object, int32_t rank, float value) {
    /* Generated code counts on variables never holding a denormal. */
    const bool is_denormal = (pl7_real_bits(value) << 1) - 1U < 0x00FFFFFFU;
    return object->type == PL7_REAL &&
           pl7_set_bits(object, rank, is_denormal ? 0 : (int32_t)pl7_real_bits(value));
}
