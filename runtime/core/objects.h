/* Reaching objects from outside the program: what the host needs beyond the public API. */
#ifndef PL7_OBJECTS_H
#define PL7_OBJECTS_H

#include "core/core.h"

#include <pl7/address.h>

typedef enum pl7_access {
    PL7_ACCESS_MEMORY,
    PL7_ACCESS_INTERNAL_BIT, /* %M, which can be forced */
    PL7_ACCESS_SYSTEM,
    PL7_ACCESS_INPUT,
    PL7_ACCESS_OUTPUT,
    PL7_ACCESS_STEP,
    PL7_ACCESS_STEP_TIME,
    PL7_ACCESS_MEMBER /* of a block, worked out when read */
} pl7_access;

enum { PL7_NO_BIT = -1, PL7_NAME_SIZE = 256 };

/* As pl7_find, but returns null or what is wrong with the name. */
const char *pl7_look_up(const char *name, pl7_object *object);
const pl7_entry *pl7_find_entry(const char *name);

/* What the program sees: for an output the image, where pl7_get gives the wire. Floats and PC3000's
 * unsigned types come as their 32 bits. */
int32_t pl7_get_image(const pl7_object *object, int32_t rank);
int32_t pl7_get_wire(const pl7_object *object, int32_t rank);
bool pl7_set_bits(const pl7_object *object, int32_t rank, int32_t bits);
/* The bytes from its first element to the end of its last. */
size_t pl7_extent(const pl7_object *object);
uint8_t *pl7_element(const pl7_object *object, uint8_t *first, int32_t rank);
int32_t pl7_type_size(pl7_type type);

/* members.c */
bool pl7_select_member(pl7_object *object, pl7_entry_kind kind, uint8_t *block, const char *name);
int32_t pl7_get_member(const pl7_object *object);
void pl7_set_member(const pl7_object *object, int16_t value);

#endif
