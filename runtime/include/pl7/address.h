/* PL7 addresses such as %MW10, %I1.3.ERR or %X2.IN, read the same way in sources and scenarios. */
#ifndef PL7_ADDRESS_H
#define PL7_ADDRESS_H

#include <pl7/pl7.h>

/* Without an operating system nothing prints why a name is refused, and flash is scarce. */
#ifdef __unix__
#define PL7_REASON(text) text
#else
#define PL7_REASON(text) ""
#endif

typedef enum pl7_area {
    PL7_AREA_INTERNAL,
    PL7_AREA_CONSTANT,
    PL7_AREA_SYSTEM,
    PL7_AREA_INPUT,
    PL7_AREA_OUTPUT,
    PL7_AREA_MODULE, /* %MW2.0.3, %NW{1}2 */
    PL7_AREA_MODULE_CONSTANT,
    PL7_AREA_STEP,
    PL7_AREA_MACRO,
    PL7_AREA_TIMER,
    PL7_AREA_TIMER7,
    PL7_AREA_MONOSTABLE,
    PL7_AREA_COUNTER,
    PL7_AREA_REGISTER,
    PL7_AREA_DRUM,
    PL7_AREA_MESSAGE, /* the M221's exchange blocks */
    PL7_AREA_READ_VAR,
    PL7_AREA_WRITE_VAR,
    PL7_AREA_WRITE_READ_VAR
} pl7_area;

enum {
    PL7_LAST_CHANNEL = 127,
    PL7_LAST_BLOCK = 254,
    PL7_IN_CHART = -1,
    PL7_STEP_IN = -1,
    PL7_STEP_OUT = -2,
    PL7_GROUP_NAME_SIZE = 48
};

typedef struct pl7_address {
    pl7_area area;
    pl7_type type;
    int32_t number;       /* for I/O, the channel */
    int32_t rank;         /* -1 if none is written */
    int32_t macro;        /* of a step */
    bool is_whole_module; /* %IW1, which is %I1.0:16 */
    bool is_m221_only;    /* a network or status word, or a channel of the second cartridge */
    /* What it is stored in: "%MW", "%TM3", "%X2.", "%IW3", "%I1.ERR", "%I1.MOD.ERR", "%I1.RANK".
     * A last '_' stands for a number that follows no dot: "%IWE_", or "%IWNS30_" for %IWNS302. */
    char group[PL7_GROUP_NAME_SIZE];
} pl7_address;

/* Reads the address at `*text` and moves past it. Returns null, or what is wrong with it. */
const char *pl7_read_address(const char **text, pl7_address *address);

/* Which system objects of a controller are writable, and what they start as. Null is a TSX's. */
typedef struct pl7_system_map pl7_system_map;
extern const pl7_system_map pl7_m221_system_map;

bool pl7_system_bit_is_writable(const pl7_system_map *map, int32_t number);
bool pl7_system_word_is_writable(const pl7_system_map *map, int32_t number);
/* A sentence without its full stop, or null for plain memory. */
const char *pl7_system_meaning(const pl7_system_map *map, bool is_bit, int32_t number);
/* Gives the system objects that a cold start resets their values. */
void pl7_system_defaults(const pl7_system_map *map, uint8_t *bits, int16_t *words);

#endif
